//! The converter against its plain twin, which convolves each step with the spline by itself, and
//! the cells with the whole low-pass.

use super::tone::{BUTTERWORTH_QUALITIES, ToneFilter};
use super::{Converter, Level, Lowpass, OVERLAP_STEPS, Plane, lowpass, spline::ORDER};
use crate::filter::{Svf, SvfTuning};
use crate::grid_frames;
use crate::random::Random;
use crate::stream::{BitDac, BitRing, Clock, Grid, MAX_CLOCK_HZ, Span};
use crate::testing::{largest_difference, listed};
use crate::vectors;

const SPANS: usize = 8;
const DAC: BitDac = BitDac { offset: 1, size: 5 };

/// How much of the spline lies before `time`, from its truncated powers.
fn spline_area(time: f64) -> f64 {
    let time = time.clamp(0.0, ORDER as f64);
    let (mut sum, mut ways) = (0.0, 1.0);
    for knot in 0..=time as usize {
        sum += ways * (time - knot as f64).powi(ORDER as i32);
        ways *= (knot as f64 - ORDER as f64) / (knot + 1) as f64;
    }
    sum / (1..=ORDER).product::<usize>() as f64
}

/// A clock that changes with each span, and a gain that does with each frame.
struct Case {
    grid: Grid,
    /// Each span's clock and gains.
    spans: Vec<(f64, Vec<f32>)>,
}

impl Case {
    fn new(rate_hz: f64, top_clock_hz: f64, random: &mut Random) -> Self {
        let full_frames = grid_frames(rate_hz);
        let span = |index: usize| {
            let (clock_hz, frames) = match index % 2 {
                0 => (top_clock_hz, full_frames),
                _ => (top_clock_hz * random.between(0.4, 1.0), 1 + random.below(full_frames)),
            };
            (clock_hz, (0..frames).map(|_| random.between(0.5, 1.0) as f32).collect())
        };
        Self { grid: Grid::new(rate_hz), spans: (0..SPANS).map(span).collect() }
    }

    fn tuned(
        &self,
        converter: &mut Converter,
        add: impl Fn(&mut Converter, &Span, Level),
    ) -> Vec<f32> {
        let (mut clock, mut output) = (Clock::new(self.grid), Vec::new());
        converter.clear();
        for (clock_hz, gains) in &self.spans {
            clock.set_rate(*clock_hz);
            add(converter, &clock.advance(gains.len()), Level { per_frame: gains, clean: 1.0 });
            let mut frames = vec![0.0; gains.len()];
            converter.finish(&mut frames);
            output.extend(frames);
        }
        output
    }

    fn plain(&self, value_at: impl Fn(u64) -> f32) -> Vec<f32> {
        let frame_cells = self.grid.cells_per_frame;
        let frames = self.spans.iter().flat_map(|(hz, gains)| gains.iter().map(move |it| (hz, it)));
        let mut cells = vec![0.0; frames.clone().count() * frame_cells];
        let mut opening_bits = 0.0f64;
        for (frame, (clock_hz, &gain)) in frames.enumerate() {
            let (first, closing_bits) =
                (frame * frame_cells, opening_bits + clock_hz / self.grid.rate_hz);
            let cell_at = |bits: f64| {
                let bits = bits.clamp(opening_bits, closing_bits) - opening_bits;
                bits * self.grid.cell_rate_hz() / clock_hz
            };
            for position in opening_bits as u64..=closing_bits as u64 {
                let [start, end] = [position, position + 1].map(|bits| cell_at(bits as f64));
                let value = f64::from(value_at(position) * gain);
                let reached = start as usize..end as usize + ORDER + 1;
                for (cell, age) in cells.iter_mut().skip(first + reached.start).zip(reached) {
                    let time = age as f64 + 1.0;
                    *cell += value * (spline_area(time - start) - spline_area(time - end));
                }
            }
            opening_bits = closing_bits;
        }
        let (taps, _) = lowpass::design(self.grid, ORDER);
        let sum: f64 = taps.iter().sum();
        let filter = |end: usize| {
            cells[..end].iter().rev().zip(&taps).map(|(cell, tap)| cell * tap).sum::<f64>() / sum
        };
        (frame_cells..=cells.len()).step_by(frame_cells).map(|end| filter(end) as f32).collect()
    }
}

