//! A state in the framework's own type, which has the shape of our JSON.

use crate::settings::state::Saved;
use crate::settings::{Info, InputError};
use nice_plug::plugin::PluginState;

impl Saved {
    pub(super) fn to_state(&self) -> PluginState {
        serde_json::from_slice(&self.to_json()).expect("both types have one shape")
    }

    pub(super) fn from_state(info: &'static Info, state: &PluginState) -> Result<Self, InputError> {
        Self::from_json(info, &serde_json::to_vec(state).map_err(InputError::new)?)
            .map_err(|refusal| refusal.error)
    }
}
