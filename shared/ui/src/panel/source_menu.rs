//! One menu for all that a route can follow, and the button that learns a MIDI controller.

use bitloam_dsp::listen::Feature;
use bitloam_shell::Signal;
use bitloam_shell::common::RouteParams;
use egui::{Button, Popup, Rect, TextWrapMode, Ui, vec2};

use crate::control::tip;
use crate::model::Source;
use crate::widgets::menu::{after_arrow_keys, menu_button};
use crate::widgets::{chip, heading};
use crate::{Model, spelled, theme};

const LEARN_WIDTH: f32 = 50.0;
const ITEM_WIDTH: f32 = 104.0;
const CONTROLLER_WIDTH: f32 = 31.0;
const CONTROLLERS_IN_A_ROW: usize = 10;
const GENERATORS: [&str; 3] = ["lorenz", "lfo", "random"];

/// The columns of the menu, from the left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Family {
    Listeners,
    Generators,
    Playing,
    Controllers,
}

impl Family {
    fn of(source: Source) -> Self {
        match source {
            Source::OFF => Self::Listeners,
            Source::Listed(word) if Feature::WORDS.contains(&word) => Self::Listeners,
            Source::Listed(word) if GENERATORS.contains(&word) => Self::Generators,
            Source::Signal(Signal::Controller(_)) => Self::Controllers,
            Source::Signal(signal) if !signal.needs_voices() => Self::Generators,
            _ => Self::Playing,
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Listeners => "Listeners",
            Self::Generators => "Generators",
            Self::Playing => "Playing",
            Self::Controllers => "MIDI controllers",
        }
    }
}

/// What is played is followed at once.
pub(super) fn takes_time(source: Source) -> bool {
    matches!(Family::of(source), Family::Listeners | Family::Generators)
}

pub(super) fn name_of(source: Source) -> String {
    match source {
        Source::Listed(word) => spelled(word),
        Source::Signal(signal) => spelled(&signal.to_string()),
    }
}

fn tip_of(source: Source) -> &'static str {
    let word = match source {
        Source::Signal(Signal::Controller(_)) => return "This MIDI controller, on any channel",
        Source::Signal(signal) => signal.to_string(),
        Source::Listed(word) => word.into(),
    };
    match &*word {
        "level" => "How loud the sound is",
        "brightness" => "How high its energy lies",
        "noisiness" => "From a pure tone to noise",
        "roughness" => "How much it beats and buzzes",
        "spread" => "Over how many octaves it reaches",
        "lowest" => "Where its lowest frequencies lie",
        "highest" => "Where its highest frequencies lie",
        "dynamicity" => "How quickly and how far it changes",
        "heterogeneity" => "How unlike its moments are",
        "complexity" => "How much it turns between calm and busy",
        "lfo" => "A sine wave",
        "saw" => "A rise through each cycle",
        "square" => "On for half of each cycle",
        "random" => "A new level in each cycle",
        "rungler" => "A pattern of 16 steps, from the seed",
        "lorenz" => "A smooth, chaotic wander",
        "envelope" => "The voice's envelope",
        "envelope2" => "The second envelope, on the Filter tab",
        "velocity" => "How hard the key was struck",
        "key" => "How high the key lies",
        "chance" => "A random level for each note",
        "wheel" => "The modulation wheel, CC 1",
        "pressure" => "Aftertouch",
        "slide" => "MPE's slide, CC 74",
        _ => "Nothing",
    }
}

