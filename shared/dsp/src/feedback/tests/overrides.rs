//! Overrides as text.

use crate::feedback::{Gene, Overrides};
use proptest::prelude::*;

#[test]
fn text_reads_the_same_however_it_was_typed_or_saved() {
    let clean = "all: octave=2; 1: process=reverb level=50%; 3: pan=-100%";
    let messy =
        "\u{feff}3 : Pan = −100 %\r\n\r\n1: LEVEL=20, process=Reverb;\t1:level=+50;ALL:octave=2";
    assert_eq!(messy.parse::<Overrides>().unwrap().to_string(), clean);
    assert_eq!(" \n".parse(), Ok(Overrides::default()));
}

#[test]
fn a_mistake_is_named() {
    for (text, cause) in [
        ("process=saw", "names no agent"),
        ("17: pan=0", "1 to 16"),
        ("0: pan=0", "not '0'"),
        ("1: colur=5", "no 'colur', only term"),
        ("1: process=flute", "one of plain, filter"),
        ("1: level=101", "from 0 to 100, not '101'"),
        ("1: level", "'level' is not name=value"),
        (&";".repeat(9_000), "8192 bytes"),
    ] {
        let error = text.parse::<Overrides>().unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_longest_overrides_fit_the_limit() {
    let mut overrides =
        "all: listener=heterogeneity second=heterogeneity".parse::<Overrides>().unwrap();
    for (agent, gene) in (0..16).flat_map(|agent| Gene::ALL.map(|gene| (agent, gene))) {
        // The first agent differs, or the text would be shortened to one entry.
        let value = if agent == 0 { Some(1) } else { overrides.get(agent, gene).or(Some(i8::MAX)) };
        overrides.set(agent, gene, value);
    }
    assert_eq!(overrides.to_string().parse(), Ok(overrides));
}

proptest! {
    #![proptest_config(crate::testing::seeded())]

    #[test]
    fn any_overrides_survive_their_text(
        edits in prop::collection::vec((0..16usize, 0..Gene::ALL.len(), any::<i8>()), 0..40),
    ) {
        let mut overrides = Overrides::default();
        for (agent, gene, value) in edits {
            overrides.set(agent, Gene::ALL[gene], Some(value));
        }
        prop_assert_eq!(overrides.to_string().parse(), Ok(overrides));
    }

    #[test]
    fn any_text_is_read_or_refused_in_one_line(
        text in prop_oneof![
            "(?s).{0,60}",
            "((all|[0-9]{1,2}): ?((pan|term|process|join|.) ?= ?(-?[0-9]{1,3}%?|saw|xor|.)[ ,]){0,2}[;\n]){0,3}",
        ],
    ) {
        match text.parse::<Overrides>() {
            Ok(overrides) => prop_assert_eq!(overrides.to_string().parse(), Ok(overrides)),
            Err(error) => prop_assert!(!error.is_empty() && !error.contains('\n')),
        }
    }
}
