//! The voices that all instruments share: who sounds, who is held, and who is stolen.

mod channels;
mod event;
mod expression;
mod keys;
mod mixer;
mod modulation;
mod playing;
mod rules;
mod sweep;
mod unison;
mod voice;

pub(crate) use event::{Event, Message, Note, Notes, controller};
pub(crate) use expression::{Readings, VoiceSource};
pub(crate) use mixer::Mixer;
pub(crate) use rules::Rules;
pub(crate) use voice::VoiceState;

use super::time::Time;
use crate::engine::VOICE_SLOTS;
use crate::link::monitor::SoundingKeys;
use crate::settings::common::{PLAY, RELEASE};
use crate::settings::{Signal, Values};
use bitloam_dsp::envelope::SHORTEST_RELEASE_S;
use channels::{Channels, Watched};
use rules::Voicing;
use unison::UnisonCopy;
use voice::{CUT_S, Hold, Strike};

/// So many sound at once. The other slots are for those that fade out after being stolen.
pub(crate) const VOICE_COUNT: usize = VOICE_SLOTS / 2;
const MOST_KEYS_DOWN: usize = 128;
/// The note of `play=transport`. Hosts' IDs are never negative.
const TRANSPORT_NOTE: Note = Note { id: Some(-2), channel: 0, key: 69 };

#[derive(Clone, Copy)]
struct KeyDown {
    note: Note,
    velocity: f32,
    /// The note that still held this key as it was struck, and the frame of that.
    replaced: Option<(Note, u64)>,
}

pub struct Voices {
    slots: Vec<VoiceState>,
    /// The slots in use, oldest first.
    order: Vec<usize>,
    /// Oldest first, for a lone voice to return to.
    keys_down: Vec<KeyDown>,
    channels: Channels,
    watched: Watched,
    voicing: Voicing,
    follows_mts: bool,
    plays_transport: bool,
    holds_transport_note: bool,
    /// Counts all strikes, and those since the song started.
    serial: u32,
    song_strikes: u64,
    last_pitch: Option<f64>,
    /// What the last voice was like, for Adapt to rest on once it has gone.
    last_readings: Readings,
    /// A voice that is rendered apart is still on its way for so many ticks after its envelope.
    latency_ticks: usize,
}

impl Voices {
    pub(crate) fn new(is_instrument: bool, latency_ticks: usize) -> Self {
        let slots = if is_instrument { VOICE_SLOTS } else { 0 };
        Self {
            slots: vec![VoiceState::new(Strike::default(), UnisonCopy::new(0, 1)); slots],
            order: Vec::with_capacity(slots),
            keys_down: Vec::with_capacity(MOST_KEYS_DOWN),
            channels: Channels::new(),
            watched: Watched::default(),
            voicing: Voicing::Poly,
            follows_mts: false,
            plays_transport: false,
            holds_transport_note: false,
            serial: 0,
            song_strikes: 0,
            last_pitch: None,
            last_readings: Readings::default(),
            latency_ticks,
        }
    }

    /// Silences everything, and forgets all keys and controllers.
    pub(crate) fn clear(&mut self) {
        self.order.clear();
        self.keys_down.clear();
        (self.holds_transport_note, self.channels) = (false, Channels::new());
        self.carry_on(0);
    }

    /// The song starts at `frame`. Notes that a key or a pedal holds go on, and the rest end.
    pub(crate) fn carry_on(&mut self, frame: u64) {
        self.order.retain(|&slot| self.slots[slot].hold != Hold::Released);
        self.sounding_mut().for_each(|(_, voice)| voice.carry_on(frame));
        self.keys_down.iter_mut().for_each(|key| key.replaced = None);
        (self.last_readings, self.last_pitch, self.song_strikes) = Default::default();
    }

