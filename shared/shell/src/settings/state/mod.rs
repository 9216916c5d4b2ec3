//! What a host saves with a project.
//!
//! Stepped parameters are stored as whole numbers and the others as positions. The fields are
//! `format`, `plugin`, `text.ID` for each text field, and the editor's `preset`, `window` and `zoom`.
//! `locks` lists the IDs that are locked, if any is.
//! `edit.ID` is the position of an edit that the host had not yet passed back to its parameter.
//! Format 2 adds the fields of [`held`].

mod held;
mod newer;

use super::error::InputError;
use super::info::Info;
use super::locks::Locks;
use super::param::{Param, Range};
use super::patch::Patch;
use bitloam_dsp::phrase::Phrase;
use bitloam_dsp::quote;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The latest version of the state and preset formats. Raising it takes a migration.
const FORMAT: u32 = 2;
/// What holds no audio is written as this. New settings need no new format.
pub(crate) const FORMAT_WITHOUT_AUDIO: u32 = 1;
/// The longest freeze, at 768 kHz, takes half of this.
pub(crate) const MAX_STATE_BYTES: usize = 64 << 20;
const VERSION: &str = env!("CARGO_PKG_VERSION");
const PRESET_FIELD: &str = "preset";
const WINDOW_FIELD: &str = "window";
const LOCKS_FIELD: &str = "locks";
const ZOOM_FIELD: &str = "zoom";
const TEXT_PREFIX: &str = "text.";
const EDIT_PREFIX: &str = "edit.";

pub(crate) type Fields = BTreeMap<String, String>;

/// A state as JSON has it.
#[derive(Serialize, Deserialize)]
struct Document {
    #[serde(default)]
    version: String,
    params: BTreeMap<String, ParamValue>,
    fields: Fields,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum ParamValue {
    F32(f32),
    I32(i32),
    Bool(bool),
    /// No parameter of ours is saved so.
    String(String),
}

/// All that a state holds.
pub(crate) struct Saved {
    pub patch: Patch,
    pub preset_name: String,
    pub window_size: Option<[u32; 2]>,
    pub locks: Locks,
    pub zoom_percent: Option<u32>,
    pub phrase: Option<Arc<Phrase>>,
}

/// Why a state cannot be loaded.
pub(crate) struct Refusal {
    pub error: InputError,
    /// Whether a later release could open it.
    pub is_newer: bool,
}

impl From<InputError> for Refusal {
    fn from(error: InputError) -> Self {
        Self { error, is_newer: false }
    }
}

impl Patch {
    /// The JSON that a plugin with these settings saves. CLAP puts its length in front.
    pub fn to_state_json(&self) -> Vec<u8> {
        serde_json::to_vec(&self.to_document()).unwrap_or_default()
    }

    /// The settings in a plugin's saved JSON.
    pub fn from_state_json(info: &'static Info, json: &[u8]) -> Result<Self, InputError> {
        Saved::from_json(info, json).map(|saved| saved.patch).map_err(|refusal| refusal.error)
    }

    fn to_document(&self) -> Document {
        let info = self.info();
        let params = info.params.iter().zip(&self.positions);
        let texts = info.texts.iter().zip(&self.texts);
        let texts = texts.map(|(field, text)| (format!("{TEXT_PREFIX}{}", field.id), text.clone()));
        let origin = [
            ("format".into(), FORMAT_WITHOUT_AUDIO.to_string()),
            ("plugin".into(), info.about.id.into()),
        ];
        Document {
            version: VERSION.into(),
            params: params.map(|(param, &at)| (param.id.into(), stored(param, at))).collect(),
            fields: texts.chain(origin).collect(),
        }
    }

