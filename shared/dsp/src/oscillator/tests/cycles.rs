//! Finding cycles, and playing them in tune.

use super::{RATE_HZ, Take, ensemble, largest_difference, live, plain, register};
use crate::math::hz_from_note;
use crate::oscillator::cycle_finder::MAX_CYCLE_STEPS;
use crate::oscillator::{CycleFinder, Fate, Feedback, Net, Recipe, VoiceSettings};
use crate::random::Random;
use crate::stream::BitDac;
use realfft::RealFftPlanner;
use std::f64::consts::TAU;

const FIRST_BIT: BitDac = BitDac { offset: 0, size: 1 };

fn maximal(feedback: Feedback, width: u32) -> Recipe {
    register(feedback, width, feedback.maximal_taps(width), 1)
}

fn tuned(recipe: Recipe, size: u32, pitch_hz: f64) -> VoiceSettings {
    VoiceSettings { in_tune: true, pitch_hz, ..live(recipe, 0, size, 1000.0) }
}

#[test]
fn cycles_are_found_up_to_the_limit() {
    let mut finder = CycleFinder::default();
    for width in 2..=32 {
        let carry_period = 2 * Feedback::Carry.maximal_taps(width) as usize - 2;
        for (feedback, period) in
            [(Feedback::Linear, (1 << width) - 1), (Feedback::Carry, carry_period)]
        {
            let fate = if period <= MAX_CYCLE_STEPS { Fate::Repeats(period) } else { Fate::RunsOn };
            assert_eq!(finder.study(maximal(feedback, width), FIRST_BIT), fate);
        }
    }
    let square = |delay| Recipe::Network { net: Net::Nand2, delays: [delay; 4] };
    assert_eq!(finder.study(square(2047), FIRST_BIT), Fate::Repeats(4096));
    assert_eq!(finder.study(square(2048), FIRST_BIT), Fate::RunsOn);
    assert_eq!(finder.study(square(192_000), FIRST_BIT), Fate::RunsOn);
}

#[test]
fn a_cycle_is_the_shortest_that_is_heard() {
    let (mut random, mut finder, mut found) = (Random::new(4, 0), CycleFinder::default(), 0);
    for case in 0..80 {
        let recipe = plain::recipe(case, &mut random);
        if let Fate::Repeats(steps) = finder.study(recipe, FIRST_BIT) {
            let from = 12_288usize.next_multiple_of(finder.states().len());
            let states = plain::states(from + 2 * MAX_CYCLE_STEPS, |_| recipe).split_off(from);
            let repeats =
                |&lag: &usize| states.iter().zip(&states[lag..]).all(|(a, b)| a % 2 == b % 2);
            assert_eq!((1..).find(repeats), Some(steps), "{recipe:?}");
            assert!(states.starts_with(finder.states()), "{recipe:?}");
            found += 1;
        }
    }
    assert!(found > 30, "{found}");
}

#[test]
fn a_network_has_the_cycle_of_its_plain_twin() {
    let (mut random, mut finder, mut longest) = (Random::new(9, 0), CycleFinder::default(), 0);
    for seed in 0..40 {
        let net = Net::Random { nodes: 2 + random.below(15) as u32, seed };
        let delays = [0; 4].map(|_| random.below(1 << (seed % 6)) as u32);
        let recipe = Recipe::Network { net, delays };
        let fate = finder.study(recipe, BitDac { offset: 0, size: 16 });
        let states = plain::states(5 * MAX_CYCLE_STEPS, |_| recipe);
        let late = &states[3 * MAX_CYCLE_STEPS..];
        let period =
            (1..=MAX_CYCLE_STEPS).find(|&it| late.iter().zip(&late[it..]).all(|(a, b)| a == b));
        assert_eq!(fate, period.map_or(Fate::RunsOn, Fate::Repeats), "{recipe:?}");
        assert_eq!(finder.opening(), &states[..finder.opening().len()]);
        longest = longest.max(period.unwrap_or(0));
    }
    assert!(longest > 128);
}

#[test]
fn silence_has_a_reason() {
    let mut finder = CycleFinder::default();
    let automaton = |rule, cells| Recipe::Automaton { rule, cells, start: None, seed: 1 };
    assert_eq!(finder.study(automaton(0, 20), FIRST_BIT), Fate::Dies);
    assert_eq!(finder.study(automaton(110, 5), FIRST_BIT), Fate::Dies);
    assert_eq!(finder.study(automaton(90, 16), FIRST_BIT), Fate::Dies);
    assert_eq!(finder.study(register(Feedback::Linear, 4, 0b1011, 15), FIRST_BIT), Fate::Dies);
    for width in [8, 32] {
        let beyond = BitDac { offset: width, size: 4 };
        assert_eq!(finder.study(maximal(Feedback::Linear, width), beyond), Fate::Unheard);
    }
}

