//! Voices that share one converter for each side, and the blend of those sides into stereo.

use super::voice::{Stage, Voice};
use super::{CycleFinder, VoiceSettings, VoiceSnapshot};
use crate::math::frames_from_seconds;
use crate::ramp::Ramp;
use crate::stream::{Converter, Grid, MAX_SPAN_BITS};

const BLEND_S: f64 = 0.005;

/// For each span: [`Self::begin`], [`Self::play`] each sounding voice, then [`Self::finish`].
pub struct Ensemble {
    stage: Stage,
    voices: Box<[Voice]>,
    /// The shares of the two sides in the right channel. The left has the first alone.
    blend: [Ramp; 2],
    is_fresh: bool,
}

impl Ensemble {
    /// An ensemble with room for so many voices.
    pub fn new(rate_hz: f64, slots: usize) -> Self {
        let grid = Grid::new(rate_hz);
        let converter = Converter::new(grid);
        let stage = Stage {
            rate_hz,
            on_tick: true,
            sides: 1,
            converters: [converter.clone(), converter],
            finder: CycleFinder::default(),
            admitted: None,
            room: vec![0.0; MAX_SPAN_BITS + 1].into(),
        };
        let voices = (0..slots).map(|_| Voice::new(grid)).collect();
        Self { stage, voices, blend: [Ramp::at(1.0), Ramp::at(0.0)], is_fresh: true }
    }

    /// How late the output is.
    pub fn latency_frames(&self) -> usize {
        self.stage.converters[0].latency_frames()
    }

    /// How long the output can sound after the last voice has ended.
    pub fn tail_frames(&self) -> usize {
        self.stage.converters[0].tail_frames()
    }

    /// Forgets the past. The next span takes its settings without a fade.
    pub fn clear(&mut self) {
        self.is_fresh = true;
    }

    /// Sets the corner of a low-pass over all clean voices. At the top it is out of the way.
    pub fn set_tone(&mut self, tone_hz: f64) {
        self.stage.converters.iter_mut().for_each(|converter| converter.set_tone(tone_hz));
    }

    /// Begins a span. `on_tick` says whether it starts on the control grid. `stereo` (0..=1) is how
    /// much of the right channel is the second side.
    pub fn begin(&mut self, on_tick: bool, raw: bool, stereo: f32) {
        let stage = &mut self.stage;
        // The sides are unrelated, so their powers add. Raw output keeps its peak instead.
        let sum =
            if raw { 1.0 } else { ((1.0 - stereo) * (1.0 - stereo) + stereo * stereo).sqrt() };
        for (blend, share) in self.blend.iter_mut().zip([1.0 - stereo, stereo]) {
            blend.aim(share / sum, frames_from_seconds(BLEND_S, stage.rate_hz));
        }
        stage.converters.iter_mut().for_each(|converter| converter.set_raw(raw));
        if std::mem::take(&mut self.is_fresh) {
            stage.converters.iter_mut().for_each(Converter::clear);
            self.blend.iter_mut().for_each(Ramp::settle);
            stage.sides = 1;
        }
        stage.on_tick = on_tick;
        stage.admitted.take_if(|_| on_tick);
        if stereo > 0.0 {
            stage.sides = 2;
        } else if on_tick && self.blend[1].rests_at(0.0) {
            stage.sides = 1;
        }
    }

    /// Starts a note in a slot, from the beginning of whatever pattern it is then asked to play.
    pub fn start(&mut self, slot: usize) {
        self.voices[slot].start();
    }

    /// Adds a voice to the span, with a gain for each frame.
    pub fn play(&mut self, slot: usize, patch: &VoiceSettings, gains: &[f32]) {
        self.voices[slot].play(&mut self.stage, patch, gains);
    }

    /// Ends the span, and writes its frames.
    pub fn finish(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.stage.converters[0].finish(left);
        self.stage.converters[1].finish(right);
        let [first, second] = &mut self.blend;
        if first.rests_at(1.0) && second.rests_at(0.0) {
            return right.copy_from_slice(left);
        }
        for (left, right) in left.iter().zip(right) {
            *right = left * first.advance() + *right * second.advance();
        }
    }

    /// A look at the voice in a slot, if that has played since it was started.
    pub fn snapshot(&self, slot: usize) -> Option<VoiceSnapshot> {
        self.voices[slot].snapshot()
    }
}
