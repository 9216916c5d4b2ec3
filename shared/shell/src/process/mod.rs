//! The one process loop.

mod adapt;
mod automation;
mod bars;
mod buffers;
mod chain;
mod controls;
pub(crate) mod core;
mod crossfade;
mod editor_key;
mod glide;
mod hostless;
mod output;
mod ports;
mod restart;
mod song_clock;
mod span;
mod time;
mod timeline;
mod viewer;
pub(crate) mod voices;

pub(crate) use buffers::{Buffers, Bus};
pub use hostless::HostlessPlugin;
pub(crate) use ports::Channels;
pub(crate) use restart::forecast;
pub(crate) use song_clock::Transport;
pub(crate) use timeline::{Input, Source};

use crate::link::store::{Link, Store};
use crate::settings::Info;
use automation::Automation;
use bitloam_dsp::phrase::Phrase;
use chain::Chain;
use crossfade::Crossfade;
use editor_key::EditorKey;
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use timeline::Timeline;
use viewer::Viewer;
use voices::{Event, Message, Note};

pub(crate) const RATES_HZ: RangeInclusive<f64> = 1000.0..=768_000.0;
/// Between two blocks that have frames. Some hosts reset every controller at once.
pub(crate) const MOST_EARLY_EVENTS: usize = 8192;
const MIDI_CHANNELS: u8 = 16;

static FAULTS: AtomicUsize = AtomicUsize::new(0);

/// How often any engine has panicked or lost its numbers, and been silenced and restarted for it,
/// or a host's call has panicked. The user's song survives that, but tests must not.
pub fn engine_faults() -> usize {
    FAULTS.load(Ordering::Relaxed)
}

pub(crate) fn count_fault() {
    FAULTS.fetch_add(1, Ordering::Relaxed);
}

pub(crate) struct Processor {
    info: &'static Info,
    chain: Box<Chain>,
    /// It only runs while it fades out.
    spare: Box<Chain>,
    crossfade: Crossfade,
    automation: Automation,
    timeline: Timeline,
    /// Notes that came with no frames to play them on.
    early_events: Vec<Event>,
    editor_key: EditorKey,
    /// What the host said last.
    transport: Transport,
    viewer: Viewer,
    phrase_room: Option<Arc<Phrase>>,
    loads: Option<u32>,
    is_reset_due: bool,
    was_suspended: bool,
    /// `None` if it is endless.
    tail_frames: Option<u32>,
    /// The count of changes to parameters that the tail allows for, unless more than that has changed.
    tail_changes: Option<u32>,
}

impl Processor {
    pub fn new(store: &Store, channels: Channels, rate_hz: f64) -> Box<Self> {
        let (info, automation) = (store.info, Automation::new(store));
        let [chain, spare] =
            [(); 2].map(|()| Chain::new(info, &automation.targets, channels, rate_hz));
        Box::new(Self {
            info,
            crossfade: Crossfade::new(rate_hz, chain.core.latency_frames()),
            timeline: Timeline::new(),
            early_events: Vec::with_capacity(if info.is_instrument {
                MOST_EARLY_EVENTS
            } else {
                0
            }),
            editor_key: EditorKey::default(),
            transport: Transport::default(),
            viewer: Viewer::new(rate_hz),
            phrase_room: store.new_phrase_room(rate_hz),
            loads: None,
            is_reset_due: true,
            was_suspended: false,
            tail_frames: None,
            tail_changes: None,
            automation,
            chain,
            spare,
        })
    }

    pub fn is_for(&self, channels: Channels, rate_hz: f64) -> bool {
        self.chain.ports.channels == channels && self.chain.ports.setup.rate_hz == rate_hz
    }

    pub fn latency_frames(&self) -> usize {
        self.chain.core.latency_frames()
    }

    /// Whether a note that the host has struck can still be heard.
    pub fn has_note(&self, note: Note) -> bool {
        let is_fading = self.crossfade.frames_left() > 0;
        self.chain.voices.has_note(note) || is_fading && self.spare.voices.has_note(note)
    }

    /// Processes a block, which may be empty, and returns the tail in frames unless it is endless.
    pub fn process(
        &mut self,
        link: &mut Link,
        buffers: &mut Buffers,
        source: Source,
    ) -> Option<u32> {
        let run = || {
            self.take_handover(link);
            self.automation.follow(&link.store);
            self.timeline.begin(source, buffers.frames());
            match buffers.frames() {
                0 => self.flush(link, source),
                _ => self.run(link, buffers, source),
            }
        };
        // The restart that follows a panic mends whatever it left half done.
        if catch_unwind(AssertUnwindSafe(run)).is_err() {
            count_fault();
            buffers.silence_output();
            self.reset();
            self.tail_frames = None;
        }
        self.automation.end_block(buffers.frames());
        self.tail_frames
    }