    /// Becomes like `other`, without allocating, for the song to start with.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.slots.clone_from(&other.slots);
        self.order.clone_from(&other.order);
        self.keys_down.clone_from(&other.keys_down);
        let Self { channels, voicing, serial, plays_transport, holds_transport_note, .. } = *other;
        (self.channels, self.voicing, self.serial) = (channels, voicing, serial);
        (self.plays_transport, self.holds_transport_note) = (plays_transport, holds_transport_note);
    }

    pub(crate) fn holds_a_note(&self) -> bool {
        self.sounding().any(|(_, voice)| voice.hold != Hold::Released)
    }

    pub(crate) fn sounding_keys(&self) -> SoundingKeys {
        let mut keys = SoundingKeys::default();
        for (_, voice) in self.sounding() {
            let set = if voice.hold == Hold::Released { &mut keys.fading } else { &mut keys.held };
            *set |= 1_u128.checked_shl(voice.strike.note.key.into()).unwrap_or(0);
        }
        keys
    }

    /// Whether a note sounds, or a lone voice may yet return to it.
    pub(crate) fn has_note(&self, note: Note) -> bool {
        self.sounding().any(|(_, voice)| voice.strike.note == note)
            || self.voicing != Voicing::Poly && self.keys_down.iter().any(|key| key.note == note)
    }

    #[inline]
    pub(crate) fn sounding(&self) -> impl Iterator<Item = (usize, &VoiceState)> + Clone {
        self.order.iter().map(|&slot| (slot, &self.slots[slot]))
    }

    #[inline]
    pub(crate) fn sounding_mut(&mut self) -> impl Iterator<Item = (usize, &mut VoiceState)> {
        let in_use = self.order.iter().fold(0u32, |in_use, slot| in_use | 1 << slot);
        let slots =
            self.slots.iter_mut().enumerate().take(VOICE_SLOTS - in_use.leading_zeros() as usize);
        slots.filter(move |(slot, _)| in_use >> slot & 1 == 1)
    }

    #[inline]
    pub(crate) fn newest(&self) -> Option<usize> {
        self.order.last().copied()
    }

    pub(crate) fn newest_readings(&mut self, time: Time) -> Readings {
        match self.newest() {
            Some(slot) => self.last_readings = self.slots[slot].readings(time),
            None => {
                self.last_readings.envelopes = [0.0; 2];
                self.last_readings.controllers = self.channels.latest(self.watched);
            }
        }
        self.last_readings
    }

    /// Ends a span. Slots are only freed on a tick, since block size must not decide who gets which.
    #[inline]
    pub(crate) fn retire(&mut self, is_tick_next: bool) {
        self.order.retain(|&slot| {
            let voice = &mut self.slots[slot];
            voice.is_new = false;
            voice.silent_ticks += usize::from(is_tick_next && voice.envelope.is_done());
            voice.silent_ticks <= if voice.is_apart { self.latency_ticks } else { 0 }
        });
    }

    pub(crate) fn tail_s(&self, values: &Values) -> f64 {
        if self.slots.is_empty() {
            return 0.0;
        }
        if values.is_on(&PLAY) || self.holds_a_note() {
            return f64::INFINITY;
        }
        let releases = self.sounding().map(|(_, voice)| voice.ringing_s());
        releases.fold(values.get(&RELEASE), f64::max) + SHORTEST_RELEASE_S + CUT_S
    }

    /// Takes up changed settings, and starts or ends the transport's note. `knobs` are the
    /// parameters before Adapt.
    pub(crate) fn set(&mut self, is_playing: bool, knobs: &Values, rules: Rules) {
        if self.slots.is_empty() {
            return;
        }
        let (voicing, plays_transport) = (rules.voicing(), rules.values.is_on(&PLAY));
        if std::mem::replace(&mut self.plays_transport, plays_transport) != plays_transport {
            self.end(|_| true, VoiceState::release);
        }
        if std::mem::replace(&mut self.voicing, voicing) == Voicing::Poly
            && voicing != Voicing::Poly
        {
            let newest = self.newest().map(|slot| self.slots[slot].strike.serial);
            self.sounding_mut()
                .filter(|(_, voice)| Some(voice.strike.serial) != newest)
                .for_each(|(_, it)| it.release());
        }
        self.channels.follow_knobs(knobs);
        self.watched = rules.texts.signals.map(|signal| match signal {
            Some(Signal::Controller(number)) => Some(number),
            _ => None,
        });
        let wants_note = plays_transport && is_playing;
        if std::mem::replace(&mut self.holds_transport_note, wants_note) != wants_note {
            self.end(|_| true, VoiceState::release);
            if wants_note {
                self.press(TRANSPORT_NOTE, 1.0, rules);
                self.each_of_newest(VoiceState::end_glide);
            }
        }
        self.follow_controllers(rules.time);
        self.follows_mts = rules.follows_mts();
        self.retune(rules);
    }

    /// Whether the tuning can change though no setting has.
    #[inline]
    pub(crate) fn follows_mts(&self) -> bool {
        self.follows_mts
    }

    /// A note whose key is no longer mapped keeps its pitch.
    pub(crate) fn retune(&mut self, rules: Rules) {
        for (_, voice) in self.sounding_mut() {
            if let Some(pitch) = rules.pitch_of(voice.strike.note) {
                voice.retune(pitch, rules.time);
            }
        }
    }
}
