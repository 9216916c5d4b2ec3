//! Voices that share one converter for each side, and the blend of those sides into stereo.

use super::voice::{Stage, Voice};
use super::{CycleFinder, VoiceSettings, VoiceSnapshot};
use crate::FULL_GAINS;
use crate::math::frames_from_seconds;
use crate::ramp::Ramp;
use crate::stream::{Converter, Grid, MAX_SPAN_BITS, TOP_TONE_HZ};

const BLEND_S: f64 = 0.005;

/// A converter for each side, and their way into two channels.
#[derive(Clone)]
struct Output {
    converters: [Converter; 2],
    /// The shares of the two sides in the right channel. The left has the first alone.
    blend: [Ramp; 2],
}

impl Output {
    fn set(&mut self, raw: bool, tone_hz: f64) {
        for converter in &mut self.converters {
            converter.set_raw(raw);
            converter.set_tone(tone_hz);
        }
    }

    fn finish(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.converters[0].finish(left);
        self.converters[1].finish(right);
        let [first, second] = &mut self.blend;
        if first.rests_at(1.0) && second.rests_at(0.0) {
            return right.copy_from_slice(left);
        }
        for (left, right) in left.iter().zip(right) {
            *right = left * first.advance() + *right * second.advance();
        }
    }
}

struct Slot {
    voice: Voice,
    output: Output,
    /// Whether this note has gone through `output` yet.
    is_output_in_use: bool,
}

/// For each span: [`Self::begin`], then [`Self::play`] or [`Self::render_voice`] for each sounding
/// voice, then [`Self::finish`].
pub struct Ensemble {
    stage: Stage,
    slots: Box<[Slot]>,
    shared: Output,
    raw: bool,
    tone_hz: f64,
    is_fresh: bool,
}

impl Ensemble {
    /// An ensemble with room for so many voices.
    pub fn new(rate_hz: f64, slots: usize) -> Self {
        let grid = Grid::new(rate_hz);
        let converter = Converter::new(grid).for_registers();
        let shared = Output {
            converters: [converter.clone(), converter],
            blend: [Ramp::at(1.0), Ramp::at(0.0)],
        };
        let stage = Stage {
            rate_hz,
            on_tick: true,
            sides: 1,
            finder: CycleFinder::default(),
            admitted: None,
            room: vec![0.0; MAX_SPAN_BITS + 1].into(),
        };
        let slot =
            |_| Slot { voice: Voice::new(grid), output: shared.clone(), is_output_in_use: false };
        let slots = (0..slots).map(slot).collect();
        Self { stage, slots, shared, raw: false, tone_hz: TOP_TONE_HZ, is_fresh: true }
    }

    /// How late the output is.
    pub fn latency_frames(&self) -> usize {
        self.shared.converters[0].latency_frames()
    }

    /// How long the output can sound after the last voice has ended.
    pub fn tail_frames(&self) -> usize {
        self.shared.converters[0].tail_frames()
    }

    /// Forgets the past. The next span takes its settings without a fade.
    pub fn clear(&mut self) {
        self.is_fresh = true;
        self.slots.iter_mut().for_each(|slot| slot.is_output_in_use = false);
    }

    /// Sets the corner of a low-pass over all clean voices. At the top it is out of the way.
    pub fn set_tone(&mut self, tone_hz: f64) {
        self.tone_hz = tone_hz;
        self.shared.converters.iter_mut().for_each(|converter| converter.set_tone(tone_hz));
    }

    /// Begins a span. `on_tick` says whether it starts on the control grid. `stereo` (0..=1) is how
    /// much of the right channel is the second side.
    pub fn begin(&mut self, on_tick: bool, raw: bool, stereo: f32) {
        self.raw = raw;
        let stage = &mut self.stage;
        // The sides are unrelated, so their powers add. Raw output keeps its peak instead.
        let sum =
            if raw { 1.0 } else { ((1.0 - stereo) * (1.0 - stereo) + stereo * stereo).sqrt() };
        for (blend, share) in self.shared.blend.iter_mut().zip([1.0 - stereo, stereo]) {
            blend.aim(share / sum, frames_from_seconds(BLEND_S, stage.rate_hz));
        }
        self.shared.converters.iter_mut().for_each(|converter| converter.set_raw(raw));
        if std::mem::take(&mut self.is_fresh) {
            self.shared.converters.iter_mut().for_each(Converter::clear);
            self.shared.blend.iter_mut().for_each(Ramp::settle);
            stage.sides = 1;
        }
        stage.on_tick = on_tick;
        stage.admitted.take_if(|_| on_tick);
        if stereo > 0.0 {
            stage.sides = 2;
        } else if on_tick && self.shared.blend[1].rests_at(0.0) {
            stage.sides = 1;
        }
    }

    /// Starts a note in a slot, from the beginning of whatever pattern it is then asked to play.
    pub fn start(&mut self, slot: usize) {
        self.slots[slot].voice.start();
        self.slots[slot].is_output_in_use = false;
    }

    /// Adds a voice to the span, with a gain for each frame.
    pub fn play(&mut self, slot: usize, patch: &VoiceSettings, gains: &[f32]) {
        self.slots[slot].voice.play(&mut self.stage, &mut self.shared.converters, patch, gains);
    }

    /// Writes the span of one voice by itself, at a gain of 1, with the latency and the settings of
    /// the others. A note may come here from [`Self::play`] with no seam, but must not go back.
    pub fn render_voice(
        &mut self,
        slot: usize,
        patch: &VoiceSettings,
        left: &mut [f32],
        right: &mut [f32],
    ) {
        let Slot { voice, output, is_output_in_use } = &mut self.slots[slot];
        if !std::mem::replace(is_output_in_use, true) {
            for (own, shared) in output.converters.iter_mut().zip(&self.shared.converters) {
                own.clear_like(shared);
            }
        }
        output.set(self.raw, self.tone_hz);
        output.blend = self.shared.blend;
        voice.play(&mut self.stage, &mut output.converters, patch, &FULL_GAINS[..left.len()]);
        output.finish(left, right);
    }

    /// Ends the span, and writes its frames.
    pub fn finish(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.shared.finish(left, right);
    }

    /// A look at the voice in a slot, if that has played since it was started.
    pub fn snapshot(&self, slot: usize) -> Option<VoiceSnapshot> {
        self.slots[slot].voice.snapshot()
    }
}
