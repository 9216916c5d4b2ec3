//! Fits a network to a sound: the network plays one sample at each count, from 0.
//!
//! The `coder` quantises the sound to bit `planes` that are cheap in gates, and the `decoder` is the
//! network that plays them. This file searches for the settings that come nearest within a budget.

mod builder;
mod coder;
mod decoder;
mod planes;
mod resample;
mod score;

#[cfg(test)]
mod tests;

pub use resample::resampled;

use crate::gates::{Gate, MAX_GATES, Network, Op};
use crate::math::exp2;
use coder::{Coding, MAX_BITS};
use planes::Blocking;
use std::fmt;
use std::ops::ControlFlow;

/// The longest sound that can be fitted. By then there is a gate for every sixteen samples.
pub const MAX_FIT_SAMPLES: usize = 1 << 16;

/// The blockings are compared at the first price, and the best one then tries the others.
const GATE_PRICES: [f32; 6] = [0.05, 0.02, 0.03, 0.04, 0.07, 0.1];
/// How often the range of steps is halved. That leaves 0.1 dB.
const HALVINGS: usize = 10;

/// A network that plays a sound.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// It has no memory. Silence follows the sound up to a power of two of counts, and then it repeats.
    pub network: Network,
    /// What it plays, for as long as the sound lasts.
    pub codes: Vec<u32>,
    /// The sound's power over that of the error, at the best level and offset. At most 150.
    pub signal_to_error_db: f64,
}

/// Why there is no fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FitError {
    /// No two samples differ.
    Silent,
    /// There are more than [`MAX_FIT_SAMPLES`].
    TooLong,
    /// A sample is infinite or not a number.
    NotFinite,
    /// The caller stopped it.
    Cancelled,
}

impl fmt::Display for FitError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Silent => write!(formatter, "it is silent, so there is nothing to fit"),
            Self::TooLong => write!(formatter, "it has more than {MAX_FIT_SAMPLES} samples"),
            Self::NotFinite => {
                write!(formatter, "it has a sample that is infinite or not a number")
            }
            Self::Cancelled => write!(formatter, "the fit was cancelled"),
        }
    }
}

impl std::error::Error for FitError {}

/// The nearest network that it finds with at most `max_gates`, and at least one. The same sound
/// gives the same network on every system. `progress` is often told the share that is done, and
/// can stop the work.
pub fn fit(
    sound: &[f32],
    max_gates: usize,
    mut progress: impl FnMut(f32) -> ControlFlow<()>,
) -> Result<Fit, FitError> {
    if sound.len() > MAX_FIT_SAMPLES {
        return Err(FitError::TooLong);
    } else if !sound.iter().all(|sample| sample.is_finite()) {
        return Err(FitError::NotFinite);
    } else if sound.iter().all(|&sample| sample == sound[0]) {
        return Err(FitError::Silent);
    }
    let peak = sound.iter().fold(0.0, |peak, &sample| f64::from(sample).abs().max(peak));
    let mut padded: Vec<_> = sound.iter().map(|&sample| f64::from(sample) / peak).collect();
    padded.resize(sound.len().next_power_of_two(), 0.0);

    let counter_bits = padded.len().ilog2() as usize;
    let blockings = (0..counter_bits).flat_map(|held_bits| {
        (2..=(counter_bits - held_bits).min(5))
            .rev()
            .map(move |block_bits| Blocking { held_bits, block_bits })
    });
    // Each held bit halves the work.
    let work = |blocking: Blocking| exp2(-(blocking.held_bits as f64)) as f32;
    let mut search = Search {
        best: best_single_gate(&padded),
        sound: padded,
        max_gates: max_gates.min(MAX_GATES),
        work_done: 0.0,
        all_work: blockings.clone().map(work).sum::<f32>() + (GATE_PRICES.len() - 1) as f32,
        progress: &mut progress,
    };
    for blocking in blockings {
        search.try_steps(blocking, GATE_PRICES[0], work(blocking))?;
    }
    if let Some(blocking) = search.best.blocking {
        GATE_PRICES[1..].iter().try_for_each(|&price| search.try_steps(blocking, price, 1.0))?;
    }
    let network = search.best.network.ok_or(FitError::Silent)?;
    let codes = score::codes(&network, sound.len());
    Ok(Fit { signal_to_error_db: score::signal_to_error_db(sound, &codes), network, codes })
}

