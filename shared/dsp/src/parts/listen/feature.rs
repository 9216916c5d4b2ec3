//! The measures that a listener can take.

/// What a listener measures. Frequencies are on a logarithmic scale from 20 Hz to 20 kHz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// Power, from 60 dB below a full-scale sine up to it.
    Level,
    /// The frequency with equal power on either side.
    Brightness,
    /// How irregular the zero crossings are.
    Noisiness,
    /// How deeply the sound beats at around 50 Hz.
    Roughness,
    /// How far the power lies from the brightness.
    Spread,
    /// The frequency of the lowest partial.
    Lowest,
    /// The frequency of the highest partial.
    Highest,
    /// How fast the sound changes.
    Dynamicity,
    /// How unlike each other its recent moments are.
    Heterogeneity,
    /// How much the heterogeneity itself varies.
    Complexity,
}

impl Feature {
    /// Every feature, in order.
    pub const ALL: [Self; 10] = [
        Self::Level,
        Self::Brightness,
        Self::Noisiness,
        Self::Roughness,
        Self::Spread,
        Self::Lowest,
        Self::Highest,
        Self::Dynamicity,
        Self::Heterogeneity,
        Self::Complexity,
    ];

    /// Their words in presets and texts, in the same order.
    pub const WORDS: [&str; 10] = [
        "level",
        "brightness",
        "noisiness",
        "roughness",
        "spread",
        "lowest",
        "highest",
        "dynamicity",
        "heterogeneity",
        "complexity",
    ];

    pub(super) fn is_high_level(self) -> bool {
        matches!(self, Self::Dynamicity | Self::Heterogeneity | Self::Complexity)
    }
}
