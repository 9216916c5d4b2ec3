//! The limiter leaves music alone and lets nothing past.

use crate::guard::Limiter;
use crate::random::Random;

fn limited(input: &[f32]) -> Vec<f32> {
    let mut limiter = Limiter::new(48_000.0);
    let run = |&block: &[f32; 32]| {
        let mut channels = [block];
        limiter.run(&mut channels, 32);
        channels[0]
    };
    input.as_chunks().0.iter().flat_map(run).collect()
}

fn sine(peak: f32) -> Vec<f32> {
    (0..48_000).map(|frame| peak * (frame as f32 * 0.05).sin()).collect()
}

#[test]
fn nothing_is_touched_up_to_minus_one_decibel_nor_held_below_it() {
    let minus_one_db = 10f32.powf(-0.05);
    assert_eq!(limited(&sine(minus_one_db)), sine(minus_one_db));
    for peak in [0.95, 2.0, 100.0] {
        let highest = limited(&sine(peak))[40_000..].iter().fold(0f32, |most, it| most.max(*it));
        assert!((minus_one_db..=1.0).contains(&highest), "{peak} becomes {highest}");
    }
}

#[test]
fn nothing_passes_full_scale_and_the_gain_comes_back() {
    let mut random = Random::new(7, 0);
    let spikes: Vec<f32> =
        (0..32_000).map(|_| (500.0 * random.between(-1.0, 1.0).powi(99)) as f32).collect();
    let output = limited(&[spikes, sine(0.5)].concat());
    assert!(output.iter().all(|sample| sample.abs() <= 1.0));
    assert_eq!(output[32_000 + 24_000..], sine(0.5)[24_000..]);
}
