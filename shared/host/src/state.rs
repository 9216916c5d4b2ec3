//! What a host keeps of a plugin in its project.

use crate::{Format, Plugin};
use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// In CLAP, the JSON's length stands in front of it.
const LENGTH_BYTES: usize = size_of::<u64>();

impl Plugin {
    /// The state as the host sees it.
    pub fn save_state(&mut self) -> Result<Vec<u8>> {
        self.instance.save()
    }

    /// Restores saved state, whether or not the plugin is active.
    pub fn load_state(&mut self, bytes: &[u8]) -> Result<()> {
        self.instance.load(bytes)
    }

    /// The JSON inside the state.
    pub fn state_json(&mut self) -> Result<Vec<u8>> {
        let start = if self.format() == Format::Clap { LENGTH_BYTES } else { 0 };
        Ok(self.save_state()?.get(start..).context("the state is cut short")?.to_vec())
    }

    /// Restores state from the JSON inside it.
    pub fn load_state_json(&mut self, json: &[u8]) -> Result<()> {
        match self.format() {
            Format::Clap => self.load_state(&[&(json.len() as u64).to_le_bytes(), json].concat()),
            Format::Vst3 => self.load_state(json),
        }
    }

    /// Sets a text field. Hosts can only reach one through the state, so the plugin restarts.
    pub fn set_text(&mut self, id: &str, text: &str) -> Result<()> {
        let pointer = format!("/fields/text.{id}");
        let mut state: Value = serde_json::from_slice(&self.state_json()?)?;
        let field =
            state.pointer_mut(&pointer).with_context(|| format!("there is no text field {id}"))?;
        *field = text.trim().into();
        let loaded = self.load_state_json(&serde_json::to_vec(&state)?);
        loaded.with_context(|| format!("{id} refuses the text"))?;
        let kept: Value = serde_json::from_slice(&self.state_json()?)?;
        ensure!(kept.pointer(&pointer) == state.pointer(&pointer), "{id} refuses the text");
        Ok(())
    }
}
