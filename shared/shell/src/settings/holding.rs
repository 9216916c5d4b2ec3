//! What a plugin says of the audio that it holds.

use super::param::Param;
use bitloam_dsp::phrase::Medium;

/// How an engine holds audio, which the shell then keeps with the song.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Holding {
    /// The toggle that holds it.
    pub switch: Param,
    /// What it is made of.
    pub medium: Medium,
}

impl Holding {
    /// A way of holding from its parts.
    pub const fn new(switch: Param, medium: Medium) -> Self {
        Self { switch, medium }
    }
}
