//! A plugin whose editor is open, and audio that runs on another thread meanwhile.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use bitloam_host::{
    BlockInput, Event, Library, ParamId, Plugin, Processor, Setup, Timed, Transport, phrase,
};
use bitloam_shell::common::GAIN;
use egui::Vec2;

use super::Subject;
use crate::subject::create;

const BLOCK_FRAMES: usize = 480;
const PATIENCE: Duration = Duration::from_secs(30);

/// There is one pointer and one keyboard, so tests take turns.
pub(super) fn take_turn() -> MutexGuard<'static, ()> {
    static DISPLAY: Mutex<()> = Mutex::new(());
    DISPLAY.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn size_of(plugin: &mut Plugin) -> Vec2 {
    let (width, height) = plugin.editor_size().unwrap();
    egui::vec2(width as f32, height as f32)
}

pub(super) fn wait_until(
    plugin: &mut Plugin,
    what: &str,
    mut is_done: impl FnMut(&mut Plugin) -> bool,
) {
    let start = Instant::now();
    while !is_done(plugin) {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        plugin.idle();
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub(super) fn start(subject: Subject, library: &Library) -> Plugin {
    let mut plugin = create(library, subject.info);
    plugin.activate(Setup::default()).unwrap();
    plugin
}

/// What the host does besides playing the phrase.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Automation {
    Off,
    /// The gain and one of the plugin's own knobs move several times in every block.
    On,
}

fn moves(subject: Subject, start_frame: usize) -> impl Iterator<Item = Timed> {
    let own = subject.info.about.params.iter().find(|it| it.range.is_continuous()).unwrap();
    (0..BLOCK_FRAMES).step_by(60).flat_map(move |frame| {
        let swing = 0.1 * ((start_frame + frame) as f64 / 5000.0).sin();
        [own, &GAIN].map(|param| {
            let value = (f64::from(param.default_position()) + swing).clamp(0.0, 1.0);
            Event::Param(ParamId::of(param.id), value).at(frame as u64)
        })
    })
}

/// Loops the built-in phrase until `goes_on` says no. Returns the left channel.
pub(super) fn perform(
    processor: &mut Processor,
    subject: Subject,
    automation: Automation,
    mut goes_on: impl FnMut(usize) -> bool,
) -> Vec<f32> {
    let rate_hz = Setup::default().rate_hz;
    let audio = phrase::audio(rate_hz);
    let notes = if subject.info.is_instrument { phrase::notes(rate_hz) } else { Vec::new() };
    let mut heard = Vec::new();
    while goes_on(heard.len()) {
        let at = heard.len() % audio[0].len();
        let input: Vec<_> =
            audio.iter().map(|channel| channel[at..][..BLOCK_FRAMES].to_vec()).collect();
        let due =
            notes.iter().filter(|note| (at..at + BLOCK_FRAMES).contains(&(note.frame as usize)));
        let mut events: Vec<Timed> =
            due.map(|note| note.event.at(note.frame - at as u64)).collect();
        events.extend(moves(subject, heard.len()).filter(|_| automation == Automation::On));
        events.sort_by_key(|timed| timed.frame);
        let transport = Some(Transport::PLAYING.after(heard.len() as f64 / rate_hz));
        let block = BlockInput {
            frames: BLOCK_FRAMES,
            input: &input,
            sidechain: &[],
            events: &events,
            transport,
        };
        processor.process(&block).unwrap();
        heard.extend(&processor.output()[0]);
    }
    heard
}

/// Runs `main` while the phrase plays in real time.
pub(super) fn with_sound(
    plugin: &mut Plugin,
    subject: Subject,
    automation: Automation,
    main: impl FnOnce(&mut Plugin),
) -> Vec<f32> {
    let (stopped, start) = (AtomicBool::new(false), Instant::now());
    let in_time = |frames: usize| {
        let due = Duration::from_secs_f64(frames as f64 / Setup::default().rate_hz);
        std::thread::sleep(due.saturating_sub(start.elapsed()));
        !stopped.load(Ordering::Relaxed)
    };
    let main = |plugin: &mut Plugin| {
        // A failed assertion must stop the audio too.
        let _stop = Stop(&stopped);
        main(plugin);
    };
    plugin
        .in_parallel(|processor| perform(processor, subject, automation, in_time), main)
        .unwrap()
        .0
}

/// Raises a flag when it goes, by a panic too.
pub(super) struct Stop<'a>(pub &'a AtomicBool);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
