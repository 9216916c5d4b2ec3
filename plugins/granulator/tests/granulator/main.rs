//! The granulator, as a host sees it.

mod beat;
mod editor;
mod paper;

use bitloam_contract::measure::{Spectrum, sine};
use bitloam_contract::{RATE_HZ, run};
use bitloam_host::{ChannelLayout, Job, Plugin, Setup};
use bitloam_shell::Patch;

bitloam_contract::suite!(
    effect bitloam_granulator,
    steady: [("rule", "255"), ("revive", "off"), ("start", "11111111111111111111111111111111")],
    audible: [
        heard("grain sync ramp", &[("rule", "51"), ("grain", "40 ms"), ("ramp", "50 %")]),
        heard("edges", &[("rule", "90"), ("cells", "4"), ("start", "1000")]),
        heard("loop", &[("rule", "90"), ("grain", "40 ms")]).to("2"),
        heard("start_from seed", &[("start", ""), ("rule", "204")]),
        heard("spacing", &[("bands", "300:100")]),
        heard("grain_size density", &[("scatter", "20 ms"), ("grain_size", "20 ms")]),
        heard("key scale", &[("spacing", "scale")]),
    ],
);
bitloam_contract::held_audio_tests!();
bitloam_contract::editor_tests!(bitloam_granulator);

fn plugin(rate_hz: f64, layout: ChannelLayout, settings: &[(&str, &str)]) -> Plugin {
    let subject = subject();
    subject.load(&subject.patch(settings), Setup { rate_hz, layout, ..Setup::default() })
}

#[test]
fn a_first_row_past_the_limit_is_refused() {
    let mut patch = Patch::new(bitloam_granulator::info());
    patch.set("start", &"1 ".repeat(128)).unwrap();
    let error = patch.set("start", &"1".repeat(129)).unwrap_err();
    assert_eq!(error.to_string(), "start: a row has at most 128 cells");
}

#[test]
fn a_band_can_be_placed_in_the_rear_of_four_channels() {
    let settings = [("start", "01"), ("rule", "204"), ("revive", "off"), ("spread", "100%")];
    let mut plugin = plugin(48e3, ChannelLayout::STEREO_TO_QUAD, &settings);
    let input = bitloam_host::phrase::audio(48e3);
    let output = bitloam_host::Job::frames(24_000).input(input).render(&mut plugin).unwrap();
    let energies: Vec<f32> = output.iter().map(|side| side.iter().map(|x| x * x).sum()).collect();
    assert!(energies[..3].iter().all(|energy| energies[3] > 10.0 * energy), "{energies:?}");
}

#[test]
fn the_latency_is_what_the_manual_says() {
    let latency = |rate_hz| plugin(rate_hz, ChannelLayout::STEREO, &[]).latency();
    assert_eq!([44_100.0, 48_000.0, 96_000.0, 192_000.0].map(latency), [0, 0, 72, 144]);
}

#[test]
fn pitch_is_in_tune_in_the_default_grains() {
    let open = [("floor", "100 %"), ("rule", "255"), ("spread", "0 %")];
    for (pitch, hz) in [("-12", 123.47), ("1", 261.63)] {
        let mut plugin =
            plugin(RATE_HZ, ChannelLayout::STEREO, &[&open[..], &[("pitch", pitch)]].concat());
        let job = Job::frames(72_000).input(vec![sine(246.94, 0.25, RATE_HZ, 72_000)]);
        let spectrum = Spectrum::of(&run(&mut plugin, job)[0][24_000..], RATE_HZ);
        let heard_hz = spectrum.strongest_hz(20.0..2_000.0);
        assert!((heard_hz - hz).abs() < 0.02, "{heard_hz} Hz");
        assert!(spectrum.sinad_db(hz) > 25.0, "{} dB", spectrum.sinad_db(hz));
    }
}
