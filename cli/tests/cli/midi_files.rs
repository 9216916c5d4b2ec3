//! MIDI as DAWs and old sequencers write it.

use crate::sandbox::{Sandbox, Take, peak};

const END: &[u8] = b"\0\xFF\x2F\0";
/// At 96 ticks a beat: a rest, then two notes, each half a beat long.
const TUNE: &[u8] = b"\x30\x90\x45\x64\x30\x80\x45\0\x30\x90\x48\x64\x30\x80\x48\0";
const SLOW_TEMPO: &[u8] = b"\xFF\x51\x03\x0F\x42\x40";

fn file(format: u8, division: [u8; 2], tracks: &[&[&[u8]]]) -> Vec<u8> {
    let mut bytes = [b"MThd\0\0\0\x06\0", &[format, 0, tracks.len() as u8][..], &division].concat();
    for track in tracks.iter().map(|parts| parts.concat()) {
        bytes.extend([b"MTrk", &(track.len() as u32).to_be_bytes(), &track[..]].concat());
    }
    bytes
}

fn plain() -> Vec<u8> {
    file(0, [0, 96], &[&[TUNE, END]])
}

fn play(bytes: &[u8], options: &str) -> Take {
    let sandbox = Sandbox::new();
    sandbox.put("song.mid", bytes);
    sandbox.render(&format!(
        "oscillator --midi song.mid --rate 16k --set attack=0 --set release=0 {options}"
    ))
}

/// A letter for each eighth of a second up to the last sound: `#` sounds, `.` is silent.
fn rhythm(take: &Take) -> String {
    let middles = take.channels[0].chunks_exact(2000).map(|eighth| peak(&eighth[1000..1900]));
    middles
        .map(|peak| if peak > 0.01 { '#' } else { '.' })
        .collect::<String>()
        .trim_end_matches('.')
        .into()
}

#[test]
fn different_ways_of_writing_one_tune_give_the_same_samples() {
    let plain_take = play(&plain(), "");
    assert_eq!(rhythm(&plain_take), "..##..##");
    let running =
        b"\x30\x90\x45\x64\x30\x45\0\0\xFF\x06\x01\xE9\x30\x48\x64\0\xF0\x01\xF7\x30\x48\0";
    let rmid = [b"RIFF\0\0\0\0RMIDdata\0\0\0\0", &plain()[..]].concat();
    let timecode: Vec<_> = TUNE.iter().map(|&byte| if byte == 0x30 { 25 } else { byte }).collect();
    let mut alien = plain();
    alien.splice(14..14, *b"XFIH\0\0\0\x02hi");
    let files = [
        ("a conductor track", file(1, [0, 96], &[&[b"\0\xFF\x03\x01A", END], &[TUNE, END]])),
        ("patterns in sequence", file(2, [0, 96], &[&[&TUNE[..8], END], &[&TUNE[8..], END]])),
        ("running status across other events", file(0, [0, 96], &[&[running, END]])),
        ("timecode", file(0, [-25i8 as u8, 4], &[&[&timecode, END]])),
        ("no end of track", file(0, [0, 96], &[&[TUNE]])),
        ("padding", [plain(), vec![0x1A; 100]].concat()),
        ("MacBinary", [vec![0; 128], plain()].concat()),
        ("an unknown chunk", alien),
        ("RMID", rmid),
    ];
    for (name, bytes) in files {
        assert!(play(&bytes, "") == plain_take, "{name}");
    }
}

#[test]
fn tempo_changes_in_one_track_move_the_notes_of_another() {
    let slowing = file(1, [0, 96], &[&[b"\x60", SLOW_TEMPO, END], &[TUNE, END]]);
    assert_eq!(rhythm(&play(&slowing, "")), "..##....####");
    assert_eq!(rhythm(&play(&slowing, "--tempo 240")), ".#.#");
}

#[test]
fn keys_and_pedals_that_are_left_down_are_let_go_at_the_end() {
    let stuck = file(0, [0, 96], &[&[b"\0\xB0\x40\x7F\0\x90\x45\x64\x60\xFF\x2F\0"]]);
    assert_eq!(rhythm(&play(&stuck, "--seconds 1")), "####");
}

#[test]
fn a_rest_at_the_end_belongs_to_the_song() {
    let two_bars_rest = file(0, [0, 96], &[&[TUNE, b"\x86\0\xFF\x2F\0"]]);
    let take = play(&two_bars_rest, "");
    assert_eq!((rhythm(&take).as_str(), take.frames()), ("..##..##", 5 * 16_000));
}

#[test]
fn a_song_of_rests_is_played_with_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.put("song.mid", file(0, [0, 96], &[&[b"\x60\xFF\x2F\0"]]));
    sandbox.warns("render oscillator --midi song.mid -o out.wav", "no notes");
    assert_eq!(sandbox.take("out.wav").frames(), 24_000);
}

#[test]
fn empty_cut_off_and_foreign_files_are_refused() {
    let two_tracks = file(1, [0, 96], &[&[TUNE, END], &[TUNE, END]]);
    let files = [
        (Vec::new(), "empty"),
        (b"RIFF\0\0\0\0WAVE".into(), "not a MIDI file"),
        (plain()[..10].into(), "cut off"),
        (plain()[..30].into(), "cut off"),
        (plain()[..32].into(), "cut off"),
        (two_tracks[..plain().len()].into(), "1 of its 2 tracks"),
        (file(0, [0, 0], &[&[TUNE, END]]), "damaged"),
        (file(0, [0, 96], &[&[END]]), "no notes"),
        (file(0, [0, 1], &[&[TUNE, b"\xFF\xFF\xFF\x7F\x90\x45\x64", END]]), "too long"),
        (file(0, [0, 96], &[&[&TUNE[..4], &b"\0\x45\x64".repeat(100_000), END]]), "one second"),
        (file(0, [0, 96], &[&[&[b"\x01", SLOW_TEMPO].concat().repeat(250_001), END]]), "tempo"),
    ];
    let sandbox = Sandbox::new();
    for (bytes, words) in files {
        sandbox.put("song.mid", bytes);
        sandbox.refuses("render oscillator --midi song.mid -o out.wav", words);
    }
}