    fn flush(&mut self, link: &Link, source: Source) {
        while let Some(input) = self.timeline.take(source, 0, false) {
            match input {
                Input::Line { index, position, .. } => {
                    self.take_change(&link.store, Input::Set(index, position as f32), 0);
                }
                _ => _ = self.take_change(&link.store, input, 0),
            }
        }
        while let Some(Input::Note(event)) = self.timeline.take(source, 0, true) {
            self.keep_for_later(event);
        }
        let changes = link.store.param_changes();
        if self.tail_changes.replace(changes) != Some(changes) {
            self.tail_frames = self.forecast_tail(link.handover.output_buffer());
        }
    }

    fn keep_for_later(&mut self, event: Event) {
        if !self.info.is_instrument {
            return;
        }
        // What finds no room could have ended a note.
        if self.early_events.len() == MOST_EARLY_EVENTS {
            self.early_events.clear();
            self.early_events.extend((0..MIDI_CHANNELS).map(Event::AllNotesOff));
        }
        self.early_events.push(event);
    }

    /// Says whether it was about the song.
    fn take_change(&mut self, store: &Store, input: Input, frame: usize) -> bool {
        match input {
            Input::Set(index, position) => {
                store.set(index, position);
                self.automation.jump(store, index);
            }
            Input::Modulate(index, offset) => {
                store.modulate(index, offset);
                self.automation.jump(store, index);
            }
            Input::Line { index, position, frames } => {
                self.automation.begin_line(store, index, position, frames, frame);
            }
            Input::Song(transport) => self.transport = transport,
            Input::Note(_) => {}
        }
        matches!(input, Input::Song(_))
    }

    fn run(&mut self, link: &mut Link, buffers: &mut Buffers, source: Source) {
        let is_block_silent = self.chain.ports.is_silent(buffers);
        self.viewer.is_watched = link.store.monitor.is_watched();
        self.transport = Transport::default();
        let mut done = 0;
        while done < buffers.frames() {
            let restarts = self.take_inputs(link, source, done);
            let mut frames = self.chain.time().frames_to_tick() as usize;
            if self.crossfade.frames_left() > 0 {
                let to_old_tick = self.spare.time().frames_to_tick() as usize;
                frames = frames.min(to_old_tick).min(self.crossfade.frames_left());
            }
            let stops = [self.timeline.next_frame(), self.automation.next_rest()];
            let end =
                stops.into_iter().flatten().fold(buffers.frames().min(done + frames), usize::min);
            self.render(link, buffers, done..end, is_block_silent, restarts);
            done = end;
        }
        self.tail_changes = Some(link.store.param_changes());
        link.store.note_played(done as f64 / self.chain.ports.setup.rate_hz);
        self.tail_frames =
            self.chain.tail_frames(link.handover.output_buffer(), &self.chain.voices);
    }

    /// Takes what is due at a frame of the block, and says whether the chain restarts there.
    #[inline]
    fn take_inputs(&mut self, link: &Link, source: Source, frame: usize) -> bool {
        let handover = link.handover.output_buffer();
        let mut has_song = frame == 0;
        while let Some(input) = self.timeline.take(source, frame, false) {
            has_song |= self.take_change(&link.store, input, frame);
        }
        let was_suspended = self.was_suspended;
        let restarts = has_song && self.follow_song(handover);
        let time = self.chain.time();
        self.automation.read_lines(frame, time.on_tick);
        if restarts {
            self.chain.controls.settle(&self.automation.targets);
            self.let_go_of_phrase();
        }
        for index in self.automation.moved.drain(..) {
            self.chain.controls.aim(index, self.automation.targets[index], time);
            self.chain.changed = true;
        }

        // The old sound keeps its settings, but plays new notes, which the fade would blunt otherwise.
        let chain_count = if self.crossfade.frames_left() > 0 { 2 } else { 1 };
        let chains = &mut [&mut self.chain, &mut self.spare][..chain_count];
        chains.iter_mut().for_each(|chain| chain.step_controls(handover));
        let mut play = |event| {
            if let Event::Channel(_, Message::Controller(number, _)) = event {
                link.store.monitor.note_controller(number);
            }
            chains.iter_mut().for_each(|chain| chain.play(event, handover));
        };
        self.early_events.drain(..).for_each(&mut play);
        if frame == 0 {
            let touch = link.store.keyboard.touch();
            self.editor_key.follow(touch, restarts || was_suspended, &mut play);
        }
        while let Some(Input::Note(event)) = self.timeline.take(source, frame, true) {
            play(event);
        }
        restarts
    }
}
