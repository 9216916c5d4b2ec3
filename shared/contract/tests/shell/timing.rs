//! Events in empty blocks, past a block's end, and in the middle of one.

use crate::{meter_in, probe, probe_in};
use bitloam_contract::Subject;
use bitloam_host::{Audio, BlockInput, Event, Format, Job, Note, Timed, Transport};

in_each_format!(
    notes_in_an_empty_block_act_at_the_start_of_the_next,
    late_notes_act_on_the_last_frame,
    late_and_early_changes_act_on_the_nearest_frame,
);

const ON: Event = Event::NoteOn(Note::key(60), 1.0);
const OFF: Event = Event::NoteOff(Note::key(60));

/// Plays blocks of these lengths with these events, and then a long one.
fn play(subject: &Subject, blocks: &[(usize, &[Timed])]) -> Audio {
    let (mut plugin, mut output) = (subject.with(&[]), vec![Vec::new(); 2]);
    let processor = plugin.processor().unwrap();
    processor.allow_late_events();
    for &(frames, events) in blocks.iter().chain(&[(4800, &[][..])]) {
        processor.process(&BlockInput { frames, events, ..BlockInput::default() }).unwrap();
        output.iter_mut().zip(processor.output()).for_each(|(all, block)| all.extend(block));
    }
    output
}

fn notes_in_an_empty_block_act_at_the_start_of_the_next(format: Format) {
    let (subject, on, off) = (meter_in(format), &[ON.at(0)][..], &[OFF.at(0)][..]);
    let usual = play(&subject, &[(100, &[]), (500, on), (100, off)]);
    assert!(usual[1][599] > 0.0 && usual[1][5000] == 0.0);
    let apart = [(100, &[][..]), (0, on), (0, &[]), (500, &[]), (0, off), (100, &[])];
    assert!(play(&subject, &apart) == usual);
    assert!(play(&subject, &[(0, on), (100, &[])]) == play(&subject, &[(100, on)]));
}

fn late_notes_act_on_the_last_frame(format: Format) {
    let subject = meter_in(format);
    let at = |frame| play(&subject, &[(100, &[ON.at(frame)]), (500, &[OFF.at(frame + 400)])]);
    let usual = at(99);
    assert!(usual[1][598] > 0.0 && usual[1][5000] == 0.0);
    for frame in [100, 101, 9000, 1 << 30] {
        assert!(at(frame) == usual, "at frame {frame}");
    }
}

fn late_and_early_changes_act_on_the_nearest_frame(format: Format) {
    let subject = probe_in(format);
    for change in [subject.change("knob", "70 %"), subject.change("count", "500")] {
        let usual = play(&subject, &[(100, &[change.at(99)])]);
        assert!(usual[0][98] == 0.0 && usual[0][4000] >= 0.5);
        for frame in [100, 101, 9000] {
            assert!(play(&subject, &[(100, &[change.at(frame)])]) == usual, "at frame {frame}");
        }
        let in_empty_block = play(&subject, &[(99, &[]), (0, &[change.at(0)]), (1, &[])]);
        assert!(in_empty_block == usual);
    }
}

#[test]
fn a_transport_event_inside_a_block_acts_at_its_frame() {
    let jump = Transport { position_beats: 16.0, tempo_bpm: 60.0, ..Transport::PLAYING };
    let beats =
        |job: Job| probe().render(&probe().patch(&[("show", "beats")]), job.blocks(&[4096]));
    let inside = beats(Job::frames(4096).events([Event::Transport(jump).at(1001)]));
    assert_eq!(inside[0][1001], 16.0);
    assert!(inside == beats(Job::frames(4096).transport(1001, jump)));
}
