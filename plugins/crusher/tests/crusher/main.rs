//! The crusher, through a real CLAP host.

mod browser;
mod damage;
mod editor;
mod fidelity;
mod logic;

bitloam_contract::suite!(effect bitloam_crusher, steady: [("clock", "dsd64"), ("order", "8")],
    audible: [
        heard("order dither", &[("clock", "96 kHz"), ("order", "2"), ("tone", "1 kHz")]),
        heard("logic", &[("delay", "21 ms")]),
        heard("operand delay sync", &[("logic", "mean"), ("delay", "21 ms"), ("tone", "1 kHz")]),
        heard("amount", &[("logic", "not"), ("tone", "1 kHz")]),
        heard("mix bypass", &[("logic", "not")]),
        heard("hold", &[("delay", "21 ms")]),
        heard("rot_type burst follow seed", &[("rot", "10 %"), ("tone", "1 kHz")]),
        heard("slip", &[("jitter", "50 %"), ("tone", "1 kHz")]),
        heard("dac_offset dac_size", &[("decode", "dac"), ("tone", "1 kHz")]),
        heard("idle", &[("rot", "10 %"), ("tone", "1 kHz")]).playing(Silence),
    ],
    // It only acts after a silence.
    slow: ["idle"]);

bitloam_contract::held_audio_tests!();
bitloam_contract::editor_tests!(bitloam_crusher, and_the_shell);

use bitloam_contract::{RATE_HZ, Settings, measure};
use bitloam_host::Job;

/// Plays the left channel of a job through a clean setting with some changes.
fn play(settings: Settings, job: Job) -> Vec<f32> {
    let subject = subject();
    subject.render(&subject.patch(&[subject.steady, settings].concat()), job).remove(0)
}

fn sine_job(hz: f64, peak: f64, frames: usize) -> Job<'static> {
    Job::frames(frames).input(vec![measure::sine(hz, peak, RATE_HZ, frames + 1000)])
}

/// The spectrum of what a 1 kHz sine at -6 dBFS becomes, once the DC blocker has settled.
fn spectrum_of_sine(settings: Settings) -> measure::Spectrum {
    let output = play(settings, sine_job(1000.0, 0.501_187, 72_000));
    measure::Spectrum::of(&output[48_000..], RATE_HZ)
}

/// The raw bits, with the clock at the host's rate.
fn raw_bits(settings: Settings, job: Job) -> Vec<bool> {
    let raw = [("clock", "48000"), ("order", "2"), ("output", "raw"), ("idle", "run")];
    let output = play(&[&raw, settings].concat(), job);
    assert!(output.iter().all(|sample| sample.abs() == 0.25));
    output.iter().map(|&sample| sample > 0.0).collect()
}
