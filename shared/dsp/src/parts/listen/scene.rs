//! The high-level measures, which watch level, brightness and noisiness move.

use super::Feature;

const SNAPSHOTS: usize = 16;
const SHORTEST_SNAPSHOT_S: f64 = 0.025;
/// Makes 6 dB of level, one octave of brightness and 0.4 of noisiness count the same.
const WEIGHTS: Moment = [1.0, 1.0, 0.25];
/// The raw readings that give one half.
const HALF_DYNAMICITY: f64 = 0.03;
const HALF_HETEROGENEITY: f64 = 0.06;
const HALF_COMPLEXITY: f64 = 0.04;

/// Level, brightness and noisiness.
type Moment = [f64; 3];

/// The last sixteen snapshots, which together span the response time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scene {
    sum: Moment,
    summed_s: f64,
    /// Keeps its remainder, so that snapshots fall at the same times at any sample rate.
    phase: f64,
    /// Oldest first.
    moments: [Moment; SNAPSHOTS],
    heterogeneities: [f64; SNAPSHOTS],
    has_begun: bool,
    value: f64,
}

impl Scene {
    /// Takes in one hop's moment, and gives the feature as of the last whole snapshot.
    pub fn judge(&mut self, feature: Feature, moment: Moment, hop_s: f64, response_s: f64) -> f64 {
        for ((sum, value), weight) in self.sum.iter_mut().zip(moment).zip(WEIGHTS) {
            *sum += value * weight * hop_s;
        }
        self.summed_s += hop_s;
        self.phase += hop_s / SHORTEST_SNAPSHOT_S.max(response_s / SNAPSHOTS as f64);
        if self.phase >= 1.0 {
            self.phase -= 1.0;
            self.take_snapshot();
            self.value = match feature {
                Feature::Dynamicity => saturate(self.mean_step(), HALF_DYNAMICITY),
                Feature::Heterogeneity => self.heterogeneities[SNAPSHOTS - 1],
                _ => saturate(deviation(self.heterogeneities), HALF_COMPLEXITY),
            };
        }
        self.value
    }

    fn take_snapshot(&mut self) {
        let snapshot = self.sum.map(|sum| sum / self.summed_s);
        (self.sum, self.summed_s) = Default::default();
        if !std::mem::replace(&mut self.has_begun, true) {
            self.moments.fill(snapshot);
        }
        self.moments.copy_within(1.., 0);
        self.moments[SNAPSHOTS - 1] = snapshot;
        let scatter = (0..3).map(|axis| deviation(self.moments.map(|moment| moment[axis]))).sum();
        self.heterogeneities.copy_within(1.., 0);
        self.heterogeneities[SNAPSHOTS - 1] = saturate(scatter, HALF_HETEROGENEITY);
    }

    fn mean_step(&self) -> f64 {
        let steps = self.moments.windows(2).flat_map(|pair| pair[0].into_iter().zip(pair[1]));
        steps.map(|(before, after)| (after - before).abs()).sum::<f64>() / (SNAPSHOTS - 1) as f64
    }
}

/// The average absolute deviation from the mean.
fn deviation(values: [f64; SNAPSHOTS]) -> f64 {
    let mean = values.iter().sum::<f64>() / SNAPSHOTS as f64;
    values.iter().map(|value| (value - mean).abs()).sum::<f64>() / SNAPSHOTS as f64
}

/// An S-curve, so that the flutter of a steady noise counts for little.
fn saturate(value: f64, half: f64) -> f64 {
    value * value / (value * value + half * half)
}
