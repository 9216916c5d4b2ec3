//! Whatever the readers are given, they answer with something sound or with an error.
//! `PROPTEST_CASES` sets how long they are tried.

use crate::args::Command;
use crate::audio::write::{Kind, PcmWriter, Spec};
use crate::audio::{AudioFile, Speakers};
use crate::automate::Automation;
use crate::midi::Song;
use bitloam_host::{Audio, Draft, Event};
use clap::Parser;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use std::sync::LazyLock;

const SONG: &[u8] = b"MThd\0\0\0\x06\0\x01\0\x02\0\x60\
    MTrk\0\0\0\x13\0\xFF\x58\x04\x06\x03\x18\x08\x10\xFF\x51\x03\x07\xA1\x20\0\xFF\x2F\0\
    MTrk\0\0\0\x18\0\x90\x3C\x64\x10\x40\x64\0\xB0\x40\x7F\0\xE0\0\x50\x81\0\x80\x3C\0\0\xFF\x2F\0";

/// One file of each kind, from FFmpeg where we write none.
static AUDIO_FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let encoded = ["flac", "mp3", "ogg", "m4a", "caf", "w64"]
        .map(|ending| std::fs::read(format!("tests/cli/files/tone.{ending}")).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let written = ["wav", "aiff", "dsf", "dff"].map(|ending| {
        let path = folder.path().join("phrase").with_extension(ending);
        let line = "bitloam render crusher --set clock=dsd64 --seconds 1ms -o".split(' ');
        let Command::Render(args) = Command::parse_from(line.chain(path.to_str())) else {
            unreachable!()
        };
        crate::render::run(&args).unwrap();
        std::fs::read(path).unwrap()
    });
    encoded.into_iter().chain(written).collect()
});

/// Bytes to change, and perhaps a place to cut the file short.
type Damage = (Vec<(Index, u8)>, Option<Index>);

fn damage() -> impl Strategy<Value = Damage> {
    let byte = prop_oneof![Just(0), Just(0xFF), any::<u8>()];
    (
        prop::collection::vec((any::<Index>(), byte), 0..5),
        prop::option::weighted(0.2, any::<Index>()),
    )
}

/// Only the start is changed, since that is where the headers are.
fn damaged(file: &[u8], (changes, cut): Damage) -> Vec<u8> {
    let mut bytes = file.to_vec();
    let header_bytes = if file[4..].starts_with(b"ftyp") { 1000 } else { 200 };
    for (at, byte) in changes {
        bytes[at.index(file.len().min(header_bytes))] = byte;
    }
    bytes.truncate(cut.map_or(file.len(), |cut| cut.index(file.len())));
    bytes
}

fn read_whole(path: &std::path::Path) -> anyhow::Result<Audio> {
    let (file, mut audio) = (AudioFile::open(path)?, Audio::new());
    let rate_hz = file.rate_hz;
    file.at_rate(rate_hz, &[])?.read(100_000, &mut audio).map(|()| audio)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_song_is_in_order_and_leaves_no_key_down(damage in damage()) {
        let is_whole = damage.0.is_empty() && damage.1.is_none();
        let song = Song::parse(damaged(SONG, damage), 48_000.0, None);
        prop_assert!(song.is_ok() || !is_whole);
        let Ok(song) = song else { return Ok(()) };
        let events: Vec<_> = song.events().unwrap().collect();
        prop_assert!(events.is_sorted_by_key(|timed| timed.frame));
        prop_assert!(song.transport.iter().all(|(_, now)| now.tempo_bpm > 0.0 && now.position_beats.is_finite()));
        let mut down = [[false; 128]; 16];
        for timed in events {
            if let Event::Midi([status @ 0x80..0xA0, key, velocity]) = timed.event {
                down[usize::from(status & 15)][usize::from(key)] = status >= 0x90 && velocity > 0;
            }
        }
        prop_assert!(!down.as_flattened().contains(&true));
    }

    #[test]
    fn damaged_audio_keeps_its_shape_or_is_refused(damage in damage()) {
        let (file, is_whole) = (tempfile::NamedTempFile::new().unwrap(), damage.0.is_empty() && damage.1.is_none());
        for bytes in &*AUDIO_FILES {
            std::fs::write(&file, damaged(bytes, damage.clone())).unwrap();
            match read_whole(file.path()) {
                Ok(audio) => prop_assert!((1..100_000).contains(&audio[0].len()) && audio.iter().all(|it| it.len() == audio[0].len())),
                Err(error) => {
                    // A panic is caught in any case. Only the FLAC crate is known to have one.
                    let has_panicked = format!("{error:#}").contains("stops its decoder");
                    prop_assert!(!is_whole && (!has_panicked || bytes.starts_with(b"fLaC")), "{error:#}");
                }
            }
        }
    }

    #[test]
    fn what_is_written_reads_back_within_its_dither(
        kind in prop::sample::select(&[Kind::Wav, Kind::Aiff, Kind::Flac]),
        bits in prop::sample::select(&[16, 24]),
        channels in 1..=8usize,
        rate_hz in 8000..=384_000u32,
        samples in prop::collection::vec(-1.0..1.0f32, 1..99),
    ) {
        let (folder, speakers) = (tempfile::tempdir().unwrap(), Speakers::usual(channels));
        let path = folder.path().join("take");
        let spec = Spec { kind, bits, rate_hz, speakers: speakers.clone(), exact_frames: None, expected_frames: None, seed: 0 };
        let mut draft = Draft::create(&path).unwrap();
        let mut writer = PcmWriter::start(&mut draft, spec).unwrap();
        writer.write(&vec![&samples[..]; channels]).and_then(|()| writer.finish()).unwrap();
        draft.finish().unwrap();
        let (file, audio) = (AudioFile::open(&path).unwrap(), read_whole(&path).unwrap());
        prop_assert_eq!((file.rate_hz, file.speakers.mask(), audio.len()), (rate_hz, speakers.mask(), channels));
        let is_near = |(found, given): (&f32, &f32)| (found - given).abs() <= 3.0 / (1 << bits) as f32;
        prop_assert!(audio.iter().all(|it| it.len() == samples.len() && it.iter().zip(&samples).all(is_near)));
    }

    #[test]
    fn any_text_is_automation_or_a_mistake(points in "([0-9]{0,2}[,.:;\n %é−-]?(ms|dB)?){0,12}") {
        let read = Automation::parse_all(bitloam_crusher::info(), &[format!("gain={points}")]);
        prop_assert!(read.map_or(true, |all| (0.0..=1.0).contains(&all[0].start())));
    }

    #[test]
    fn automation_starts_at_its_earliest_point(levels_db in prop::collection::vec(-60..=12, 1..9), mark in "[.,]") {
        let points: Vec<_> = levels_db.iter().enumerate().rev().map(|(at, level)| format!("{at}{mark}5:{level}dB")).collect();
        let read = Automation::parse_all(bitloam_crusher::info(), &[format!("gain={}", points.join(","))]).unwrap();
        prop_assert_eq!(read[0].param.value_at(read[0].start()), f64::from(levels_db[0]));
    }
}
