//! The filter of one voice: one or two trapezoidal state-variable sections, in stereo.
//!
//! Their memories cannot grow when the tuning moves, so no sweep can make them burst.

use crate::Frames;
use crate::filter::FixedDelay;
use crate::math::{exp, exp2, frames_from_seconds, ln, tan};
use crate::ramp::Ramp;
use std::f64::consts::{PI, SQRT_2};

/// However far tracking and sweep move the cutoff, it stays between these.
pub const CUTOFFS_HZ: (f64, f64) = (10.0, 20_000.0);
const HIGHEST_SHARE_OF_RATE: f64 = 0.49;
/// Full resonance halves the damping so many times, for a peak of 21 dB.
const RESONANCE_HALVINGS: f64 = 4.0;
/// The dampings of a four-pole Butterworth filter: `2 cos(π/8)` and `2 sin(π/8)`.
const FOUR_POLE_DAMPINGS: [f64; 2] = [1.847_759_065_022_573_5, 0.765_366_864_730_179_6];
const MODE_FADE_S: f64 = 0.02;

/// What a filter lets through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FilterMode {
    /// Everything.
    #[default]
    Off,
    /// A low-pass of 12 dB an octave.
    Low12,
    /// A low-pass of 24 dB an octave.
    Low24,
    /// A high-pass of 12 dB an octave.
    High12,
    /// A high-pass of 24 dB an octave.
    High24,
    /// A band, with a gain of 1 at its centre. Resonance narrows it.
    Band,
    /// All but that band.
    Notch,
}

/// A section's damping, and the shares of its low, band and high outputs that are heard.
#[derive(Clone, Copy)]
struct Section {
    damping: f64,
    shares: [f64; 3],
}

impl FilterMode {
    /// A four-pole mode's plain section, then the one that resonates.
    #[inline(always)]
    fn sections(self, damping_share: f64) -> [Option<Section>; 2] {
        let two = |shares| [None, Some(Section { damping: SQRT_2 * damping_share, shares })];
        let [plain, resonant] = FOUR_POLE_DAMPINGS;
        let four = |shares| {
            [plain, resonant * damping_share].map(|damping| Some(Section { damping, shares }))
        };
        match self {
            Self::Off => [None; 2],
            Self::Low12 => two([1.0, 0.0, 0.0]),
            Self::Low24 => four([1.0, 0.0, 0.0]),
            Self::High12 => two([0.0, 0.0, 1.0]),
            Self::High24 => four([0.0, 0.0, 1.0]),
            Self::Band => two([0.0, 1.0, 0.0]),
            Self::Notch => two([1.0, 0.0, 1.0]),
        }
    }
}

/// All that sets a filter's response.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FilterSettings {
    /// What it lets through.
    pub mode: FilterMode,
    /// Its corner or centre.
    pub cutoff_hz: f64,
    /// From 0, which is Butterworth, to 1.
    pub resonance: f64,
}

impl FilterSettings {
    /// Settings from their parts.
    pub fn new(mode: FilterMode, cutoff_hz: f64, resonance: f64) -> Self {
        Self { mode, cutoff_hz, resonance }
    }

    /// The amplitude ratio at a frequency, for drawing.
    pub fn gain_at(&self, hz: f64, rate_hz: f64) -> f64 {
        let ratio = warp(hz, rate_hz) / self.warped_cutoff(rate_hz);
        let power = |Section { damping, shares: [low, band, high] }| {
            let square = |real: f64, imaginary: f64| real * real + imaginary * imaginary;
            square(low - high * ratio * ratio, band * damping * ratio)
                / square(1.0 - ratio * ratio, damping * ratio)
        };
        let sections = self.mode.sections(self.damping_share());
        sections.into_iter().flatten().map(power).product::<f64>().sqrt()
    }

    fn warped_cutoff(&self, rate_hz: f64) -> f64 {
        warp(self.cutoff_hz.clamp(CUTOFFS_HZ.0, CUTOFFS_HZ.1), rate_hz)
    }

    fn damping_share(&self) -> f64 {
        exp2(-RESONANCE_HALVINGS * self.resonance)
    }
}

fn warp(hz: f64, rate_hz: f64) -> f64 {
    tan(PI * (hz / rate_hz).min(HIGHEST_SHARE_OF_RATE))
}

/// One mode, with the band's and the low output's memory for each section and side.
#[derive(Clone, Copy, Default)]
struct Cascade {
    mode: FilterMode,
    memories: [[[f64; 2]; 2]; 2],
}

