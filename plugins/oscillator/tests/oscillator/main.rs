//! The oscillator, through a real CLAP host.

mod editor;
mod texts;
mod tuning;
mod vectors;
mod voice_editor;

bitloam_contract::suite!(instrument bitloam_oscillator,
    steady: [("width", "2"), ("tone", "800 Hz"), ("sustain", "100 %")],
    audible: [
        heard("twist", &[("width", "3")]).to("1"),
        heard("clock", &[("tune", "track"), ("clock", "1320")]),
        heard("network delay1 delay2 delay3 delay4", &[("source", "network"), ("dac_size", "4")]),
        heard("nodes", &[("source", "network"), ("network", "random")]),
        heard("rule cells seed", &[("source", "automaton")]),
    ],
);
bitloam_contract::editor_tests!(bitloam_oscillator);

use bitloam_contract::Settings;
use bitloam_contract::measure::peak;
use bitloam_host::{Event, Job, Note};

/// The left channel of a job, with a flat envelope.
fn play(settings: Settings, job: Job) -> Vec<f32> {
    let subject = subject();
    subject.render(&subject.patch(&[&[("sustain", "100 %")], settings].concat()), job).remove(0)
}

/// The window's value at each step, read back from raw output with the clock at the host's rate.
fn raw_values(settings: Settings, size: u32, steps: usize) -> Vec<u64> {
    let size_text = size.to_string();
    let raw = [("output", "raw"), ("tune", "fixed"), ("clock", "48000"), ("attack", "0")];
    let settings = [&raw[..], &[("dac_size", &size_text)], settings].concat();
    let greatest = ((1u64 << size) - 1) as f64;
    let value = |sample: &f32| {
        let value = (f64::from(*sample) * 4.0 + 1.0) / 2.0 * greatest;
        assert!((value - value.round()).abs() < 1e-7 * greatest, "{sample} is between two values");
        value.round() as u64
    };
    play(&settings, Job::frames(steps).hold(&[60])).iter().map(value).collect()
}

/// Whole states of up to 32 bits. A sample cannot hold so many, so they are heard in halves.
fn raw_states(settings: Settings, steps: usize) -> Vec<u64> {
    let [low, high] = ["0", "16"]
        .map(|offset| raw_values(&[settings, &[("dac_offset", offset)]].concat(), 16, steps));
    low.iter().zip(high).map(|(low, high)| high << 16 | low).collect()
}

#[test]
fn a_held_note_whose_window_has_moved_ends_without_a_thump() {
    let events =
        [subject().change("dac_offset", "20").at(4800), Event::NoteOff(Note::key(60)).at(72_000)];
    let settings = [("tune", "fixed"), ("width", "8"), ("release", "10 ms")];
    let output = play(&settings, Job::frames(80_000).hold(&[60]).events(events));
    assert!(peak(&output[..4800]) > 0.1 && peak(&output[72_000..]) < 1e-4);
}
