//! One ear, which attends to one feature at a time.

use super::crossover::Crossover;
use super::edge::{Edge, Side};
use super::scene::Scene;
use super::sieve::{LANES, Sieve, Sifting, Sums, sift_together};
use super::texture::{Noisiness, Roughness, Spread};
use super::{Feature, HOP_FRAMES, Hop, Mean, Pace};
use crate::filter::SvfTuning;
use crate::math::{log10, sum_of_squares};
use fearless_simd::{Level, dispatch};

const HOPS_PER_SECOND: f64 = 1378.0;
/// Faster rates are averaged down to about this one: the answers and the cost stay the same.
const BASE_RATE_HZ: f64 = 44_100.0;
/// The stretch of sound behind one raw measurement.
const WINDOW_S: f64 = 0.025;
const LEVEL_RANGE_DB: f64 = 60.0;
/// -90 dBFS. Quieter sound is not analysed.
const SILENT_POWER: f64 = 1e-9;

/// Follows one feature of one channel.
#[derive(Clone, Debug)]
pub struct Listener {
    pace: Pace,
    feature: Feature,
    response_s: f64,
    hop: Hop,
    hop_frames: usize,
    filled: usize,
    /// How many of the host's frames make one of the listener's, and the one being summed.
    stride: usize,
    summed: usize,
    sum: f32,
    power: Mean,
    analysis: Analysis,
    scene: Scene,
    /// The last frequency heard, which stands through a silence.
    pitch: f64,
    value: Mean,
}

/// Everything that is put to rest in a silence.
#[derive(Clone, Copy, Debug, Default)]
struct Analysis {
    sieve: Sieve,
    crossover: Crossover,
    edge: Edge,
    noisiness: Noisiness,
    roughness: Roughness,
    spread: Spread,
}

impl Listener {
    /// A listener that has heard nothing, attending to the level with a response of 100 ms.
    pub fn new(rate_hz: f64) -> Self {
        let stride = ((rate_hz / BASE_RATE_HZ) as usize).max(1);
        let rate_hz = rate_hz / stride as f64;
        let hop_frames = ((rate_hz / HOPS_PER_SECOND) as usize).clamp(1, HOP_FRAMES);
        Self {
            pace: Pace { rate_hz, hop_s: hop_frames as f64 / rate_hz },
            feature: Feature::Level,
            response_s: 0.1,
            hop: [0.0; _],
            hop_frames,
            filled: 0,
            stride,
            summed: 0,
            sum: 0.0,
            power: Mean::default(),
            analysis: Analysis::default(),
            scene: Scene::default(),
            pitch: 0.0,
            value: Mean::default(),
        }
    }

    /// Forgets all that it has heard.
    pub fn clear(&mut self) {
        (self.filled, self.summed, self.sum, self.pitch) = (0, 0, 0.0, 0.0);
        (self.power, self.analysis, self.scene, self.value) = Default::default();
    }

    /// Chooses the feature, and the time in which the value covers 95 % of a change. The value
    /// glides from the old feature to the new.
    #[inline]
    pub fn set(&mut self, feature: Feature, response_s: f64) {
        if feature != self.feature {
            (self.feature, self.analysis, self.scene) = (feature, <_>::default(), <_>::default());
        }
        self.response_s = response_s.max(3.0 * self.pace.hop_s);
    }

    /// Takes in the next samples, which must be finite.
    #[inline]
    pub fn hear(&mut self, mut samples: &[f32]) {
        while !samples.is_empty() {
            let wanted = match self.stride {
                1 => self.hop_frames - self.filled,
                stride => stride - self.summed,
            };
            let (now, later) = samples.split_at(wanted.min(samples.len()));
            samples = later;
            if self.stride == 1 {
                self.hop[self.filled..][..now.len()].copy_from_slice(now);
                self.filled += now.len();
            } else {
                self.sum = now.iter().fold(self.sum, |sum, sample| sum + sample);
                self.summed += now.len();
                if self.summed == self.stride {
                    self.hop[self.filled] = self.sum / self.stride as f32;
                    (self.filled, self.summed, self.sum) = (self.filled + 1, 0, 0.0);
                }
            }
            if self.filled == self.hop_frames {
                self.filled = 0;
                self.judge_hop();
            }
        }
    }

