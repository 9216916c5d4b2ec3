//! From the engine to the host: guard, mix, gain and bypass.

use super::time::Time;
use crate::settings::common::{BYPASS, GAIN, MIX};
use crate::settings::{Info, Values};
use bitloam_dsp::Frames;
use bitloam_dsp::filter::FixedDelay;
use bitloam_dsp::guard::{DcBlocker, Limiter, is_silent};
use bitloam_dsp::math::gain_from_db;
use bitloam_dsp::ramp::Ramp;

pub(super) const MOST_CHANNELS: usize = 4;
const BYPASS_FADE_S: f64 = 0.02;
const GUARD_FADE_S: f64 = 0.01;

/// A level for each frame, as late as the audio that it belongs to.
struct Fader {
    ramp: Ramp,
    delay: FixedDelay,
    latency_frames: usize,
    /// How long the ramp has rested. Past the latency, `levels` holds that one value.
    resting_frames: usize,
    levels: Frames,
}

impl Fader {
    fn new(latency_frames: usize) -> Self {
        let (ramp, delay) = (Ramp::at(0.0), FixedDelay::new(latency_frames));
        Self { ramp, delay, latency_frames, resting_frames: 0, levels: [0.0; _] }
    }

    fn settle(&mut self) {
        self.ramp.settle();
        self.delay.fill(self.ramp.value());
        self.resting_frames = self.latency_frames;
    }

    fn run(&mut self, frames: usize) {
        if !self.ramp.is_settled() {
            self.resting_frames = 0;
            self.ramp.fill(&mut self.levels[..frames]);
        } else if self.resting_frames < self.latency_frames {
            self.resting_frames = (self.resting_frames + frames).min(self.latency_frames);
            self.levels[..frames].fill(self.ramp.value());
        } else {
            if self.resting_frames == self.latency_frames {
                self.resting_frames += 1;
                self.levels.fill(self.ramp.value());
            }
            return;
        }
        self.delay.run(&mut self.levels[..frames]);
    }

    fn rests_at(&self, level: f32) -> bool {
        self.resting_frames > self.latency_frames && self.ramp.rests_at(level)
    }
}

pub(super) struct Output {
    rate_hz: f64,
    guards_raw: bool,
    blockers: [DcBlocker; MOST_CHANNELS],
    limiter: Limiter,
    unguarded: [Frames; MOST_CHANNELS],
    dry_delays: [FixedDelay; MOST_CHANNELS],
    /// How long the dry signal has been silent, counted until its delay is empty.
    dry_silent_frames: usize,
    latency_frames: usize,
    raw: Fader,
    mix: Fader,
    gain: Fader,
    bypass: Fader,
}

impl Output {
    pub fn new(info: &Info, rate_hz: f64, latency_frames: usize) -> Self {
        let fader = || Fader::new(latency_frames);
        Self {
            rate_hz,
            guards_raw: info.about.guards_raw_output,
            blockers: [DcBlocker::new(rate_hz); _],
            limiter: Limiter::new(rate_hz),
            unguarded: [[0.0; _]; _],
            dry_delays: std::array::from_fn(|_| FixedDelay::new(latency_frames)),
            dry_silent_frames: 0,
            latency_frames,
            raw: fader(),
            mix: fader(),
            gain: fader(),
            bypass: fader(),
        }
    }

    pub fn set(&mut self, values: &Values, time: Time) {
        let is_raw = values.is_raw() && !self.guards_raw;
        self.raw.ramp.aim(is_raw.into(), time.frames_in(GUARD_FADE_S));
        self.mix.ramp.aim(values.get_or_default(&MIX) as f32, time.frames_to_tick());
        self.gain.ramp.aim(gain_from_db(values.get(&GAIN)) as f32, time.frames_to_tick());
        self.bypass.ramp.aim(values.get_or_default(&BYPASS) as f32, time.frames_in(BYPASS_FADE_S));
    }

    /// Forgets the past. With `keeps_dry`, the input that is on its way through stays.
    pub fn restart(&mut self, keeps_dry: bool) {
        self.blockers = [DcBlocker::new(self.rate_hz); _];
        self.limiter = Limiter::new(self.rate_hz);
        for fader in [&mut self.raw, &mut self.mix, &mut self.gain, &mut self.bypass] {
            fader.settle();
        }
        if !keeps_dry {
            self.dry_delays.iter_mut().for_each(|delay| delay.fill(0.0));
        }
    }

    /// Guards `wet` and delays `dry`, both in place, and says whether all of it is silent.
    pub fn prepare(&mut self, wet: &mut [Frames], dry: &mut [Frames], frames: usize) -> bool {
        for fader in [&mut self.raw, &mut self.mix, &mut self.gain, &mut self.bypass] {
            fader.run(frames);
        }
        self.guard(wet, frames);
        let all_silent = |channels: &[Frames]| channels.iter().all(|it| is_silent(&it[..frames]));
        if !all_silent(dry) {
            self.dry_silent_frames = 0;
        } else if self.dry_silent_frames >= self.latency_frames {
            return all_silent(wet);
        } else {
            self.dry_silent_frames += frames;
        }
        dry.iter_mut()
            .zip(&mut self.dry_delays)
            .for_each(|(dry, delay)| delay.run(&mut dry[..frames]));
        false
    }

    /// The guard runs under raw output too, so that it is ready whenever that ends.
    fn guard(&mut self, wet: &mut [Frames], frames: usize) {
        let is_blended = !self.raw.rests_at(0.0);
        if is_blended {
            self.unguarded[..wet.len()].copy_from_slice(wet);
        }
        DcBlocker::run_each(&mut self.blockers, wet, frames);
        self.limiter.run(wet, frames);
        if is_blended {
            for (wet, unguarded) in wet.iter_mut().zip(&self.unguarded) {
                for ((wet, raw), share) in
                    wet[..frames].iter_mut().zip(unguarded).zip(&self.raw.levels)
                {
                    *wet = *wet * (1.0 - share) + raw * share;
                }
            }
        }
    }

    /// Writes one prepared channel.
    pub fn mix(&self, wet: &Frames, dry: &Frames, output: &mut [f32]) {
        let flushed = |sample: f32| if sample.abs() < f32::MIN_POSITIVE { 0.0 } else { sample };
        if self.mix.rests_at(1.0) && self.bypass.rests_at(0.0) {
            for ((output, wet), gain) in output.iter_mut().zip(wet).zip(&self.gain.levels) {
                *output = flushed(wet * gain);
            }
            return;
        }
        for (frame, output) in output.iter_mut().enumerate().take(wet.len()) {
            let (mix, bypass) = (self.mix.levels[frame], self.bypass.levels[frame]);
            let mixed = (wet[frame] * mix + dry[frame] * (1.0 - mix)) * self.gain.levels[frame];
            *output = flushed(mixed * (1.0 - bypass) + dry[frame] * bypass);
        }
    }
}
