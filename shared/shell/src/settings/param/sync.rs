//! The note lengths that a period can lock to.

use bitloam_dsp::song::Period;

macro_rules! with_feels {
    ($($length:literal)*) => {
        ["off", $(concat!($length, " triplet"), $length, concat!($length, " dotted")),*]
    };
}

pub(super) const WORDS: [&str; 34] =
    with_feels!("1/128" "1/64" "1/32" "1/16" "1/8" "1/4" "1/2" "1 bar" "2 bars" "4 bars" "8 bars");
const FEELS: [f64; 3] = [2.0 / 3.0, 1.0, 1.5];
const LENGTHS_UNDER_A_BAR: usize = 7;

/// The period of a choice, unless that is `off`.
pub(crate) fn synced_period(choice: usize) -> Option<Period> {
    let index = choice.checked_sub(1)?;
    let (length, feel) = (index / FEELS.len(), FEELS[index % FEELS.len()]);
    Some(match length.checked_sub(LENGTHS_UNDER_A_BAR) {
        Some(doublings) => Period::Bars(feel * f64::from(1 << doublings)),
        None => Period::Beats(feel * f64::from(1 << length) / 32.0),
    })
}
