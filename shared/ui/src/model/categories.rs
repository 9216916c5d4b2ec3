//! The categories that presets are listed under.

use bitloam_shell::{Info, Listing};

const OF_INSTRUMENTS: &[&str] =
    &["Bass", "Lead", "Keys", "Pluck", "Pad", "Sequence", "Drum", "Texture"];
const OF_EFFECTS: &[&str] = &["Subtle", "Colour", "Rhythm", "Space", "Texture", "Destroyed"];

/// The usual ones, then any other in the listing by name. Case makes no difference.
pub(crate) fn categories<'a>(info: &Info, listing: &'a Listing) -> Vec<&'a str> {
    let usual = if info.is_instrument { OF_INSTRUMENTS } else { OF_EFFECTS };
    let mut others: Vec<_> = (0..listing.entries.len()).map(|it| listing.category(it)).collect();
    others.retain(|it| !it.is_empty() && !usual.iter().any(|word| word.eq_ignore_ascii_case(it)));
    others.sort_by_cached_key(|it| it.to_lowercase());
    others.dedup_by_key(|it| it.to_lowercase());
    [usual, others.as_slice()].concat()
}
