//! The text fields that the shell gives to plugins, parsed.

use super::common::adapt_can_move;
use super::error::InputError;
use super::info::Info;
use super::routes::{ROUTE_COUNT, ROUTES};
use super::text_field::TextField;

/// Each route's target, as its place among the plugin's parameters.
pub(crate) type Targets = [Option<usize>; ROUTE_COUNT];

pub(crate) fn read_targets<'a>(
    info: &Info,
    text: impl Fn(&TextField) -> &'a str,
) -> Result<Targets, InputError> {
    let mut targets = Targets::default();
    for (target, route) in targets.iter_mut().zip(&ROUTES) {
        *target =
            read_target(info, text(&route.target)).map_err(|it| it.within(route.target.id))?;
    }
    Ok(targets)
}

fn read_target(info: &Info, id: &str) -> Result<Option<usize>, InputError> {
    match info.param(id) {
        Some(param) if adapt_can_move(param) => Ok(info.index_of(param)),
        Some(param) => Err(InputError::new(format!("Adapt cannot move '{}'", param.id))),
        None if ["", "off", "none"].contains(&id.to_lowercase().as_str()) => Ok(None),
        None => Err(InputError::unknown("target", id, info.adapt_targets().map(|param| param.id))),
    }
}
