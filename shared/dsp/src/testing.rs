//! What the tests of several modules share.

use crate::stream::Span;
use proptest::test_runner::{Config, RngSeed};

/// The vectors, which come from the authors' own programs and from CellPyLib.
pub const REFERENCE: &str = include_str!("../reference.json");

/// Property tests try the same cases on every run.
pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn largest_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    assert!(a.iter().chain(b).all(|sample| sample.is_finite()));
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

/// What holds for one span of [`spans_with_a_move`].
pub struct SpanPlan {
    pub frame: u64,
    /// Whether the instrument restarts, and a note with it.
    pub is_first: bool,
    /// Whether the note has an output of its own.
    pub is_own: bool,
    pub raw: bool,
    pub tone_hz: f64,
}

/// Two notes of 100 spans of 32 frames, during which the tone comes in and the output turns raw and
/// back. `render` writes the shared channels and the note's own, and the result is their sum.
pub fn spans_with_a_move(
    own_from: usize,
    mut render: impl FnMut(SpanPlan, &mut [[f32; 32]; 2], &mut [[f32; 32]; 2]),
) -> Vec<f32> {
    let span = |index: usize| {
        let (age, mut shared, mut own) = (index % 100, [[0.0; _]; _], [[0.0; _]; _]);
        let plan = SpanPlan {
            frame: 32 * index as u64,
            is_first: age == 0,
            is_own: age >= own_from,
            raw: (40..60).contains(&age),
            tone_hz: if age < 20 { 20_000.0 } else { 3000.0 + age as f64 },
        };
        render(plan, &mut shared, &mut own);
        shared.into_iter().flatten().zip(own.into_iter().flatten()).map(|(a, b)| a + b)
    };
    (0..200).flat_map(span).collect()
}

/// What a converter needs of a span: the value before its positions, and one for each.
pub fn listed(span: &Span, value_at: impl Fn(u64) -> f32) -> Vec<f32> {
    let positions = span.positions();
    (positions.start..=positions.end).map(|next| value_at(next.wrapping_sub(1))).collect()
}