impl Cascade {
    #[inline(always)]
    fn step(&mut self, warped: f64, damping_share: f64, mut sides: [f64; 2]) -> [f64; 2] {
        for (section, [bands, lows]) in
            self.mode.sections(damping_share).into_iter().zip(&mut self.memories)
        {
            let Some(Section { damping, shares }) = section else { continue };
            let scale = 1.0 / (1.0 + warped * (warped + damping));
            for (side, sample) in sides.iter_mut().enumerate() {
                let band = (bands[side] + warped * (*sample - lows[side])) * scale;
                let low = lows[side] + warped * band;
                (bands[side], lows[side]) = (2.0 * band - bands[side], 2.0 * low - lows[side]);
                let band = damping * band;
                *sample = shares[0] * low + shares[1] * band + shares[2] * (*sample - band - low);
            }
        }
        sides
    }
}

/// A filter whose cutoff and resonance move on every frame, and whose modes crossfade.
pub struct VoiceFilter {
    rate_hz: f64,
    wanted: FilterSettings,
    /// The cutoff moves by ratios, as sweeps do, so that it has no corners where it is aimed anew.
    warped: f64,
    ratio: f64,
    frames_to_cutoff: u32,
    damping_share: Ramp,
    delays: [FixedDelay; 2],
    heard: Cascade,
    fading: Cascade,
    fade_frames: u32,
    fade_frames_left: u32,
}

impl VoiceFilter {
    /// A filter for a source that is so many frames late. Its cutoff and resonance wait as long.
    pub fn new(rate_hz: f64, latency_frames: usize) -> Self {
        Self {
            rate_hz,
            wanted: FilterSettings::default(),
            warped: 1.0,
            ratio: 1.0,
            frames_to_cutoff: 0,
            damping_share: Ramp::at(1.0),
            delays: std::array::from_fn(|_| FixedDelay::new(latency_frames)),
            heard: Cascade::default(),
            fading: Cascade::default(),
            fade_frames: frames_from_seconds(MODE_FADE_S, rate_hz),
            fade_frames_left: 0,
        }
    }

    /// Forgets the past, and takes settings at once.
    pub fn restart(&mut self, settings: FilterSettings) {
        (self.wanted, self.frames_to_cutoff, self.fade_frames_left) = (settings, 0, 0);
        self.warped = settings.warped_cutoff(self.rate_hz);
        self.damping_share = Ramp::at(settings.damping_share() as f32);
        self.delays[0].fill(self.warped as f32);
        self.delays[1].fill(self.damping_share.value());
        self.heard = Cascade { mode: settings.mode, ..Cascade::default() };
    }

    /// Heads for settings, to arrive in `frames`. Repeating them changes nothing.
    pub fn aim(&mut self, settings: FilterSettings, frames: u32) {
        if settings.cutoff_hz != self.wanted.cutoff_hz {
            self.frames_to_cutoff = frames.max(1);
            let whole_ratio = settings.warped_cutoff(self.rate_hz) / self.warped;
            self.ratio = exp(ln(whole_ratio) / f64::from(self.frames_to_cutoff));
        }
        if settings.resonance != self.wanted.resonance {
            self.damping_share.aim(settings.damping_share() as f32, frames);
        }
        self.wanted = settings;
    }

    /// Filters a span in place.
    pub fn run(&mut self, [left, right]: &mut [Frames; 2], frames: usize) {
        let [warped, damping_shares]: &mut [Frames; 2] = &mut [[0.0; _]; 2];
        let (warped, damping_shares) = (&mut warped[..frames], &mut damping_shares[..frames]);
        warped.fill_with(|| {
            if self.frames_to_cutoff > 0 {
                self.frames_to_cutoff -= 1;
                self.warped *= self.ratio;
            }
            self.warped as f32
        });
        self.damping_share.fill(damping_shares);
        self.delays[0].run(warped);
        self.delays[1].run(damping_shares);
        let tunings = warped.iter().zip(damping_shares.iter());
        for ((left, right), (&warped, &share)) in left.iter_mut().zip(right).zip(tunings) {
            let sides = self.step(warped.into(), share.into(), [*left, *right].map(f64::from));
            (*left, *right) = (sides[0] as f32, sides[1] as f32);
        }
    }

    #[inline(always)]
    fn step(&mut self, warped: f64, damping_share: f64, sides: [f64; 2]) -> [f64; 2] {
        if self.fade_frames_left == 0 && self.wanted.mode != self.heard.mode {
            let next = Cascade { mode: self.wanted.mode, ..Cascade::default() };
            self.fading = std::mem::replace(&mut self.heard, next);
            self.fade_frames_left = self.fade_frames;
        }
        let heard = self.heard.step(warped, damping_share, sides);
        if self.fade_frames_left == 0 {
            return heard;
        }
        self.fade_frames_left -= 1;
        let to_go = f64::from(self.fade_frames_left) / f64::from(self.fade_frames);
        let (old, share) =
            (self.fading.step(warped, damping_share, sides), to_go * to_go * (3.0 - 2.0 * to_go));
        [0, 1].map(|side| heard[side] + share * (old[side] - heard[side]))
    }
}
