//! The window's size. In pixels it is the editor's points times the zoom times the screen's scale.

use std::sync::{Mutex, Once};

use bitloam_shell::{Library, Remote};
use egui::{Vec2, vec2};
use nice_plug::editor::ResizeHint;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, Size};
use nice_plug_egui::baseview::WindowSize;

use super::lock;
use crate::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE, zoom};

pub(super) struct Geometry {
    remote: Remote,
    default_zoom: Once,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// In the latest window.
    scale: f64,
    /// In the size that the host was last given.
    told_scale: f64,
    /// What the host last said.
    suggested_scale: Option<f64>,
    /// The saved size before it was rounded. A host that read back another size than it had set,
    /// even by a pixel, would resize its frame again.
    exact_points: Option<Vec2>,
    /// What the editor has asked for, and of which the host has yet to hear.
    asked: Option<NativeSize<u32>>,
}

impl Geometry {
    pub fn new(remote: Remote) -> Self {
        let state = State { scale: 1.0, told_scale: 1.0, ..State::default() };
        Self { remote, default_zoom: Once::new(), state: state.into() }
    }

    /// The window library takes limits only once.
    pub fn limits_at_any_zoom() -> [Size; 2] {
        [MIN_SIZE * zoom::LEAST, MAX_SIZE * zoom::MOST].map(|size| logical(size).into())
    }

    pub fn zoom(&self) -> f32 {
        self.default_zoom.call_once(|| {
            zoom::take_default(&self.remote, &Library::usual(self.remote.info()));
        });
        zoom::factor(&self.remote)
    }

    /// The size that the editor should have.
    pub fn points(&self) -> Vec2 {
        let saved = self.remote.window_size().map(|size| Vec2::from(size.map(|side| side as f32)));
        let exact = lock(&self.state).exact_points.filter(|exact| Some(exact.round()) == saved);
        exact.or(saved).unwrap_or(DEFAULT_SIZE).clamp(MIN_SIZE, MAX_SIZE)
    }

    pub fn zoomed(&self, points: Vec2) -> Size {
        logical(points * self.zoom()).into()
    }

    fn native(&self, points: Vec2) -> NativeSize<u32> {
        let size = self.zoomed(points);
        NativeSize::from_size(size, lock(&self.state).scale)
    }

    /// The size for a host that asks.
    pub fn tell_size(&self) -> NativeSize<u32> {
        let size = self.native(self.points());
        let mut state = lock(&self.state);
        state.told_scale = state.scale;
        size
    }

    /// Whether the scale has changed since the host last had the size, or since the last call.
    pub fn take_new_scale(&self) -> bool {
        let state = &mut *lock(&self.state);
        std::mem::replace(&mut state.told_scale, state.scale) != state.scale
    }

    pub fn set_scale(&self, scale: f64) {
        lock(&self.state).scale = scale;
    }

    pub fn suggest_scale(&self, scale: f64) {
        lock(&self.state).suggested_scale = Some(scale);
    }

    pub fn suggested_scale(&self) -> Option<f64> {
        lock(&self.state).suggested_scale
    }

    pub fn resize_hint(&self) -> ResizeHint {
        let [least, most] = [MIN_SIZE, MAX_SIZE].map(|size| Some(logical(size * self.zoom())));
        ResizeHint::resizable().with_min_max_logical_size(least, most)
    }

    pub fn nearest_size(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        let scale = lock(&self.state).scale;
        self.resize_hint().adjust_size(size, size, scale)
    }

    /// Notes the editor's own request, unless the window has that size already.
    pub fn ask_for(&self, points: Vec2, present: WindowSize) -> Option<Size> {
        let asked = Some(self.native(points)).filter(|&size| size != native_of(present))?;
        lock(&self.state).asked = Some(asked);
        Some(asked.into())
    }

    pub fn take_asked(&self) -> Option<NativeSize<u32>> {
        lock(&self.state).asked.take()
    }

    /// Saves the size that the window has taken. A change of zoom or scale alone leaves the points
    /// as they are, so that rounding cannot wear them away.
    pub fn follow(&self, size: WindowSize) {
        self.set_scale(size.scale_factor);
        if self.remote.window_size().is_some() && self.native(self.points()) == native_of(size) {
            return;
        }
        let points = pixels(size) / (size.scale_factor as f32 * self.zoom());
        lock(&self.state).exact_points = Some(points);
        self.remote.set_window_size([points.x, points.y].map(|side| side.round() as u32));
    }

    /// If the host or the screen has no room for the zoom, the editor is drawn smaller to fit.
    pub fn pixels_per_point(&self, size: WindowSize) -> f32 {
        let scale = size.scale_factor as f32;
        let wanted = scale * self.zoom();
        // The least size may have been rounded down.
        let fits = (pixels(size) / MIN_SIZE).min_elem() + scale / MIN_SIZE.y >= wanted;
        if fits { wanted } else { (pixels(size) / MIN_SIZE).min_elem().max(scale * zoom::LEAST) }
    }
}

pub(super) fn pixels(size: WindowSize) -> Vec2 {
    vec2(size.physical.width as f32, size.physical.height as f32)
}

fn native_of(size: WindowSize) -> NativeSize<u32> {
    NativeSize::from_size(size.physical.into(), size.scale_factor)
}

fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}
