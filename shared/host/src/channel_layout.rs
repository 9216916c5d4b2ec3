//! The channels that a plugin is connected with.

use std::fmt;

/// Channel counts of the main ports, and whether there is a sidechain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChannelLayout {
    /// Channels of the main input. An instrument has none, and ignores what is asked of it here.
    pub inputs: usize,
    /// Channels of the main output.
    pub outputs: usize,
    /// Whether there is a sidechain input.
    pub sidechain: bool,
}

impl ChannelLayout {
    /// One channel in and out.
    pub const MONO: Self = Self::new(1, 1);
    /// Two channels in and out.
    pub const STEREO: Self = Self::new(2, 2);
    /// One channel in, two out.
    pub const MONO_TO_STEREO: Self = Self::new(1, 2);
    /// Two channels in, four out.
    pub const STEREO_TO_QUAD: Self = Self::new(2, 4);
    /// Four channels in and out.
    pub const QUAD: Self = Self::new(4, 4);

    /// A layout with no sidechain.
    pub const fn new(inputs: usize, outputs: usize) -> Self {
        Self { inputs, outputs, sidechain: false }
    }

    /// The same with a sidechain.
    pub const fn with_sidechain(self) -> Self {
        Self { sidechain: true, ..self }
    }

    /// The index of the offer that serves this wish best. A sidechain that nobody asked for will
    /// do, since it can be left silent.
    pub(crate) fn best_of(self, offers: &[Self]) -> Option<usize> {
        let serves = |offer: &Self| {
            offer.outputs == self.outputs
                && (offer.inputs == self.inputs || offer.inputs == 0)
                && (offer.sidechain || !self.sidechain)
        };
        let serving = offers.iter().enumerate().filter(|(_, offer)| serves(offer));
        serving.min_by_key(|(_, offer)| offer.sidechain).map(|(index, _)| index)
    }
}

impl fmt::Display for ChannelLayout {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let sidechain = if self.sidechain { " with a sidechain" } else { "" };
        write!(formatter, "{} in, {} out{sidechain}", self.inputs, self.outputs)
    }
}
