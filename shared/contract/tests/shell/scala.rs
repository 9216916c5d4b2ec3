//! Scales and keyboard mappings, as people save them.

use crate::{meter, on, play_meter};
use bitloam_host::{Event, Format, Job};
use bitloam_shell::{Tuning, decode_text};
use proptest::prelude::*;

const TRITAVE: &str = "! bp.scl\n!\nBohlen-Pierce, in part\n 5\n!\n 27/25\n 438.90 cents, about 9/7\n 5/3 ! a sixth\n 1463.\n 3\n";
const JUST: &str = "Ptolemy\n7\n9/8\n5/4\n4/3\n3/2\n5/3\n15/8\n2/1\n";
const WHITE_KEYS: &str =
    "! white keys\n12\n0\n127\n60\n69\n432.0\n7\n0\nx\n1\nx\n2\n3\nx\n4\nx\n5\nx\n6\n";
const LINEAR: &str = "0\n0\n127\n50\n64\n300.5\n0\n";
const SILENT: f64 = -999.0;

fn notes(scale: &str, keymap: &str) -> [f64; 9] {
    let mut patch = meter().patch(&[]);
    patch.set_all([("tuning", scale), ("keymap", keymap)]).unwrap();
    let [scale, keymap] =
        ["tuning", "keymap"].map(|id| patch.text(meter().info.text_field(id).unwrap()));
    let tuning = Tuning::from_scala(scale, keymap).unwrap();
    [0, 35, 59, 60, 61, 62, 69, 88, 127].map(|key| tuning.note(key).unwrap_or(SILENT))
}

/// The figures are what the Surge Synth Team's tuning-library gives for these texts.
#[test]
fn pitches_are_those_of_another_implementation() {
    #[rustfmt::skip]
    let cases = [
        (TRITAVE, "", [-168.2346, -35.0978, 55.6104, 60.0000, 61.3324, 64.3890, 93.6496, 163.9413, 311.6432]),
        (TRITAVE, LINEAR, [-180.4663, -47.3294, 43.3788, 47.7683, 49.1007, 52.1573, 81.4179, 151.7097, 299.4115]),
        (JUST, WHITE_KEYS, [-0.1613, 34.7214, 58.7214, 59.8387, SILENT, 61.8778, 68.6823, 87.7019, 126.8583]),
    ];
    for (scale, keymap, expected) in cases {
        let notes = notes(scale, keymap);
        assert!(notes.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{notes:?}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let usual = notes(JUST, WHITE_KEYS);
    let latin_1 =
        [b"Ptol\xE9m\xE9e", &JUST.replace('\n', "\r\n").as_bytes()[7..], b"\x1A"].concat();
    for scale in [
        decode_text(&latin_1).unwrap(),
        JUST.replace("Ptolemy", ""),
        JUST.replace("Ptolemy", "! no title\n"),
        JUST.replace("Ptolemy", "22 shrutis, or seven of them"),
        format!("\n\n{JUST}\nA remark at the end"),
        JUST.replace('/', " / ").replace('\n', "\t\n\n"),
        JUST.replace("3/2", "3/2fifth").replace("2/1", "2 octave").replace("\n7\n", "\n7!notes\n"),
        JUST.replace("5/4", "50000000000000000000000/40000000000000000000000"),
    ] {
        let notes = notes(&scale, &WHITE_KEYS.replace('x', "X ! black").replace('\n', "\r"));
        assert!(notes.iter().zip(usual).all(|(a, b)| (a - b).abs() < 1e-9), "{scale}");
    }
}

#[test]
fn a_keymap_may_stand_alone_end_early_or_retune_some_keys_only() {
    assert_eq!(
        notes("", "0\n60\n69\n60\n69\n880\n0")[1..],
        [35.0, 59.0, 72.0, 73.0, 74.0, 81.0, 88.0, 127.0]
    );
    assert_eq!(
        notes("", "3\n0\n127\n60\n69\n440\n1\n0")[2..7],
        [SILENT, 66.0, SILENT, SILENT, 69.0]
    );
}

#[test]
fn a_fault_is_named_with_its_line_and_the_old_tuning_stays() {
    let mut patch = meter().patch(&[("tuning", JUST)]);
    for (id, text, message) in [
        (
            "tuning",
            JUST.replace("5/4", "5/0"),
            "line 4: expected a ratio of two numbers above 0, found '5/0'",
        ),
        (
            "tuning",
            JUST.replace("5/4", "386,3"),
            "line 4: expected a point in cents, not a comma, found '386,3'",
        ),
        (
            "tuning",
            format!("\n!\n{}", JUST.replace("9/8", "tone")),
            "line 5: expected cents such as",
        ),
        (
            "tuning",
            JUST.replace("\n7\n", "\n9\n"),
            "line 9: the file ends here, and lacks 2 of its 9 notes",
        ),
        (
            "tuning",
            "Nothing\n0".into(),
            "line 2: expected the number of notes (1 to 65535), found '0'",
        ),
        (
            "keymap",
            WHITE_KEYS.replace("\n69", "\n70"),
            "line 6: the reference key 70 is not mapped",
        ),
        ("keymap", WHITE_KEYS.replace("432.0", "432,5"), "line 7: expected a frequency in Hz"),
        ("keymap", JUST.into(), "line 1: expected the size of the map"),
    ] {
        let error = patch.set(id, &text).unwrap_err().to_string();
        assert!(error.starts_with(&format!("{id}: {message}")), "{error}");
    }
    assert_eq!(patch, meter().patch(&[("tuning", JUST)]));
}

#[test]
fn keys_play_and_glide_in_the_scale_and_unmapped_ones_do_nothing() {
    let settings =
        [("tuning", JUST), ("keymap", WHITE_KEYS), ("voicing", "legato"), ("glide", "100 ms")];
    let events =
        [(0.0, on(60)), (0.1, on(61)), (0.2, on(69)), (0.4, Event::Midi([0xE0, 127, 127]))];
    let (at, [.., low, _, _, high, _, _]) =
        (play_meter(Format::Clap, &settings, &events), notes(JUST, WHITE_KEYS));
    for (seconds, note) in
        [(0.15, low), (0.2493, 0.5 * (low + high)), (0.35, high), (0.5, high + 2.0)]
    {
        crate::assert_near(at(seconds).0, note as f32, if seconds == 0.2493 { 0.07 } else { 1e-4 });
    }
    let output = meter().render(&meter().patch(&settings), Job::frames(480).hold(&[61]));
    assert!(output[1].iter().all(|&gain| gain == 0.0));
}

proptest! {
    #![proptest_config(bitloam_contract::seeded())]

    #[test]
    fn any_text_is_a_finite_tuning_or_names_a_line(
        scale in "(.{0,3}\n[0-3]\n)?([-0-9./!, e]{0,9}\n){0,5}",
        keymap in "(([0-9]{1,2}\n){7})?([-0-9x.!]{0,6}\n){0,9}",
    ) {
        match Tuning::from_scala(&scale, &keymap) {
            Ok(tuning) => prop_assert!((0..128).filter_map(|key| tuning.note(key)).all(f64::is_finite)),
            Err(error) => prop_assert!(error.to_string().contains(": line "), "{error}"),
        }
    }
}
