//! A split counter, against counts that are worked out in whole numbers.

use super::memory::{Twin, network_with_memory};
use super::*;
use crate::gates::RhythmSource;
use crate::song::Period;

/// Plays random networks, half of them with memory, and compares each frame with the count that
/// `high` gives for a position. At 8 kHz the notes have 2, 1 and 1/2 frames to a count.
fn compare(prepare: impl Fn(&mut Player, u32), high: impl Fn(u64, u64, u32) -> u64) {
    let mut random = Random::new(21, 0);
    for case in 0..90 {
        let network = match case % 2 {
            0 => Network::grown(4 + random.below(12), &[24, 16, 8], case as u64).unwrap(),
            _ => network_with_memory(&mut random),
        };
        let (octave, split) = (case % 3, 1 + random.below(11) as u32);
        let (mut player, mut twin) =
            (Player::new(&network, 8000.0, 4000.0, true), Twin::new(&network));
        player.settings.pace.note = 69.0 + 12.0 * octave as f64;
        player.longest_span = 1 + random.below(8);
        prepare(&mut player, split);
        let count = |own: u64| own % (1 << split) + (high(own, 4000 << octave, split) << split);
        let expected: Vec<_> = (0..3000).map(|own| twin.sample(&player, count(own))).collect();
        for (frame, sample) in player.play(1500).into_iter().enumerate() {
            assert_eq!(sample, expected[(frame << octave) / 2], "case {case}, frame {frame}");
        }
    }
}

#[test]
fn fixed_slow_bits_run_as_for_note_69() {
    compare(
        |player, split| player.rhythm = Rhythm::new(RhythmSource::Fixed, split, None),
        |own, rate_hz, split| (own * 4000 / rate_hz) >> split,
    );
}

#[test]
fn the_split_bit_turns_with_every_step_of_the_song() {
    // A 1/64 triplet at 150 bpm is 1/60 s, and the song starts 36 of them before zero.
    compare(
        |player, split| {
            player.rhythm =
                Rhythm::new(RhythmSource::Tempo, split, Some(Period::Beats(1.0 / 24.0)));
            player.song = Song { tempo_bpm: 150.0, position_beats: -1.5, ..Song::default() };
        },
        |own, rate_hz, _| (own * 60 / rate_hz).wrapping_sub(36),
    );
}

#[test]
fn without_a_step_a_beat_is_a_power_of_two_of_slow_counts() {
    compare(
        |player, split| player.rhythm = Rhythm::new(RhythmSource::Tempo, split, None),
        |own, rate_hz, split| (own * 2 * 2048 / rate_hz) >> split,
    );
}

#[test]
fn note_69_is_the_same_with_a_fixed_rhythm_as_with_its_own() {
    let network = Network::grown(20, &USUAL_WIDTHS, 3).unwrap();
    for (clock_hz, tune) in [(7040.0, Tune::Track), (7040.0, Tune::Tempo), (3e6, Tune::Fixed)] {
        let render = |source| {
            let mut player = Player::new(&network, 44_100.0, clock_hz, false);
            (player.settings.pace.tune, player.settings.pace.start) = (tune, 0.3);
            player.rhythm = Rhythm::new(source, 9, None);
            player.run(20_000)
        };
        assert!(render(RhythmSource::Key) == render(RhythmSource::Fixed), "{clock_hz} {tune:?}");
    }
}

#[test]
fn a_sweeping_note_keeps_the_rhythm_through_every_stride() {
    let network: Network = r#"[[["a",20,20]]]"#.parse().unwrap();
    let mut player = Player::new(&network, 48_000.0, 12_288_000.0, true);
    player.rhythm = Rhythm::new(RhythmSource::Fixed, 12, None);
    let sweep = |step: u32| {
        player.settings.pace.note = 40.0 + f64::from(step) / 3.0;
        player.run(100)[0].clone()
    };
    let heard: Vec<_> = (0..200).flat_map(sweep).collect();
    let heard = &heard[player.synth.latency_frames()..];
    let turns: Vec<_> = (1..heard.len()).filter(|&at| heard[at] != heard[at - 1]).collect();
    assert_eq!(turns.len(), 4);
    assert!((1..).zip(&turns).all(|(turn, at)| at.abs_diff(4096 * turn) <= 1), "{turns:?}");
}

#[test]
fn cutting_the_spans_changes_nothing_while_the_rhythm_changes() {
    let mut random = Random::new(22, 0);
    let networks =
        [Network::grown(16, &USUAL_WIDTHS, 3).unwrap(), network_with_memory(&mut random)];
    for case in 0..12 {
        let render = |longest_span| {
            let clock_hz = [300.0, 7040.0, 9e6][case % 3];
            let mut player = Player::new(&networks[case % 2], 44_100.0, clock_hz, false);
            player.settings.pace.tune = [Tune::Track, Tune::Tempo][case / 6];
            player.longest_span = longest_span;
            let change = |step: usize| {
                let source = [RhythmSource::Tempo, RhythmSource::Fixed, RhythmSource::Key];
                let period = (!step.is_multiple_of(4)).then_some(Period::Beats(0.003));
                player.rhythm = Rhythm::new(source[step / 5 % 3], 1 + step as u32 / 2, period);
                player.settings.pace.note = 60.0 + (step / 3) as f64 * 2.3;
                player.run(101)
            };
            (0..25).map(change).collect::<Vec<_>>()
        };
        assert!(render(256) == render(3), "case {case}");
    }
}