#[derive(Default)]
struct Candidate {
    network: Option<Network>,
    blocking: Option<Blocking>,
    energy_matched: f64,
}

struct Search<'a> {
    sound: Vec<f64>,
    max_gates: usize,
    best: Candidate,
    work_done: f32,
    all_work: f32,
    progress: &'a mut dyn FnMut(f32) -> ControlFlow<()>,
}

impl Search<'_> {
    /// Looks for the finest step whose network is within the budget.
    fn try_steps(
        &mut self,
        blocking: Blocking,
        gate_price: f32,
        work: f32,
    ) -> Result<(), FitError> {
        let hold = 1 << blocking.held_bits;
        let mean = |samples: &[f64]| samples.iter().sum::<f64>() / hold as f64;
        let held: Vec<_> = self.sound.chunks(hold).map(mean).collect();
        let centred = score::centred(held.iter().copied());
        if hold as f64 * score::energy(&centred) <= self.best.energy_matched {
            self.work_done += work;
            return Ok(());
        }
        // In octaves. At the finest, the peak just fits in the most bits.
        let (mut fine, mut coarse) = (1.0 - MAX_BITS as f64, 1.0);
        for _ in 0..HALVINGS {
            self.work_done += work / HALVINGS as f32;
            if (self.progress)((self.work_done / self.all_work).min(1.0)).is_break() {
                return Err(FitError::Cancelled);
            }
            let octave = (fine + coarse) / 2.0;
            let coding = Coding { blocking, step: exp2(octave), gate_price };
            let built = coder::code(&held, coding, self.max_gates)
                .and_then(|(planes, codes)| Some((decoder::network(&planes)?, codes)))
                .filter(|(network, _)| network.gates().len() <= self.max_gates);
            let Some((network, codes)) = built else {
                fine = octave;
                continue;
            };
            coarse = octave;
            let energy_matched = hold as f64 * score::energy_matched(&centred, &codes);
            // A gain that is only rounding must not displace a smaller network that is exact.
            if energy_matched > self.best.energy_matched * (1.0 + 1e-13) {
                self.best =
                    Candidate { network: Some(network), blocking: Some(blocking), energy_matched };
            }
        }
        Ok(())
    }
}

/// The caricature that any budget can afford: one gate on two bits of the counter.
fn best_single_gate(sound: &[f64]) -> Candidate {
    let sound = score::centred(sound.iter().copied());
    let bits = sound.len().ilog2() as u16;
    let mut best = Candidate { energy_matched: -1.0, ..Candidate::default() };
    for operands @ [a, b] in (0..bits).flat_map(|a| (0..=a).map(move |b| [a, b])) {
        // The gate sees four kinds of count, equally often, so their sums stand for the sound.
        let mut sums = [0.0; 4];
        for (count, sample) in sound.iter().enumerate() {
            sums[(count >> a & 1) << 1 | count >> b & 1] += sample;
        }
        let rows = if a == b { &[0, 3][..] } else { &[0, 1, 2, 3] };
        let share = (sound.len() / rows.len()) as f64;
        let means: Vec<_> = rows.iter().map(|&row| sums[row] / share).collect();
        for op in (1..15).map(Op::from_table) {
            let codes: Vec<_> =
                rows.iter().map(|row| op.of_bits(row & 2 != 0, row & 1 != 0).into()).collect();
            let energy_matched = share * score::energy_matched(&means, &codes);
            if energy_matched > best.energy_matched {
                let network = Network::new(&[vec![Gate { op, operands }]]).ok();
                best = Candidate { network, blocking: None, energy_matched };
            }
        }
    }
    best
}
