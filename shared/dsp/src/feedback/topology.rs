//! Who feeds whom.
//!
//! Every row of a wiring has unit energy and no loop gains, so 100 % feedback is the edge of
//! self-oscillation in every topology.

use super::MAX_AGENTS;
use crate::math::{cos, sin};
use crate::random::Random;
use std::f64::consts::PI;

/// The gain into each agent (the row) from each agent (the column).
pub(super) type GainMatrix = [[f32; MAX_AGENTS]; MAX_AGENTS];

/// The pattern of connections.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    /// Everyone feeds everyone.
    Full,
    /// Each feeds only itself.
    Diagonal,
    /// Each feeds the next, and the last the first.
    Ring,
    /// The first and the last feed each other, and so on inwards.
    AntiDiagonal,
    /// Each feeds itself and all that come after.
    Lower,
    /// Each feeds itself and all that come before.
    Upper,
    /// A few connections, drawn from the seed.
    Random,
}

impl Topology {
    /// Every topology, in order.
    pub const ALL: [Self; 7] = [
        Self::Full,
        Self::Diagonal,
        Self::Ring,
        Self::AntiDiagonal,
        Self::Lower,
        Self::Upper,
        Self::Random,
    ];

    pub(super) fn wiring(self, agents: usize, random: Random) -> GainMatrix {
        let mut wiring = GainMatrix::default();
        let (count, last) = (agents as f64, agents - 1);
        for (to, row) in wiring[..agents].iter_mut().enumerate() {
            for (from, gain) in row[..agents].iter_mut().enumerate() {
                let sign = 1.0 - 2.0 * (random.word_at((to * MAX_AGENTS + from) as u64) & 1) as f64;
                *gain = match self {
                    // The fourth cosine transform: orthogonal, and without a zero at any size.
                    Self::Full => {
                        let angle = PI / count * (to as f64 + 0.5) * (from as f64 + 0.5);
                        (2.0 / count).sqrt() * cos(angle)
                    }
                    Self::Diagonal | Self::Random => f64::from(from == to),
                    Self::Ring => f64::from((from + 1) % agents == to),
                    Self::AntiDiagonal => f64::from(from + to == last),
                    Self::Lower => triangle(to, from, sign),
                    Self::Upper => triangle(last - to, last - from, sign),
                } as f32;
            }
        }
        if self == Self::Random {
            tangle(&mut wiring[..agents], random);
        }
        wiring
    }
}

fn triangle(to: usize, from: usize, sign: f64) -> f64 {
    match to {
        _ if from > to => 0.0,
        0 => 1.0,
        _ if from == to => 0.8,
        _ => sign * 0.6 / (to as f64).sqrt(),
    }
}

/// Swaps and rotates pairs of rows, which keeps them orthogonal.
fn tangle(rows: &mut [[f32; MAX_AGENTS]], mut random: Random) {
    let agents = rows.len();
    let (swaps, rotations) = (random.below(agents), 1 + random.below(agents));
    for turn in 0..swaps + rotations {
        let first = random.below(agents);
        let second = (first + 1 + random.below(agents - 1)) % agents;
        if turn < swaps {
            rows.swap(first, second);
            continue;
        }
        let angle = random.between(0.25, 0.8);
        let (along, across) = (cos(angle) as f32, sin(angle) as f32);
        let (a, b) = (rows[first], rows[second]);
        rows[first] = std::array::from_fn(|from| along * a[from] + across * b[from]);
        rows[second] = std::array::from_fn(|from| along * b[from] - across * a[from]);
    }
}
