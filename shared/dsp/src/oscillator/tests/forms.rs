//! The converter's tuned ways in must agree, whatever form a stream takes.

use super::largest_difference;
use crate::grid_frames;
use crate::random::Random;
use crate::stream::{
    BitDac, BitRing, Clock, Converter, Grid, Level, MAX_CLOCK_HZ, Plane, Span, low_bits,
};

fn convert(rate_hz: f64, clock_hz: f64, add: impl Fn(&mut Converter, &Span, Level)) -> Vec<f32> {
    let (grid, frames) = (Grid::new(rate_hz), grid_frames(rate_hz));
    let (mut converter, mut clock) = (Converter::new(grid), Clock::new(grid));
    let gains: Vec<f32> = (0..frames).map(|frame| 1.0 - frame as f32 / 512.0).collect();
    let mut output = vec![0.0; 12 * frames];
    clock.set_rate(clock_hz);
    for output in output.chunks_mut(frames) {
        add(&mut converter, &clock.advance(frames), Level { per_frame: &gains, clean: 1.0 });
        converter.finish(output);
    }
    output
}

#[test]
fn a_register_is_the_same_as_its_planes_and_as_its_values() {
    let mut random = Random::new(3, 0);
    let mut stream = BitRing::new(1 << 12, 0);
    (0..64).for_each(|word| stream.write_at(64 * word, 64, random.word()));
    for case in 0..60 {
        let rate_hz = [44_100.0, 48_000.0, 8_000.0, 384_000.0][case % 4];
        let clock_hz = MAX_CLOCK_HZ * 0.87f64.powi(case as i32);
        let dac = BitDac { offset: random.below(4) as u32, size: 1 + random.below(32) as u32 };
        let width = 1 + random.below(32) as u32;
        let state = |at: u64| stream.read(at.wrapping_sub(63)).reverse_bits() & low_bits(width);
        let planes: Vec<_> = (dac.offset..width)
            .zip(0..dac.size)
            .map(|(lag, bit)| Plane {
                bits: stream.bits(),
                lag_bits: lag.into(),
                weight: dac.weight(bit),
            })
            .collect();
        let by_values = convert(rate_hz, clock_hz, |converter, span, level| {
            converter.add_steps(
                span,
                &crate::testing::listed(span, |at| dac.level(state(at))),
                level,
            );
        });
        let by_planes = convert(rate_hz, clock_hz, |converter, span, level| {
            converter.add_planes(span, &planes, level);
        });
        let by_register = convert(rate_hz, clock_hz, |converter, span, level| {
            converter.add_register(span, stream.bits(), width, dac, level);
        });
        assert!(by_values.iter().any(|sample| sample.abs() > 1e-3));
        for other in [by_planes, by_register] {
            let difference = largest_difference(&by_values, &other);
            assert!(difference < 3e-6, "{difference} at {clock_hz} Hz, {width} bits and {dac:?}");
        }
    }
}
