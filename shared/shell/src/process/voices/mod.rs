//! The voices that all instruments share: who sounds, who is held, and who is stolen.

mod event;
mod keys;
mod voice;

pub(crate) use event::{Controller, Event, Note, Notes};
pub(crate) use voice::{Expression, Touch, VoiceState};

use super::time::Time;
use crate::engine::VOICE_SLOTS;
use crate::settings::Values;
use crate::settings::common::{GLIDE, MPE, PLAY, RELEASE, VOICING};
use bitloam_dsp::envelope::SHORTEST_RELEASE_S;
use voice::{Controllers, Hold};

const CUT_S: f64 = 0.005;
const MOST_KEYS_DOWN: usize = 128;
/// The note of `play=transport`. Hosts' IDs are never negative.
const TRANSPORT_NOTE: Note = Note { id: Some(-2), channel: 0, key: 69 };

#[derive(Clone, Copy, PartialEq)]
enum Voicing {
    Poly,
    Mono,
    Legato,
}

pub struct Voices {
    slots: Vec<VoiceState>,
    /// The slots in use, oldest first.
    order: Vec<usize>,
    /// The keys that are down, oldest first, for a lone voice to return to.
    keys_down: Vec<(Note, f32)>,
    channels: [Controllers; 16],
    voicing: Voicing,
    is_mpe: bool,
    plays_transport: bool,
    holds_transport_note: bool,
    /// What the last voice was like, for Adapt to rest on once it has gone.
    last_touch: Touch,
}

impl Voices {
    pub(crate) fn new(is_instrument: bool) -> Self {
        let slots = if is_instrument { VOICE_SLOTS } else { 0 };
        Self {
            slots: vec![VoiceState::new(Note::default(), 0.0); slots],
            order: Vec::with_capacity(slots),
            keys_down: Vec::with_capacity(MOST_KEYS_DOWN),
            channels: Default::default(),
            voicing: Voicing::Poly,
            is_mpe: false,
            plays_transport: false,
            holds_transport_note: false,
            last_touch: Touch::default(),
        }
    }

    /// Silences everything, and forgets all keys and controllers.
    pub(crate) fn clear(&mut self) {
        self.order.clear();
        self.keys_down.clear();
        (self.holds_transport_note, self.last_touch, self.channels) = Default::default();
    }

    /// The song starts at `frame`. Notes that a key or the pedal holds go on, and the rest end.
    pub(crate) fn carry_on(&mut self, frame: u64) {
        self.order.retain(|&slot| self.slots[slot].hold != Hold::Released);
        self.sounding_mut().for_each(|(_, voice)| voice.carry_on(frame));
        self.last_touch = Touch::default();
    }

