//! Whatever the readers are given, they answer with something sound or with an error.
//! `PROPTEST_CASES` sets how long they are tried.

use crate::audio::AudioFile;
use crate::automate::Automation;
use crate::midi::Song;
use bitloam_host::{Audio, Event, Source, WavFile};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use std::sync::LazyLock;

const SONG: &[u8] = b"MThd\0\0\0\x06\0\x01\0\x02\0\x60\
    MTrk\0\0\0\x13\0\xFF\x58\x04\x06\x03\x18\x08\x10\xFF\x51\x03\x07\xA1\x20\0\xFF\x2F\0\
    MTrk\0\0\0\x18\0\x90\x3C\x64\x10\x40\x64\0\xB0\x40\x7F\0\xE0\0\x50\x81\0\x80\x3C\0\0\xFF\x2F\0";

static AUDIO_FILES: LazyLock<[Vec<u8>; 4]> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tone.wav");
    let mut wav = WavFile::create(&path, 2, 48_000).unwrap();
    wav.write(&[&[0.5; 20], &[0.25; 20]]).unwrap();
    wav.finish().unwrap();
    let encoded = |kind| std::fs::read(format!("tests/cli/files/tone.{kind}")).unwrap();
    [std::fs::read(path).unwrap(), encoded("flac"), encoded("mp3"), encoded("ogg")]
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
    for (at, byte) in changes {
        bytes[at.index(file.len().min(200))] = byte;
    }
    bytes.truncate(cut.map_or(file.len(), |cut| cut.index(file.len())));
    bytes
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
        let song = Song::parse(&damaged(SONG, damage), 48_000.0, None);
        prop_assert!(song.is_ok() || !is_whole);
        let Ok(song) = song else { return Ok(()) };
        prop_assert!(song.events.is_sorted_by_key(|timed| timed.frame));
        prop_assert!(song.transport.iter().all(|(_, now)| now.tempo_bpm > 0.0 && now.position_beats.is_finite()));
        let mut down = [[false; 128]; 16];
        for timed in song.events {
            if let Event::Midi([status @ 0x80..0xA0, key, velocity]) = timed.event {
                down[usize::from(status & 15)][usize::from(key)] = status >= 0x90 && velocity > 0;
            }
        }
        prop_assert!(!down.as_flattened().contains(&true));
    }

    #[test]
    fn damaged_audio_keeps_its_shape_or_is_refused(kind in 0..4usize, damage in damage()) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, damaged(&AUDIO_FILES[kind], damage)).unwrap();
        let (Ok(mut audio), mut block) = (AudioFile::open(file.path()), Audio::new()) else { return Ok(()) };
        if audio.read(100_000, &mut block).is_ok() {
            prop_assert!(audio.channels > 0 && block.len() == audio.channels);
            prop_assert!(block.iter().all(|channel| (1..100_000).contains(&channel.len())));
        }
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
