//! What the product promises of the sound.

use crate::player::*;
use bitloam_host::{Event, Expression, Job, Note};
use bitloam_shell::Patch;

/// Reads the last 20 ms of each generation.
fn heard_rows(samples: &[f32], period_frames: usize, cells: usize, top_state: f64) -> Vec<String> {
    let read = |frames: &[f32]| heard_row(&frames[period_frames - 960..], cells, top_state);
    samples.chunks_exact(period_frames).map(read).collect()
}

#[test]
fn the_reference_rows_can_be_read_from_the_partials() {
    let vectors: serde_json::Value =
        serde_json::from_str(include_str!("../../../../shared/dsp/reference.json")).unwrap();
    let cases = vectors["totalistic"].as_array().unwrap();
    assert!(cases.len() >= 3);
    for case in cases {
        let (rule, start) = (case["rule"].as_str().unwrap(), case["start"].as_str().unwrap());
        let mut rows: Vec<String> = serde_json::from_value(case["rows"].clone()).unwrap();
        rows.insert(0, start.into());
        let cells = start.len().to_string();
        let patch =
            plain(&[("rule", rule), ("start", start), ("cells", &cells), ("period", "50ms")]);
        let audio = play(&patch, &[69], 2400 * rows.len());
        assert_eq!(heard_rows(&audio[0], 2400, start.len(), 3.0), rows);
    }
}

#[test]
fn the_rows_of_wide_tables_can_be_read_from_the_partials() {
    let vectors = include_str!("../../../../shared/dsp/src/additive/tests/tables.json");
    for case in serde_json::from_str::<Vec<serde_json::Value>>(vectors).unwrap() {
        let table = case["table"].as_str().unwrap();
        let rows: Vec<String> = serde_json::from_value(case["rows"].clone()).unwrap();
        let patch =
            plain(&[("table", table), ("start", &rows[0]), ("cells", "29"), ("period", "50ms")]);
        let audio = play(&patch, &[69], 2400 * 4);
        let top_state = f64::from(table.as_bytes()[0] - b'1');
        assert_eq!(heard_rows(&audio[0], 2400, 29, top_state), rows[..4], "{table}");
    }
}

#[test]
fn a_table_leaves_the_other_kinds_alone() {
    let sound = |more: &[(&str, &str)]| play(&shifting(more), &[69], 20_000);
    assert!(sound(&[("table", "9 1 0123456787654321012345678"), ("start", "8")]) == sound(&[]));
}

fn shifting(more: &[(&str, &str)]) -> Patch {
    let mut patch =
        plain(&[("kind", "elementary"), ("wolfram", "240"), ("cells", "4"), ("start", "1")]);
    patch.set_all(more.iter().copied()).unwrap();
    patch
}

#[test]
fn a_note_runs_its_own_automaton_from_its_own_frame() {
    let patch = shifting(&[("period", "50ms"), ("loop", "3")]);
    let late = Event::NoteOn(Note::key(69), 1.0).at(3001);
    let audio = Job::frames(3001 + 5 * 2400).events([late]).render(&mut load(&patch)).unwrap();
    assert!(audio[0][..3001].iter().all(|&sample| sample == 0.0) && audio[0][3001] != 0.0);
    let rows = heard_rows(&audio[0][3001..], 2400, 4, 1.0);
    assert_eq!(rows, ["1000", "0100", "0010", "1000", "0100"]);
}

#[test]
fn synced_generations_turn_on_the_lines_of_the_song() {
    let late = Event::NoteOn(Note::key(69), 1.0).at(4000);
    let mut plugin = load(&shifting(&[("sync", "1/16"), ("smooth", "0")]));
    let audio = Job::frames(18_000).events([late]).render(&mut plugin).unwrap();
    assert_eq!(heard_rows(&audio[0], 6000, 4, 1.0), ["1000", "0100", "0010"]);
    assert_eq!(heard_row(&audio[0][6000..6960], 4, 1.0), "0100");
}

#[test]
fn a_real_valued_cell_sounds_as_its_square() {
    let settings = [("kind", "continuous"), ("curve", "0 0.9"), ("cells", "4"), ("start", "3")];
    let audio = play(&plain(&settings), &[69], 12_000);
    let share = amplitude(&audio[0][9000..], 880.0) / amplitude(&audio[0][..6000], 440.0);
    assert!(db(share / 0.09).abs() < 0.1, "{share}");
}

