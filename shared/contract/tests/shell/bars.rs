//! A period of bars turns on the host's bar lines, as an LFO that follows them shows.

use bitloam_contract::{Subject, frames};
use bitloam_host::{Format, Job, Transport};

/// The beats at which the LFO starts a cycle, to the nearest eighth.
fn turns(probe: &Subject, sync: &str, job: Job) -> Vec<f64> {
    let route = [
        ("adapt1_source", "lfo"),
        ("adapt1_target", "knob"),
        ("adapt1_depth", "100"),
        ("adapt1_sync", sync),
    ];
    let knob = probe.render(&probe.patch(&route), job).remove(0);
    let eighths =
        (1..knob.len() / frames(0.25)).filter(|eighth| knob[eighth * frames(0.25) + 240] < 1e-3);
    eighths.map(|eighth| eighth as f64 / 2.0).collect()
}

/// Each signature starts at its beat, at 120 beats a minute.
fn song(beats: f64, metres: &[(f64, (u16, u16))]) -> Job<'static> {
    metres.iter().fold(Job::frames(frames(beats / 2.0)), |job, &(position_beats, signature)| {
        let song = Transport { position_beats, signature, ..Transport::PLAYING };
        job.transport(frames(position_beats / 2.0) as u64, song)
    })
}

#[test]
fn bars_follow_changes_of_metre_and_pickups() {
    for probe in [Format::Clap, Format::Vst3].map(crate::probe_in) {
        let mixed = || song(22.0, &[(4.0, (2, 4)), (6.0, (4, 4)), (14.0, (7, 8))]);
        assert_eq!(turns(&probe, "1 bar", mixed()), [4.0, 6.0, 10.0, 14.0, 17.5, 21.0]);
        assert_eq!(turns(&probe, "2 bars", mixed()), [6.0, 14.0, 21.0]);
        assert_eq!(
            turns(&probe, "1/2", mixed())[..9],
            [2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0]
        );
        assert_eq!(turns(&probe, "1 bar", song(10.0, &[]).bar_lines(&[0.0, 1.0])), [1.0, 5.0, 9.0]);
        assert_eq!(
            turns(&probe, "1 bar", song(10.0, &[]).bar_lines(&[-3.0, 1.0])),
            [1.0, 5.0, 9.0]
        );
    }
}

#[test]
fn starting_after_a_change_of_metre_finds_the_same_bars() {
    for probe in [Format::Clap, Format::Vst3].map(crate::probe_in) {
        let from_the_middle = Transport { position_beats: 7.0, ..Transport::PLAYING };
        let job = || song(16.0, &[]).transport(0, from_the_middle).bar_lines(&[0.0, 4.0, 6.0]);
        assert_eq!(turns(&probe, "1 bar", job()), [3.0, 7.0, 11.0, 15.0]);
        assert_eq!(turns(&probe, "2 bars", job()), [7.0, 15.0]);
    }
}
