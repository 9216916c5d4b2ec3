//! What follows a voice that is rendered by itself: filter, envelope and pan.

use super::unison::pan_gains;
use super::voice::VoiceState;
use crate::process::time::Time;
use bitloam_dsp::Frames;
use bitloam_dsp::filter::FixedDelay;
use bitloam_dsp::ramp::Ramp;
use bitloam_dsp::voice_filter::{FilterMode, VoiceFilter};

struct Strip {
    filter: VoiceFilter,
    pan: f64,
    pan_gains: [Ramp; 2],
    /// The gains are as late as the source.
    delays: [FixedDelay; 2],
}

pub struct Mixer {
    strips: Vec<Strip>,
    /// For the engine to write one voice into.
    pub source: [Frames; 2],
    sum: [Frames; 2],
    has_sum: bool,
}

impl Mixer {
    pub(crate) fn new(slots: usize, rate_hz: f64, latency_frames: usize) -> Self {
        let strip = |_| Strip {
            filter: VoiceFilter::new(rate_hz, latency_frames),
            pan: 0.0,
            pan_gains: [Ramp::at(1.0); 2],
            delays: std::array::from_fn(|_| FixedDelay::new(latency_frames)),
        };
        let silence = [[0.0; _]; 2];
        Self {
            strips: (0..slots).map(strip).collect(),
            source: silence,
            sum: silence,
            has_sum: false,
        }
    }

    /// Comes first in each span.
    pub(crate) fn begin(&mut self) {
        self.has_sum = false;
    }

    /// Sets a voice apart once it is filtered or panned, and aims its strip at the next tick.
    #[inline]
    pub(crate) fn prepare(&mut self, slot: usize, voice: &mut VoiceState, time: Time) {
        let was_apart = voice.is_apart;
        if !(was_apart || voice.sweep.has_filter() || voice.pan != 0.0) {
            return;
        }
        let Some(strip) = self.strips.get_mut(slot) else { return };
        voice.is_apart = true;
        if voice.is_new || !was_apart {
            strip.restart(voice);
        }
        strip.filter.aim(voice.sweep.filter_at_next_tick(voice.note), time.frames_to_tick());
        if std::mem::replace(&mut strip.pan, voice.pan) != voice.pan {
            for (ramp, gain) in strip.pan_gains.iter_mut().zip(pan_gains(voice.pan)) {
                ramp.aim(gain as f32, time.frames_to_tick());
            }
        }
    }

    /// Takes [`Self::source`] as a voice's span.
    pub(crate) fn add(&mut self, slot: usize, voice: &VoiceState, frames: usize) {
        if !std::mem::replace(&mut self.has_sum, true) {
            self.sum.iter_mut().for_each(|sum| sum[..frames].fill(0.0));
        }
        let strip = &mut self.strips[slot];
        strip.filter.run(&mut self.source, frames);
        let gains: &mut Frames = &mut [0.0; _];
        let gains = &mut gains[..frames];
        for side in 0..2 {
            gains.copy_from_slice(&voice.gains[..frames]);
            strip.pan_gains[side].scale(gains);
            strip.delays[side].run(gains);
            for ((sum, sample), gain) in
                self.sum[side].iter_mut().zip(&self.source[side]).zip(&*gains)
            {
                *sum += sample * gain;
            }
        }
    }

    /// Adds the span's voices to the engine's own sum.
    pub(crate) fn finish(&self, output: &mut [Frames; 2], frames: usize) {
        for (output, sum) in output.iter_mut().zip(&self.sum).filter(|_| self.has_sum) {
            output[..frames].iter_mut().zip(sum).for_each(|(output, sum)| *output += sum);
        }
    }
}

impl Strip {
    /// A voice that is already heard comes in as it was, with no filter and in the middle.
    fn restart(&mut self, voice: &VoiceState) {
        let mut filter = voice.sweep.filter_at_start(voice.note);
        (filter.mode, self.pan) =
            if voice.is_new { (filter.mode, voice.pan) } else { (FilterMode::Off, 0.0) };
        self.filter.restart(filter);
        for (side, gain) in pan_gains(self.pan).into_iter().enumerate() {
            self.pan_gains[side] = Ramp::at(gain as f32);
            // A band-limited source rings before its first step, and that must not be cut off.
            self.delays[side].fill(voice.gains[0] * gain as f32);
        }
    }
}