    /// Becomes like `other`, without allocating.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.slots.clone_from(&other.slots);
        self.order.clone_from(&other.order);
        self.keys_down.clone_from(&other.keys_down);
        let Self { channels, voicing, is_mpe, plays_transport, holds_transport_note, .. } = *other;
        (self.channels, self.voicing, self.is_mpe) = (channels, voicing, is_mpe);
        (self.plays_transport, self.holds_transport_note) = (plays_transport, holds_transport_note);
    }

    pub(crate) fn holds_a_note(&self) -> bool {
        self.sounding().any(|(_, voice)| voice.hold != Hold::Released)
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

    pub(crate) fn newest_touch(&mut self, time: Time) -> Touch {
        match self.newest() {
            Some(slot) => self.last_touch = self.slots[slot].touch(time),
            None => self.last_touch.0[Expression::Envelope as usize] = 0.0,
        }
        self.last_touch
    }

    /// Ends a span. Slots are only freed on a tick, since block size must not decide who gets which.
    #[inline]
    pub(crate) fn retire(&mut self, is_tick_next: bool) {
        self.order.retain(|&slot| {
            self.slots[slot].is_new = false;
            !(is_tick_next && self.slots[slot].envelope.is_done())
        });
    }

    pub(crate) fn tail_s(&self, values: &Values) -> f64 {
        if self.slots.is_empty() {
            return 0.0;
        }
        if values.is_on(&PLAY) || self.holds_a_note() {
            return f64::INFINITY;
        }
        let releases = self.sounding().map(|(_, voice)| voice.release_s);
        releases.fold(values.get(&RELEASE), f64::max) + SHORTEST_RELEASE_S + CUT_S
    }

    /// Takes up changed settings, and starts or ends the transport's note.
    pub(crate) fn set(&mut self, is_playing: bool, values: &Values, time: Time) {
        if self.slots.is_empty() {
            return;
        }
        let voicing = pick!(values, VOICING, {
            "poly" => Voicing::Poly, "mono" => Voicing::Mono, "legato" => Voicing::Legato,
        });
        let plays_transport = values.is_on(&PLAY);
        if std::mem::replace(&mut self.plays_transport, plays_transport) != plays_transport {
            self.keys_down.clear();
            self.sounding_mut().for_each(|(_, voice)| voice.release());
        }
        if std::mem::replace(&mut self.voicing, voicing) == Voicing::Poly
            && voicing != Voicing::Poly
        {
            let newest = self.newest();
            self.sounding_mut()
                .filter(|(slot, _)| Some(*slot) != newest)
                .for_each(|(_, it)| it.release());
        }
        self.is_mpe = values.is_on(&MPE);
        let wants_note = plays_transport && is_playing;
        if std::mem::replace(&mut self.holds_transport_note, wants_note) != wants_note {
            self.keys_down.clear();
            self.sounding_mut().for_each(|(_, voice)| voice.release());
            if wants_note {
                self.press(TRANSPORT_NOTE, 1.0, 0.0, time);
            }
        }
        self.follow_controllers(time);
    }

    pub(crate) fn handle(&mut self, event: Event, values: &Values, time: Time) {
        let glide_s = values.get_or_default(&GLIDE);
        let is_mpe = self.is_mpe;
        // In MPE the first channel speaks for the whole zone.
        let on = |channel| Notes {
            channel: Some(channel).filter(|&it| !is_mpe || it != 0),
            ..Notes::default()
        };
        match event {
            _ if self.slots.is_empty() => {}
            Event::On(..) | Event::Off(_) | Event::Choke(_) | Event::AllNotesOff(_)
                if self.plays_transport => {}
            // Nothing would strike the note again before the song next starts.
            Event::AllSoundOff(_) if self.holds_transport_note => {}
            Event::On(note, velocity) => self.press(note, velocity, glide_s, time),
            Event::Off(notes) => self.lift(notes, glide_s, time),
            Event::Choke(notes) => self.choke(notes, time),
            Event::AllSoundOff(channel) => self.choke(on(channel), time),
            Event::AllNotesOff(channel) => {
                self.keys_down.retain(|(note, _)| !on(channel).include(note));
                self.each(on(channel), VoiceState::release);
            }
            Event::Detune(semitones) => {
                if let Some(slot) = self.newest().filter(|_| !self.plays_transport) {
                    self.slots[slot].inflection.detune = semitones;
                }
            }
            Event::Tuning(notes, tuning) => self.each(notes, |it| it.inflection.tuning = tuning),
            Event::Pressure(notes, share) => self.each(notes, |it| it.inflection.pressure = share),
            Event::Slide(notes, share) => self.each(notes, |it| it.inflection.slide = share),
            Event::ResetControllers(channel) => {
                self.channels[usize::from(channel)] = Controllers::default()
            }
            Event::Control(channel, controller, value) => {
                let channel = &mut self.channels[usize::from(channel)];
                match controller {
                    Controller::Bend => channel.bend = value,
                    Controller::Wheel => channel.wheel = value,
                    Controller::Pressure => channel.pressure = value,
                    Controller::Slide => channel.slide = value,
                    Controller::Pedal => channel.pedal = value >= 0.5,
                }
            }
        }
        self.follow_controllers(time);
    }

    fn each(&mut self, notes: Notes, act: impl Fn(&mut VoiceState)) {
        self.sounding_mut()
            .filter(|(_, voice)| notes.include(&voice.struck))
            .for_each(|(_, it)| act(it));
    }

    fn follow_controllers(&mut self, time: Time) {
        for &slot in &self.order {
            let voice = &mut self.slots[slot];
            let own = &self.channels[usize::from(voice.struck.channel)];
            let is_member = self.is_mpe && voice.struck.channel != 0;
            let zone = if is_member { self.channels[0] } else { Controllers::default() };
            if voice.hold == Hold::Pedal && !own.pedal && !zone.pedal {
                voice.release();
            }
            // A released MPE note keeps its pitch when its channel is made ready for the next.
            if !(is_member && voice.hold == Hold::Released) {
                voice.follow(own, &zone, time);
            }
        }
    }
}
