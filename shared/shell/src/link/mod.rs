//! What the host, the editor and the audio thread share, and an editor's hold on it.

pub(crate) mod keyboard;
pub(crate) mod monitor;
pub(crate) mod mts;
pub(crate) mod param_cell;
pub(crate) mod remote;
mod save_load;
pub(crate) mod store;
