//! Which voice a key gets, and which voice gives way.

use super::voice::Hold;
use super::{CUT_S, MOST_KEYS_DOWN, Note, Notes, VoiceState, Voices, Voicing};
use crate::engine::VOICE_SLOTS;
use crate::process::time::Time;

const VOICES: usize = VOICE_SLOTS / 2;

impl Voices {
    pub(super) fn press(&mut self, note: Note, velocity: f32, glide_s: f64, time: Time) {
        // A key struck twice ends its first note, so that one note-off leaves nothing hanging.
        let is_same_key = |other: &Note| (other.channel, other.key) == (note.channel, note.key);
        self.keys_down.retain(|(other, _)| !is_same_key(other));
        if self.voicing == Voicing::Poly {
            let same = self.sounding_mut().filter(|(_, voice)| is_same_key(&voice.struck));
            same.for_each(|(_, voice)| voice.release());
        }
        if self.keys_down.len() == MOST_KEYS_DOWN {
            self.keys_down.remove(0);
        }
        self.keys_down.push((note, velocity));
        self.sound((note, velocity), glide_s, time);
    }

    pub(super) fn lift(&mut self, notes: Notes, glide_s: f64, time: Time) {
        self.keys_down.retain(|(note, _)| !notes.include(note));
        let is_lifted =
            |voice: &VoiceState| voice.hold == Hold::Key && notes.include(&voice.struck);
        let leaves_lone_voice =
            self.voicing != Voicing::Poly && self.sounding().any(|(_, it)| is_lifted(it));
        match self.keys_down.last() {
            Some(&earlier) if leaves_lone_voice => self.sound(earlier, glide_s, time),
            // Where no pedal is down, following the controllers releases these.
            _ => self
                .sounding_mut()
                .filter(|(_, it)| is_lifted(it))
                .for_each(|(_, it)| it.hold = Hold::Pedal),
        }
    }

    pub(super) fn choke(&mut self, notes: Notes, time: Time) {
        self.keys_down.retain(|(note, _)| !notes.include(note));
        self.each(notes, |voice| cut(voice, time));
    }

    pub(super) fn sound(&mut self, (note, velocity): (Note, f32), glide_s: f64, time: Time) {
        let lone = self.newest().filter(|_| self.voicing != Voicing::Poly);
        let lone = lone.map(|slot| &mut self.slots[slot]).filter(|voice| is_live(voice));
        let mut from_key = lone.as_ref().map(|voice| voice.key_at(time.frame));
        if self.voicing == Voicing::Legato
            && let (Some(voice), Some(key)) = (lone, from_key.take())
            && voice.hold != Hold::Released
        {
            (voice.struck, voice.hold, voice.inflection) = (note, Hold::Key, Default::default());
            return voice.glide_from(key, glide_s, time);
        }
        let slot = self.make_room(time);
        self.slots[slot] = VoiceState::new(note, velocity);
        self.slots[slot].glide_from(from_key.unwrap_or(note.key.into()), glide_s, time);
        self.order.push(slot);
    }

    /// Steals the quietest released voice, or else the oldest, and returns a free slot.
    fn make_room(&mut self, time: Time) -> usize {
        let most = if self.voicing == Voicing::Poly { VOICES } else { 1 };
        while self.sounding().filter(|(_, voice)| is_live(voice)).count() >= most {
            let released = self.quietest(|voice| is_live(voice) && voice.hold == Hold::Released);
            let oldest = self.sounding().find(|(_, voice)| is_live(voice)).map(|(slot, _)| slot);
            cut(&mut self.slots[released.or(oldest).unwrap_or_default()], time);
        }
        let free = (0..VOICE_SLOTS).find(|slot| !self.order.contains(slot));
        let slot = free.or_else(|| self.quietest(|voice| !is_live(voice))).unwrap_or_default();
        self.order.retain(|&other| other != slot);
        slot
    }

    fn quietest(&self, among: impl Fn(&VoiceState) -> bool) -> Option<usize> {
        let voices = self.sounding().filter(|(_, voice)| among(voice));
        voices
            .min_by(|(_, a), (_, b)| a.envelope.level().total_cmp(&b.envelope.level()))
            .map(|it| it.0)
    }
}

fn is_live(voice: &VoiceState) -> bool {
    !voice.envelope.is_cut() && !voice.envelope.is_done()
}

fn cut(voice: &mut VoiceState, time: Time) {
    voice.hold = Hold::Released;
    voice.envelope.cut(time.frames_in(CUT_S));
}
