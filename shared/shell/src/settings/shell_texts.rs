//! The text fields that the shell gives to plugins, parsed.

use super::common::{KEYMAP, TUNING, adapt_can_move};
use super::error::InputError;
use super::info::Info;
use super::routes::{ROUTE_COUNT, ROUTES};
use super::scala::Tuning;
use super::signal::Signal;
use super::text_field::TextField;

#[derive(Clone, Default)]
pub(crate) struct ShellTexts {
    /// Each route's target, as its place among the plugin's parameters.
    pub targets: [Option<usize>; ROUTE_COUNT],
    pub signals: [Option<Signal>; ROUTE_COUNT],
    pub tuning: Tuning,
}

impl ShellTexts {
    pub fn read<'a>(info: &Info, text: impl Fn(&TextField) -> &'a str) -> Result<Self, InputError> {
        let mut texts = Self::default();
        for (index, route) in ROUTES.iter().enumerate() {
            texts.targets[index] = read_target(info, text(&route.target))
                .map_err(|error| error.within(route.target.id))?;
            texts.signals[index] = Signal::read(text(&route.signal), info.is_instrument)
                .map_err(|error| error.within(route.signal.id))?;
        }
        if info.has_voice_stage() {
            texts.tuning = Tuning::from_scala(text(&TUNING), text(&KEYMAP))?;
        }
        Ok(texts)
    }
}

fn read_target(info: &Info, id: &str) -> Result<Option<usize>, InputError> {
    match info.param(id) {
        Some(param) if adapt_can_move(param) => Ok(info.index_of(param)),
        Some(param) => Err(InputError::new(format!("Adapt cannot move '{}'", param.id))),
        None if ["", "off", "none"].contains(&id.to_lowercase().as_str()) => Ok(None),
        None => Err(InputError::unknown("target", id, info.adapt_targets().map(|param| param.id))),
    }
}
