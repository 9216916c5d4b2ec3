//! Presets as text.

use super::common;
use super::error::InputError;
use super::info::Info;
use super::patch::Patch;
use super::state::{FORMAT_WITHOUT_AUDIO, check_origin};
use super::text_file::{check_file_size, read_text_file, tidy_text};
use std::path::Path;
use toml::{Table, Value};

const KEYS: [&str; 6] = ["format", "plugin", "name", "description", "category", "values"];
/// Some hundred times a whole preset's. The parser takes up to a kilobyte for each.
const MAX_TOKENS: usize = 50_000;

/// A named patch.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    /// What the browser shows.
    pub name: String,
    /// One line on what it is.
    pub description: String,
    /// Its settings.
    pub patch: Patch,
}

/// All that a preset's file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PresetFile {
    /// The preset.
    pub preset: Preset,
    /// Where the browser lists it, such as `Bass`. It may be empty.
    pub category: String,
}

impl Preset {
    /// Reads a preset. What it does not mention is at its default.
    pub fn from_text(info: &'static Info, text: &str) -> Result<Self, InputError> {
        PresetFile::from_text(info, text).map(|file| file.preset)
    }

    /// Reads a preset file, however it was saved. One with no name takes the file's.
    pub fn from_file(info: &'static Info, path: &Path) -> Result<Self, InputError> {
        PresetFile::read(info, path).map(|file| file.preset)
    }

    /// Its name, with whatever would steer a terminal spelled out.
    pub fn printable_name(&self) -> String {
        let spell = |letter: char| match letter.is_control() {
            true => letter.escape_default().to_string(),
            false => letter.into(),
        };
        self.name.chars().map(spell).collect()
    }

    /// The [doubts](crate::Param::doubt) about the values in a preset's text.
    pub fn doubts(info: &Info, text: &str) -> Vec<String> {
        let table = parse(text).unwrap_or_default();
        let values = table.get("values").and_then(Value::as_table).into_iter().flatten();
        values.filter_map(|(id, value)| info.param(id)?.doubt(&typed(value).ok()?)).collect()
    }

    /// The text of a file that holds every setting.
    pub fn to_text(&self) -> String {
        PresetFile::new(self.clone(), "").to_text()
    }
}

impl PresetFile {
    /// A preset in a category, which becomes one line with no space round it.
    pub fn new(preset: Preset, category: &str) -> Self {
        Self { preset, category: category.split_whitespace().collect::<Vec<_>>().join(" ") }
    }

    /// Like [`Preset::from_text`].
    pub fn from_text(info: &'static Info, text: &str) -> Result<Self, InputError> {
        let table = parse(text)?;
        let words = |key: &str| table.get(key).map(typed).transpose().map_err(|m| m.within(key));
        let (Some(format), Some(plugin)) = (words("format")?, words("plugin")?) else {
            return Err(InputError::new("not a Bitloam preset: it lacks 'format' or 'plugin'"));
        };
        check_origin(info, &format, &plugin)?;
        if let Some(key) = table.keys().find(|key| !KEYS.contains(&key.as_str())) {
            return Err(InputError::unknown("key", key, KEYS));
        }
        let Some(Value::Table(values)) = table.get("values") else {
            return Err(InputError::new("the preset has no [values]; it may be cut short"));
        };
        let settings = values.iter().map(|(id, value)| {
            typed(value).map(|text| (id.as_str(), text)).map_err(|error| error.within(id))
        });
        let settings = settings.collect::<Result<Vec<_>, _>>()?;
        let mut patch = Patch::new(info);
        patch.set_all(settings.iter().map(|(id, text)| (*id, text.as_str())))?;
        let (name, description) = (words("name")?, words("description")?);
        let preset = Preset {
            name: name.unwrap_or_default().trim().into(),
            description: description.unwrap_or_default(),
            patch,
        };
        Ok(Self::new(preset, &words("category")?.unwrap_or_default()))
    }

    /// Like [`Preset::from_file`].
    pub fn read(info: &'static Info, path: &Path) -> Result<Self, InputError> {
        let mut file = Self::from_text(info, &read_text_file(path)?)
            .map_err(|error| error.within(path.display()))?;
        if file.preset.name.is_empty() {
            file.preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        }
        Ok(file)
    }

    /// Like [`Preset::to_text`].
    pub fn to_text(&self) -> String {
        let Preset { name, description, patch } = &self.preset;
        let settings = patch.settings().filter(|(id, _)| *id != common::BYPASS.id);
        let values: Table = settings.map(|(id, text)| (id.into(), text.into())).collect();
        let entries = [
            Value::from(FORMAT_WITHOUT_AUDIO),
            patch.info().about.id.into(),
            name.as_str().into(),
            description.as_str().into(),
            self.category.as_str().into(),
            values.into(),
        ];
        let mut table: Table = KEYS.map(String::from).into_iter().zip(entries).collect();
        // The first release refuses a key that it does not know.
        table.retain(|key, _| key != "category" || !self.category.is_empty());
        table.to_string()
    }
}

impl Info {
    /// The built-in presets.
    pub fn factory_presets(&'static self) -> impl Iterator<Item = Result<Preset, InputError>> {
        self.about.presets.iter().map(move |text| Preset::from_text(self, text))
    }
}

/// A preset's text under another name, with its comments and its order kept. Text that only reads
/// once its quotes are mended gives nothing.
pub(super) fn with_name(text: &str, name: &str) -> Option<String> {
    let (table, name) = (toml::de::DeTable::parse(text).ok()?, Value::from(name));
    Some(match table.get_ref().get("name").map(toml::Spanned::span) {
        Some(old) => format!("{}{name}{}", text.get(..old.start)?, text.get(old.end..)?),
        None => format!("name = {name}\n{text}"),
    })
}

fn parse(text: &str) -> Result<Table, InputError> {
    check_file_size(text.len())?;
    let text = tidy_text(text);
    // Mail and word processors swap in these look-alikes, which are only replaced if they must be.
    let plain = || text.replace(['“', '”', '„'], "\"").replace('\u{A0}', " ");
    parse_toml(&text).or_else(|error| parse_toml(&plain()).map_err(|_| error))
}

fn parse_toml(text: &str) -> Result<Table, InputError> {
    if toml_parser::Source::new(text).lex().nth(MAX_TOKENS).is_some() {
        let cause = format!("it has over {MAX_TOKENS} lines, words and signs outside its quotes");
        return Err(InputError::new(cause).within("not a Bitloam preset"));
    }
    text.parse().map_err(|error: toml::de::Error| {
        let before = text.as_bytes().iter().take(error.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|&&byte| byte == b'\n').count();
        InputError::new(format!("not a Bitloam preset: line {line}: {}", error.message()))
    })
}

fn typed(value: &Value) -> Result<String, InputError> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Ok(value.to_string()),
        _ => Err(InputError::new("expected a number, or text in quotes")),
    }
}

/// The texts of `presets/NAME.toml` in the calling crate, for [`About`](crate::About).
#[macro_export]
macro_rules! presets {
    ($($name:literal),* $(,)?) => {
        &[$(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/presets/", $name, ".toml"))),*]
    };
}
