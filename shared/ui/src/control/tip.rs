//! What pointing at a control says. A caption may differ from the host's name, so that is given too.

use bitloam_shell::{Param, TextField};

use crate::Model;

pub(crate) fn of_param(model: &Model, param: &Param) -> String {
    let Param { tip, name, .. } = model.own(param);
    let group = model.info().group_of(param).map(|group| format!(", under {}", group.name));
    format!("{tip}\nAutomation lane: “{name}”{}", group.unwrap_or_default())
}

pub(crate) fn of_text(field: &TextField) -> String {
    format!("{}\nIt is saved with the song, and has no automation lane", field.tip)
}
