//! Logic, the delay and the bitDAC, against bit-by-bit models.

use crate::{play, raw_bits, sine_job, subject};
use bitloam_contract::measure::{Spectrum, sine};
use bitloam_contract::{RATE_HZ, frames};
use bitloam_host::Job;
use proptest::prelude::*;

fn job() -> Job<'static> {
    sine_job(200.0, 0.5, 2000)
}

#[test]
fn logic_touches_the_masked_bits_with_the_delayed_stream() {
    let plain = raw_bits(&[], job());
    type BitFunction = fn(bool, bool) -> bool;
    let gates: [(&str, BitFunction); 4] =
        [("not", |a, _| !a), ("and", |a, b| a & b), ("or", |a, b| a | b), ("xor", |a, b| a ^ b)];
    for (logic, gate) in gates {
        for (delay, bits) in [("0", 1), ("2.0625 ms", 99)] {
            let settings =
                [("logic", logic), ("delay", delay), ("mask", "0xF0F000F3"), ("amount", "9")];
            let output = raw_bits(&settings, job());
            for at in bits..plain.len() {
                let is_touched = 0x0070_00F3_u32 >> (at % 32) & 1 == 1;
                let expected =
                    if is_touched { gate(plain[at], plain[at - bits]) } else { plain[at] };
                assert_eq!(output[at], expected, "{logic} at bit {at}");
            }
        }
    }
}

#[test]
fn mean_mixes_in_the_sidechain() {
    let job = sine_job(1000.0, 0.5, 24_000).sidechain(vec![sine(3000.0, 0.2, RATE_HZ, 25_000)]);
    let output = play(&[("order", "2"), ("logic", "mean"), ("operand", "sidechain")], job);
    let spectrum = Spectrum::of(&output[4800..], RATE_HZ);
    assert!(
        (spectrum.amplitude(1000.0) - 0.25).abs() < 0.002
            && (spectrum.amplitude(3000.0) - 0.1).abs() < 0.002
    );
}

#[test]
fn the_lfsr_operand_is_a_maximal_register() {
    let mixed = raw_bits(&[("logic", "xor"), ("operand", "lfsr")], job());
    let operand: Vec<bool> = raw_bits(&[], job()).iter().zip(mixed).map(|(a, b)| a ^ b).collect();
    assert!(operand.contains(&true));
    assert!(operand.windows(33).all(|bits| bits[32] == bits[0] ^ bits[10] ^ bits[30] ^ bits[31]));
}

#[test]
fn a_synced_delay_lands_on_the_beat_and_is_halved_to_fit() {
    let mut input = vec![0.0; 100];
    input[50] = 0.9;
    for (sync, seconds) in [("1/8 dotted", 0.375), ("4 bars dotted", 3.0)] {
        let job = Job::frames(frames(seconds + 0.1)).input(vec![input.clone()]);
        let output = play(&[("order", "2"), ("logic", "mean"), ("sync", sync)], job);
        assert!(output[50 + frames(seconds)] > 0.35, "{sync}");
    }
}

#[test]
fn the_dac_hears_a_window_of_each_finished_word() {
    let bits = raw_bits(&[], job());
    let dac = [("decode", "dac"), ("dac_offset", "3"), ("dac_size", "5")];
    let output =
        play(&[&dac[..], &[("clock", "48k"), ("order", "2"), ("output", "raw")]].concat(), job());
    for (word, heard) in bits.chunks(32).zip(output.chunks(32).skip(1)) {
        let value: u32 = word[3..8].iter().rev().fold(0, |value, &bit| 2 * value + u32::from(bit));
        let level = 0.25 * (value as f32 / 31.0 * 2.0 - 1.0);
        assert!(heard.iter().all(|sample| (sample - level).abs() < 1e-6));
    }
}

proptest! {
    #![proptest_config(bitloam_contract::seeded())]

    #[test]
    fn a_mask_is_read_or_refused_by_name(mask: u32, text in "(0x|0b)?[0-9a-fA-F_ ]{0,40}|\\PC{0,12}") {
        let mut patch = subject().patch(&[]);
        for typed in [format!("{mask}"), format!("0X{mask:x}"), format!("{mask:032b}"), format!(" {mask:#b}\r\n")] {
            prop_assert_eq!(patch.set("mask", &typed), Ok(()));
        }
        let too_wide = u64::from(mask) + (1 << 32);
        prop_assert!(patch.set("mask", &too_wide.to_string()).is_err());
        prop_assert!(patch.set("mask", &text).err().is_none_or(|it| it.to_string().starts_with("mask: ")));
    }
}
