//! The two text fields, as people write them and as they should not.

use crate::{raw_states, subject};
use bitloam_contract::seeded;
use bitloam_shell::MAX_TEXT_BYTES;
use proptest::prelude::*;

fn refusal(id: &str, text: &str) -> String {
    subject().patch(&[]).set(id, text).expect_err(text).to_string()
}

#[test]
fn a_mask_can_be_written_in_many_ways() {
    let states = |taps| raw_states(&[("width", "16"), ("taps", taps)], 64);
    let usual = states("0xB400");
    for taps in
        ["46080", " 0Xb4_00\r\n", "\u{FEFF}0b1011 0100 0000 0000", "0xFFB400", " Maximal\n", ""]
    {
        assert_eq!(states(taps), usual, "{taps:?}");
    }
}

#[test]
fn a_row_is_read_like_a_binary_number() {
    // Rule 204 keeps every cell as it is.
    let row = |start| {
        raw_states(&[("source", "automaton"), ("rule", "204"), ("cells", "6"), ("start", start)], 1)
    };
    for start in ["001011", "1011", "\u{FEFF}00 1011\r\n", "111001011"] {
        assert_eq!(row(start), [0b1011], "{start:?}");
    }
}

#[test]
fn a_refusal_names_the_field_and_the_cause() {
    for (id, text, cause) in [
        ("taps", "0xB40G", "0xB40G"),
        ("taps", "maximum", "maximal"),
        ("taps", "-1", "'-1'"),
        ("taps", "0x1FFFFFFFF", "32 bits"),
        ("start", "0120", "cell 3"),
        ("start", &"1".repeat(65), "64 cells"),
        ("start", &"0".repeat(MAX_TEXT_BYTES), "64 cells"),
    ] {
        let message = refusal(id, text);
        assert!(
            message.contains(id) && message.contains(cause) && message.len() < 160,
            "{message}"
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_is_taken_or_changes_nothing(
        id in "taps|start",
        text in "(0[xXb])?[01]{0,70}|(0x)?[0-9a-fA-F_ +-]{0,12}|\\PC{0,20}",
    ) {
        let fresh = bitloam_shell::Patch::new(bitloam_oscillator::info());
        let mut patch = fresh.clone();
        if let Err(error) = patch.set(&id, &text) {
            prop_assert!(patch == fresh && error.to_string().contains(&id));
        }
    }

    #[test]
    fn every_mask_and_row_is_taken(mask: u32, row: u64) {
        let mut patch = bitloam_shell::Patch::new(bitloam_oscillator::info());
        for text in [format!("{mask}"), format!("{mask:#x}"), format!("{mask:#b}"), format!("{mask:032b}")] {
            prop_assert!(patch.set("taps", &text).is_ok());
        }
        let text = format!("{row:b}");
        prop_assert!(patch.set("start", &text).is_ok());
    }
}
