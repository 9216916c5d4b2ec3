//! What a host saves with a project.
//!
//! Stepped parameters are stored as whole numbers and the others as positions. The fields are
//! `format`, `plugin`, `text.ID` for each text field, and the editor's `preset` and `window`.
//! `edit.ID` is the position of an edit that the host had not yet passed back to its parameter.

use crate::text::check_file_size;
use crate::{Info, Mistake, Param, Patch, Range, quote};
use nice_plug::plugin::{ParamValue, PluginState};
use std::collections::BTreeMap;

/// The version of the state and preset formats. Raising it takes a migration from the last one.
pub(crate) const FORMAT: u32 = 1;
pub(crate) const PRESET_FIELD: &str = "preset";
pub(crate) const WINDOW_FIELD: &str = "window";
/// The only field of a state that [`filter`] has refused: the reason.
pub(crate) const REFUSAL_FIELD: &str = "refused";
const TEXT_PREFIX: &str = "text.";
const EDIT_PREFIX: &str = "edit.";

pub(crate) type Fields = BTreeMap<String, String>;

impl Patch {
    /// The JSON that a plugin with these settings saves. CLAP puts its length in front.
    pub fn to_state_json(&self) -> Vec<u8> {
        serde_json::to_vec(&self.to_state()).unwrap_or_default()
    }

    /// The settings in a plugin's saved JSON.
    pub fn from_state_json(info: &'static Info, json: &[u8]) -> Result<Self, Mistake> {
        check_file_size(json.len())?;
        let state = serde_json::from_slice(json).map_err(Mistake::new)?;
        Self::from_state(info, &state)
    }

    pub(crate) fn to_state(&self) -> PluginState {
        let params = self.info().params.iter().zip(&self.positions);
        PluginState {
            version: env!("CARGO_PKG_VERSION").into(),
            params: params.map(|(param, &at)| (param.id.into(), stored(param, at))).collect(),
            fields: fields(self.info(), &self.texts),
        }
    }

    fn from_state(info: &'static Info, state: &PluginState) -> Result<Self, Mistake> {
        let field = |key: &str| state.fields.get(key).ok_or(Mistake::new("it is damaged"));
        check_origin(info, field("format")?, field("plugin")?)?;
        let mut patch = Self::with_texts(info, &state.fields)?;
        for (id, value) in &state.params {
            let param = info.param(id).ok_or_else(|| info.unknown_id(id))?;
            let position = position(param, value).ok_or(Mistake::new("out of range").within(id))?;
            patch.set_position(param, position);
        }
        for (key, text) in &state.fields {
            let Some(id) = key.strip_prefix(EDIT_PREFIX) else { continue };
            let param = info.param(id).ok_or_else(|| info.unknown_id(id))?;
            let position = text.parse().ok().filter(|at| (0.0..=1.0).contains(at));
            patch.set_position(param, position.ok_or(Mistake::new("out of range").within(id))?);
        }
        Ok(patch)
    }

    /// The default parameters with a state's text fields.
    pub(crate) fn with_texts(info: &'static Info, fields: &Fields) -> Result<Self, Mistake> {
        let texts = fields
            .iter()
            .filter_map(|(key, text)| key.strip_prefix(TEXT_PREFIX).map(|id| (id, text.as_str())));
        let mut patch = Self::new(info);
        patch.set_all(texts).map(|()| patch)
    }
}

/// Makes a state whole and valid before the framework applies it, or else empties it.
pub(crate) fn filter(info: &'static Info, state: &mut PluginState) {
    match Patch::from_state(info, state) {
        Ok(patch) => {
            let whole = patch.to_state();
            state.params = whole.params;
            state.fields.retain(|key, _| key == PRESET_FIELD || key == WINDOW_FIELD);
            state.fields.extend(whole.fields);
        }
        Err(mistake) => {
            state.params.clear();
            let reason = mistake.within("The saved settings were not loaded");
            state.fields = [(REFUSAL_FIELD.into(), reason.to_string())].into();
        }
    }
}

pub(crate) fn fields(info: &Info, texts: &[String]) -> Fields {
    let texts = info.texts.iter().zip(texts);
    let texts = texts.map(|(field, text)| (format!("{TEXT_PREFIX}{}", field.id), text.clone()));
    let origin = [("format".into(), FORMAT.to_string()), ("plugin".into(), info.about.id.into())];
    texts.chain(origin).collect()
}

pub(crate) fn edit_field(param: &Param, position: f32) -> (String, String) {
    (format!("{EDIT_PREFIX}{}", param.id), position.to_string())
}

/// Refuses what another plugin or a later release has saved.
pub(crate) fn check_origin(info: &Info, format: &str, plugin: &str) -> Result<(), Mistake> {
    let fault = match format.trim().parse::<u32>() {
        Ok(FORMAT) if plugin.trim().eq_ignore_ascii_case(info.about.id) => return Ok(()),
        Ok(FORMAT) => format!("made for {}, not for {}", quote(plugin), quote(info.about.id)),
        Ok(later) if later > FORMAT => {
            format!("saved by a newer Bitloam (format {later}; this one reads {FORMAT})")
        }
        _ => format!("{} is not a format version", quote(format)),
    };
    Err(Mistake::new(fault))
}

fn stored(param: &Param, position: f32) -> ParamValue {
    match param.range {
        Range::Toggle => ParamValue::Bool(param.value_at(position) != 0.0),
        range if range.is_stepped() => ParamValue::I32(param.value_at(position) as i32),
        _ => ParamValue::F32(position),
    }
}

fn position(param: &Param, value: &ParamValue) -> Option<f32> {
    let (min, max) = param.range.bounds();
    match (stored(param, 0.0), value) {
        (ParamValue::Bool(_), &ParamValue::Bool(on)) => Some(on.into()),
        (ParamValue::I32(_), &ParamValue::I32(whole)) => {
            (min..=max).contains(&whole.into()).then(|| param.position_of(whole.into()))
        }
        (ParamValue::F32(_), &ParamValue::F32(at)) => (0.0..=1.0).contains(&at).then_some(at),
        _ => None,
    }
}
