//! The song position and the glides that engines are given.

use crate::probe;
use bitloam_host::{Event, Job, ParamId, Transport};

fn shown(show: &str, job: Job) -> Vec<f32> {
    probe().render(&probe().patch(&[("show", show)]), job).remove(0)
}

#[test]
fn the_position_follows_loops_and_counts_on_while_stopped() {
    let job = || {
        let looped = Transport { position_beats: 16.0, tempo_bpm: 60.0, ..Transport::PLAYING };
        let stopped = Transport { playing: false, position_beats: 99.0, ..looped };
        Job::frames(96_000).blocks(&[100]).transport(24_000, looped).transport(48_000, stopped)
    };
    let beats = shown("beats", job());
    assert_eq!(
        [12_000, 24_000, 36_000, 72_000].map(|frame| beats[frame]),
        [0.5, 16.0, 16.25, 17.0]
    );
    let jumps = shown("jumps", job());
    let spans_with_a_jump: Vec<usize> =
        (0..96_000).step_by(32).filter(|&frame| jumps[frame] == 1.0).collect();
    assert_eq!(spans_with_a_jump, [0, 24_000]);
}

#[test]
fn a_continuous_parameter_glides_for_20_ms_and_lands_exactly() {
    let knob = shown("knob", Job::frames(4800).events([probe().change("knob", "70 %").at(1000)]));
    assert!(knob[999] == 0.0 && knob[1000] > 0.0 && knob.is_sorted());
    assert!((knob[1480] - 0.35).abs() < 0.03 && knob[1960] == 0.7);
}

#[test]
fn a_host_can_modulate_and_cannot_break_a_parameter() {
    let id = ParamId::of("knob");
    let events = [
        Event::Param(id, 0.25).at(0),
        Event::Modulate(id, 0.5).at(0),
        Event::Param(id, f64::NAN).at(2400),
    ];
    let knob = shown("knob", Job::frames(4800).events(events));
    assert_eq!((knob[100], knob[4700]), (0.75, 0.75));
}
