//! The make-up gain that keeps the bank's output as loud as its input.
//!
//! It compares the energies of both over a window of fixed length. That follows whatever the bands
//! happen to catch, is right from the first note, and forgets an overload entirely.

use crate::math::{exp, frames_from_seconds};
use crate::{MAX_SPAN_FRAMES, grid_frames};
use fearless_simd::{f32x8, prelude::*};

const SLOTS: usize = 32;
/// The window is this long, so that it spans several generations and leaves their rhythm alone.
const WINDOW_S: f64 = 0.64;
const SMOOTHING_S: f64 = 0.03;
/// ±24 dB.
const GREATEST_GAIN: f32 = 16.0;
/// The output's peaks may have this many times the power of the input's. Filtering makes even a
/// heavily compressed sound peaky again, so any less would leave that too quiet.
const PEAK_ROOM: f32 = 4.0;
const LANES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
struct Measure {
    energy: f32,
    peak_power: f32,
}

impl Measure {
    /// Leaves zeros behind.
    #[inline(always)]
    fn taken_from<S: Simd>(simd: S, powers: &mut [f32]) -> Self {
        let (mut energies, mut peaks) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for powers in powers.as_chunks_mut::<LANES>().0 {
            let powers = f32x8::load_array(simd, std::mem::take(powers));
            (energies, peaks) = (energies + powers, peaks.max(powers));
        }
        let (low, high) = energies.split();
        let [a, b, c, d] = (low + high).to_array();
        Self { energy: (a + c) + (b + d), peak_power: peaks.reduce_max() }
    }

    fn with(self, other: Self) -> Self {
        let peak_power = greater(self.peak_power, other.peak_power);
        Self { energy: self.energy + other.energy, peak_power }
    }
}

/// Faster than `f32::max`, which has to care for NaN.
#[inline(always)]
pub(super) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[derive(Clone, Debug)]
struct Meter {
    /// The power of each frame since the last tick.
    powers: [f32; MAX_SPAN_FRAMES],
    slots: [Measure; SLOTS],
    /// All the slots together, and the one being filled.
    past: Measure,
    present: Measure,
}

impl Meter {
    #[inline(always)]
    fn tick<S: Simd>(&mut self, simd: S, frames: usize, ending_slot: Option<usize>) -> Measure {
        if frames > 0 {
            let powers = &mut self.powers[..frames.next_multiple_of(LANES)];
            self.present = self.present.with(Measure::taken_from(simd, powers));
        }
        if let Some(slot) = ending_slot {
            self.slots[slot] = std::mem::take(&mut self.present);
            self.past = self.slots.into_iter().fold(Measure::default(), Measure::with);
        }
        self.past.with(self.present)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Loudness {
    input: Meter,
    output: Meter,
    tick_frames: usize,
    slot_ticks: usize,
    /// The slot being filled, and the ticks that it has had.
    slot: (usize, usize),
    has_news: bool,
    smoothing: f32,
    /// The gain at the start of this tick, and at its end.
    gains: (f32, f32),
    /// The greatest power that the gain may lift a frame to.
    limit: f32,
}

impl Loudness {
    pub fn new(rate_hz: f64) -> Self {
        let tick_frames = grid_frames(rate_hz);
        let tick_rate_hz = rate_hz / tick_frames as f64;
        let silence = Measure::default();
        let (powers, slots) = ([0.0; MAX_SPAN_FRAMES], [silence; SLOTS]);
        let meter = Meter { powers, slots, past: silence, present: silence };
        Self {
            input: meter.clone(),
            output: meter,
            tick_frames,
            slot_ticks: frames_from_seconds(WINDOW_S / SLOTS as f64, tick_rate_hz) as usize,
            slot: (0, 0),
            has_news: false,
            smoothing: 1.0 - exp(-1.0 / (SMOOTHING_S * tick_rate_hz)) as f32,
            gains: (1.0, 1.0),
            limit: 0.0,
        }
    }

    /// Measures frames that begin `first` frames after the tick, and writes their gains.
    #[inline(always)]
    pub fn run<'a>(
        &mut self,
        first: usize,
        input: impl Iterator<Item = &'a [f32]>,
        output: impl Iterator<Item = &'a [f32]>,
        gains: &mut [f32],
    ) {
        self.has_news = true;
        let input_powers = &mut self.input.powers[first..][..gains.len()];
        let output_powers = &mut self.output.powers[first..][..gains.len()];
        for samples in input {
            input_powers.iter_mut().zip(samples).for_each(|(power, x)| *power += x * x);
        }
        for samples in output {
            output_powers.iter_mut().zip(samples).for_each(|(power, x)| *power += x * x);
        }
        let (from, step) = (self.gains.0, (self.gains.1 - self.gains.0) / self.tick_frames as f32);
        for (frame, (gain, &power)) in gains.iter_mut().zip(&*output_powers).enumerate() {
            let wanted = from + step * ((first + frame) as i32 + 1) as f32;
            // A loud band can open between two ticks, and must not meet the gain of a quiet one.
            let most = greater((self.limit / greater(power, f32::MIN_POSITIVE)).sqrt(), 1.0);
            *gain = if wanted < most { wanted } else { most };
        }
    }

    /// Ends a tick. Frames that were not measured count as silent.
    #[inline(always)]
    pub fn tick<S: Simd>(&mut self, simd: S) {
        let (slot, ticks) = (self.slot.0, self.slot.1 + 1);
        let ending_slot = (ticks == self.slot_ticks).then_some(slot);
        self.slot = if ending_slot.is_some() { ((slot + 1) % SLOTS, 0) } else { (slot, ticks) };
        let frames = if std::mem::take(&mut self.has_news) { self.tick_frames } else { 0 };
        let input = self.input.tick(simd, frames, ending_slot);
        let output = self.output.tick(simd, frames, ending_slot);
        let mut gain = self.gains.1;
        if input.energy > 0.0 {
            self.limit = 2.0 * PEAK_ROOM * input.peak_power;
            if output.energy > 0.0 {
                let even = (input.energy / output.energy).sqrt().min(GREATEST_GAIN);
                let most = (PEAK_ROOM * input.peak_power / output.peak_power).sqrt();
                gain = (gain + (even.min(most) - gain) * self.smoothing).min(most);
            }
        } else if output.energy == 0.0 {
            (gain, self.limit) = (1.0, 0.0);
        }
        self.gains = (self.gains.1, gain.max(1.0 / GREATEST_GAIN));
    }
}
