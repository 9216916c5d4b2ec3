//! One plugin in a host, whatever the format.

use super::guard::in_real_time;
use super::number_of;
use crate::link::store::{Link, Store, lock};
use crate::process::voices::Note;
use crate::process::{Buffers, Channels, Input, Processor, RATES_HZ, Source, forecast};
use crate::settings::{Info, Param};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

/// Both formats take this for a tail with no end.
const ENDLESS: u32 = u32::MAX;

pub(super) struct Instance {
    pub store: Arc<Store>,
    /// Each parameter's number and place, by number.
    numbers: Vec<(u32, usize)>,
    /// Only activation waits for this, and a host does not process meanwhile.
    audio: Mutex<AudioSide>,
    activation: Mutex<Activation>,
    is_active: AtomicBool,
    is_reset_due: AtomicBool,
    is_resumption_due: AtomicBool,
    latency_frames: AtomicU32,
    tail_frames: AtomicU32,
    /// The count of changes to parameters that the tail allows for.
    tail_changes: AtomicU32,
}

struct AudioSide {
    link: Link,
    /// It outlives an activation, since hosts toggle that merely to reset.
    processor: Option<Box<Processor>>,
}

struct Activation {
    channels: Channels,
    rate_hz: f64,
    /// Whether the latency and the tail were found for this activation, and the last state.
    is_forecast: bool,
}

impl Instance {
    pub fn new(info: &'static Info) -> Self {
        let link = Link::new(info);
        let mut numbers: Vec<_> =
            info.params.iter().map(|param| number_of(param.id)).zip(0..).collect();
        numbers.sort_unstable();
        let channels = super::layouts::of(info)[0].channels;
        Self {
            store: link.store.clone(),
            numbers,
            audio: AudioSide { link, processor: None }.into(),
            activation: Activation { channels, rate_hz: 48_000.0, is_forecast: false }.into(),
            is_active: false.into(),
            is_reset_due: false.into(),
            is_resumption_due: false.into(),
            latency_frames: 0.into(),
            tail_frames: 0.into(),
            tail_changes: 0.into(),
        }
    }

    pub fn info(&self) -> &'static Info {
        self.store.info
    }

    /// The parameter that hosts know by a number, and its place.
    #[inline]
    pub fn find(&self, number: u32) -> Option<(usize, &'static Param)> {
        let place = self.numbers.binary_search_by_key(&number, |&(number, _)| number).ok()?;
        let (_, index) = self.numbers[place];
        Some((index, &self.info().params[index]))
    }

    pub fn is_active(&self) -> bool {
        self.is_active.load(Relaxed)
    }

    /// Takes the rate of the next activation, unless no engine runs at it.
    pub fn set_rate(&self, rate_hz: f64) -> bool {
        // Songs were saved with the rate in single precision.
        let rate_hz = f64::from(rate_hz as f32);
        let mut activation = lock(&self.activation);
        if RATES_HZ.contains(&rate_hz) && rate_hz != activation.rate_hz {
            (activation.rate_hz, activation.is_forecast) = (rate_hz, false);
        }
        RATES_HZ.contains(&rate_hz)
    }

    pub fn activate(&self, channels: Channels) {
        let mut activation = lock(&self.activation);
        let audio = &mut *lock(&self.audio);
        // The old one goes first, so that its memory is not held twice.
        audio.processor.take_if(|processor| !processor.is_for(channels, activation.rate_hz));
        let processor = audio
            .processor
            .get_or_insert_with(|| Processor::new(&self.store, channels, activation.rate_hz));
        processor.reset();
        let changes = self.store.param_changes();
        let mut no_audio = Buffers::EMPTY;
        let tail_frames = processor.process(&mut audio.link, &mut no_audio, &|_| {});
        self.publish(processor.latency_frames(), tail_frames, changes);
        (activation.channels, activation.is_forecast) = (channels, true);
        self.is_reset_due.store(false, Relaxed);
        self.is_active.store(true, Relaxed);
    }

    pub fn deactivate(&self) {
        self.is_active.store(false, Relaxed);
    }

    /// Any thread may ask for this. It happens before the next block.
    pub fn reset(&self) {
        self.is_reset_due.store(true, Relaxed);
    }

    /// The host will call again, after a pause.
    pub fn resume(&self) {
        self.is_resumption_due.store(true, Relaxed);
    }

    fn try_audio(&self) -> Option<MutexGuard<'_, AudioSide>> {
        match self.audio.try_lock() {
            Ok(audio) => Some(audio),
            Err(TryLockError::Poisoned(audio)) => Some(audio.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    /// Whether a note can still be heard. For the audio thread, between blocks.
    pub fn has_note(&self, note: Note) -> bool {
        self.try_audio().is_some_and(|it| it.processor.as_ref().is_some_and(|it| it.has_note(note)))
    }

    /// Processes a block, which may be empty. A plugin that is not active only takes its settings.
    pub fn process(&self, mut buffers: Buffers, source: Source) {
        in_real_time(|| {
            let mut audio = self.try_audio();
            let audio = audio.as_deref_mut().filter(|_| self.is_active());
            let Some(AudioSide { link, processor: Some(processor) }) = audio else {
                buffers.silence_output();
                return source(&mut |_, input| match input {
                    Input::Set(index, position) => self.store.set(index, position),
                    Input::Line { index, position, .. } => self.store.set(index, position as f32),
                    Input::Modulate(index, offset) => self.store.modulate(index, offset),
                    Input::Song(_) | Input::Note(_) => {}
                });
            };
            if self.is_reset_due.swap(false, Relaxed) {
                processor.reset();
            }
            if self.is_resumption_due.swap(false, Relaxed) {
                processor.resume();
            }
            let tail_frames = processor.process(link, &mut buffers, source);
            self.publish(processor.latency_frames(), tail_frames, self.store.param_changes());
        })
    }

    /// Takes a whole state, or nothing of it. Says which.
    pub fn load_json(&self, json: &[u8], is_for_song: bool) -> bool {
        let is_loaded = self.store.load_json(json, is_for_song);
        if is_loaded {
            self.follow_load();
        }
        is_loaded
    }

    /// A host may ask an active plugin for its tail on the audio thread, so that is found now.
    pub fn follow_load(&self) {
        lock(&self.activation).is_forecast = false;
        if self.is_active() {
            self.refresh();
        }
    }

    /// Brings the latency and the tail up to date with no block played. Not for the audio thread.
    pub fn refresh(&self) {
        let (mut activation, changes) = (lock(&self.activation), self.store.param_changes());
        if !activation.is_forecast || changes != self.tail_changes.load(Relaxed) {
            let (latency_frames, tail_frames) =
                forecast(&self.store, activation.channels, activation.rate_hz);
            self.publish(latency_frames, tail_frames, changes);
            activation.is_forecast = true;
        }
    }

    fn publish(&self, latency_frames: usize, tail_frames: Option<u32>, changes: u32) {
        self.latency_frames.store(latency_frames as u32, Relaxed);
        self.tail_frames.store(tail_frames.unwrap_or(ENDLESS), Relaxed);
        self.tail_changes.store(changes, Relaxed);
    }

    pub fn latency_frames(&self) -> u32 {
        if !self.is_active() {
            self.refresh();
        }
        self.latency_frames.load(Relaxed)
    }

    pub fn tail_frames(&self) -> u32 {
        if !self.is_active() {
            self.refresh();
        }
        self.tail_frames.load(Relaxed)
    }
}
