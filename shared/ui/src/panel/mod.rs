//! The parts of the window that every plugin has.

mod adapt;
mod browser;
mod envelope;
mod filter;
pub(crate) mod header;
pub(crate) mod keyboard;
mod notice;
mod source_menu;
mod tabs;
mod tuning;
mod voice;

use bitloam_shell::common::{GAIN, MIX, OUTPUT, SEED};
use egui::{Rect, Ui, vec2};

pub(crate) use self::notice::show_notices;
use crate::control::rack::TITLE_HEIGHT;
use crate::model::Tab;
use crate::widgets::heading;
use crate::{Model, choice, group, knob, number, theme};

/// The bottom row: Adapt or a page of the voice, then the output.
pub(crate) fn show_dock(ui: &mut Ui, rect: Rect, model: &Model, warning: Option<String>) {
    let is_instrument = model.info().is_instrument;
    let output_share = if is_instrument { 0.16 } else { 0.23 };
    let (left, right) =
        rect.split_left_right_at_x((rect.right() - rect.width() * output_share).round());
    let left = left.with_max_x(left.right() - theme::GAP);

    let tab = if is_instrument { model.dock.borrow().tab } else { Tab::Adapt };
    let controls = match tab {
        Tab::Voice => voice::controls(model),
        Tab::Filter => filter::controls(model),
        Tab::Keys => voice::key_controls(model),
        Tab::Tuning => tuning::controls(model),
        Tab::Adapt => adapt::controls(model),
    };
    group("", controls).show(ui, left, model);
    let bar =
        Rect::from_min_size(left.min + vec2(10.0, 2.0), vec2(left.width() - 20.0, TITLE_HEIGHT));
    if is_instrument {
        tabs::show(ui, bar, model, warning);
    } else {
        heading(ui.painter(), bar, "Adapt", theme::accent(ui));
    }

    let mix = (!is_instrument).then(|| knob(&MIX));
    let rest = [choice(&OUTPUT).caption("Mode"), number(&SEED)];
    group("Output", rest.into_iter().chain(mix).chain([knob(&GAIN)])).show(ui, right, model);
}
