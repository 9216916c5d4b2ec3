//! Pitch in each of the three modes.

use crate::play;
use bitloam_contract::measure::{Spectrum, power_db, sharpest_corner};
use bitloam_contract::{RATE_HZ, Settings, frames};
use bitloam_dsp::math::hz_from_note;
use bitloam_host::{Event, Job, Note};

fn cents_off(spectrum: &Spectrum, hz: f64) -> f64 {
    1200.0 * (spectrum.strongest_hz(0.8 * hz..1.2 * hz) / hz).log2()
}

fn spectrum(settings: Settings, key: u8) -> Spectrum {
    Spectrum::of(&play(settings, Job::frames(frames(1.5)).hold(&[key]))[frames(0.5)..], RATE_HZ)
}

#[test]
fn cycles_are_in_tune_and_clean_from_note_24_to_108() {
    let (mut worst_cents, mut worst_db) = (0.0_f64, f64::MIN);
    let sources: [Settings; 5] = [
        &[],
        &[("width", "12")],
        &[("source", "fcsr"), ("width", "8"), ("dac_size", "8")],
        &[("source", "network")],
        &[("source", "automaton")],
    ];
    for (index, settings) in sources.into_iter().enumerate() {
        // Between them the sources play every note, and each plays both ends.
        for key in (24 + index as u8..108).step_by(sources.len()).chain([24, 108]) {
            let (spectrum, hz) = (spectrum(settings, key), hz_from_note(key.into()));
            let gap =
                |below: f64| (below * hz + 10.0).min(24e3)..((below + 1.0) * hz - 10.0).min(24e3);
            let between: f64 =
                (0..(24e3 / hz) as u32).map(|it| spectrum.power(gap(it.into()))).sum();
            let (cents, between_db) =
                (cents_off(&spectrum, hz), power_db(between / spectrum.power(0.0..24e3)));
            assert!(
                cents.abs() < 1.0 && between_db < -80.0,
                "{settings:?}, {key}: {cents}, {between_db}"
            );
            (worst_cents, worst_db) = (worst_cents.max(cents.abs()), worst_db.max(between_db));
        }
    }
    println!("at worst {worst_cents:.4} cents and {worst_db:.1} dB");
}

#[test]
fn tracking_scales_the_clock_and_fixed_ignores_only_the_key() {
    let at = |tune, transpose| {
        spectrum(&[("tune", tune), ("clock", "9300"), ("transpose", transpose)], 57)
    };
    assert!(cents_off(&at("track", "0"), 150.0).abs() < 0.1);
    assert!(cents_off(&at("fixed", "0"), 300.0).abs() < 0.1);
    assert!(cents_off(&at("fixed", "7"), 300.0 * (7.0_f64 / 12.0).exp2()).abs() < 0.1);
}

#[test]
fn a_cycle_that_is_too_long_tracks() {
    let noise = |tune| play(&[("width", "13"), ("tune", tune)], Job::frames(4800).hold(&[50]));
    assert_eq!(noise("cycle"), noise("track"));
}

#[test]
fn a_clock_is_held_at_its_ceiling() {
    let at = |clock| {
        let settings = [("source", "automaton"), ("tune", "fixed"), ("clock", clock)];
        play(&settings, Job::frames(2400).hold(&[69]))
    };
    assert_eq!(at("dsd256"), at("1.536 MHz"));
    assert_ne!(at("1.4112 MHz"), at("1.536 MHz"));
}

/// Under a low tone, a break in the phase would be a far sharper corner than any in the wave.
#[test]
fn bends_and_glides_keep_their_phase() {
    let mellow = [("width", "2"), ("tone", "300 Hz"), ("voicing", "legato"), ("glide", "150 ms")];
    let held = || Job::frames(frames(0.5)).hold(&[57]);
    let sharpest = |job| sharpest_corner(&play(&mellow, job)[frames(0.1)..]);
    let bends =
        (0..64).map(|step| Event::Midi([0xE0, 0, 64 + step]).at(7000 + 150 * u64::from(step)));
    let glide = [Event::NoteOn(Note::key(64), 1.0).at(7000)];
    let still = sharpest(held());
    for moved in [sharpest(held().events(bends)), sharpest(held().events(glide))] {
        assert!(moved != still && moved < 1.5 * still, "{moved} against {still}");
    }
}

#[test]
fn a_low_tone_rings_out_to_exact_zeros_whatever_the_blocks() {
    let note = |blocks: &[usize]| {
        let job = Job::frames(frames(0.2)).hold(&[45]).blocks(blocks);
        play(
            &[("tone", "200 Hz"), ("release", "0")],
            job.events([Event::NoteOff(Note::key(45)).at(2000)]),
        )
    };
    let whole = note(&[512]);
    assert!(whole[2400] != 0.0 && whole[frames(0.11)..].iter().all(|&sample| sample == 0.0));
    assert_eq!(whole, note(&[1, 7]));
}
