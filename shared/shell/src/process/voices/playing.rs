//! What each event does to the voices.

use super::Voices;
use super::event::controller::SOSTENUTO;
use super::event::{Event, Message, Note, Notes};
use super::rules::Rules;
use super::voice::{Hold, VoiceState};
use crate::process::time::Time;

impl Voices {
    pub(crate) fn handle(&mut self, event: Event, rules: Rules) {
        let time = rules.time;
        match event {
            _ if self.slots.is_empty() => return,
            Event::On(..)
            | Event::Detune(..)
            | Event::Off(_)
            | Event::Choke(_)
            | Event::AllNotesOff(_)
                if self.plays_transport => {}
            // Nothing would strike the note again before the song next starts.
            Event::AllSoundOff(_) if self.holds_transport_note => {}
            Event::On(note, _) if rules.pitch_of(note).is_none() => {}
            Event::On(note, velocity) => self.press(note, velocity, rules),
            Event::Off(notes) => self.lift(notes, rules),
            Event::Choke(notes) => self.end(|note| notes.include(note), |voice| voice.cut(time)),
            Event::AllSoundOff(channel) => self.end(self.under(channel), |voice| voice.cut(time)),
            Event::AllNotesOff(channel) => self.end(self.under(channel), VoiceState::release),
            Event::Detune(notes, semitones) => self.each_of_newest(|voice| {
                if notes.include(&voice.strike.note) {
                    voice.inflection.detune = semitones;
                }
            }),
            Event::Tuning(notes, tuning) => self.each(notes, |it| it.inflection.tuning = tuning),
            Event::Volume(notes, ratio) => self.each(notes, |it| it.inflection.volume = ratio),
            Event::Pan(notes, pan) => self.each(notes, |it| it.inflection.pan = 2.0 * pan - 1.0),
            Event::Pressure(notes, share) => self.each(notes, |it| it.inflection.pressure = share),
            Event::Slide(notes, share) => self.each(notes, |it| it.inflection.slide = share),
            Event::Modulate(notes, index, offset) => self.each(notes, |voice| {
                voice.modulations.set(index, offset);
                voice.needs_values = true;
            }),
            Event::Channel(channel, message) => self.tell_channel(channel, message),
        }
        self.follow_controllers(time);
    }

    /// Whether a note lies on a channel, or in the zone that it speaks for.
    fn under(&self, channel: u8) -> impl Fn(&Note) -> bool + use<> {
        let reach: [bool; 16] =
            std::array::from_fn(|other| self.channels.speaks_for(channel, other as u8));
        move |note| reach[usize::from(note.channel)]
    }

    fn tell_channel(&mut self, channel: u8, message: Message) {
        let was_down = self.channels.is_sostenuto_down(channel);
        self.channels.take(channel, message);
        if matches!(message, Message::Controller(SOSTENUTO, _)) && !was_down {
            let is_reached = self.under(channel);
            for (_, voice) in self.sounding_mut().filter(|(_, it)| is_reached(&it.strike.note)) {
                voice.is_caught |= voice.hold == Hold::Key;
            }
        }
    }

    fn each(&mut self, notes: Notes, act: impl Fn(&mut VoiceState)) {
        self.sounding_mut()
            .filter(|(_, voice)| notes.include(&voice.strike.note))
            .for_each(|(_, it)| act(it));
    }

    pub(super) fn follow_controllers(&mut self, time: Time) {
        for &slot in &self.order {
            let voice = &mut self.slots[slot];
            let gestures = self.channels.gestures(voice.strike.note.channel, self.watched);
            voice.is_caught &= gestures.is_sostenuto_down;
            if voice.hold == Hold::Pedal && !gestures.is_pedal_down && !voice.is_caught {
                voice.let_go();
            }
            voice.follow(&gestures, time);
        }
    }
}
