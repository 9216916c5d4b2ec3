//! Typed values mean what the person meant.

use bitloam_contract::assert_saved_exactly;
use bitloam_shell::Range::{Clock, Count, FromZero, Linear, Log};
use bitloam_shell::{Param, Unit, common};
use proptest::prelude::*;

const CLOCK: Param = Param::new("clock", "", Clock(1.0), Unit::Hertz, 1.0, "");
const TONE: Param = Param::new("tone", "", Log(200.0, 20_000.0), Unit::Hertz, 200.0, "");
const DELAY: Param = Param::new("delay", "", FromZero(1e-5, 4.0), Unit::Seconds, 0.0, "");
const BURST: Param = Param::new("burst", "", Linear(0.0, 0.1), Unit::Seconds, 0.0, "");
const ROT: Param = Param::new("rot", "", FromZero(1e-6, 1.0), Unit::Percent, 0.0, "");
const STEPS: Param = Param::new("steps", "", Count(0, 192_000), Unit::Named("steps"), 0.0, "");
const SYNC: Param = Param::sync("sync", "", "");
const ALL: [Param; 10] =
    [CLOCK, TONE, DELAY, BURST, ROT, STEPS, SYNC, common::GAIN, common::SEED, common::MPE];

#[test]
fn reading_a_parameter_that_is_not_listed_is_noticed() {
    use bitloam_shell::{AsEffect, Info, Patch, common};
    let info = Box::leak(Box::new(Info::new::<AsEffect<crate::toys::probe::Probe>>()));
    let values = Patch::new(info).values();
    assert_eq!([values.get(&common::MIX), values.get_or_default(&common::SUSTAIN)], [1.0; 2]);
    assert_eq!(info.unlisted_read(), None);
    assert_eq!(values.get(&common::DECAY), common::DECAY.default);
    assert_eq!(info.unlisted_read(), Some("decay"));
}

#[test]
fn values_are_read_exactly_and_shown_plainly() {
    for (param, spellings, value, shown) in [
        (
            CLOCK,
            &["dsd64", "DSD 64", "2.8224MHz", "2,822,400", "2.822.400 Hz", "2 822 400", "2822.3k"]
                [..],
            2_822_400.0,
            "2.8224 MHz",
        ),
        (CLOCK, &["44,100", "44.1k", "44,1 kHz", "44103"], 44_100.0, "44.1 kHz"),
        (CLOCK, &["7040", "7040.3"], 7040.0, "7.04 kHz"),
        (CLOCK, &["1m", "1e6"], 1e6, "1 MHz"),
        (TONE, &["5 kHz", "5k", "5000", " 5KHZ\r\n", "5,000"], 5000.0, "5 kHz"),
        (DELAY, &["1.5 s", "1500ms", "1,5", "1,500 s", "1500"], 1.5, "1.5 s"),
        (DELAY, &["20 µs", "20us", ".02ms"], 2e-5, "20 µs"),
        (BURST, &["50", "0.05 s"], 0.05, "50 ms"),
        (ROT, &["50", "50%", "50 percent"], 0.5, "50 %"),
        (ROT, &["0,5", "0.5 %"], 0.005, "0.5 %"),
        (ROT, &["1 ppm", "0.0001%", "1e-4"], 1e-6, "1 ppm"),
        (STEPS, &["191999", "191,999 steps"], 191_999.0, "191999 steps"),
        (common::GAIN, &["−6 dB", "-6dB", "–6", "-6,0"], -6.0, "-6 dB"),
        (common::GAIN, &["0", "-0", "+0 dB"], 0.0, "0 dB"),
        (common::SEED, &["44257", "0xACE1"], 44_257.0, "44257"),
        (common::MPE, &["ON", "true", "1"], 1.0, "on"),
        (SYNC, &["1/8 dotted", "1/8d", "1/8.", "1/8D"], 15.0, "1/8 dotted"),
        (SYNC, &["1 bar", "1bar", "1/1"], 23.0, "1 bar"),
    ] {
        for typed in spellings {
            let position = param.read(typed).unwrap();
            assert_eq!(
                (param.value_at(position), param.show(position).as_str()),
                (value, shown),
                "{typed}"
            );
        }
    }
}

#[test]
fn a_mistake_names_its_cause() {
    for (param, typed, message) in [
        (TONE, "30k", "tone: '30k' is outside 200 Hz to 20 kHz"),
        (TONE, "5 ms", "tone: cannot read '5 ms'; expected a value like 2 kHz"),
        (TONE, "NaN", "tone: cannot read 'NaN'; expected a value like 2 kHz"),
        (common::SEED, "2.5", "seed: '2.5' is not a whole number"),
        (common::OUTPUT, "claen", "output: unknown choice 'claen'; did you mean 'clean'?"),
        (CLOCK, "dsd65", "clock: unknown clock 'dsd65'; did you mean 'dsd64'?"),
    ] {
        assert_eq!(param.read(typed).unwrap_err().to_string(), message);
    }
    assert_eq!(TONE.read_nearest("30k"), Ok(1.0));
}

#[test]
fn a_value_at_the_foot_of_a_knob_reads_back() {
    for param in ALL {
        for step in 0..1000 {
            assert_saved_exactly(param, 0.97_f32.powi(step));
        }
    }
}

#[test]
fn a_clock_beside_a_usual_rate_reads_back() {
    let octaves = |rate_hz: f64| (-8..=8).map(move |octave| rate_hz * 2f64.powi(octave));
    for rate_hz in octaves(44_100.0).chain(octaves(48_000.0)).chain([8000.0]) {
        for least_hz in [1.0, 100.0, 4000.0] {
            let param = Param::new("clock", "", Clock(least_hz), Unit::Hertz, least_hz, "");
            let [low, high] = [0.9997, 1.0003].map(|ratio| param.position_of(rate_hz * ratio));
            for step in 0..=600 {
                assert_saved_exactly(param, low + (high - low) * step as f32 / 600.0);
            }
        }
    }
}

proptest! {
    #![proptest_config(bitloam_contract::seeded())]

    #[test]
    fn any_text_is_a_value_or_one_short_line(
        text in "[-+−]?[0-9.,e' ]{0,12}(k|m|ms|s|%|hz|db|0x| bars?|/8d)?|\\PC{0,300}|(?s:.){0,9}",
    ) {
        for param in ALL {
            match param.read(&text) {
                Ok(position) => prop_assert!((0.0..=1.0).contains(&position)),
                Err(error) => prop_assert!(error.to_string().len() < 300 && !error.to_string().contains(char::is_control)),
            }
        }
    }

    #[test]
    fn what_is_shown_reads_back(position in 0f32..=1.0) {
        for param in ALL {
            let shown = param.show(position);
            prop_assert_eq!(param.show(param.read(&shown).unwrap()), shown);
            assert_saved_exactly(param, position);
        }
    }
}
