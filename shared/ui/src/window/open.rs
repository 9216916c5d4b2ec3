//! An open window: its frames, its events and its timer.
//!
//! On Windows and macOS the system and the host call back from within our calls to them. So
//! nothing is borrowed or locked while the window is resized or focused, or a host's menu is open.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use bitloam_shell::Remote;
use egui::{
    Context, CursorIcon, OutputCommand, PlatformOutput, Pos2, RawInput, Rect, Vec2, ViewportCommand,
};
use nice_plug_egui::KeyCapture;
use nice_plug_egui::baseview::{
    DamageArea, DropData, DropEffect, Event, EventStatus, HandlerError, MouseEvent, TimerHandle,
    WindowContext, WindowEvent, WindowHandler, WindowSize,
};

use super::canvas::{Canvas, cursor};
use super::geometry::pixels;
use super::input::Input;
use super::pace::{Pace, Painter};
use super::watcher::Watcher;
use super::{Shared, key_capture, lock};
use crate::{MAX_SIZE, host_menu};

const TIMER_PERIOD: Duration = Duration::from_micros(15_625);
/// Near the systems' own. Clicks are timed by frames, so with less a slow frame would part them.
const DOUBLE_CLICK_S: f64 = 0.45;

pub(super) struct OpenWindow {
    shared: Arc<Shared>,
    /// Which of the editor's windows this is.
    opening: u32,
    /// Connected to the host.
    remote: Remote,
    ctx: Context,
    /// Borrowed for the whole of a frame.
    canvas: RefCell<Canvas>,
    input: RefCell<Input>,
    pace: Pace,
    opened: Instant,
    /// The size that it should have, until its first frame.
    opened_at: Cell<Option<Vec2>>,
    /// The one that the window's size is for.
    zoom: Cell<f32>,
    is_focused: Cell<bool>,
    cursor: Cell<CursorIcon>,
    #[cfg(windows)]
    keys: Option<super::keys::Keys>,
    _timer: TimerHandle,
    _watcher: Watcher,
    window: WindowContext,
}

impl OpenWindow {
    pub fn new(
        window: WindowContext,
        shared: Arc<Shared>,
        remote: Remote,
        points: Vec2,
        watcher: Watcher,
    ) -> Result<Self, HandlerError> {
        let (canvas, timer) = (Canvas::new(&window)?, window.create_timer(TIMER_PERIOD)?);
        let ctx = Context::default();
        ctx.options_mut(|options| options.input_options.max_double_click_delay = DOUBLE_CLICK_S);
        let pace = Pace::new(&ctx, shared.wants_frame.clone());
        shared.geometry.set_scale(window.size().scale_factor);
        if let Some(app) = &mut *lock(&shared.app) {
            app.begin_window(remote.clone());
            app.preparation()(&ctx);
        }
        Ok(Self {
            opening: shared.openings.fetch_add(1, Relaxed).wrapping_add(1),
            zoom: shared.geometry.zoom().into(),
            shared,
            remote,
            ctx,
            canvas: canvas.into(),
            input: RefCell::default(),
            pace,
            opened: Instant::now(),
            opened_at: Some(points).into(),
            is_focused: true.into(),
            cursor: Cell::default(),
            #[cfg(windows)]
            keys: super::keys::Keys::share(&window),
            _timer: timer,
            _watcher: watcher,
            window,
        })
    }

    /// A host asks for the size before there is a window to know the screen's scale. On X11 and Windows
    /// it is only sure to hear again if the window resizes itself, so that moves a little and back.
    fn sizes_to_tell(&self) -> Option<[Vec2; 2]> {
        let geometry = &self.shared.geometry;
        let size = self.opened_at.take().unwrap_or_else(|| geometry.points());
        // At the least zoom, one point may be no pixel.
        let step = 2.0 * if size.y + 2.0 <= MAX_SIZE.y { Vec2::DOWN } else { Vec2::UP };
        (geometry.take_new_scale() && !cfg!(target_os = "macos")).then_some([size + step, size])
    }

