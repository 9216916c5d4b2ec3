//! Which voices a key gets, and which voices give way.

use super::event::{Note, Notes};
use super::rules::{GlideFrom, Rules, Voicing};
use super::unison::UnisonCopy;
use super::voice::{Hold, Strike, VoiceState};
use super::{KeyDown, MOST_KEYS_DOWN, VOICE_COUNT, Voices};
use crate::engine::VOICE_SLOTS;
use crate::process::time::Time;
use crate::settings::common::{GLIDE, UNISON};
use bitloam_dsp::random::Random;

const CHANCE_PURPOSE: u64 = 0xC4A9_CE00;

impl Voices {
    pub(super) fn press(&mut self, note: Note, velocity: f32, rules: Rules) {
        let is_same_key = |other: &Note| (other.channel, other.key) == (note.channel, note.key);
        // Unless the host tells them apart, one note-off must leave nothing hanging.
        let is_same_note =
            |other: &Note| is_same_key(other) && other.id.zip(note.id).is_none_or(|(a, b)| a == b);
        let earlier = self.keys_down.iter().map(|key| key.note).find(is_same_note);
        self.keys_down.retain(|key| !is_same_note(&key.note));
        let mut is_caught = false;
        for &slot in self.order.iter().filter(|_| self.voicing == Voicing::Poly) {
            let voice = &mut self.slots[slot];
            let other = voice.strike.note;
            is_caught |= is_same_key(&other) && voice.is_caught && voice.hold != Hold::Released;
            // In MPE a key comes back on another channel.
            let has_come_back = other.key == note.key
                && voice.hold != Hold::Key
                && self.channels.is_zone_member(note.channel);
            if (is_same_key(&other) || has_come_back) && rules.replaces_ringing_key() {
                voice.cut(rules.time);
            } else if is_same_note(&other) || is_same_key(&other) && voice.hold == Hold::Pedal {
                voice.release();
            }
        }
        if self.keys_down.len() == MOST_KEYS_DOWN {
            self.keys_down.remove(0);
        }
        let replaced = earlier.map(|earlier| (earlier, rules.time.frame));
        let key = KeyDown { note, velocity, replaced };
        self.keys_down.push(key);
        self.sound(key, rules);
        self.each_of_newest(|voice| voice.is_caught = is_caught);
    }

    pub(super) fn lift(&mut self, notes: Notes, rules: Rules) {
        // Sequencers often put a note's start before the end of the last one, on the same frame.
        let is_meant = |(earlier, frame): &mut (Note, u64)| {
            let names_one = notes.id.is_some() || notes.key.is_some();
            *frame == rules.time.frame && names_one && notes.include(earlier)
        };
        if self.keys_down.iter_mut().any(|key| key.replaced.take_if(is_meant).is_some()) {
            return;
        }
        self.keys_down.retain(|key| !notes.include(&key.note));
        let is_lifted =
            |voice: &VoiceState| voice.hold == Hold::Key && notes.include(&voice.strike.note);
        let leaves_lone_voice =
            self.voicing != Voicing::Poly && self.sounding().any(|(_, it)| is_lifted(it));
        match self.keys_down.last() {
            Some(&earlier) if leaves_lone_voice => self.sound(earlier, rules),
            // Where no pedal is down, following the controllers lets these go.
            _ => self
                .sounding_mut()
                .filter(|(_, it)| is_lifted(it))
                .for_each(|(_, it)| it.hold = Hold::Pedal),
        }
    }

    /// Forgets the keys of some notes, and ends their voices.
    pub(super) fn end(&mut self, is_meant: impl Fn(&Note) -> bool, how: impl Fn(&mut VoiceState)) {
        self.keys_down.retain(|key| !is_meant(&key.note));
        let meant = self.sounding_mut().filter(|(_, voice)| is_meant(&voice.strike.note));
        meant.for_each(|(_, voice)| how(voice));
    }

    fn sound(&mut self, KeyDown { note, velocity, .. }: KeyDown, rules: Rules) {
        let (time, glide_s) = (rules.time, rules.values.get(&GLIDE));
        let pitch = rules.pitch_of(note).unwrap_or(note.key.into());
        let lone = self.newest().map(|slot| &self.slots[slot]);
        let lone = lone.filter(|voice| self.voicing != Voicing::Poly && voice.is_live());
        let is_tied =
            self.voicing == Voicing::Legato && lone.is_some_and(|it| it.hold != Hold::Released);
        let sounding = lone.map(|voice| voice.pitch_at(time.frame));
        let from = match rules.glide_from() {
            _ if self.voicing == Voicing::Poly => None,
            GlideFrom::Sounding => sounding.filter(|_| self.voicing == Voicing::Mono || is_tied),
            GlideFrom::Always => sounding.or(self.last_pitch),
            GlideFrom::Held => sounding.filter(|_| lone.is_some_and(|it| it.hold == Hold::Key)),
        };
        self.last_pitch = Some(pitch);
        if is_tied {
            self.each_of_newest(|voice| voice.tie_to(note));
        } else {
            self.strike(note, velocity, rules);
        }
        self.each_of_newest(|voice| voice.glide(from.unwrap_or(pitch), pitch, glide_s, time));
    }

    fn strike(&mut self, note: Note, velocity: f32, rules: Rules) {
        let copies = rules.values.of_stage(&UNISON) as u32;
        let others = if self.voicing == Voicing::Poly { VOICE_COUNT - copies as usize } else { 0 };
        while self.sounding().filter(|(_, voice)| voice.is_live()).count() > others {
            self.steal(rules.time);
        }
        let chances = Random::new(rules.values.seed(), CHANCE_PURPOSE).word_at(self.song_strikes);
        (self.serial, self.song_strikes) = (self.serial.wrapping_add(1), self.song_strikes + 1);
        let strike = Strike { note, velocity, serial: self.serial, chances };
        for index in 0..copies {
            let free = (0..VOICE_SLOTS).find(|slot| !self.order.contains(slot));
            let slot = free.or_else(|| self.quietest(|voice| !voice.is_live())).unwrap_or_default();
            self.order.retain(|&other| other != slot);
            self.slots[slot] = VoiceState::new(strike, UnisonCopy::new(index, copies));
            self.order.push(slot);
        }
    }

    /// Cuts all copies of the quietest released note, or else of the oldest that a pedal holds, or
    /// else of the oldest.
    fn steal(&mut self, time: Time) {
        let released = self.quietest(|voice| voice.is_live() && voice.is_fading());
        let live = self.sounding().filter(|(_, voice)| voice.is_live());
        let held = live.min_by_key(|(_, voice)| voice.hold).map(|(slot, _)| slot);
        let serial = self.slots[released.or(held).unwrap_or_default()].strike.serial;
        let copies = self.sounding_mut().filter(|(_, voice)| voice.strike.serial == serial);
        copies.for_each(|(_, voice)| voice.cut(time));
    }

    fn quietest(&self, among: impl Fn(&VoiceState) -> bool) -> Option<usize> {
        let voices = self.sounding().filter(|(_, voice)| among(voice));
        voices
            .min_by(|(_, a), (_, b)| a.envelope.level().total_cmp(&b.envelope.level()))
            .map(|it| it.0)
    }

    /// Acts on all copies of the note that was struck last.
    pub(super) fn each_of_newest(&mut self, act: impl Fn(&mut VoiceState)) {
        let serial = self.newest().map(|slot| self.slots[slot].strike.serial);
        let copies = self.sounding_mut().filter(|(_, voice)| Some(voice.strike.serial) == serial);
        copies.for_each(|(_, voice)| act(voice));
    }
}
