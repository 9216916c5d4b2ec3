//! The audio thread never enters the kernel, as `strace` sees it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use bitloam_dsp::random::Random;
use bitloam_host::{BlockInput, Event, Library, Note, Plugin, Processor, Timed, Transport};

use super::Subject;
use super::stage::{Stop, start, take_turn, wait_until};
use super::x11::Frame;
use crate::alone::alone;
use crate::measure::sine;

const BLOCK_FRAMES: usize = 256;
const LEAST_BLOCKS: usize = 200;
/// Long enough for the editor's timers and for many of its frames.
const LEAST_TIME: Duration = Duration::from_millis(1500);

/// Every parameter moves four times a block, first with the editor shut and then with it open.
pub fn strace_finds_no_system_call_on_the_audio_thread(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let log = tempfile::NamedTempFile::new().unwrap();
    let is_parent = alone(&["strace", "-f", "-o", log.path().to_str().unwrap()], || {
        let (frame, mut plugin) = (Frame::new(0), start(subject, library));
        // The trace must show a call where there is one.
        plugin.in_parallel(|_| marked("control", std::thread::yield_now), |_| ()).unwrap();
        automate(&mut plugin, "shut");
        frame.open(&mut plugin, 1.0);
        automate(&mut plugin, "open");
        plugin.close_editor().unwrap();
    });
    if is_parent {
        let trace = std::fs::read_to_string(log.path()).unwrap();
        assert_eq!(calls_within(&trace, "control").len(), 1);
        for stretch in ["shut", "open"] {
            let calls = calls_within(&trace, stretch);
            let first = &calls[..calls.len().min(5)];
            assert!(
                calls.is_empty(),
                "{} calls with the editor {stretch}: {first:#?}",
                calls.len()
            );
        }
    }
}

/// Sets a stretch apart in the trace, by looking for files that are named after it.
fn marked(stretch: &str, work: impl FnOnce()) {
    let [begins, ends] = marks(stretch);
    _ = std::fs::exists(&begins);
    work();
    _ = std::fs::exists(&ends);
}

fn marks(stretch: &str) -> [String; 2] {
    ["begins", "ends"].map(|edge| format!("stretch-{stretch}-{edge}"))
}

/// The calls that the marking thread began between its marks. Each line starts with a thread.
fn calls_within<'a>(trace: &'a str, stretch: &str) -> Vec<&'a str> {
    let [begins, ends] = marks(stretch);
    let mut lines = trace.lines().skip_while(|line| !line.contains(&begins));
    let thread = lines.next().expect("the first mark").split_whitespace().next();
    let own: Vec<&str> = lines.filter(|line| line.split_whitespace().next() == thread).collect();
    let end = own.iter().position(|line| line.contains(&ends)).expect("the second mark");
    own[..end].iter().copied().filter(|line| !line.contains(" resumed>")).collect()
}

fn automate(plugin: &mut Plugin, stretch: &str) {
    let (params, mut random) = (plugin.params(), Random::new(1, 0));
    let mut events = |key: u8| -> Vec<Timed> {
        let mut events = vec![Event::NoteOn(Note::key(key), 1.0).at(0)];
        for frame in [3, 70, 141, 200] {
            events.extend(params.iter().map(|param| {
                let value = random.unit() * param.max;
                Event::Param(param.id, if param.stepped { value.round() } else { value }).at(frame)
            }));
            events.push(Event::Midi([0xE0, 0, key + frame as u8 % 9]).at(frame));
        }
        events.push(Event::NoteOff(Note::key(key)).at(250));
        events
    };
    let blocks: Vec<Vec<Timed>> = (48..80).map(&mut events).collect();
    let (input, stopped) =
        ([sine(375.0, 0.3, crate::RATE_HZ, BLOCK_FRAMES)], AtomicBool::new(false));
    let play = |processor: &mut Processor, index: usize| {
        let transport = Some(if index % 50 < 40 { Transport::PLAYING } else { Transport::STOPPED });
        let events = &blocks[index % blocks.len()];
        processor
            .process(&BlockInput {
                frames: BLOCK_FRAMES,
                input: &input,
                sidechain: &[],
                events,
                transport,
            })
            .unwrap();
        processor.tail();
    };
    let audio = |processor: &mut Processor| {
        // The host's own lists grow in the first block.
        play(processor, 0);
        marked(stretch, || {
            for index in
                (1..).take_while(|&it| it < LEAST_BLOCKS || !stopped.load(Ordering::Relaxed))
            {
                play(processor, index);
                match index % 64 {
                    20 => processor.reset(),
                    50 => processor.suspend().unwrap(),
                    _ => {}
                }
            }
        });
    };
    let main = |plugin: &mut Plugin| {
        let (_stop, start) = (Stop(&stopped), Instant::now());
        wait_until(plugin, "the time to pass", |plugin| {
            // Saving must not make the audio thread wait either.
            plugin.save_state().unwrap();
            plugin.take_told();
            start.elapsed() > LEAST_TIME
        });
    };
    plugin.in_parallel(audio, main).unwrap();
}
