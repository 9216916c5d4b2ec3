//! The Lorenz system, which circles one of two centres and changes sides without a pattern.

use crate::random::Random;

/// The system's own time for one turn round a centre.
const ORBIT_TIME: f64 = 0.75;
const LONGEST_STEP: f64 = 0.02;
/// Bounds the work of one call.
const MOST_ORBITS: f64 = 2.0;
const REACH: f64 = 20.0;

/// A point on the attractor, with the classic constants 10, 28 and 8/3.
#[derive(Clone, Copy, Debug)]
pub struct Lorenz {
    point: [f64; 3],
}

impl Lorenz {
    /// Starts somewhere on the attractor.
    pub fn new(mut random: Random) -> Self {
        let side = if random.below(2) == 0 { -1.0 } else { 1.0 };
        let x = side * random.between(2.0, 14.0);
        let mut system = Self { point: [x, x, random.between(10.0, 20.0)] };
        system.advance(random.between(1.0, MOST_ORBITS));
        system
    }

    /// Moves on by about so many turns, at most two.
    #[inline]
    pub fn advance(&mut self, orbits: f64) {
        let mut time = orbits.min(MOST_ORBITS) * ORBIT_TIME;
        while time > 0.0 {
            let step = time.min(LONGEST_STEP);
            self.point = self.moved_along(self.moved_along(self.point, step / 2.0), step);
            time -= step;
        }
    }

    /// The first coordinate, in 0..1.
    #[inline]
    pub fn value(&self) -> f32 {
        (0.5 + self.point[0] * (0.5 / REACH)).clamp(0.0, 1.0) as f32
    }

    /// The point after `step`, going the way that the flow goes at another place.
    #[inline]
    fn moved_along(&self, [x, y, z]: [f64; 3], step: f64) -> [f64; 3] {
        let flow = [10.0 * (y - x), x * (28.0 - z) - y, x * y - 8.0 / 3.0 * z];
        std::array::from_fn(|axis| self.point[axis] + step * flow[axis])
    }
}
