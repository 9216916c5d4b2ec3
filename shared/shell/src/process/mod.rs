//! The one process loop.

mod controls;
pub(crate) mod core;
mod output;
mod ports;
mod song_clock;
mod span;
mod viewer;

pub(crate) use controls::Controls;
pub(crate) use ports::Channels;
pub(crate) use song_clock::Transport;

use self::core::{Core, Moment};
use crate::adapt::Adapt;
use crate::glide::Time;
use crate::store::{Handover, Link};
use crate::voices::{Event, Voices};
use crate::{Restart, Values};
use bitloam_dsp::grid_frames;
use bitloam_dsp::guard::GUARD_TAIL_S;
use output::Output;
use ports::Ports;
use song_clock::SongClock;
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use viewer::Viewer;

pub(crate) const RATES_HZ: RangeInclusive<f64> = 1000.0..=768_000.0;
/// In one block. A full queue would grow on the audio thread, and some hosts reset every
/// controller at once.
pub(crate) const MOST_EVENTS: usize = 8192;

static FAULTS: AtomicUsize = AtomicUsize::new(0);

/// How often any engine has panicked or lost its numbers, and been silenced and restarted for it.
/// The user's song survives that, but tests must not.
pub fn engine_faults() -> usize {
    FAULTS.load(Ordering::Relaxed)
}

/// One block from the host.
pub(crate) struct Block<'a, 'main, 'side> {
    /// The input, to be replaced by the output.
    pub main: &'a mut [&'main mut [f32]],
    pub sidechain: &'a [&'side mut [f32]],
    pub transport: Transport,
    /// In order, each with its frame.
    pub events: &'a mut dyn Iterator<Item = (usize, Event)>,
}

pub(crate) struct Processor {
    core: Box<dyn Core>,
    controls: Controls,
    adapt: Adapt,
    voices: Voices,
    /// The framework splits a block where a parameter changes, and hands the notes that the host
    /// has listed first at that frame to the part before it. They wait here for the next part.
    early_events: Vec<Event>,
    song: SongClock,
    ports: Ports,
    output: Output,
    viewer: Viewer,
    /// The parameters after Adapt, for the whole plugin and for the voice in hand.
    values: Values,
    voice_values: Values,
    grid_frames: u64,
    frame: u64,
    loads: u32,
    /// Restarts wait for the next block, since hosts set parameters after they reset.
    restart: Option<Restart>,
    changed: bool,
    texts_changed: bool,
}

impl Processor {
    pub fn new(link: &Link, channels: Channels, rate_hz: f64) -> Box<Self> {
        let (info, controls) = (link.store.info, Controls::new(&link.store));
        let ports = Ports::new(channels, rate_hz);
        let core = (info.new_core)(ports.setup, &controls.values);
        Box::new(Self {
            adapt: Adapt::new(info, rate_hz),
            voices: Voices::new(info.is_instrument),
            early_events: Vec::with_capacity(if info.is_instrument { MOST_EVENTS } else { 0 }),
            song: SongClock::new(rate_hz),
            output: Output::new(info, rate_hz, core.latency_frames()),
            viewer: Viewer::new(rate_hz),
            values: controls.values.clone(),
            voice_values: controls.values.clone(),
            grid_frames: grid_frames(rate_hz) as u64,
            frame: 0,
            loads: 0,
            restart: Some(Restart::Full),
            changed: true,
            texts_changed: true,
            core,
            controls,
            ports,
        })
    }

    pub fn latency_frames(&self) -> usize {
        self.core.latency_frames()
    }

    pub fn reset(&mut self) {
        self.restart = Some(Restart::Full);
        self.early_events.clear();
    }

    /// Processes a block, and returns the tail in frames, unless it is endless.
    pub fn process(&mut self, link: &mut Link, mut block: Block) -> Option<u32> {
        // The restart that follows a panic mends whatever it left half done.
        catch_unwind(AssertUnwindSafe(|| self.run(link, &mut block))).unwrap_or_else(|_| {
            FAULTS.fetch_add(1, Ordering::Relaxed);
            block.main.iter_mut().for_each(|channel| channel.fill(0.0));
            self.reset();
            None
        })
    }

