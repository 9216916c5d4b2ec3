//! The crusher's stream in and out of files. The places of their fields are the specifications'.

use crate::sandbox::{Sandbox, distance, sine, tone_and_rest};

const DSD64_HZ: u32 = 2_822_400;
const BLOCK_BYTES: usize = 4096;

/// Each channel's bits, earliest first.
type Bits = Vec<Vec<bool>>;

fn dsf(clock_hz: u32, channels: &Bits) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    let mut data = Vec::new();
    for block in 0..channels[0].len().div_ceil(8 * BLOCK_BYTES) {
        for channel in channels {
            let bytes = channel.chunks(8).skip(block * BLOCK_BYTES).map(byte);
            data.extend(bytes.chain(std::iter::repeat(0)).take(BLOCK_BYTES));
        }
    }
    let longs =
        |numbers: &[usize]| numbers.iter().flat_map(|&it| (it as u64).to_le_bytes()).collect();
    let (count, kind) = (channels.len() as u32, [1, 2, 3, 4, 6, 7][channels.len() - 1]);
    let parts: [Vec<u8>; 9] = [
        b"DSD ".into(),
        longs(&[28, 92 + data.len(), 0]),
        b"fmt ".into(),
        longs(&[52]),
        [1, 0, kind, count, clock_hz, 1].map(u32::to_le_bytes).concat(),
        longs(&[channels[0].len(), BLOCK_BYTES]),
        b"data".into(),
        longs(&[12 + data.len()]),
        data,
    ];
    parts.concat()
}

fn bits_of_dsf(file: &[u8]) -> Bits {
    let (count, length) =
        (usize::from(file[52]), u64::from_le_bytes(file[64..72].try_into().unwrap()));
    let channel = |channel| {
        let bytes = file[92..].chunks(BLOCK_BYTES).skip(channel).step_by(count).flatten();
        bytes
            .flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1))
            .take(length as usize)
            .collect()
    };
    (0..count).map(channel).collect()
}

/// Bits that no modulator would make.
fn coin_tosses(channels: usize, bits: usize) -> Bits {
    let mut state = 1_u64;
    let mut toss = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        state >> 63 == 1
    };
    (0..channels).map(|_| (0..bits).map(|_| toss()).collect()).collect()
}

#[test]
fn with_nothing_switched_on_the_output_is_the_input() {
    let sandbox = Sandbox::new();
    for (clock_hz, channels, bits, options) in [
        (DSD64_HZ, 2, 100_003, ""),
        (DSD64_HZ, 1, 5, "--block 1"),
        (6_144_000, 5, 70_001, "--rate 44100 --block 77"),
        (11_289_600, 6, 32_768, "--rate 8k"),
        (12_288_000, 2, 300_000, "--rate 384k --block 100000"),
    ] {
        let file = dsf(clock_hz, &coin_tosses(channels, bits));
        sandbox.put("in.dsf", &file);
        sandbox.print(&format!("render crusher -i in.dsf -o out.dsf {options}"));
        assert!(sandbox.bytes("out.dsf") == file, "{clock_hz} Hz, {bits} bits");
    }
}

#[test]
fn a_long_silence_passes_untouched() {
    let sandbox = Sandbox::new();
    let mut bits = coin_tosses(1, 50_000);
    bits[0].splice(0..0, [true, false].repeat(DSD64_HZ as usize));
    sandbox.put("in.dsf", dsf(DSD64_HZ, &bits));
    sandbox.print("render crusher -i in.dsf -o out.dsf");
    assert!(sandbox.bytes("out.dsf") == sandbox.bytes("in.dsf"));
}

#[test]
fn rot_flips_just_its_share_and_logic_inverts() {
    let sandbox = Sandbox::new();
    let bits = coin_tosses(2, 1_000_000);
    sandbox.put("in.dsf", dsf(DSD64_HZ, &bits));
    let changed_shares = |setting: &str| {
        sandbox.warns(&format!("render crusher -i in.dsf -o out.dsf --set {setting}"), "very loud");
        let pairs = bits_of_dsf(&sandbox.bytes("out.dsf")).into_iter().zip(&bits);
        pairs.map(|(new, old)| new.iter().zip(old).filter(|(a, b)| a != b).count() as f64 / 1e6)
    };
    // Four standard deviations of a million draws.
    assert!(changed_shares("rot=2%").all(|share| (share - 0.02).abs() < 0.00056));
    assert!(changed_shares("logic=not").eq([1.0; 2]));
    assert!(changed_shares("jitter=1%").all(|share| share > 0.1));
}

