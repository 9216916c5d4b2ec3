//! From a recording to the settings that play it. The command and the editor both come here.

use crate::params::{
    CLOCK, DAMAGE, NETWORK, PAINT, PROBE, RHYTHM, SPREAD, START, TOUCH, TUNE, VARIATION,
};
use bitloam_dsp::gates::MAX_GATES;
use bitloam_dsp::gates::fit::{self, Fit, FitError, MAX_FIT_SAMPLES};
use bitloam_shell::{InputError, Param, Patch, TextField};
use std::fmt;
use std::ops::ControlFlow;

/// The paper's.
pub(crate) const USUAL_CLOCK_HZ: u32 = 8000;
/// A file no longer than this, repeated, is heard as a pitch.
const LONGEST_CYCLE_S: f64 = 0.05;
/// At a slow clock this limit comes before that on counts, and bounds the memory.
const LONGEST_S: f64 = 30.0;

/// How a recording is fitted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FitOptions {
    /// The counter's rate. Without one it is 8 kHz, but a single cycle keeps all its harmonics
    /// and fills the counter exactly.
    pub clock_hz: Option<u32>,
    /// The most gates to use.
    pub max_gates: usize,
    /// How much of the start to take, if not all.
    pub seconds: Option<f64>,
}

impl Default for FitOptions {
    fn default() -> Self {
        Self { clock_hz: None, max_gates: MAX_GATES, seconds: None }
    }
}

/// A network that plays a recording.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fitted {
    /// The network, and how near it comes to `sound`.
    pub fit: Fit,
    /// The clock at which it has the recording's pitch.
    pub clock_hz: u32,
    /// The recording at that clock.
    pub sound: Vec<f32>,
}

impl FitOptions {
    fn clock_for(&self, rate_hz: u32) -> u32 {
        playable(self.clock_hz.unwrap_or(USUAL_CLOCK_HZ.min(rate_hz)).into())
    }

    /// The longest sound that can be fitted from a recording at this rate.
    pub fn longest_s(&self, rate_hz: u32) -> f64 {
        (MAX_FIT_SAMPLES as f64 / f64::from(self.clock_for(rate_hz))).min(LONGEST_S)
    }

    fn most_frames(&self, rate_hz: u32) -> usize {
        let by_counts =
            MAX_FIT_SAMPLES as u64 * u64::from(rate_hz) / u64::from(self.clock_for(rate_hz));
        by_counts.min(LONGEST_S as u64 * u64::from(rate_hz)) as usize
    }

    /// Whether [`Self::fit`] would refuse a recording for its length.
    pub fn is_too_long(&self, frames: usize, rate_hz: u32) -> bool {
        frames.min(self.frames_to_read(rate_hz)) > self.most_frames(rate_hz)
    }

    /// How many frames of a recording [`Self::fit`] looks at: enough to tell if it is too long.
    pub fn frames_to_read(&self, rate_hz: u32) -> usize {
        let wanted = self.seconds.map(|seconds| (seconds * f64::from(rate_hz)).round() as usize);
        wanted.unwrap_or(usize::MAX).min(self.most_frames(rate_hz) + 1)
    }

    /// Fits a mono recording. `progress` is often told the share that is done, and can stop it.
    pub fn fit(
        &self,
        recording: &[f32],
        rate_hz: u32,
        mut progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Fitted, InputError> {
        if !(1000..=768_000).contains(&rate_hz) {
            return Err(InputError::new(format!(
                "its sample rate of {rate_hz} Hz is out of range"
            )));
        }
        let recording = &recording[..recording.len().min(self.frames_to_read(rate_hz))];
        let (frames, mut clock_hz) = (recording.len(), self.clock_for(rate_hz));
        if self.is_too_long(frames, rate_hz) {
            let longest_s = (self.longest_s(rate_hz) * 1e3).floor() / 1e3;
            let clock = CLOCK.show_nearest(clock_hz.into());
            return Err(InputError::new(format!(
                "it is too long: at a clock of {clock} a fit holds {longest_s} seconds, so take fewer"
            )));
        }
        // A filter would make a sound out of the edges of a steady level.
        if recording.iter().all(|&sample| sample == recording[0]) {
            return Err(InputError::new(FitError::Silent));
        }
        let length_s = frames as f64 / f64::from(rate_hz);
        let is_whole = frames < self.frames_to_read(rate_hz);
        let is_cycle = self.clock_hz.is_none() && is_whole && length_s <= LONGEST_CYCLE_S;
        let mut ratio = [rate_hz, clock_hz];
        if is_cycle {
            ratio = [frames as u32, frames.next_power_of_two() as u32];
            clock_hz = playable(f64::from(ratio[1]) / length_s);
        }
        let counts = (frames as u64 * u64::from(ratio[1])).div_ceil(ratio[0].into()) as usize;
        if counts < 2 {
            return Err(InputError::new("it is too short: it lasts one count of the clock"));
        }
        let mut sound = Vec::with_capacity(counts);
        for sample in fit::resampled(recording, ratio, counts, is_cycle) {
            if sound.len() % 256 == 0 && progress(0.0).is_break() {
                return Err(InputError::new(FitError::Cancelled));
            }
            sound.push(sample);
        }
        let fit = fit::fit(&sound, self.max_gates, progress).map_err(InputError::new)?;
        Ok(Fitted { fit, clock_hz, sound })
    }
}

/// The nearest clock that the knob has.
fn playable(clock_hz: f64) -> u32 {
    CLOCK.value_at(CLOCK.position_of(clock_hz)) as u32
}

impl Fitted {
    /// What makes note 69 play it from its start, and unbent.
    pub(crate) fn positions(&self) -> impl Iterator<Item = (Param, f32)> {
        // Spread would give each ear every other bit, which is no longer the sound.
        let at_rest = [TUNE, RHYTHM, START, VARIATION, DAMAGE, TOUCH, PROBE, SPREAD];
        let at_rest = at_rest.map(|param| (param, param.default_position()));
        at_rest.into_iter().chain([(CLOCK, CLOCK.position_of(self.clock_hz.into()))])
    }

    pub(crate) fn texts(&self) -> [(TextField, String); 2] {
        [(PAINT, String::new()), (NETWORK, self.fit.network.to_string())]
    }

    /// Gives a patch of this plugin the network and its clock, and takes every bend off.
    pub fn apply_to(&self, patch: &mut Patch) -> Result<(), InputError> {
        self.positions().for_each(|(param, position)| patch.set_position(&param, position));
        self.texts().iter().try_for_each(|(field, text)| patch.set(field.id, text))
    }
}

/// Such as "54.2 dB of signal to error with 4090 gates".
impl fmt::Display for Fitted {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (fit_db, gates) = (self.fit.signal_to_error_db, self.fit.network.gates().len());
        let plural = if gates == 1 { "" } else { "s" };
        write!(formatter, "{fit_db:.1} dB of signal to error with {gates} gate{plural}")
    }
}
