//! A voice that is rendered by itself, against the same voice in the shared output.

use super::*;
use crate::testing::{SpanPlan, largest_difference, spans_with_a_move};

/// Two notes in one slot, while the tone and the output change. Each note has its own output from
/// `own_from` spans after its start. Another slot may sound the shared way all along.
fn render(clock_hz: f64, spread: f32, own_from: usize, has_company: bool) -> Vec<f32> {
    let network = Network::grown(16, &USUAL_WIDTHS, 3).unwrap();
    let Player { mut settings, song, .. } = Player::new(&network, 48_000.0, clock_hz, false);
    let (circuit, mut synth) = (Circuit { network, paint: Paint::default() }, Synth::new(48e3, 2));
    settings.spread = spread;
    spans_with_a_move(own_from, |plan, [left, right], [own_left, own_right]| {
        let SpanPlan { frame, is_first, is_own, raw, tone_hz } = plan;
        synth.set_output(raw, tone_hz);
        if is_first {
            synth.restart();
        }
        if is_own {
            synth.render_voice(1, &circuit, &settings, &song, frame, own_left, own_right);
        } else {
            synth.add_voice(1, &circuit, &settings, &[1.0; 32], &song, frame);
        }
        if has_company {
            let other = VoiceSettings { pace: Pace { note: 62.0, ..settings.pace }, ..settings };
            synth.add_voice(0, &circuit, &other, &[0.5; 32], &song, frame);
        }
        synth.finish(left, right);
    })
}

#[test]
fn a_lone_voice_gives_the_same_samples_either_way() {
    for (clock_hz, spread) in [(7040.0, 0.0), (7040.0, 0.7), (2_822_400.0, 0.7)] {
        let shared = render(clock_hz, spread, usize::MAX, false);
        assert!(deviation(&shared) > 1e-3);
        assert!(shared == render(clock_hz, spread, 0, false), "{clock_hz} Hz, spread {spread}");
    }
}

#[test]
fn a_voice_moves_to_its_own_output_without_a_seam_even_amid_a_fade() {
    for has_company in [false, true] {
        let shared = render(7040.0, 0.7, usize::MAX, has_company);
        for own_from in [0, 7, 22, 45, 65] {
            let moved = render(7040.0, 0.7, own_from, has_company);
            let difference = largest_difference(&shared, &moved);
            assert!(difference < 1e-6, "{difference} from span {own_from}");
        }
    }
}