pub(super) fn show(ui: &Ui, mut rect: Rect, model: &Model, route: &RouteParams) {
    let is_instrument = model.info().is_instrument;
    if is_instrument {
        learn(ui, rect.with_min_x(rect.right() - LEARN_WIDTH), model, route);
        rect.max.x -= LEARN_WIDTH + 4.0;
    }
    let words = model.own(&route.source).range.words().unwrap_or_default();
    let signals = Signal::NAMED.iter().copied().chain(Signal::controllers());
    let signals = signals.filter(|signal| is_instrument || !signal.needs_voices());
    let mut sources: Vec<_> =
        words.iter().copied().map(Source::Listed).chain(signals.map(Source::Signal)).collect();
    sources.sort_by_key(|&source| Family::of(source));

    let current = model.source(route);
    let button = menu_button(ui, rect, route.source.name, &name_of(current));
    let button = button.on_hover_text(tip::of_param(model, &route.source));
    let place = sources.iter().position(|&source| source == current).unwrap_or(0);
    let mut chosen = after_arrow_keys(&button, place).and_then(|next| sources.get(next).copied());
    Popup::menu(&button).gap(3.0).show(|ui| {
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        ui.spacing_mut().item_spacing = vec2(8.0, 1.0);
        ui.horizontal_top(|ui| {
            for family in sources.chunk_by(|&a, &b| Family::of(a) == Family::of(b)) {
                chosen = ui.vertical(|ui| column(ui, family, current)).inner.or(chosen);
            }
        });
    });
    if let Some(source) = chosen.filter(|&source| source != current) {
        model.set_source(route, source);
    }
}

/// Returns the one that was clicked.
fn column(ui: &mut Ui, sources: &[Source], current: Source) -> Option<Source> {
    let family = Family::of(sources[0]);
    let is_grid = family == Family::Controllers;
    let (width, padding) = if is_grid { (CONTROLLER_WIDTH, 0.0) } else { (ITEM_WIDTH, 8.0) };
    let (_, bar) =
        ui.allocate_space(vec2(if is_grid { 140.0 } else { width }, theme::FIELD_HEIGHT));
    heading(ui.painter(), bar.shrink2(vec2(8.0, 0.0)), family.title(), theme::accent(ui));
    ui.spacing_mut().item_spacing.x = 1.0;
    ui.spacing_mut().button_padding.x = padding;
    let mut chosen = None;
    let mut add = |ui: &mut Ui, source: Source| {
        let words = match source {
            Source::Signal(Signal::Controller(number)) => number.to_string(),
            _ => name_of(source),
        };
        let item = Button::selectable(source == current, words);
        let item = ui.add(item.min_size(vec2(width, theme::FIELD_HEIGHT)));
        if item.on_hover_text(tip_of(source)).accessible_name(name_of(source)).clicked() {
            chosen = Some(source);
        }
    };
    if is_grid {
        for row in sources.chunks(CONTROLLERS_IN_A_ROW) {
            ui.horizontal(|ui| row.iter().for_each(|&source| add(ui, source)));
        }
    } else {
        sources.iter().for_each(|&source| add(ui, source));
    }
    chosen
}

/// A wait for a controller. It is the window's, so that closing that ends it.
#[derive(Clone, Copy)]
struct Wait {
    /// What had moved last when it began.
    before: Option<(u32, u8)>,
    /// When its button was last drawn. Out of sight, it is over.
    pass: u64,
}

fn learn(ui: &Ui, rect: Rect, model: &Model, route: &RouteParams) {
    let id = ui.scope_id().with(("learning", route.signal.id));
    let (latest, pass) = (model.remote.last_controller(), ui.ctx().cumulative_pass_nr());
    let mut wait = ui.data(|data| data.get_temp::<Option<Wait>>(id)).flatten();
    wait.take_if(|wait| wait.pass + 1 < pass);
    if let (Some(_), Some((_, number))) = (wait.take_if(|wait| wait.before != latest), latest) {
        model.set_source(route, Source::Signal(Signal::Controller(number)));
        model.notify(format!("This route now follows CC {number}"));
    }
    let button = chip(ui, rect, "Learn", "Learn a controller", wait.is_some());
    let is_clicked = button.on_hover_text("Follows the next MIDI controller that moves").clicked();
    if is_clicked && wait.is_none() {
        model.notify("Move a MIDI controller");
    }
    let wait = (wait.is_some() != is_clicked).then_some(Wait { before: latest, pass });
    ui.data_mut(|data| data.insert_temp(id, wait));
}