    /// [`Self::hear`] for many listeners, each with a hop of its own, in little more than the time
    /// of one. They must run at 48 kHz, and have heard only whole hops.
    pub(crate) fn hear_together<'a>(
        simd: Level,
        listeners: impl Iterator<Item = (&'a mut Self, &'a Hop)>,
    ) {
        let mut listeners = listeners.peekable();
        while listeners.peek().is_some() {
            let (sieve, tuning) = Default::default();
            let mut lanes =
                [Sifting { sieve, feature: Feature::Level, tuning, hop: &[0.0; _] }; LANES];
            let (mut waiting, mut count) = ([const { None }; LANES], 0);
            while count < LANES
                && let Some((listener, hop)) = listeners.next()
            {
                debug_assert!(listener.hop_frames == HOP_FRAMES && listener.filled == 0);
                let Some(tuning) = listener.prepare(sum_of_squares(hop)) else {
                    listener.judge(&Sums::default());
                    continue;
                };
                let (sieve, feature) = (listener.analysis.sieve, listener.feature);
                lanes[count] = Sifting { sieve, feature, tuning, hop };
                waiting[count] = Some(listener);
                count += 1;
            }
            if count > 0 {
                let sums = dispatch!(simd, simd => sift_together(simd, &mut lanes));
                for ((listener, lane), sums) in waiting.into_iter().flatten().zip(&lanes).zip(&sums)
                {
                    listener.analysis.sieve = lane.sieve;
                    listener.judge(sums);
                }
            }
        }
    }

    /// The feature's present value, in 0..1.
    #[inline]
    pub fn value(&self) -> f32 {
        self.value.0 as f32
    }

    fn judge_hop(&mut self) {
        let sums = self.prepare(sum_of_squares(&self.hop)).map(|tuning| {
            self.analysis.sieve.sift(self.feature, &tuning, &self.hop[..self.hop_frames])
        });
        self.judge(&sums.unwrap_or_default());
    }

    /// Takes in a hop's energy, and gives the filter for that hop if it needs one.
    fn prepare(&mut self, energy: f32) -> Option<SvfTuning> {
        let window_s = match self.feature {
            Feature::Level => (self.response_s / 6.0).min(WINDOW_S),
            _ => WINDOW_S,
        };
        let power = f64::from(energy) / self.hop_frames as f64;
        let power = self.power.add(power, self.pace.share(window_s));
        match self.feature {
            _ if power < SILENT_POWER => None,
            Feature::Level => None,
            Feature::Lowest | Feature::Highest => Some(self.analysis.edge.tuning(self.pace)),
            _ => Some(self.analysis.crossover.tune(self.pace)),
        }
    }

    fn judge(&mut self, sums: &Sums) {
        let raw = self.measure(sums).clamp(0.0, 1.0);
        let lag_s = self.response_s / if self.feature.is_high_level() { 12.0 } else { 3.0 };
        self.value.add(raw, self.pace.share(lag_s));
    }

    fn measure(&mut self, sums: &Sums) -> f64 {
        let (pace, feature, response_s) = (self.pace, self.feature, self.response_s);
        let (power, energy) = (self.power.0, self.power.0 * self.hop_frames as f64);
        let window = pace.share(WINDOW_S);
        let level = || (1.0 + 10.0 * log10(2.0 * power) / LEVEL_RANGE_DB).clamp(0.0, 1.0);
        if power < SILENT_POWER {
            self.analysis = Analysis::default();
            return match feature {
                Feature::Brightness | Feature::Lowest | Feature::Highest => self.pitch,
                _ if feature.is_high_level() => {
                    self.scene.judge(feature, [0.0, self.pitch, 0.0], pace.hop_s, response_s)
                }
                _ => 0.0,
            };
        }
        let Analysis { crossover, edge, noisiness, roughness, spread, .. } = &mut self.analysis;
        let agility = pace.share((response_s / 8.0).clamp(0.01, 0.1));
        match feature {
            Feature::Level => level(),
            Feature::Brightness => {
                crossover.balance(sums, pace, energy, agility);
                self.pitch = crossover.position();
                self.pitch
            }
            Feature::Lowest | Feature::Highest => {
                let side = if feature == Feature::Lowest { Side::Low } else { Side::High };
                self.pitch = edge.find(side, sums, pace, energy, window);
                self.pitch
            }
            Feature::Noisiness => {
                crossover.balance(sums, pace, energy, agility);
                noisiness.judge(sums, window)
            }
            Feature::Roughness => {
                crossover.balance(sums, pace, energy, agility);
                roughness.judge(sums, pace, window)
            }
            Feature::Spread => {
                crossover.balance(sums, pace, energy, agility);
                spread.judge(sums, window)
            }
            Feature::Dynamicity | Feature::Heterogeneity | Feature::Complexity => {
                crossover.balance(sums, pace, energy, window);
                self.pitch = crossover.position();
                let moment = [level(), self.pitch, noisiness.judge(sums, window)];
                self.scene.judge(feature, moment, pace.hop_s, response_s)
            }
        }
    }
}
