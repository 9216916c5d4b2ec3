//! The grains.

use super::player::{Player, RATE_HZ, level_db, noise, peak, roughest, sine};
use crate::granulator::Grains;
use crate::song::Period;

/// With the floor at 1 the filters pass everything, which leaves the grains alone to be seen.
pub fn cloud(grains: Grains) -> Player {
    let mut player = Player::one_band(RATE_HZ, "1000:100", 1.0);
    player.settings.grains = grains;
    player.restart(false);
    player
}

fn zero_crossing_hz(samples: &[f32]) -> f64 {
    let rises = samples.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
    rises as f64 * RATE_HZ / samples.len() as f64
}

#[test]
fn unmoved_grains_rejoin_exactly() {
    let input = noise(5_000);
    for (size_s, density) in [(0.001, 1.0), (0.5, 8.0), (0.03, 2.7)] {
        assert_eq!(cloud(Grains { size_s, density, ..Grains::UNMOVED }).run(&input), input);
    }
}

#[test]
fn pitch_transposes_and_does_not_alias() {
    for pitch_semitones in [-24.0, -5.0, 7.0, 24.0] {
        let grains = Grains { pitch_semitones, size_s: 0.25, density: 1.0, ..Grains::UNMOVED };
        let output = cloud(grains).run(&sine(2_000.0, RATE_HZ, 72_000));
        let semitones = 12.0 * (zero_crossing_hz(&output[48_000..]) / 2_000.0).log2();
        assert!((semitones - pitch_semitones).abs() < 0.1, "{semitones}");
    }
    let high = sine(15_000.0, RATE_HZ, 24_000);
    let output = cloud(Grains { pitch_semitones: 12.0, ..Grains::UNMOVED }).run(&high);
    assert!(level_db(&output[12_000..]) - level_db(&high) < -65.0);
}

#[test]
fn a_reversed_grain_mirrors_the_time_before_its_start() {
    let mut input = vec![0.0; 9_600];
    (input[2_000], input[2_010]) = (1.0, 0.5);
    let grains = Grains { reverse: 1.0, size_s: 0.1, density: 1.0, ..Grains::UNMOVED };
    let output = cloud(grains).run(&input);
    let heard: Vec<_> = (0..output.len()).filter(|&frame| output[frame] != 0.0).collect();
    assert_eq!(heard, [7_590, 7_600]);
    assert!(output[7_600] > 1.9 * output[7_590]);
}

#[test]
fn scatter_reaches_as_far_back_as_it_says_and_keeps_the_level() {
    let input = noise(96_000);
    for density in [2.0, 8.0] {
        let mut player = cloud(Grains { scatter_s: 0.5, size_s: 0.02, density, ..Grains::UNMOVED });
        assert!((level_db(&player.run(&input)[24_000..]) - level_db(&input)).abs() < 0.5);
        let tail = player.run(&[0.0; 30_000]);
        assert!(peak(&tail[18_000..]) > 0.0 && peak(&tail[24_001..]) == 0.0);
    }
}

#[test]
fn a_freeze_outlasts_the_tape_and_a_transport_start_but_not_a_reset() {
    let mut player = cloud(Grains { scatter_s: 0.1, ..Grains::UNMOVED });
    player.run(&sine(3_000.0, RATE_HZ, 24_000));
    player.settings.grains.freeze = true;
    let held = player.run(&sine(100.0, RATE_HZ, 300_000));
    assert!((zero_crossing_hz(&held[280_000..]) - 3_000.0).abs() < 30.0);
    player.restart(true);
    assert!(level_db(&player.run(&[0.0; 24_000])) > -18.0);
    player.restart(false);
    assert_eq!(peak(&player.run(&[0.0; 24_000])), 0.0);
}

#[test]
fn a_freeze_with_nothing_to_hold_takes_the_first_sound() {
    let mut player = cloud(Grains { freeze: true, scatter_s: 0.1, ..Grains::UNMOVED });
    player.run(&[0.0; 30_000]);
    player.run(&sine(3_000.0, RATE_HZ, 12_000));
    assert!(level_db(&player.run(&[0.0; 96_000])[72_000..]) > -18.0);
}

/// Runs through changes of every kind, each on a frame of its own.
fn eventful(player: &mut Player, input: &[f32]) -> Vec<f32> {
    let changes: [fn(&mut Grains); 8] = [
        |_| {},
        |grains| grains.pitch_semitones = 5.0,
        |grains| grains.freeze = true,
        |grains| (grains.scatter_s, grains.reverse) = (0.7, 0.5),
        |grains| grains.freeze = false,
        |grains| (grains.size_s, grains.density) = (0.02, 3.5),
        |grains| *grains = Grains::UNMOVED,
        |grains| grains.freeze = true,
    ];
    let parts = changes.into_iter().zip(input.chunks(input.len() / 8));
    let run = |(change, input): (fn(&mut Grains), _)| {
        change(&mut player.settings.grains);
        player.run(input)
    };
    parts.flat_map(run).collect()
}

#[test]
fn changes_of_grain_do_not_click() {
    let input = sine(110.0, RATE_HZ, 8 * 20_011);
    let output = eventful(&mut cloud(Grains::UNMOVED), &input);
    let roughness = roughest(&output[100..]) / roughest(&input);
    assert!(roughness < 40.0, "{roughness} times as rough as the sine");
}

#[test]
fn the_cutting_of_spans_changes_nothing() {
    // A hum gives transposed grains something to align on, and the noise comes in strikes.
    let mut input = sine(330.0, RATE_HZ, 8 * 3_001);
    let bursts = noise(input.len()).into_iter().enumerate().filter(|(at, _)| at % 5_300 < 200);
    bursts.for_each(|(at, hiss)| input[at] += hiss * at as f32 / 5_000.0);
    assert_cutting_changes_nothing(input);
    assert_cutting_changes_nothing(noise(8 * 3_001));
}

fn assert_cutting_changes_nothing(mut input: Vec<f32>) {
    input[..77].fill(0.0);
    input[9_000..15_000].fill(0.0);
    let render = |span: usize| {
        let mut player = Player::loud(2);
        (player.span, player.settings.spread, player.settings.floor) = (span, 0.7, 0.01);
        (player.settings.period, player.settings.layout.cells) = (Period::Seconds(0.0071), 40);
        eventful(&mut player, &input)
    };
    let whole = render(32);
    assert!(peak(&whole) > 0.1);
    assert!([1, 7].into_iter().all(|span| render(span) == whole));
}
