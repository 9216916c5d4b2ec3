//! When generations turn.

use crate::automaton::Pace;
use crate::song::{Period, Song};

const RATE_HZ: f64 = 48_000.0;

/// The frames on which generations begin, given the period and the song at each span's start.
fn turns(frames: usize, span: usize, at: impl Fn(usize) -> (Period, Song)) -> Vec<usize> {
    let mut pace = Pace::new(RATE_HZ);
    let mut turns = Vec::new();
    for start in (0..frames).step_by(span) {
        let (period, song) = at(start);
        pace.follow(period, &song);
        let (mut frame, end) = (start, frames.min(start + span));
        while frame < end {
            let stretch = pace.take(end - frame);
            turns.extend(stretch.turn.map(|_| frame));
            frame += stretch.frames;
        }
    }
    turns
}

fn playing(tempo_bpm: f64, position_beats: f64, jumped: bool) -> Song {
    Song { playing: true, tempo_bpm, position_beats, jumped, ..Song::default() }
}

#[test]
fn free_generations_begin_at_multiples_of_the_period_however_spans_are_cut() {
    for (seconds, tenths_of_frames) in [(0.05, 24_000), (0.0011, 528), (0.007, 3_360)] {
        let exact = (1..).map(|k: usize| (k * tenths_of_frames).div_ceil(10));
        let exact: Vec<_> = exact.take_while(|&frame| frame < 96_000).collect();
        for span in [1, 7, 32] {
            assert_eq!(turns(96_000, span, |_| (Period::Seconds(seconds), Song::default())), exact);
        }
    }
}

#[test]
fn a_free_period_keeps_its_phase_when_it_changes() {
    let at = |frame| (Period::Seconds(if frame < 2_400 { 0.1 } else { 0.01 }), Song::default());
    assert_eq!(turns(3_500, 32, at), [2_640, 3_120]);
}

#[test]
fn synced_generations_follow_a_late_start_and_a_tempo_change() {
    let at = |frame: usize| {
        let song = match frame.checked_sub(24_000) {
            None => playing(120.0, frame as f64 / 24_000.0 - 0.25, frame == 0),
            Some(since) => playing(90.0, 0.75 + since as f64 / 32_000.0, false),
        };
        (Period::Beats(0.5), song)
    };
    for span in [1, 32] {
        assert_eq!(turns(60_000, span, at), [6_000, 18_000, 32_000, 48_000]);
    }
}

#[test]
fn a_loop_jump_turns_once_if_it_lands_on_a_line_and_not_at_all_otherwise() {
    let looping = |from_beats: f64, length: usize| {
        turns(60_000, 1, |frame| {
            let position_beats = from_beats + (frame % length) as f64 / 24_000.0;
            (Period::Beats(1.0), playing(120.0, position_beats, frame % length == 0))
        })
    };
    assert_eq!(looping(4.0, 24_000), [24_000, 48_000]);
    assert_eq!(looping(4.0, 24_001), [24_000, 48_001]);
    assert_eq!(looping(4.5, 24_000), [12_000, 36_000]);
}