#[test]
fn the_default_smoothing_leaves_no_click() {
    let splatter_db = |patch: &Patch| {
        let audio = play(patch, &[45], 48_000);
        let frames = audio[0][3000..].windows(1024).step_by(200);
        // The highest of the 48 partials lies at 5,280 Hz.
        db(frames.map(|frames| amplitude(frames, 6000.0)).fold(0.0, f64::max))
    };
    let mut patch = Patch::new(bitloam_additive::info());
    assert!(splatter_db(&patch) < -120.0, "{}", splatter_db(&patch));
    patch.set("smooth", "0").unwrap();
    assert!(splatter_db(&patch) > -70.0, "{}", splatter_db(&patch));
}

#[test]
fn a_bright_wave_leaves_nothing_between_its_harmonics_during_a_bend() {
    let wave = "1 ".repeat(64);
    let patch = plain(&[("cells", "4"), ("start", "3"), ("wave", &wave), ("period", "4s")]);
    let semitones = |frame: u64| 12.0 * frame as f64 / 48_000.0;
    let bend =
        |frame| Event::Expression(Note::key(96), Expression::Tuning, semitones(frame)).at(frame);
    let job = Job::frames(48_000).hold(&[96]).events((0..48_000).step_by(32).map(bend));
    let audio = job.render(&mut load(&patch)).unwrap();
    // Whatever folded back or splattered would sweep through the octaves below the note.
    for frames in audio[0][2048..].chunks_exact(1024) {
        for hz in [300.0, 600.0, 900.0, 1200.0, 1500.0, 22_000.0, 23_000.0] {
            let level_db = db(amplitude(frames, hz) / (0.07 / 64f64.sqrt() * 2f64.sqrt()));
            assert!(level_db < -90.0, "{level_db} dB of one harmonic at {hz} Hz");
        }
    }
    assert!(amplitude(&audio[0][47_000..], 4150.0) > 0.005, "the note has risen by an octave");
}

#[test]
fn the_articles_pieces_have_its_pitches() {
    let pieces = [
        ("Cellular Vox", 80.0 * 10.0, 7200),
        ("Metallic Cloud", 40.0 * 12f64.powf(1.21), 2400),
        ("Continuous Tent", 100.0 * 14.0 * 1.3, 2400),
        ("Flying Transients", 3.0 * 110.0 * 2f64.powf(126.0 / 24.0), 3840),
    ];
    for (name, hz, frames) in pieces {
        let audio = play(&preset(name), &[69], frames);
        let [below, at, above] = [-5.0, 0.0, 5.0].map(|off| amplitude(&audio[0][480..], hz + off));
        assert!(
            at > 1e-3 && at > above && db(below / above).abs() < 0.05,
            "{name}: {below} {at} {above}"
        );
    }
}

#[test]
fn vary_gives_each_key_its_own_first_row() {
    let row = |vary, key, stretch| {
        let patch = plain(&[("vary", vary), ("cells", "16"), ("stretch", stretch)]);
        heard_row(&play(&patch, &[key], 2400)[0][1440..], 16, 3.0)
    };
    assert_eq!(row("off", 69, "1"), row("off", 57, "2"));
    assert_ne!(row("on", 69, "1"), row("on", 57, "2"));
}

#[test]
fn bad_text_says_what_is_expected_and_the_sound_goes_on() {
    let errors = [
        ("rule", "012", "ten digits from 0 to 3"),
        ("rule", "0100102304", "ten digits from 0 to 3"),
        ("curve", "0 2", "numbers from 0 to 1"),
        ("start", "0124", "digits from 0 to 3"),
        ("wave", "saw", "harmonic amplitudes"),
    ];
    let mut patch = preset("Flying Transients");
    let whole = play(&patch, &[69], 9600);
    for (id, text, expected) in errors {
        let message = patch.set(id, text).unwrap_err().to_string();
        assert!(message.starts_with(id) && message.contains(expected), "{message}");
        let mut plugin = load(&patch);
        Job::frames(4800).hold(&[69]).render(&mut plugin).unwrap();
        let refusal = if id == "rule" { plugin.set(id, text) } else { plugin.set_text(id, text) };
        assert!(refusal.is_err(), "{id}");
        assert!(Job::frames(4800).render(&mut plugin).unwrap()[0] == whole[0][4800..], "{id}");
    }
}
