//! One sounding voice: a note, or one copy of it.

use super::channels::Gestures;
use super::event::Note;
use super::expression::{Expression, Inflection, Readings, SMOOTHING_S};
use super::modulation::Modulations;
use super::sweep::Sweep;
use super::unison::UnisonCopy;
use crate::process::glide::Glide;
use crate::process::time::Time;
use crate::settings::Values;
use crate::settings::common::{
    ATTACK, BEND_RANGE, DECAY, DETUNE, FINE, GAIN, MPE_RANGE, RELEASE, SUSTAIN, TRANSPOSE,
    UNISON_SPREAD, VELOCITY,
};
use crate::settings::routes::ROUTE_COUNT;
use bitloam_dsp::Frames;
use bitloam_dsp::envelope::{Envelope, Shape};
use bitloam_dsp::listen::Mapping;
use bitloam_dsp::math::gain_from_db;
use bitloam_dsp::ramp::Ramp;

pub(super) const CUT_S: f64 = 0.005;
/// A note of no length is held through its attack, but at least and at most so long.
const TRIGGER_S: (f64, f64) = (0.01, 0.1);
const NOTES: (f64, f64) = (-128.0, 255.0);

/// What keeps a voice from its release. Voices are stolen in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hold {
    Released,
    Pedal,
    Key,
}

/// What all copies of a note are given as it is struck.
#[derive(Clone, Copy, Default)]
pub(super) struct Strike {
    pub note: Note,
    pub velocity: f32,
    /// Tells one strike from another.
    pub serial: u32,
    /// Random bits for Adapt's `chance`.
    pub chances: u64,
}

#[derive(Clone)]
pub(crate) struct VoiceState {
    pub(super) strike: Strike,
    pub(super) hold: Hold,
    /// Whether its key was down as the sostenuto pedal went down.
    pub(super) is_caught: bool,
    pub(super) inflection: Inflection,
    pub(super) envelope: Envelope,
    pub(super) sweep: Sweep,
    pub modulations: Modulations,
    /// Whether its source starts with this span.
    pub is_new: bool,
    /// Whether it is rendered by itself, to be filtered and panned. It then stays so.
    pub is_apart: bool,
    pub has_own_values: bool,
    /// Whether it must be [`Self::set`] before the next span, though that is no tick's.
    pub needs_values: bool,
    pub note: f64,
    pub key: f64,
    /// From -1 on the left to 1.
    pub(super) pan: f64,
    pub gains: Frames,
    pub mappings: [Mapping; ROUTE_COUNT],
    /// How many ticks have begun since its envelope ended.
    pub(super) silent_ticks: usize,
    expression: Expression,
    copy: UnisonCopy,
    /// Whether its note, pan and trim are final, until its expression or its values change.
    is_at_rest: bool,
    age_frames: u64,
    /// Whether it was let go on the frame that struck it, and still waits for its release.
    has_no_length: bool,
    trigger_frames: u32,
    release_s: f64,
    shape: Shape,
    level: Ramp,
    /// The note's own volume, and this copy's share of it.
    trim: Ramp,
    transposition: f64,
    bend_range: f64,
    mpe_range: f64,
}

impl VoiceState {
    pub(super) fn new(strike: Strike, copy: UnisonCopy) -> Self {
        let mut envelope = Envelope::default();
        envelope.trigger();
        Self {
            strike,
            hold: Hold::Key,
            is_caught: false,
            inflection: Inflection::NONE,
            envelope,
            sweep: Sweep::new(),
            modulations: Modulations::new(),
            is_new: true,
            is_apart: false,
            has_own_values: false,
            needs_values: false,
            note: strike.note.key.into(),
            key: strike.note.key.into(),
            pan: 0.0,
            gains: [0.0; _],
            mappings: Default::default(),
            silent_ticks: 0,
            expression: Expression::default(),
            copy,
            is_at_rest: false,
            age_frames: 0,
            has_no_length: false,
            trigger_frames: 0,
            release_s: 0.0,
            shape: Shape::default(),
            level: Ramp::at(0.0),
            trim: Ramp::at(1.0),
            transposition: 0.0,
            bend_range: 0.0,
            mpe_range: 0.0,
        }
    }

    pub fn is_unheard(&self) -> bool {
        self.age_frames == 0
    }

    /// Whether it counts among the sixteen.
    pub(super) fn is_live(&self) -> bool {
        !self.envelope.is_cut() && !self.envelope.is_done()
    }

    pub(super) fn is_fading(&self) -> bool {
        self.hold == Hold::Released && !self.has_no_length
    }

    /// How long it sounds once it has been let go.
    pub(super) fn ringing_s(&self) -> f64 {
        self.release_s + if self.has_no_length { TRIGGER_S.1 } else { 0.0 }
    }

    pub(super) fn pitch_at(&self, frame: u64) -> f64 {
        self.expression.pitch_at(frame)
    }

    fn expression_mut(&mut self) -> &mut Expression {
        self.is_at_rest = false;
        &mut self.expression
    }

    /// Sets out from one pitch for another, which is that of its key.
    pub(super) fn glide(&mut self, from: f64, to: f64, glide_s: f64, time: Time) {
        let key = f64::from(self.strike.note.key);
        let expression = self.expression_mut();
        expression.retuning = Glide::resting(to - key);
        expression.key = Glide::resting(from - (to - key));
        expression.key.aim(key, time.frame, time.frames_in(glide_s));
    }

    pub(super) fn end_glide(&mut self) {
        self.expression_mut().key = Glide::resting(self.strike.note.key.into());
    }

    /// Follows a scale that changes under it.
    pub(super) fn retune(&mut self, pitch: f64, time: Time) {
        let retuning = pitch - f64::from(self.strike.note.key);
        self.expression_mut().retuning.aim(retuning, time.frame, time.frames_in(SMOOTHING_S));
    }

