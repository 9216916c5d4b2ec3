//! What a bundle says of its plugin. It comes from the sources, since a library that was built for
//! another system cannot be asked.

use anyhow::{Context, Result};

/// The workspace has one version.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub struct Identity {
    /// Such as `crusher`.
    pub word: String,
    /// What hosts show, and the bundles' name.
    pub name: String,
    pub is_instrument: bool,
}

impl Identity {
    pub fn read(word: &str, name: &str) -> Result<Self> {
        let path = format!("plugins/{word}/src/lib.rs");
        let source =
            std::fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?;
        let (_, arguments) =
            source.split_once("plugin!(").with_context(|| format!("{path} calls no plugin!"))?;
        let is_instrument = arguments.trim_start().starts_with("instrument");
        Ok(Self { word: word.into(), name: name.into(), is_instrument })
    }
}