#[test]
fn each_form_is_as_its_plain_twin_at_any_clock_and_with_any_vectors() {
    let mut random = Random::new(7, 0);
    let mut stream = BitRing::new(1 << 12, 0);
    (0..64).for_each(|word| stream.write_at(64 * word, 64, random.word()));
    let value_at = |at: u64| DAC.level(stream.read(at.wrapping_sub(63)).reverse_bits());
    let planes: Vec<_> = (0..DAC.size)
        .map(|bit| Plane {
            bits: stream.bits(),
            lag_bits: (DAC.offset + bit).into(),
            weight: DAC.weight(bit),
        })
        .collect();
    let cycle: Vec<_> = (0..4096 + OVERLAP_STEPS as u64).map(value_at).collect();
    for rate_hz in [8_000.0, 44_100.0, 96_000.0, 384_000.0] {
        let grid = Grid::new(rate_hz);
        let mut converters = [false, true]
            .map(|may_halve| Converter::with_lowpass(grid, Lowpass::new(grid, ORDER, may_halve)));
        for index in 0..12 {
            let top_clock_hz = MAX_CLOCK_HZ * 0.6f64.powi(index as i32);
            let converter = &mut converters[index % 2];
            let case = Case::new(rate_hz, top_clock_hz, &mut random);
            let plain = case.plain(value_at);
            assert!(plain.iter().any(|sample| sample.abs() > 1e-2));
            let [first, others @ ..] = vectors::every_level().map(|simd| {
                converter.simd = simd;
                [
                    case.tuned(converter, |to, span, level| to.add_planes(span, &planes, level)),
                    case.tuned(converter, |to, span, level| {
                        to.add_register(span, stream.bits(), 32, DAC, level);
                    }),
                    case.tuned(converter, |to, span, level| {
                        to.add_steps(span, &listed(span, value_at), level);
                    }),
                    case.tuned(converter, |to, span, level| to.add_cycle(span, &cycle, level)),
                ]
            });
            assert!(others.iter().all(|other| *other == first), "at {top_clock_hz} Hz");
            for (form, tuned) in first.iter().enumerate() {
                let error = largest_difference(tuned, &plain);
                assert!(error < 1e-6, "{error} in form {form}, {top_clock_hz} into {rate_hz} Hz");
            }
        }
    }
}

#[test]
fn narrow_windows_are_as_their_plain_twin_on_both_sides_of_their_limits() {
    let mut random = Random::new(8, 0);
    let mut stream = BitRing::new(1 << 12, 0);
    (0..64).for_each(|word| stream.write_at(64 * word, 64, random.word()));
    let grid = Grid::new(48_000.0);
    let mut converter = Converter::new(grid).for_registers();
    let bin_rate_hz = grid.cell_rate_hz() / grid.cells_per_bin() as f64;
    for size in 2..=9 {
        let dac = BitDac { offset: size % 3, size };
        let value_at = |at: u64| dac.level(stream.read(at.wrapping_sub(63)).reverse_bits());
        let longest_bits = f64::from(58 - size);
        for bin_bits in [1.7, 6.3, 30.5, longest_bits - 0.3, longest_bits + 0.7] {
            let case = Case::new(grid.rate_hz, bin_bits * bin_rate_hz, &mut random);
            let [first, others @ ..] = vectors::every_level().map(|simd| {
                converter.simd = simd;
                case.tuned(&mut converter, |to, span, level| {
                    to.add_register(span, stream.bits(), 32, dac, level);
                })
            });
            assert!(others.iter().all(|other| *other == first));
            let error = largest_difference(&first, &case.plain(value_at));
            assert!(error < 1e-6, "{error} with {size} bits, and {bin_bits} to a bin");
        }
    }
}

#[test]
fn the_tone_is_two_state_variable_filters_in_a_row() {
    let mut random = Random::new(8, 0);
    for grid in [8_000.0, 48_000.0, 88_200.0, 192_000.0].map(Grid::new) {
        let (mut tone, mut stages) = (ToneFilter::new(grid), [Svf::default(); 2]);
        tone.set(1000.0);
        tone.clear();
        for tone_hz in [200.0, 9000.0, 700.0, 3000.0] {
            let mut input: Vec<_> = (0..1024).map(|_| random.between(-1.0, 1.0) as f32).collect();
            input[501..699].fill(0.0);
            let tunings =
                BUTTERWORTH_QUALITIES.map(|it| SvfTuning::new(tone_hz, it, grid.cell_rate_hz()));
            let step = |&cell: &f32| {
                let stages = stages.iter_mut().zip(&tunings);
                stages.fold(cell, |cell, (stage, tuning)| stage.step(tuning, cell).low)
            };
            let plain: Vec<_> = input.iter().map(step).collect();
            tone.set(tone_hz);
            let before = tone.clone();
            let [first, others @ ..] = vectors::every_level().map(|simd| {
                let mut cells = input.clone();
                tone = before.clone();
                tone.run(simd, &mut cells);
                cells
            });
            assert!(others.iter().all(|other| *other == first));
            let error = largest_difference(&first, &plain);
            assert!(error < 1e-6, "{error} at {tone_hz} Hz on {grid:?}");
        }
    }
}

#[test]
fn the_tone_rings_out_exactly_as_the_plain_filters_do() {
    let grid = Grid::new(48_000.0);
    let mut tone = ToneFilter::new(grid);
    tone.set(3000.0);
    tone.clear();
    tone.run(vectors::level(), &mut [1.0; 16]);
    let [a, b, c, d] = tone.memories;
    let mut stages = [Svf::remembering([a, b]), Svf::remembering([c, d])];
    let tunings = BUTTERWORTH_QUALITIES.map(|it| SvfTuning::new(3000.0, it, grid.cell_rate_hz()));
    let mut cells = [0.0; 4096];
    tone.run(vectors::level(), &mut cells);
    assert!(cells[0] > 0.01);
    for cell in cells {
        let stages = stages.iter_mut().zip(&tunings);
        assert_eq!(cell, stages.fold(0.0, |cell, (stage, tuning)| stage.step(tuning, cell).low));
    }
}
