//! Settings for a bundled plugin, given from outside as any host would.

use anyhow::{Context, Result};
use bitloam_host::{ParamId, Plugin};
use std::path::Path;

/// IDs with typed values or texts.
#[derive(Clone, Default)]
pub struct Sound {
    pub name: String,
    settings: Vec<(String, String)>,
}

impl Sound {
    /// Reads `id=value` pairs with spaces between them. A value with spaces is in 'single quotes'.
    pub fn of(line: &str) -> Self {
        let (mut settings, mut rest) = (Vec::new(), line);
        while let Some((id, after)) = rest.split_once('=') {
            let (after, end) =
                after.strip_prefix('\'').map_or((after, ' '), |quoted| (quoted, '\''));
            let (value, next) = after.split_once(end).unwrap_or((after, ""));
            settings.push((id.trim().into(), value.into()));
            rest = next;
        }
        Self { name: String::new(), settings }
    }

    /// A plugin's factory presets, in the order of their names.
    pub fn presets(plugin: &str) -> Result<Vec<Self>> {
        let mut presets = Vec::new();
        for file in std::fs::read_dir(format!("plugins/{plugin}/presets"))? {
            let path = file?.path();
            if path.extension().is_some_and(|ending| ending == "toml") {
                presets.push(
                    Self::from_file(&path)
                        .with_context(|| format!("cannot read {}", path.display()))?,
                );
            }
        }
        presets.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(presets)
    }

    /// One factory preset.
    pub fn preset(plugin: &str, name: &str) -> Result<Self> {
        let found = Self::presets(plugin)?.into_iter().find(|preset| preset.name == name);
        found.with_context(|| format!("{plugin} has no preset {name}"))
    }

    fn from_file(path: &Path) -> Result<Self> {
        let table: toml::Table = std::fs::read_to_string(path)?.parse()?;
        let typed =
            |value: &toml::Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        let values =
            table.get("values").and_then(toml::Value::as_table).context("it has no values")?;
        Ok(Self {
            name: table.get("name").map(typed).context("it has no name")?,
            settings: values.iter().map(|(id, value)| (id.clone(), typed(value))).collect(),
        })
    }

    /// The same for `bitloam render`.
    pub fn arguments(&self) -> impl Iterator<Item = String> {
        self.settings.iter().map(|(id, value)| format!("--set={id}={value}"))
    }

    pub fn apply(&self, plugin: &mut Plugin) -> Result<()> {
        for (id, value) in &self.settings {
            match plugin.value(ParamId::of(id)) {
                Some(_) => plugin.set(id, value)?,
                None => plugin.set_text(id, value)?,
            }
        }
        Ok(())
    }
}

pub fn is_instrument(plugin: &mut Plugin) -> bool {
    plugin.layouts().iter().all(|layout| layout.inputs == 0)
}