    /// Becomes another note, with no new attack.
    pub(super) fn tie_to(&mut self, note: Note) {
        (self.strike.note, self.hold, self.is_caught) = (note, Hold::Key, false);
        self.inflection = Inflection::NONE;
        self.modulations.end();
    }

    /// Its source starts afresh. Its envelopes, pitch and expression go on from `frame`.
    pub(super) fn carry_on(&mut self, frame: u64) {
        self.expression_mut().count_from(frame);
        self.modulations.count_from(frame);
        self.copy.restart();
        self.is_new = true;
    }

    /// The player has ended it, which must not keep it from ever sounding.
    pub(super) fn let_go(&mut self) {
        match self.is_unheard() {
            true => (self.hold, self.has_no_length) = (Hold::Released, true),
            false => self.release(),
        }
    }

    pub(super) fn release(&mut self) {
        (self.hold, self.has_no_length) = (Hold::Released, false);
        self.envelope.release();
        self.sweep.envelope.release();
    }

    pub(super) fn cut(&mut self, time: Time) {
        (self.hold, self.has_no_length) = (Hold::Released, false);
        self.envelope.cut(time.frames_in(CUT_S));
    }

    pub(super) fn follow(&mut self, gestures: &Gestures, time: Time) {
        let frames = if self.is_new { 0 } else { time.frames_in(SMOOTHING_S) };
        // A released MPE note keeps its pitch when its channel is made ready for the next.
        if !(gestures.ranges.is_zone_member && self.hold == Hold::Released) {
            self.expression.follow_channel(gestures, &self.inflection, time, frames);
        }
        self.expression.follow_note(&self.inflection, time, frames);
        self.is_at_rest = false;
    }

    pub fn readings(&self, time: Time) -> Readings {
        Readings {
            envelopes: [self.envelope.level() as f32, self.sweep.envelope.level() as f32],
            velocity: self.strike.velocity,
            chances: self.strike.chances,
            ..self.expression.readings(time)
        }
    }

    /// Takes its own values. Of `gain` it carries what differs from the whole plugin's.
    pub fn set(&mut self, own: &Values, plugin: &Values, time: Time) {
        self.release_s = own.get(&RELEASE);
        let (attack_s, decay_s) = (own.get(&ATTACK), own.get(&DECAY));
        self.shape = Shape::new(attack_s, decay_s, own.get(&SUSTAIN), self.release_s, time.rate_hz);
        let velocity = self.strike.velocity;
        let softening = own.get(&VELOCITY) * f64::from(1.0 - velocity * velocity);
        let level = (1.0 - softening) * gain_from_db(own.get(&GAIN) - plugin.get(&GAIN));
        self.level.aim(level as f32, time.frames_to_tick());
        if self.is_new {
            self.level.settle();
            self.trigger_frames = time.frames_in(attack_s.clamp(TRIGGER_S.0, TRIGGER_S.1));
        }
        self.transposition = own.get(&TRANSPOSE) + own.get(&FINE) / 100.0;
        (self.bend_range, self.mpe_range) = (own.get(&BEND_RANGE), own.get(&MPE_RANGE));
        self.sweep.set(own, time.rate_hz);
        self.copy.set(own.of_stage(&DETUNE), own.of_stage(&UNISON_SPREAD));
        self.is_at_rest = false;
    }

    /// Works out the note, the pan and the gains of the next span.
    pub fn advance(&mut self, time: Time, frames: usize) {
        let steps = time.on_tick || self.is_unheard();
        if steps {
            self.sweep.step(self.is_unheard(), time);
        }
        if !self.is_at_rest {
            self.move_on(time, steps);
        }
        self.fill_gains(frames);
        self.age_frames += frames as u64;
    }

    fn move_on(&mut self, time: Time, steps: bool) {
        self.is_at_rest = self.copy.is_alone() && self.expression.has_arrived(time.next_tick);
        let Expression { own_bend, zone_bend, tuning, volume, pan, ranges, .. } = &self.expression;
        let [own_bend, zone_bend, tuning, volume, pan] =
            [own_bend, zone_bend, tuning, volume, pan].map(|glide| glide.at(time.next_tick));
        let knob_range = if ranges.is_zone_member { self.mpe_range } else { self.bend_range };
        let bend = own_bend * ranges.own.unwrap_or(knob_range)
            + zone_bend * ranges.zone.unwrap_or(self.bend_range);
        self.key = self.pitch_at(time.next_tick);
        let note = self.key + self.transposition + tuning + bend;
        self.note = (note + self.copy.semitones()).clamp(NOTES.0, NOTES.1);
        self.pan = (pan + self.copy.pan()).clamp(-1.0, 1.0);
        if steps {
            let seconds = f64::from(time.frames_to_tick()) / time.rate_hz;
            self.copy.drift(note.clamp(NOTES.0, NOTES.1), seconds);
        }
        self.trim.aim((volume * self.copy.gain()) as f32, time.frames_to_tick());
        if self.is_new {
            self.trim.settle();
        }
    }

    fn fill_gains(&mut self, frames: usize) {
        let to_release = u64::from(self.trigger_frames).saturating_sub(self.age_frames) as usize;
        if self.has_no_length && to_release <= frames {
            self.envelope.fill(&self.shape, &mut self.gains[..to_release]);
            self.release();
            self.envelope.fill(&self.shape, &mut self.gains[to_release..frames]);
        } else {
            self.envelope.fill(&self.shape, &mut self.gains[..frames]);
        }
        self.level.scale(&mut self.gains[..frames]);
        self.trim.scale(&mut self.gains[..frames]);
    }
}