    fn run(&mut self, link: &mut Link, block: &mut Block) -> Option<u32> {
        let mut restart = self.catch_up(link, &block.transport);
        let frames = block.main.first().map_or(0, |channel| channel.len());
        self.ports.begin(block.main, block.sidechain);
        let mut next_event = block.events.next();
        let mut done = 0;
        while done < frames {
            let time = self.time();
            self.step_controls(link, time, done == 0);
            for event in self.early_events.drain(..) {
                self.voices.handle(event, &self.values, time);
            }
            while let Some((_, event)) = next_event.filter(|(at, _)| done >= *at) {
                self.voices.handle(event, &self.values, time);
                next_event = block.events.next();
            }
            let event_frame = next_event.map_or(frames, |(at, _)| at.min(frames));
            let end = event_frame.min(done + time.frames_to_tick() as usize);
            self.render(link, block, done..end, restart.take());
            done = end;
        }
        let room = self.early_events.capacity() - self.early_events.len();
        let left_over = next_event.into_iter().chain(&mut *block.events);
        self.early_events.extend(left_over.map(|(_, event)| event).take(room));
        self.restart = self.restart.or(restart);
        link.store.note_played(frames as f64 / self.ports.setup.rate_hz);
        let engine_s = self.core.tail_s(&self.moment(&link.handover, self.time()));
        let tail_s = self.voices.tail_s(&self.values) + engine_s + GUARD_TAIL_S;
        let tail_frames = tail_s * self.ports.setup.rate_hz + self.latency_frames() as f64;
        (tail_frames < f64::from(i32::MAX)).then_some(tail_frames as u32)
    }

    /// Takes up texts, parameters and the transport, and begins a restart if one is due.
    fn catch_up(&mut self, link: &mut Link, transport: &Transport) -> Option<Restart> {
        self.texts_changed |= link.handover.update();
        let loads = link.handover.output_buffer().loads;
        if std::mem::replace(&mut self.loads, loads) != loads {
            self.reset();
        }
        self.changed |= self.controls.follow(&link.store, self.time()) | self.texts_changed;
        let has_started = transport.playing && !self.song.is_playing();
        let restart = self.restart.take().or(has_started.then_some(Restart::Transport));
        if let Some(kind) = restart {
            (self.frame, self.changed, self.texts_changed) = (0, true, true);
            self.controls.settle();
            self.song.restart();
            self.adapt.restart();
            self.voices.restart(kind);
        }
        self.changed |= self.song.follow(transport, self.frame);
        self.viewer.is_watched = link.store.monitor.is_watched();
        restart
    }

    fn time(&self) -> Time {
        let tick = self.frame & !(self.grid_frames - 1);
        let (frame, rate_hz) = (self.frame, self.ports.setup.rate_hz);
        Time { frame, next_tick: tick + self.grid_frames, on_tick: tick == frame, rate_hz }
    }

    fn moment<'a>(&self, handover: &'a triple_buffer::Output<Handover>, time: Time) -> Moment<'a> {
        Moment {
            texts: &handover.output_buffer().texts,
            song: self.song.at(time.frame),
            frame: time.frame,
            on_tick: time.on_tick,
            changed: self.changed,
            texts_changed: self.texts_changed,
            watched: self.viewer.is_watched,
            newest_slot: self.voices.newest(),
        }
    }

    fn step_controls(&mut self, link: &Link, time: Time, starts_block: bool) {
        if time.on_tick || (starts_block && self.changed) {
            self.changed |= self.controls.step(&link.store, time);
        }
        if self.changed {
            self.adapt.rewire(&self.controls.values, link.handover.output_buffer().targets);
            self.adapt.apply(&self.controls, None, &mut self.values);
            self.voices.set(self.song.is_playing(), &self.values, time);
        }
    }
}