#[test]
fn dsdiff_has_its_earliest_bit_highest_and_ends_in_silence() {
    let sandbox = Sandbox::new();
    let ones_then_zeros = |ones| (0..12).map(|at| at < ones).collect();
    sandbox.put("in.dsf", dsf(DSD64_HZ, &vec![ones_then_zeros(3), ones_then_zeros(9)]));
    sandbox.print("render crusher -i in.dsf -o out.dff");
    let file = sandbox.bytes("out.dff");
    assert!(file.starts_with(
        &[&b"FRM8"[..], &(file.len() as u64 - 12).to_be_bytes(), b"DSD FVER"].concat()
    ));
    assert!(file.ends_with(b"DSD \0\0\0\0\0\0\0\x04\xE0\xFF\x09\x89"));
    sandbox.print("render crusher -i out.dff -o longer.dff --seconds 1ms");
    assert!(sandbox.bytes("longer.dff").ends_with(&[0x69; 700]));

    sandbox.put("in.dsf", dsf(DSD64_HZ, &coin_tosses(3, 40_008)));
    sandbox.print("render crusher -i in.dsf -o out.dff");
    sandbox.print("render crusher -i out.dff -o back.dsf");
    assert!(sandbox.bytes("back.dsf") == sandbox.bytes("in.dsf"));
}

#[test]
fn other_plugins_hear_all_ones_as_full_scale() {
    let sandbox = Sandbox::new();
    let three_in_four = [true, true, true, false].repeat(70_560);
    sandbox.put("in.dsf", dsf(DSD64_HZ, &vec![vec![true; 282_240], three_in_four]));
    for line in ["granulator --set bypass=on", "feedback --set bypass=on"] {
        let take = sandbox.render(&format!("{line} -i in.dsf --seconds 0.1"));
        assert_eq!(take.rate_hz, 44_100);
        for (channel, level) in take.channels.iter().zip([1.0, 0.5]) {
            assert!(distance(&channel[1000..], &[level; 2000]) < 1e-3, "{line}: {}", channel[1000]);
        }
    }
}

#[test]
fn a_tone_comes_back_in_time_and_at_its_level() {
    let sandbox = Sandbox::new();
    let tone = sine(1000.0, 0.5, 48_000, 9600);
    sandbox.put_audio("in.wav", 48_000, std::slice::from_ref(&tone));
    sandbox.print("render crusher -i in.wav -o out.dsf --set clock=dsd128 --seconds 0.2");
    assert_eq!(bits_of_dsf(&sandbox.bytes("out.dsf"))[0].len(), 1_128_960);
    for line in ["granulator --set bypass=on", "crusher"] {
        let back = &sandbox.render(&format!("{line} -i out.dsf --rate 48k")).channels[0];
        // A frame early or late would be 0.065.
        assert!(distance(&back[2400..], &tone[2400..7200]) < 0.02, "{line}");
        assert!((tone_and_rest(&back[2400..7200], 1000.0, 48_000).0 - 0.5).abs() < 0.002, "{line}");
    }
}

#[test]
fn settings_that_cannot_apply_are_named_and_change_no_bit() {
    let sandbox = Sandbox::new();
    sandbox.put("in.dsf", dsf(DSD64_HZ, &coin_tosses(2, 90_000)));
    for (options, words) in [
        ("--set mix=0 --set tone=1k --automate gain=0:0,1:-9", "tone, mix, gain cannot apply"),
        ("--set bypass=on", "bypass cannot apply"),
        ("--set order=8 --set clock=8k --set drive=6", "drive, order, clock cannot apply"),
    ] {
        sandbox.warns(&format!("render crusher -i in.dsf -o out.dsf {options}"), words);
        assert!(sandbox.bytes("out.dsf") == sandbox.bytes("in.dsf"), "{options}");
    }
    sandbox.warns("render crusher -i in.dsf -o out.wav --channels 1", "heard as PCM");
}

#[test]
fn what_is_no_dsd_is_refused() {
    let sandbox = Sandbox::new();
    let file = dsf(DSD64_HZ, &coin_tosses(2, 90_000));
    sandbox.put("cut.dsf", &file[..9000]);
    sandbox.put("odd.dsf", dsf(1_000_000, &coin_tosses(2, 90)));
    sandbox.put_audio("eight.wav", 48_000, &vec![vec![0.0; 9]; 8]);
    for (line, words) in [
        ("crusher", "352800 Hz is no DSD rate; the nearest is --set clock=dsd64"),
        ("crusher --set clock=6MHz", "clock=6.144MHz"),
        ("crusher --automate clock=0:dsd64,1:dsd128", "one clock"),
        ("crusher --set clock=dsd64 --bits 16", "--bits"),
        ("crusher --set clock=dsd64 -i eight.wav", "write .dff"),
        ("crusher -i cut.dsf", "cut off"),
        ("crusher -i odd.dsf", "1000000 Hz"),
        ("gates", "only the crusher"),
    ] {
        sandbox.refuses(&format!("render {line} -o out.dsf"), words);
    }
}
