//! One editor, apart from any window.

use bitloam_shell::{Engine, Library, Param, Patch, Remote, Tuning};
use egui::{Color32, Key, Rect, Ui, vec2};

use crate::control::rack::show_row;
use crate::dialog::Dialog;
use crate::file_drop::{self, FileDrag, FileKind};
use crate::fonts::SystemFonts;
use crate::grab::Grab;
use crate::paste::Paste;
use crate::resize::{MAX_SIZE, MIN_SIZE, Resizer};
use crate::theme::{self, GAP};
use crate::{Group, Model, Row, panel};

const HEADER_HEIGHT: f32 = 48.0;
/// Rows grow a little with the window, and the picture takes the rest.
const ROW_HEIGHTS: std::ops::RangeInclusive<f32> = 112.0..=140.0;

/// The picture that a view's engine draws.
pub type Picture<V> = <<V as View>::Engine as Engine>::Picture;

/// What a plugin puts between the shared header and the shared bottom row.
pub trait View: Default + Send + 'static {
    /// The engine that it shows.
    type Engine: Engine;
    /// The plugin's colour.
    const ACCENT: Color32;

    /// Fills `rect` with the live picture. With two rows of controls it is at least 984 by 244,
    /// less 44 in height for an instrument's keyboard.
    fn stage(&mut self, ui: &mut Ui, rect: Rect, model: &Model, picture: &Picture<Self>);

    /// One or two rows of groups. A row holds about 13 knobs, or their width in menus and text.
    fn controls<'a>(&'a mut self, model: &'a Model, picture: &'a Picture<Self>) -> Vec<Row<'a>>;

    /// Why the source cannot play `tuning`, in up to 60 letters. It is only asked while one is in use.
    fn tuning_warning(&mut self, _model: &Model, _tuning: &Tuning) -> Option<String> {
        None
    }

    /// Carries what the player has pinned from the `present` sound into one that the dice has made.
    fn keep_through_dice(_present: &Patch, _thrown: &mut Patch) {}

    /// The files that can be dropped on it, besides presets, scales and keymaps.
    fn file_kinds() -> Vec<FileKind<Self>> {
        Vec::new()
    }
}

/// A view with its type forgotten. It returns where the stage is.
trait Middle: Send {
    fn show(&mut self, ui: &mut Ui, rect: Rect, row_height: f32, model: &Model) -> Rect;
    fn members(&mut self, model: &Model) -> Vec<(String, Param)>;
    fn warning(&mut self, model: &Model) -> Option<String>;
    fn follow_drag(&mut self, ui: &Ui, drag: &mut FileDrag, model: &Model, has_dialog: bool);
}

impl<V: View> Middle for V {
    fn show(&mut self, ui: &mut Ui, mut rect: Rect, row_height: f32, model: &Model) -> Rect {
        let picture = model.remote.picture::<V::Engine>();
        let rows = self.controls(model, &picture);
        rect.max.y -= rows.len() as f32 * (row_height + GAP);
        for (index, row) in rows.into_iter().enumerate() {
            let corner = rect.left_bottom() + vec2(0.0, GAP + index as f32 * (row_height + GAP));
            show_row(ui, Rect::from_min_size(corner, vec2(rect.width(), row_height)), row, model);
        }
        if model.info().is_instrument {
            let keys = rect.with_min_y(rect.bottom() - panel::keyboard::HEIGHT);
            panel::keyboard::show(ui, keys, model);
            rect.max.y = keys.top() - GAP;
        }
        self.stage(
            &mut crate::widgets::region(ui, rect, egui::Layout::default()),
            rect,
            model,
            &picture,
        );
        rect
    }

    fn members(&mut self, model: &Model) -> Vec<(String, Param)> {
        let picture = model.remote.picture::<V::Engine>();
        self.controls(model, &picture).iter().flatten().flat_map(Group::members).collect()
    }

    fn warning(&mut self, model: &Model) -> Option<String> {
        self.tuning_warning(model, &model.tuning()?.1)
    }

    fn follow_drag(&mut self, ui: &Ui, drag: &mut FileDrag, model: &Model, has_dialog: bool) {
        file_drop::follow(ui, drag, (self, V::file_kinds()), model, has_dialog);
    }
}

