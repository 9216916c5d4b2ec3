//! What a plugin is activated for.

use crate::ChannelLayout;

/// What a plugin is activated for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    /// The sample rate.
    pub rate_hz: f64,
    /// The longest block.
    pub max_frames: usize,
    /// The channels.
    pub layout: ChannelLayout,
    /// Whether the plugin is told that this is a bounce.
    pub offline: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self { rate_hz: 48_000.0, max_frames: 8192, layout: ChannelLayout::STEREO, offline: false }
    }
}
