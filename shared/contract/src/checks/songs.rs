//! Whole performances, in which every note must sound for as long as it is held, and then end.

use crate::measure::peak;
use crate::{Settings, Subject, frames, run};
use bitloam_dsp::random::Random;
use bitloam_host::{Event, Format, Job, Timed, Transport};
use std::collections::BTreeMap;

const BLOCK_FRAMES: u64 = 480;
const SETTINGS: Settings = &[("release", "20 ms"), ("filter", "low12"), ("sustain", "100 %")];

pub fn an_mpe_phrase_and_a_pedalled_song_leave_no_note_lost_or_stuck(subject: &Subject) {
    let mut random = Random::new(18, 0);
    let midi = |frame: usize, bytes| Event::Midi(bytes).at(frame as u64);
    let mut mpe = vec![midi(0, [0xB0, 101, 0]), midi(0, [0xB0, 100, 6]), midi(0, [0xB0, 6, 15])];
    let mut song = Vec::new();
    for index in 0..30 {
        let (start, channel) = (index * 1500 + random.below(900), 1 + index as u8 % 15);
        let (key, end) = (50 + random.below(8) as u8, start + random.below(4) * 2500);
        mpe.extend([midi(start, [0xE0 | channel, 0, 64]), midi(start, [0x90 | channel, key, 90])]);
        for frame in (start..end).step_by(700) {
            let value = random.below(128) as u8;
            let moves = [[0xE0, 0, 60 + value % 8], [0xD0, value, 0], [0xB0, 74, value]];
            mpe.extend(moves.map(|[kind, a, b]| midi(frame, [kind | channel, a, b])));
        }
        mpe.push(midi(end, [0x80 | channel, key, 0]));
        let key = 40 + index as u8;
        song.extend([midi(start, [0x90, key, 90]), midi(end, [0x80, key, 0])]);
        song.push(midi(start + 100, [0xE0, 0, random.below(128) as u8]));
        song.push(midi(start + 200, [0xB0, 64, if index % 10 == 9 { 0 } else { 127 }]));
    }
    for events in [mpe, song] {
        assert_eq!(play_through(subject, events), 30);
    }
}

/// Plays MIDI, and gives the count of its notes. While a key is down there must be sound, and soon
/// after the last there must be none. CLAP must end each note once, and not while its key is down
/// unless more than sixteen are.
pub fn play_through(subject: &Subject, mut events: Vec<Timed>) -> usize {
    events.sort_by_key(|timed| timed.frame);
    let (mut plugin, mut rest) = (subject.with(SETTINGS), &events[..]);
    let (mut down, mut open, mut notes) = (BTreeMap::new(), BTreeMap::new(), 0);
    let (mut silent_blocks, mut last_peak) = (0, 0.0);
    let length = events.last().map_or(0, |last| last.frame) + frames(0.6) as u64;
    for start in (0..length).step_by(BLOCK_FRAMES as usize) {
        let block;
        (block, rest) = rest.split_at(rest.partition_point(|it| it.frame < start + BLOCK_FRAMES));
        let mut most_down = down.len();
        for timed in block {
            match timed.event {
                Event::Midi([status @ 0x90..=0x9F, key, 1..=127]) => {
                    *open.entry((status % 16, key)).or_insert(0) += 1;
                    down.insert((status % 16, key), timed.frame);
                    (notes, most_down) = (notes + 1, most_down.max(down.len()));
                }
                Event::Midi([status @ 0x80..=0x9F, key, _]) => _ = down.remove(&(status % 16, key)),
                _ => {}
            }
        }
        let job =
            Job::frames(BLOCK_FRAMES as usize).keep_latency().transport(0, Transport::STOPPED);
        let job = job.events(block.iter().map(|timed| timed.event.at(timed.frame - start)));
        last_peak = peak(&run(&mut plugin, job).concat());
        silent_blocks = if last_peak == 0.0 && !down.is_empty() { silent_blocks + 1 } else { 0 };
        assert!(silent_blocks < 2, "silence at frame {start}, with {down:?} down");
        if most_down > 16 {
            down.clear();
        }
        for note in plugin.take_ended_notes() {
            let key = note.channel.zip(note.key).unwrap();
            assert_eq!(down.get(&key), None, "{note:?} is lost at frame {start}");
            *open.get_mut(&key).unwrap() -= 1;
        }
    }
    assert_eq!(last_peak, 0.0, "a note is stuck");
    open.retain(|_, count| *count != 0);
    assert!(open.is_empty() || subject.format() == Format::Vst3, "not ended once: {open:?}");
    notes
}
