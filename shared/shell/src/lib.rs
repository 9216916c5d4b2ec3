//! What makes an engine a plugin.