    fn raw_input(&self, size: WindowSize, canvas: &Canvas) -> RawInput {
        let pixels_per_point = self.shared.geometry.pixels_per_point(size);
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, pixels(size) / pixels_per_point)),
            max_texture_side: Some(canvas.max_texture_side()),
            time: Some(self.opened.elapsed().as_secs_f64()),
            events: std::mem::take(&mut self.input.borrow_mut().events),
            ..RawInput::default()
        };
        let viewport = input.viewports.entry(input.viewport_id).or_default();
        viewport.native_pixels_per_point = Some(pixels_per_point);
        viewport.focused = Some(self.is_focused.get());
        input
    }

    fn frame(&self) -> Result<(), HandlerError> {
        let Ok(mut canvas) = self.canvas.try_borrow_mut() else {
            self.pace.want_frame();
            return Ok(());
        };
        self.pace.begin_frame();
        let (size, sizes_to_tell) = (self.window.size(), self.sizes_to_tell());
        let input = self.raw_input(size, &canvas);
        let drags = std::mem::take(&mut self.input.borrow_mut().drags);
        let mut output = {
            let Some(app) = &mut *lock(&self.shared.app) else { return Ok(()) };
            app.resizer.wanted.extend(sizes_to_tell.into_iter().flatten());
            drags.into_iter().for_each(|drag| app.drag_files(drag));
            self.ctx.run_ui(input, |ui| app.show(ui))
        };
        canvas.paint(&self.ctx, &mut output, size.physical.into())?;
        drop(canvas);
        self.obey(output.platform_output);
        let commands = output.viewport_output.into_values().flat_map(|viewport| viewport.commands);
        self.resize(commands.fold(None, |asked, command| match command {
            ViewportCommand::InnerSize(size) => Some(size),
            _ => asked,
        }));
        Ok(())
    }

    fn obey(&self, output: PlatformOutput) {
        if self.cursor.replace(output.cursor_icon) != output.cursor_icon {
            self.window.set_mouse_cursor(cursor(output.cursor_icon)).ok();
        }
        // Some hosts take the keyboard back from an embedded window.
        if !output.events.is_empty() || output.ime.is_some() {
            self.window.focus().ok();
        }
        for command in output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.input.borrow_mut().copy(text);
            }
        }
        #[cfg(windows)]
        self.keys.iter().for_each(|keys| keys.capture(key_capture(&self.ctx)));
    }

    /// The zoom changes in the header, or with a state that the host loads.
    fn resize(&self, asked: Option<Vec2>) {
        let geometry = &self.shared.geometry;
        let zoom = geometry.zoom();
        let rezoomed = (self.zoom.replace(zoom) != zoom).then(|| geometry.points());
        let points = rezoomed.or(asked);
        if let Some(size) = points.and_then(|it| geometry.ask_for(it, self.window.size())) {
            self.window.resize(size).ok();
        }
    }

    fn on_mouse(&self, event: MouseEvent) -> EventStatus {
        // An embedded window does not get the keyboard by being clicked.
        if matches!(event, MouseEvent::ButtonPressed { .. }) && !self.window.has_focus() {
            self.window.focus().ok();
        }
        let is_used = self.ctx.egui_is_using_pointer() || self.ctx.egui_wants_pointer_input();
        let status = match &event {
            // Any file is accepted, so that the editor can say what is wrong with it.
            MouseEvent::DragEntered { data: DropData::Files(_), .. }
            | MouseEvent::DragMoved { data: DropData::Files(_), .. }
            | MouseEvent::DragDropped { data: DropData::Files(_), .. } => {
                EventStatus::AcceptDrop(DropEffect::Copy)
            }
            _ if is_used => EventStatus::Captured,
            _ => EventStatus::Ignored,
        };
        let size = self.window.size();
        let pixels_per_point = self.shared.geometry.pixels_per_point(size);
        self.input.borrow_mut().take_mouse(event, pixels_per_point, size.scale_factor as f32);
        status
    }

    fn on_key(&self, event: &keyboard_types::KeyboardEvent) -> EventStatus {
        self.input.borrow_mut().take_key(event);
        let is_kept = match key_capture(&self.ctx) {
            KeyCapture::CaptureAll => true,
            KeyCapture::IgnoreAll => false,
            KeyCapture::CaptureKeys(keys) => keys.contains(&event.key),
            KeyCapture::IgnoreKeys(keys) => !keys.contains(&event.key),
        };
        if is_kept { EventStatus::Captured } else { EventStatus::Ignored }
    }
}

impl WindowHandler for OpenWindow {
    fn draw(&self) -> Result<(), HandlerError> {
        self.pace.note_library_frame();
        self.frame()
    }

    fn damage(&self, _: DamageArea) {
        self.pace.note_exposure();
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        self.shared.geometry.follow(size);
        self.pace.want_frame();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        let status = match event {
            Event::Mouse(event) => self.on_mouse(event),
            Event::Keyboard(event) => self.on_key(&event),
            Event::Window(event @ (WindowEvent::Focused | WindowEvent::Unfocused)) => {
                let is_focused = matches!(event, WindowEvent::Focused);
                self.is_focused.set(is_focused);
                self.input.borrow_mut().events.push(egui::Event::WindowFocused(is_focused));
                EventStatus::Captured
            }
            _ => return EventStatus::Ignored,
        };
        self.pace.want_frame();
        if let Some(Painter::Library) = self.pace.painter() {
            self.window.request_redraw();
        }
        status
    }

    fn on_timer(&self, _: &TimerHandle) {
        match self.pace.painter() {
            Some(Painter::Library) => self.window.request_redraw(),
            // The window is closed after a failure, as it is when the library draws.
            Some(Painter::Timer) => self.frame().unwrap_or_else(|_| self.window.request_close()),
            None => {}
        }
        let is_between_frames = self.canvas.try_borrow_mut().is_ok();
        if is_between_frames && let Some((param, at)) = host_menu::take_request(&self.ctx) {
            let size = self.window.size();
            let unit = if cfg!(target_os = "macos") { size.scale_factor as f32 } else { 1.0 };
            let at = (at * self.shared.geometry.pixels_per_point(size) / unit).round();
            self.remote.show_host_menu(&param, [at.x as i32, at.y as i32]);
        }
    }
}

impl Drop for OpenWindow {
    fn drop(&mut self) {
        // One that is closed under the host's menu lasts until that ends, maybe into the next's life.
        let is_latest = self.shared.openings.load(Relaxed) == self.opening;
        if is_latest && let Some(app) = &mut *lock(&self.shared.app) {
            // A window may be closed in the middle of a drag.
            app.model.finish_edit(None);
            app.model.remote = self.shared.remote.clone();
        }
    }
}
