//! A new engine that is given a kept phrase sounds like the old one that never let go of it.

use super::{Medium, Origin, Phrase};
use crate::granulator::{self, Grains, Granulator, Texts};
use crate::random::Random;
use crate::song::Song;
use crate::{Frames, crusher};

const RATE_HZ: f64 = 8000.0;
const SPAN_FRAMES: usize = 8;

/// Feeds noise for some seconds, and returns the output.
fn play(seconds: f64, mut render: impl FnMut(&[Frames], &mut [Frames])) -> Vec<f32> {
    let mut random = Random::new(1, 0);
    let span = |_| {
        let (mut input, mut output) = ([[0.0; _]; 2], [[0.0; _]; 2]);
        for side in &mut input {
            side[..SPAN_FRAMES].fill_with(|| random.between(-0.3, 0.3) as f32);
        }
        render(&input, &mut output);
        output.into_iter().flat_map(|side| side.into_iter().take(SPAN_FRAMES))
    };
    (0..(seconds * RATE_HZ) as usize / SPAN_FRAMES).flat_map(span).collect()
}

#[test]
fn a_loop_of_any_length_is_the_one_that_was_recorded() {
    // Less than the line can hold, and more.
    for recorded_s in [0.333, 4.5] {
        let mut settings = crusher::Settings {
            clock_hz: 100_003.0,
            delay_s: 0.1,
            drive: 1.0,
            order: 2,
            tone_hz: 20_000.0,
            ..Default::default()
        };
        let room = Phrase::room(Medium::Bits, RATE_HZ);
        let hear = |crusher: &mut crusher::Crusher, seconds, room| {
            play(seconds, |input, output| {
                crusher.render_keeping(input, input, output, SPAN_FRAMES, room)
            })
        };
        let [mut old, mut new] = [(); 2].map(|()| crusher::Crusher::new(RATE_HZ, 2));
        old.restart(&settings, false);
        hear(&mut old, recorded_s, Some(&room));
        settings.hold = true;
        old.set(&settings);
        hear(&mut old, 0.05, Some(&room));
        assert_eq!(room.origin(), Origin::Caught);
        for delay_s in [0.1, 0.001, 4.0] {
            settings.delay_s = delay_s;
            old.restart(&settings, true);
            new.restart_holding(&settings, &room);
            let sound = hear(&mut old, 4.5, None);
            assert!(sound.iter().any(|sample| sample.abs() > 0.1));
            assert!(sound == hear(&mut new, 4.5, None), "{delay_s} s of {recorded_s} s");
        }
    }
}

#[test]
fn grains_of_any_reach_read_what_was_frozen() {
    for recorded_s in [0.333, 9.0] {
        let (mut settings, texts) = (granulator::Settings::PAPER, Texts::default());
        let room = Phrase::room(Medium::Samples, RATE_HZ);
        let hear = |granulator: &mut Granulator, seconds| {
            play(seconds, |input, output| {
                granulator.render(&Song::default(), input, output, SPAN_FRAMES, None)
            })
        };
        let [mut old, mut new] = [(); 2].map(|()| Granulator::new(RATE_HZ, 2, 2));
        old.restart(&settings, &texts, false);
        hear(&mut old, recorded_s);
        let furthest = Grains {
            scatter_s: 2.0,
            pitch_semitones: 24.0,
            reverse: 0.5,
            freeze: true,
            size_s: 0.5,
            density: 8.0,
        };
        settings.grains = Grains { freeze: true, ..Grains::UNMOVED };
        old.set(&settings, &texts);
        old.keep_frozen(&room);
        for grains in [settings.grains, furthest] {
            settings.grains = grains;
            old.restart(&settings, &texts, true);
            new.restart_holding(&settings, &texts, &room);
            let sound = hear(&mut old, 10.0);
            assert!(sound.iter().any(|sample| sample.abs() > 1e-3));
            assert!(sound == hear(&mut new, 10.0), "{grains:?} on {recorded_s} s");
        }
    }
}
