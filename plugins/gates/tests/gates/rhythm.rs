//! One rhythm for a chord, in a CLAP host.

use super::playing::{RATE_HZ, play};
use bitloam_host::{Event, Job, Note, Transport};

/// The frames at which raw output of bit 10 alone changes.
fn turns(settings: &[(&str, &str)], job: Job) -> Vec<usize> {
    let heard =
        play(&[&[("network", r#"[[["a",10,10]]]"#), ("output", "raw")], settings].concat(), job);
    (1..heard.len()).filter(|&frame| (heard[frame] - heard[frame - 1]).abs() > 0.3).collect()
}

/// Each note turns with its own next count. The lowest here has one every 14 frames.
fn assert_turns_at(turns: &[usize], expected: &[usize]) {
    let follows = |turn: usize, due: usize| (due..due + 15).contains(&turn);
    let is_due = turns.iter().all(|&turn| expected.iter().any(|&due| follows(turn, due)));
    let is_met = expected.iter().all(|&due| turns.iter().any(|&turn| follows(turn, due)));
    assert!(is_due && is_met, "{turns:?}, not {expected:?}");
}

#[test]
fn a_chord_turns_as_note_69_does_only_with_a_fixed_rhythm() {
    let chord = || Job::frames(RATE_HZ / 2).hold(&[57, 64, 73]);
    let of_note_69 = [1, 2, 3].map(|turn| turn * 1024 * RATE_HZ / 7040);
    assert_turns_at(&turns(&[("rhythm", "fixed")], chord()), &of_note_69);
    assert_eq!(turns(&[], chord()).len(), 1 + 2 + 4);
}

#[test]
fn notes_that_come_late_join_the_songs_rhythm_in_any_blocks() {
    let settings = [("rhythm", "tempo"), ("split", "9"), ("step", "1/16 dotted")];
    let song = Transport { position_beats: 3.25, tempo_bpm: 150.0, ..Transport::PLAYING };
    for block in [7, 512] {
        let late = Event::NoteOn(Note::key(64), 1.0).at(1234);
        let job = Job::frames(RATE_HZ).hold(&[57]).events([late]).transport(0, song);
        // Bit 10 turns every second step, which is 3/4 of a beat of 19,200 frames.
        assert_turns_at(&turns(&settings, job.blocks(&[block])), &[9600, 24_000, 38_400]);
    }
}

#[test]
fn a_step_of_a_bar_turns_on_the_hosts_bar_lines() {
    let settings = [("rhythm", "tempo"), ("split", "10"), ("step", "1 bar")];
    let song = Transport { tempo_bpm: 480.0, ..Transport::PLAYING };
    // A pickup of one beat, of 6,000 frames.
    let job = Job::frames(RATE_HZ).hold(&[57, 64]).transport(0, song);
    assert_turns_at(&turns(&settings, job.bar_lines(&[0.0, 1.0, 5.0, 9.0])), &[6000, 30_000]);
}
