//! A whole setting of a plugin, apart from any running instance.

use super::common::{KEYMAP, TUNING};
use super::error::InputError;
use super::info::{Info, ParsedTexts};
use super::param::Param;
use super::shell_texts::ShellTexts;
use super::text_field::{MAX_TEXT_BYTES, TextField};
use super::text_file::tidy_text;
use super::values::Values;
use std::fmt;

/// Every parameter and text field of one plugin. It is valid at all times.
#[derive(Clone)]
pub struct Patch {
    info: &'static Info,
    pub(crate) positions: Vec<f32>,
    pub(crate) texts: Vec<String>,
}

impl Patch {
    /// The defaults.
    pub fn new(info: &'static Info) -> Self {
        let positions = info.params.iter().map(Param::default_position).collect();
        Self {
            info,
            positions,
            texts: info.texts.iter().map(|field| field.default.into()).collect(),
        }
    }

    /// The plugin that it is for.
    pub fn info(&self) -> &'static Info {
        self.info
    }

    /// The values of all parameters.
    pub fn values(&self) -> Values {
        Values::at(self.info, &self.positions)
    }

    /// Where a parameter stands, 0..=1.
    pub fn position(&self, param: &Param) -> f32 {
        self.info.index_of(param).map_or_else(|| param.default_position(), |at| self.positions[at])
    }

    /// Moves a parameter to the nearest position that it has.
    pub fn set_position(&mut self, param: &Param, position: f32) {
        if let Some(index) = self.info.index_of(param) {
            self.positions[index] = nearest_position(&self.info.params[index], position);
        }
    }

    /// What a text field holds.
    pub fn text(&self, field: &TextField) -> &str {
        self.text_index(field.id).map_or(field.default, |index| &self.texts[index])
    }

    /// Parses a text field, for [`Engine::texts`](crate::Engine::texts). An error names the field.
    pub fn read<T, E: fmt::Display>(
        &self,
        field: &TextField,
        parse: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<T, InputError> {
        parse(self.text(field)).map_err(|error| InputError::new(error).within(field.id))
    }

    /// Sets a parameter from a typed value, or a text field. After an error nothing has changed.
    pub fn set(&mut self, id: &str, typed: &str) -> Result<(), InputError> {
        self.set_all([(id, typed)])
    }

    /// Like [`Self::set`], for several settings that are only checked together.
    pub fn set_all<'a>(
        &mut self,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), InputError> {
        let mut changed = self.clone();
        for (id, typed) in settings {
            match (self.info.param(id), self.text_index(id)) {
                (Some(param), _) => changed.set_position(param, param.read(typed)?),
                (_, Some(_)) if typed.len() > MAX_TEXT_BYTES => {
                    let limit = format!("longer than the limit of {} MiB", MAX_TEXT_BYTES >> 20);
                    return Err(InputError::new(limit).within(id));
                }
                (_, Some(index)) => {
                    let text = tidy_text(typed);
                    // An empty first line is a scale's title, and errors count lines.
                    let is_scala = [TUNING.id, KEYMAP.id].contains(&self.info.texts[index].id);
                    changed.texts[index] =
                        if is_scala { text.trim_end() } else { text.trim() }.into();
                }
                _ => return Err(self.info.unknown_id(id)),
            }
        }
        if changed.texts != self.texts {
            changed.parse_texts()?;
        }
        *self = changed;
        Ok(())
    }

    /// Each ID with its exact value as text, parameters first.
    pub fn settings(&self) -> impl Iterator<Item = (&'static str, String)> {
        let params = self.info.params.iter().zip(&self.positions);
        let texts = self.info.texts.iter().zip(&self.texts);
        (params.map(|(param, &position)| (param.id, param.show_exactly(position))))
            .chain(texts.map(|(field, text)| (field.id, text.clone())))
    }

    pub(crate) fn parse_texts(&self) -> Result<(ParsedTexts, ShellTexts), InputError> {
        let own = (self.info.engine.parse_texts)(self.info, &self.texts)?;
        Ok((own, ShellTexts::read(self.info, |field| self.text(field))?))
    }

    fn text_index(&self, id: &str) -> Option<usize> {
        self.info.texts.iter().position(|field| field.id.eq_ignore_ascii_case(id))
    }
}

pub(crate) fn nearest_position(param: &Param, position: f32) -> f32 {
    match param.range.is_stepped() || position.is_nan() {
        true => param.position_of(param.value_at(position)),
        false => position.clamp(0.0, 1.0),
    }
}

impl PartialEq for Patch {
    fn eq(&self, other: &Self) -> bool {
        self.texts == other.texts && self.values().by_index == other.values().by_index
    }
}

impl fmt::Debug for Patch {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_map().entries(self.settings()).finish()
    }
}
