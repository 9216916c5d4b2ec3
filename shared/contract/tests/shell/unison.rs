//! The copies of a note: their pitches, their places, and their share of the voices.

use crate::{meter, off, on, play_meter};
use bitloam_contract::measure::Spectrum;
use bitloam_contract::{RATE_HZ, frames};
use bitloam_host::{Format, Job};
use std::f64::consts::FRAC_PI_2;

#[test]
fn copies_lie_evenly_in_pitch_and_from_left_to_right() {
    let patch = meter().patch(&[("unison", "4"), ("detune", "90"), ("unison_spread", "100")]);
    let output = meter().render(&patch, Job::frames(frames(1.0)).hold(&[93]));
    let [left, right] = [0, 1].map(|side| Spectrum::of(&output[side][frames(0.2)..], RATE_HZ));
    for (index, cents) in [-90.0, -30.0, 30.0, 90.0].into_iter().enumerate() {
        let hz = 1760.0 * (cents / 1200f64).exp2();
        let (sin, cos) = (FRAC_PI_2 * index as f64 / 3.0).sin_cos();
        for (side, share) in [(&left, cos), (&right, sin)] {
            assert!((side.amplitude(hz) - 0.5f64.sqrt() * share).abs() < 2e-3, "{cents} cents");
        }
    }
}

#[test]
fn a_stolen_note_gives_up_all_its_copies() {
    // With no detuning, each note's gains add up to 1.
    let settings = [("unison", "7"), ("detune", "0")];
    let events = [(0.0, on(60)), (0.1, on(62)), (0.2, on(64)), (0.3, off(62)), (0.4, off(64))];
    let at = play_meter(Format::Clap, &settings, &events);
    for (seconds, notes) in [(0.05, 1.0), (0.15, 2.0), (0.25, 2.0), (0.35, 1.0), (0.45, 0.0)] {
        crate::assert_near(at(seconds).1, notes, 1e-5);
    }
}

#[test]
fn legato_ties_all_copies() {
    let settings = [("unison", "3"), ("detune", "0"), ("voicing", "legato"), ("attack", "100 ms")];
    let at = play_meter(
        Format::Clap,
        &settings,
        &[(0.0, on(60)), (0.2, on(67)), (0.3, off(60)), (0.4, off(67))],
    );
    assert_eq!((at(0.21), at(0.39), at(0.45)), ((67.0, 1.0), (67.0, 1.0), (0.0, 0.0)));
}
