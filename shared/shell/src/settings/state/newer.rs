//! Tells a later release's state from a damaged one.

use super::{FORMAT, Refusal, TEXT_PREFIX, VERSION, check_origin};
use crate::settings::error::InputError;
use crate::settings::info::Info;
use serde::Deserialize;
use serde::de::IgnoredAny;
use std::collections::BTreeMap;

/// As little as a later release can be expected to keep.
#[derive(Deserialize)]
struct Outline {
    #[serde(default)]
    version: String,
    #[serde(default)]
    params: BTreeMap<String, IgnoredAny>,
    fields: BTreeMap<String, Field>,
}

/// Reads any value, and keeps none that takes much memory.
struct Field(Option<String>);

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = <&serde_json::value::RawValue>::deserialize(deserializer)?.get();
        Ok(Self((json.len() < 100).then(|| json.trim_matches('"').into())))
    }
}

/// A release can add settings, and words to a text field, and still write the same format.
pub(super) fn judge(info: &Info, json: &[u8], error: InputError) -> Refusal {
    let Ok(outline) = serde_json::from_slice::<Outline>(json) else { return error.into() };
    let field = |key: &str| outline.fields.get(key).and_then(|it| it.0.as_deref()).unwrap_or("");
    let (format, plugin) = (field("format"), field("plugin"));
    if let Err(error) = check_origin(info, format, plugin) {
        let is_later = format.parse().is_ok_and(|format: u32| format > FORMAT);
        return Refusal { error, is_newer: is_later };
    }
    let numbers =
        |version: &str| version.split('.').map_while(|it| it.parse().ok()).collect::<Vec<u32>>();
    let mut texts = outline.fields.keys().filter_map(|key| key.strip_prefix(TEXT_PREFIX));
    let is_newer = numbers(&outline.version) > numbers(VERSION)
        || outline.params.keys().any(|id| info.param(id).is_none())
        || texts.any(|id| info.text_field(id).is_none());
    let error = if is_newer { error.within("saved by a newer Bitloam") } else { error };
    Refusal { error, is_newer }
}
