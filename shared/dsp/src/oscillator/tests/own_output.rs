//! A voice that is rendered by itself, against the same voice in the shared output.

use super::*;
use crate::testing::spans_with_a_move;

/// Two notes in one slot, while the tone, the output and the stereo change. Each note has its own
/// output from `own_from` spans after its start. Another slot may sound the shared way all along.
fn render(in_tune: bool, own_from: usize, has_company: bool) -> Vec<f32> {
    let recipe = register(Feedback::Linear, 7, Feedback::Linear.maximal_taps(7), 1);
    let patch = VoiceSettings { in_tune, ..live(recipe, 0, 3, 9000.0) };
    let mut ensemble = Ensemble::new(RATE_HZ, 2);
    spans_with_a_move(own_from, |plan, [left, right], [own_left, own_right]| {
        if plan.is_first {
            ensemble.clear();
            (0..2).for_each(|slot| ensemble.start(slot));
        }
        ensemble.set_tone(plan.tone_hz);
        ensemble.begin(true, plan.raw, if plan.frame < 160 { 0.0 } else { 0.6 });
        if has_company {
            ensemble.play(0, &live(recipe, 1, 1, 5000.0), &[0.5; 32]);
        }
        if plan.is_own {
            ensemble.render_voice(1, &patch, own_left, own_right);
        } else {
            ensemble.play(1, &patch, &[1.0; 32]);
        }
        ensemble.finish(left, right);
    })
}

#[test]
fn a_lone_voice_gives_the_same_samples_either_way() {
    for in_tune in [false, true] {
        let shared = render(in_tune, usize::MAX, false);
        assert!(shared.iter().any(|sample| sample.abs() > 0.1));
        assert!(shared == render(in_tune, 0, false), "in tune: {in_tune}");
    }
}

#[test]
fn a_voice_moves_to_its_own_output_without_a_seam_even_amid_a_fade() {
    for (in_tune, has_company) in [(false, false), (true, true)] {
        let shared = render(in_tune, usize::MAX, has_company);
        for own_from in [0, 7, 22, 45, 65] {
            let difference = largest_difference(&shared, &render(in_tune, own_from, has_company));
            assert!(difference < 1e-6, "{difference} from span {own_from}");
        }
    }
}
