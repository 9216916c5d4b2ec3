//! Rot, jitter and the held loop, against what the paper and plain probability say.

use crate::{play, raw_bits, sine_job, spectrum_of_sine, subject};
use bitloam_contract::measure::{Spectrum, level_db, peak, sharpest_corner, sine};
use bitloam_contract::{RATE_HZ, Settings, frames, run};
use bitloam_host::{Job, Tail, Transport};

/// Which bits the damage has changed.
fn changed_bits(settings: Settings) -> Vec<bool> {
    let [whole, damaged] = [&[][..], settings].map(|it| raw_bits(it, sine_job(200.0, 0.5, 96_000)));
    whole.iter().zip(damaged).map(|(whole, damaged)| *whole != damaged).collect()
}

#[test]
fn flipping_a_share_scales_the_signal_and_adds_noise() {
    for (rot, share) in
        [("0.1 %", 0.001), ("2 %", 0.02), ("10 %", 0.1), ("30 %", 0.3), ("90 %", 0.9)]
    {
        let spectrum = spectrum_of_sine(&[("order", "2"), ("rot", rot)]);
        let gain: f64 = 1.0 - 2.0 * share;
        assert!((spectrum.amplitude(1000.0) / 0.501_187 - gain.abs()).abs() < 0.01, "{rot}");
        // Each flip is an error of 2, spread evenly up to half the clock.
        let expected = 4.0 * share * (1.0 - share) * 18_000.0 / 1_411_200.0;
        let noise_db = 10.0 * (spectrum.power(2000.0..20_000.0) / expected).log10();
        assert!(noise_db.abs() < 0.7, "{rot}: {noise_db} dB more noise than theory");
    }
}

#[test]
fn rot_types_force_or_flip() {
    let bits = |kind| raw_bits(&[("rot", "100 %"), ("rot_type", kind)], sine_job(200.0, 0.5, 960));
    assert_eq!((bits("low"), bits("high")), (vec![false; 960], vec![true; 960]));
    assert!(changed_bits(&[("rot", "100 %")]).iter().all(|&changed| changed));
}

#[test]
fn bursts_keep_the_share_and_have_their_mean_length() {
    for (burst, bits) in [("0.5 ms", 24.0), ("0.125 ms", 6.0)] {
        let changed = changed_bits(&[("rot", "20 %"), ("burst", burst)]);
        let count = changed.iter().filter(|&&changed| changed).count() as f64;
        let runs = changed.windows(2).filter(|pair| pair == &[false, true]).count() as f64;
        assert!(
            (count / 96_000.0 - 0.2).abs() < 0.025 && (count / runs / bits - 1.0).abs() < 0.1,
            "{burst}"
        );
    }
}

#[test]
fn a_slip_of_one_reads_the_bit_or_the_one_before() {
    let job = || sine_job(200.0, 0.5, 9600);
    let (whole, slipped) =
        (raw_bits(&[], job()), raw_bits(&[("jitter", "10 %"), ("slip", "1")], job()));
    assert!((1..9600).all(|at| whole[at - 1..=at].contains(&slipped[at])));
    assert!((0..9600).filter(|&at| whole[at] != slipped[at]).count() > 1000);
}

const HOLD: [(&str, &str); 3] = [("order", "2"), ("delay", "200 ms"), ("rot", "5 %")];

fn phrase() -> Job<'static> {
    Job::frames(frames(1.6)).input(vec![sine(1000.0, 0.5, RATE_HZ, frames(0.2))])
}

#[test]
fn a_held_phrase_decays_pass_by_pass() {
    let pressed_after = phrase().events([subject().change("hold", "on").at(frames(0.2) as u64)]);
    let armed_before = play(&[&HOLD[..], &[("hold", "on")]].concat(), phrase());
    for output in [play(&HOLD, pressed_after), armed_before] {
        for (pass, audio) in output.chunks(frames(0.2)).enumerate() {
            let level = Spectrum::of(&audio[frames(0.02)..], RATE_HZ).amplitude(1000.0);
            let expected = 0.5 * 0.9f64.powi(pass.max(1) as i32);
            assert!((level / expected - 1.0).abs() < 0.04, "pass {pass}: {level}, not {expected}");
        }
    }
}

#[test]
fn hold_waits_for_a_phrase_although_the_delay_now_reaches_back_past_a_pause() {
    let mut input = sine(1000.0, 0.5, RATE_HZ, frames(0.1));
    input.resize(frames(1.3), 0.0);
    input.extend(sine(1000.0, 0.5, RATE_HZ, frames(0.2)));
    let changes = [("delay", "2 s", 1.1), ("hold", "on", 1.2)];
    let events = changes.map(|(id, to, at_s)| subject().change(id, to).at(frames(at_s) as u64));
    let job = Job::frames(frames(3.6)).input(vec![input]).events(events);
    let output = play(&[("order", "2"), ("delay", "10 ms")], job);
    for start_s in [1.35, 3.35] {
        assert!(level_db(&output[frames(start_s)..][..frames(0.1)]) > -12.0, "at {start_s} s");
    }
}

#[test]
fn a_loop_has_no_click_at_its_seam_and_stays_through_a_start_and_a_reset() {
    let subject = subject();
    let mut plugin =
        subject.with(&[("clock", "dsd64"), ("order", "2"), ("delay", "101.1 ms"), ("tone", "2k")]);
    let job = sine_job(220.0, 0.5, frames(0.6)).events([subject.change("hold", "on").at(9600)]);
    let output = run(&mut plugin, job.transport(0, Transport::STOPPED));
    assert!(sharpest_corner(&output[0][4800..]) < 0.002, "{}", sharpest_corner(&output[0][4800..]));
    assert_eq!(plugin.processor().unwrap().tail(), Tail::Endless);
    assert!(level_db(&run(&mut plugin, Job::frames(9600))[0]) > -10.0);
    plugin.processor().unwrap().reset();
    assert!(level_db(&run(&mut plugin, Job::frames(9600))[0]) > -10.0);
}

#[test]
fn the_noise_of_a_loop_that_has_rotted_away_is_muted() {
    let output = play(&[&HOLD[..], &[("hold", "on"), ("rot", "48 %")]].concat(), phrase());
    assert!(peak(&output[frames(0.4)..frames(0.6)]) > 0.01 && peak(&output[frames(1.2)..]) == 0.0);
}