    fn from_document(info: &'static Info, state: &Document) -> Result<Self, InputError> {
        let field = |key: &str| state.fields.get(key).ok_or(InputError::new("it is damaged"));
        check_origin(info, field("format")?, field("plugin")?)?;
        let with_prefix = |prefix: &'static str| {
            let fields = state.fields.iter();
            fields.filter_map(move |(key, text)| Some((key.strip_prefix(prefix)?, text.as_str())))
        };
        let mut patch = Self::new(info);
        patch.set_all(with_prefix(TEXT_PREFIX))?;
        for (id, value) in &state.params {
            let param = info.param(id).ok_or_else(|| info.unknown_id(id))?;
            let position =
                position(param, value).ok_or(InputError::new("out of range").within(id))?;
            patch.set_position(param, position);
        }
        for (id, text) in with_prefix(EDIT_PREFIX) {
            let param = info.param(id).ok_or_else(|| info.unknown_id(id))?;
            let position = text.parse().ok().filter(|at| (0.0..=1.0).contains(at));
            patch.set_position(param, position.ok_or(InputError::new("out of range").within(id))?);
        }
        Ok(patch)
    }
}

impl Saved {
    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(&self.to_document()).unwrap_or_default()
    }

    fn to_document(&self) -> Document {
        let mut state = self.patch.to_document();
        let window = self.window_size.map(|[width, height]| format!("{width}x{height}"));
        state.fields.extend(window.map(|size| (WINDOW_FIELD.into(), size)));
        state.fields.extend(self.zoom_percent.map(|zoom| (ZOOM_FIELD.into(), zoom.to_string())));
        state.fields.insert(PRESET_FIELD.into(), self.preset_name.clone());
        if self.locks != Locks::default() {
            state.fields.insert(LOCKS_FIELD.into(), self.locks.ids().join(" "));
        }
        if let Some(phrase) = &self.phrase {
            state.fields.extend(held::fields(phrase));
            state.fields.insert("format".into(), FORMAT.to_string());
        }
        state
    }

    pub fn from_json(info: &'static Info, json: &[u8]) -> Result<Self, Refusal> {
        check_state_size(json.len() as u64)?;
        let state = serde_json::from_slice(json).map_err(InputError::new);
        let saved = state.and_then(|state| Self::from_document(info, &state));
        saved.map_err(|error| newer::judge(info, json, error))
    }

    fn from_document(info: &'static Info, state: &Document) -> Result<Self, InputError> {
        let size = state.fields.get(WINDOW_FIELD).and_then(|size| size.split_once('x'));
        Ok(Self {
            patch: Patch::from_document(info, state)?,
            preset_name: state.fields.get(PRESET_FIELD).cloned().unwrap_or_default(),
            window_size: size
                .and_then(|(width, height)| Some([width.parse().ok()?, height.parse().ok()?])),
            locks: Locks::read(info, state.fields.get(LOCKS_FIELD).map_or("", String::as_str)),
            zoom_percent: state.fields.get(ZOOM_FIELD).and_then(|zoom| zoom.parse().ok()),
            phrase: held::read(info, &state.fields)?.map(Arc::new),
        })
    }
}

pub(crate) fn check_state_size(bytes: u64) -> Result<(), InputError> {
    match bytes <= MAX_STATE_BYTES as u64 {
        true => Ok(()),
        false => {
            Err(InputError::new(format!("larger than the limit of {} MiB", MAX_STATE_BYTES >> 20)))
        }
    }
}

pub(crate) fn edit_field(param: &Param, position: f32) -> (String, String) {
    (format!("{EDIT_PREFIX}{}", param.id), position.to_string())
}

/// Refuses what another plugin or a later release has saved.
pub(crate) fn check_origin(info: &Info, format: &str, plugin: &str) -> Result<(), InputError> {
    let fault = match format.trim().parse::<u32>() {
        Ok(1..=FORMAT) if plugin.trim().eq_ignore_ascii_case(info.about.id) => return Ok(()),
        Ok(1..=FORMAT) => format!("made for {}, not for {}", quote(plugin), quote(info.about.id)),
        Ok(later) if later > FORMAT => {
            format!("saved by a newer Bitloam (format {later}; this one reads {FORMAT})")
        }
        _ => format!("{} is not a format version", quote(format)),
    };
    Err(InputError::new(fault))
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
