//! Released names. They are not with the crate's others, since this module's own path has stayed.

use super::{Curve, Genes, Spectrum, Totalistic, search_curve, search_elementary, search_states};
use crate::random::Random;

#[doc(hidden)]
#[deprecated(note = "use `Spectrum`")]
pub type Tone = Spectrum;

#[doc(hidden)]
#[deprecated(note = "use `search_states`")]
pub fn lively_states(genes: &Genes, random: &mut Random) -> Option<Totalistic> {
    search_states(genes, random)
}

#[doc(hidden)]
#[deprecated(note = "use `search_elementary`")]
pub fn lively_elementary(genes: &Genes, random: &mut Random) -> Option<u8> {
    search_elementary(genes, random)
}

#[doc(hidden)]
#[deprecated(note = "use `search_curve`")]
pub fn lively_curve(genes: &Genes, random: &mut Random) -> Option<Curve> {
    search_curve(genes, random)
}
