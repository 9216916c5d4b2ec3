//! Taking a wave from a single-cycle file.

use crate::additive::Wave;
use proptest::prelude::*;
use std::f64::consts::TAU;

/// A first and a third harmonic, out of phase and off centre.
fn sample(at: f64) -> f64 {
    0.2 + 0.5 * (TAU * at).cos() + 0.125 * (3.0 * TAU * at + 1.0).sin()
}

fn read(file: &[u8]) -> Result<Wave, String> {
    Wave::from_wav(std::io::Cursor::new(file))
}

fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// A file whose total was never filled in, with chunks of odd length around the sound.
fn file(encoding: u16, bytes: u16, channels: u16, samples: impl Iterator<Item = f64>) -> Vec<u8> {
    let encode = |sample: f64| match (encoding, bytes) {
        (3, 4) => (sample as f32).to_le_bytes().to_vec(),
        (3, _) => sample.to_le_bytes().to_vec(),
        (_, 1) => vec![(sample * 128.0 + 128.5) as u8],
        _ => ((sample * 2f64.powi(31)) as i32).to_le_bytes()[4 - usize::from(bytes)..].to_vec(),
    };
    let data: Vec<_> = samples.flat_map(|sample| encode(sample).repeat(channels.into())).collect();
    let mut fields = vec![encoding, channels, 44_100, 0, 0, 0, bytes * channels, bytes * 8];
    if channels > 2 {
        fields.extend([22, bytes * 8, 0, 0, encoding, 0, 0, 0, 0, 0, 0, 0]);
        fields[0] = 0xFFFE;
    }
    let format: Vec<_> = fields.into_iter().flat_map(u16::to_le_bytes).collect();
    let chunks = [(b"clm ", &b"odd"[..]), (b"fmt ", &format), (b"data", &data), (b"smpl", b"x")];
    [b"RIFF\0\0\0\0WAVE".to_vec(), chunks.map(|(name, body)| chunk(name, body)).concat()].concat()
}

fn cycle(frames: u16) -> impl Iterator<Item = f64> {
    (0..frames).map(move |frame| sample(f64::from(frame) / f64::from(frames)))
}

#[test]
fn a_cycle_gives_its_harmonics_however_it_was_saved() {
    for (encoding, bytes) in [(1, 2), (1, 3), (1, 4), (3, 4), (3, 8)] {
        for (channels, frames) in [(1, 601), (2, 7), (4, 2048)] {
            let wave = read(&file(encoding, bytes, channels, cycle(frames))).unwrap();
            assert_eq!(wave.to_string(), "1 0 0.25", "{encoding} {bytes} {channels}");
        }
    }
    let coarse = read(&file(1, 1, 1, cycle(601))).unwrap();
    assert!((coarse.amplitudes()[2] - 0.25).abs() < 0.002);
}

#[test]
fn other_files_are_refused_with_the_cause() {
    let whole = file(1, 2, 1, cycle(600));
    let files = [
        (vec![], "this is none"),
        (b"ID3 an MP3, as it happens".to_vec(), "this is none"),
        (whole[..30].to_vec(), "cut off"),
        (whole[..900].to_vec(), "cut off"),
        (file(2, 1, 1, cycle(600)), "compressed"),
        (file(1, 2, 1, cycle(16_385)), "up to 16,384"),
        (file(1, 2, 1, cycle(2)), "at least 3"),
        (file(1, 2, 1, cycle(64).map(|_| 0.5)), "silent"),
        (file(3, 4, 1, cycle(64).map(|_| f64::NAN)), "not a number"),
    ];
    for (file, cause) in files {
        let message = read(&file).unwrap_err();
        assert!(message.starts_with("expected ") && message.contains(cause), "{message}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded())]

    #[test]
    fn a_damaged_file_is_refused_or_gives_a_valid_wave(
        (encoding, bytes) in prop::sample::select(vec![(1, 1), (1, 3), (3, 4), (3, 8)]),
        channels in 1..4u16,
        damage in prop::collection::vec((0..100usize, any::<u8>()), 0..4),
        kept in 0..600usize,
    ) {
        let mut file = file(encoding, bytes, channels, cycle(16));
        for (at, byte) in damage {
            let at = at % file.len();
            file[at] = byte;
        }
        if let Ok(wave) = read(&file[..kept.min(file.len())]) {
            prop_assert_eq!(wave.to_string().parse(), Ok(wave));
        }
    }
}