/// A whole editor. It outlives its windows, so undo and A/B survive a closing.
pub struct App {
    pub(crate) model: Model,
    pub(crate) resizer: Resizer,
    dialog: Option<Dialog>,
    /// What had the keyboard before the dialog, and gets it back.
    opener: Option<egui::Id>,
    fonts: SystemFonts,
    drag: FileDrag,
    view: Box<dyn Middle>,
    accent: Color32,
}

impl App {
    pub(crate) fn new<V: View>(remote: Remote) -> Self {
        Self {
            model: Model::new(remote, V::keep_through_dice),
            resizer: Resizer::default(),
            dialog: None,
            opener: None,
            fonts: SystemFonts::default(),
            drag: FileDrag::Left,
            view: Box::new(V::default()),
            accent: V::ACCENT,
        }
    }

    /// Forgets what belonged to the last window.
    pub(crate) fn begin_window(&mut self, remote: Remote) {
        self.model.remote = remote;
        (self.resizer, self.drag) = Default::default();
        self.model.sound.take();
        self.model.toast.take();
        self.model.forget_listing();
    }

    /// Hears of files that are dragged over the window. A drop is taken in the next frame.
    pub fn drag_files(&mut self, drag: FileDrag) {
        if !matches!(self.drag, FileDrag::Dropped(_)) {
            self.drag = drag;
        }
    }

    /// Keeps user presets somewhere other than in the usual library.
    pub fn use_library(&mut self, library: Library) {
        self.model.library = library;
        self.model.forget_listing();
    }

    /// The plugin's own parameters that are on show, each with its group's title, for tests.
    pub fn grouped_params(&mut self) -> Vec<(String, Param)> {
        self.view.members(&self.model)
    }

    /// Makes the dice repeat its throws, for tests.
    pub fn seed_dice(&mut self, seed: u64) {
        self.model.dice.set(bitloam_dsp::random::Random::new(seed, 0));
    }

    /// What gives a new context the theme. It must be called before the first frame.
    pub fn preparation(&self) -> impl FnOnce(&egui::Context) + use<> {
        let (accent, fonts) = (self.accent, self.fonts.provider());
        move |ctx| {
            theme::install(ctx, accent);
            ctx.set_font_providers(vec![fonts]);
            ctx.add_plugin(Grab::default());
            ctx.add_plugin(Paste);
        }
    }

    /// Draws one frame over the whole of the context's window.
    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        if !ctx.text_edit_focused() {
            // The space bar is the host's. Here it would press whatever has the focus.
            ctx.input_mut(|input| input.consume_key(input.modifiers, Key::Space));
        }
        self.model.begin_frame(&ctx);
        let model = &self.model;

        // A window that is too small even for the least zoom cuts the editor off, and does not crush it.
        let window = Rect::from_min_size(egui::Pos2::ZERO, ctx.content_rect().size().max(MIN_SIZE));
        let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(window));
        ui.set_clip_rect(window);
        ui.painter().rect_filled(window, 0, theme::BACKGROUND);
        let inside = window.shrink2(vec2(GAP, 0.0)).with_max_y(window.bottom().floor() - GAP);
        let row_height =
            egui::remap_clamp(window.height(), MIN_SIZE.y..=MAX_SIZE.y, ROW_HEIGHTS).round();
        let (header, body) = inside.split_top_bottom_at_y(HEADER_HEIGHT);
        let (middle, dock) = body.split_top_bottom_at_y(body.bottom() - row_height);

        self.view.follow_drag(ui, &mut self.drag, model, self.dialog.is_some());
        panel::header::show(ui, header, model);
        let stage = self.view.show(ui, middle.with_max_y(middle.bottom() - GAP), row_height, model);
        panel::show_dock(ui, dock, model, self.view.warning(model));
        self.resizer.grip(ui, window);
        self.resizer.ask(&ctx);
        panel::show_notices(ui, stage, model);
        if let Some(request) = model.request.take() {
            self.opener = self.opener.or(ctx.memory(|memory| memory.focused()));
            self.dialog = Some(Dialog::new(request, model));
        }
        // The frame after a dialog is still shut off by it.
        if self.dialog.is_none() && self.opener.is_some() {
            ctx.request_repaint();
            let is_free = ctx.memory(|memory| memory.top_modal_layer().is_none());
            if let Some(opener) = self.opener.take_if(|_| is_free) {
                ctx.memory_mut(|memory| memory.request_focus(opener));
            }
        }
        self.dialog.take_if(|dialog| !dialog.show(ui, model));
        model.end_frame(&ctx);
        self.fonts.end_frame(&ctx);
    }
}
