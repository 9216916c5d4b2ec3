//! The synth, against the interpreter.

use super::*;
use crate::gates::step_ceiling_hz;
use crate::stream::{Clock, Converter, Grid, Level};

fn usual_network() -> Network {
    Network::grown(16, &USUAL_WIDTHS, 3).unwrap()
}

#[test]
fn raw_output_is_the_plain_interpreter_on_random_shapes_and_masks() {
    let mut random = Random::new(1, 0);
    for case in 0..150 {
        let network = blind_network(&mut random);
        let mut player = Player::new(&network, 8000.0, 8000.0, true);
        for _ in 0..random.below(6) {
            player.paint.set(random.below(network.gates().len()), Some(random.below(2) == 1));
        }
        let point = random.below(64) as u64;
        player.settings.pace.start = point as f64 / 64.0;
        let first = (point << network.inputs()) / 64;
        for (count, sample) in (first..).zip(player.play(1100)) {
            assert_eq!(sample, plain_sample(&network, &player.paint, count), "case {case}");
        }
    }
}

#[test]
fn the_trace_is_the_plain_interpreter() {
    let mut random = Random::new(2, 0);
    for _ in 0..50 {
        let network = blind_network(&mut random);
        let counts = std::array::from_fn(|_| random.word());
        let words = network.trace(counts);
        for (lane, count) in counts.into_iter().enumerate() {
            let bits: Vec<_> = words.iter().map(|word| word >> lane & 1).collect();
            assert_eq!(bits, interpret(&network, &Paint::default(), count));
        }
    }
}

#[test]
fn fast_counters_are_sampled_at_the_right_counts_even_in_strides() {
    let network = Network::grown(32, &[40, 30, 10], 5).unwrap();
    for (clock_hz, note) in [(3_072_000.0, 69.0), (12_288_000.0, 69.0), (12_288_000.0, 105.0)] {
        let mut player = Player::new(&network, 48_000.0, clock_hz, true);
        player.settings.pace.note = note;
        let counts_per_frame = player.settings.pace.rate_hz(&player.song) as u64 / 48_000;
        for (frame, sample) in (0..).zip(player.play(3000)) {
            let expected = plain_sample(&network, &player.paint, frame * counts_per_frame);
            assert!((sample - expected).abs() < 1e-6, "{clock_hz} Hz, frame {frame}");
        }
    }
}

#[test]
fn clean_output_is_the_plain_samples_converted_less_their_mean() {
    let network = Network::grown(9, &[16, 16, 8], 7).unwrap();
    let period: Vec<_> = (0..512).map(|at| plain_sample(&network, &Paint::default(), at)).collect();
    let mean = period.iter().sum::<f32>() / 512.0;
    for clock_hz in [7040.0, 2_822_400.0] {
        let grid = Grid::new(48_000.0);
        let (mut clock, mut converter) = (Clock::new(grid), Converter::new(grid));
        clock.set_rate(clock_hz);
        let mut expected = vec![0.0; 3200];
        for span in expected.chunks_mut(32) {
            let level = Level { per_frame: &[1.0; 32], clean: 1.0 };
            let steps = clock.advance(32);
            let values = crate::testing::listed(&steps, |at| period[at as usize % 512] - mean);
            converter.add_steps(&steps, &values, level);
            converter.finish(span);
        }
        let [heard, _] = Player::new(&network, 48_000.0, clock_hz, false).run(3200);
        assert!(deviation(&heard) > 1e-3);
        assert!(
            heard.iter().zip(expected).all(|(heard, expected)| (heard - expected).abs() < 1e-5)
        );
    }
}

#[test]
fn a_probe_plays_one_gate_alone() {
    let network = usual_network();
    for number in [0, 77, 215] {
        let mut player = Player::new(&network, 8000.0, 8000.0, true);
        player.settings.probe = Some(number);
        for (count, sample) in (0..).zip(player.play(600)) {
            assert_eq!(
                sample,
                interpret(&network, &player.paint, count)[number] as f32 / 2.0 - 0.25
            );
        }
    }
}

#[test]
fn paint_acts_at_the_next_frame() {
    let network = usual_network();
    let mut player = Player::new(&network, 8000.0, 8000.0, true);
    player.run(301);
    player.paint.set(215, Some(true));
    player.synth.forget_circuit();
    for (count, sample) in (301..).zip(player.play(600)) {
        assert_eq!(sample, plain_sample(&network, &player.paint, count));
    }
}

#[test]
fn cutting_the_spans_changes_nothing_even_while_a_large_network_is_bent() {
    let network = Network::grown(20, &[300, 300, 300, 8], 1).unwrap();
    assert_eq!(step_ceiling_hz(&network, true), 2_822_400.0);
    for (clock_hz, tune) in [(7040.0, Tune::Tempo), (9e6, Tune::Track)] {
        let render = |longest_span| {
            let mut player = Player::new(&network, 44_100.0, clock_hz, false);
            (player.longest_span, player.settings.pace.tune) = (longest_span, tune);
            player.settings.spread = 0.5;
            let mut bend_more = |step: u32| {
                player.settings.bend.damage = f64::from(step) / 100.0;
                player.settings.bend.variation = step / 6;
                player.synth.set_output(step == 3, TOP_TONE_HZ);
                player.settings.pace.note = 69.0 - f64::from(step);
                player.run(101)
            };
            (0..20).map(&mut bend_more).collect::<Vec<_>>()
        };
        assert!(render(256) == render(7));
    }
}

#[test]
fn a_beat_is_a_power_of_two_of_counts_at_any_tempo_and_position() {
    let network = usual_network();
    for (tempo_bpm, position_beats) in [(120.0, 0.0), (75.0, 32.0), (200.0, -2.0)] {
        let mut player = Player::new(&network, 48_000.0, 7040.0, true);
        player.settings.pace.tune = Tune::Tempo;
        player.song = Song { tempo_bpm, position_beats, playing: true, ..Song::default() };
        for (frame, sample) in (0..).zip(player.play(5000)) {
            let count = position_beats as i64 * 4096 + frame * 4096 * tempo_bpm as i64 / 2_880_000;
            assert_eq!(sample, plain_sample(&network, &player.paint, count as u64));
        }
    }
}

#[test]
fn spread_parts_the_channels_and_keeps_their_sum() {
    let render = |spread| {
        let mut player = Player::new(&usual_network(), 48_000.0, 7040.0, false);
        player.settings.spread = spread;
        player.run(4000)
    };
    let ([mono, same], [left, right]) = (render(0.0), render(1.0));
    assert_eq!(mono, same);
    let side: Vec<_> = left.iter().zip(&right).map(|(left, right)| (left - right) / 2.0).collect();
    assert!(deviation(&side) > 0.3 * deviation(&mono));
    assert!((0..4000).all(|at| (left[at] + right[at] - 2.0 * mono[at]).abs() < 1e-6));
}