#[test]
fn no_seed_kills_a_maximal_register_a_random_network_or_a_drawn_row() {
    let (mut random, mut finder) = (Random::new(5, 0), CycleFinder::default());
    for seed in 0..300 {
        let width = 2 + seed % 7;
        let net = Net::Random { nodes: 2 + seed % 15, seed };
        for recipe in [
            register(Feedback::Linear, width, Feedback::Linear.maximal_taps(width), seed),
            register(Feedback::Carry, width, Feedback::Carry.maximal_taps(width), seed),
            Recipe::Network { net, delays: [0; 4].map(|_| random.below(40) as u32) },
            Recipe::Automaton {
                rule: [30, 110, 45, 54][seed as usize % 4],
                cells: 7 + seed % 9,
                start: None,
                seed,
            },
        ] {
            let fate =
                finder.study(recipe, BitDac { offset: 0, size: 1 + 3 * (seed % 4 == 3) as u32 });
            assert!(matches!(fate, Fate::Repeats(_) | Fate::RunsOn), "{recipe:?}: {fate:?}");
        }
    }
}

/// The share of the power, in dB, that lies more than a few bins from every harmonic.
fn between_harmonics_db(samples: &[f32], pitch_hz: f64) -> f64 {
    let window =
        |index: usize| (0.5 - 0.5 * (TAU * index as f64 / samples.len() as f64).cos()).powi(4);
    let mut input: Vec<_> =
        samples.iter().enumerate().map(|(at, &x)| f64::from(x) * window(at)).collect();
    let fft = RealFftPlanner::new().plan_fft_forward(input.len());
    let mut bins = fft.make_output_vec();
    fft.process(&mut input, &mut bins).unwrap();
    let spacing = pitch_hz * samples.len() as f64 / RATE_HZ;
    let is_between = |bin: f64| (bin - (bin / spacing).round().max(1.0) * spacing).abs() > 8.0;
    let powers = || bins.iter().enumerate().map(|(bin, value)| (bin as f64, value.norm_sqr()));
    let between: f64 = powers().filter(|&(bin, _)| is_between(bin)).map(|(_, power)| power).sum();
    10.0 * (between / powers().map(|(_, power)| power).sum::<f64>()).log10()
}

/// A cent off would move the upper harmonics of any of these notes out of their bins.
#[test]
fn notes_are_harmonics_of_their_pitch_and_nothing_else() {
    let mut worst_db = f64::MIN;
    for (recipe, size) in [
        (maximal(Feedback::Linear, 2), 1),
        (maximal(Feedback::Linear, 7), 4),
        (maximal(Feedback::Linear, 12), 1),
        (maximal(Feedback::Carry, 9), 9),
        (Recipe::Network { net: Net::Cross2, delays: [13, 2, 0, 0] }, 2),
        (Recipe::Automaton { rule: 30, cells: 11, start: Some(1), seed: 0 }, 6),
    ] {
        for note in (24..=108).step_by(12) {
            let pitch_hz = hz_from_note(note.into());
            let [heard, _] = Take::clean(200 + 32_768)
                .render(&mut ensemble(), |_| tuned(recipe, size, pitch_hz));
            let between_db = between_harmonics_db(&heard[200..], pitch_hz);
            assert!(between_db < -80.0, "{recipe:?} at note {note}: {between_db} dB");
            assert!(between_harmonics_db(&heard[200..], pitch_hz * 1.0006) > -60.0 || note < 36);
            worst_db = worst_db.max(between_db);
        }
    }
    println!("at worst {worst_db:.1} dB");
}

#[test]
fn the_coarse_cycle_takes_over_in_step() {
    let recipe = maximal(Feedback::Linear, 12);
    let limit_hz = 12_288_000.0 / 4095.0;
    let render = |later_hz: f64| {
        let patch = |at| tuned(recipe, 6, if at < 960 { limit_hz - 1e-4 } else { later_hz });
        Take::clean(2000).render(&mut ensemble(), patch)[0].clone()
    };
    let (fine, coarse) = (render(limit_hz - 1e-4), render(limit_hz + 1e-4));
    let peak = fine.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    let (at_the_change, afterwards) =
        (largest_difference(&fine, &coarse), largest_difference(&fine[1100..], &coarse[1100..]));
    assert!(at_the_change < 0.03 * peak, "{at_the_change} of {peak}");
    assert!(afterwards > 0.0 && afterwards < 0.003 * peak, "{afterwards} of {peak}");
}

#[test]
fn a_change_of_cycle_is_a_crossfade_in_phase() {
    let patch = |width| tuned(maximal(Feedback::Linear, width), 3, 217.0);
    let render = |patch: &dyn Fn(usize) -> VoiceSettings| {
        Take::clean(3000).render(&mut ensemble(), patch)[0].clone()
    };
    let (from, to) = (render(&|_| patch(4)), render(&|_| patch(6)));
    let changed = render(&|at| patch(if at < 960 { 4 } else { 6 }));
    let share = |at: usize| ((at as f32 - 959.5) / 960.0).clamp(0.0, 1.0);
    let blend: Vec<_> = (0..3000).map(|at| from[at] + (to[at] - from[at]) * share(at)).collect();
    assert!(largest_difference(&changed, &blend) < 1e-3);
}

#[test]
#[cfg(debug_assertions)]
fn a_study_that_panics_is_not_remembered_as_done() {
    use crate::stream::BitDac;
    let (mut finder, recipe) = (CycleFinder::default(), maximal(Feedback::Linear, 5));
    let mut study = |offset| {
        let study = || finder.study(recipe, BitDac { offset, size: 1 });
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(study)).ok()
    };
    // A window beyond the word overflows a shift.
    let fates = [0, 64, 64, 0].map(&mut study);
    assert_eq!(fates, [Some(Fate::Repeats(31)), None, None, Some(Fate::Repeats(31))]);
}
