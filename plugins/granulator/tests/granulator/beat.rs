//! Synced generations, as they are heard.

use crate::plugin;
use bitloam_host::{ChannelLayout, Job, Transport};

/// One band that passes everything and flips in each generation turns a constant into its gain.
const BLINKER: [(&str, &str); 9] = [
    ("rule", "51"),
    ("start", "1"),
    ("spacing", "custom"),
    ("bands", "1000:100"),
    ("floor", "100%"),
    ("normalise", "paper"),
    ("output", "raw"),
    ("revive", "off"),
    ("sync", "1/8"),
];

fn turns(output: &[f32]) -> Vec<usize> {
    let leaves_rest = |&at: &usize| output[at - 1] % 0.5 == 0.0 && output[at] % 0.5 != 0.0;
    (1..output.len()).filter(leaves_rest).collect()
}

#[test]
fn bars_turn_on_the_hosts_bar_lines() {
    let settings = [&BLINKER[..], &[("sync", "1 bar"), ("ramp", "5%")]].concat();
    let turns_s = |job: Job, blocks: &[usize]| {
        let job = job.input(vec![vec![0.5; 64_000]]).blocks(blocks);
        let output =
            job.render(&mut plugin(8e3, ChannelLayout::MONO, &settings)).unwrap().remove(0);
        turns(&output).into_iter().map(|frame| frame as f64 / 8e3).collect::<Vec<_>>()
    };
    let song =
        |signature, position_beats| Transport { signature, position_beats, ..Transport::PLAYING };
    for blocks in [&[512][..], &[1, 0, 33, 1_115]] {
        let job = Job::frames(60_000)
            .transport(16_000, song((2, 4), 4.0))
            .transport(24_000, song((4, 4), 6.0));
        assert_eq!(turns_s(job, blocks), [2.0, 3.0, 5.0, 7.0]);
        let with_a_pickup = Job::frames(60_000).bar_lines(&[0.0, 1.0]);
        assert_eq!(turns_s(with_a_pickup, blocks), [0.5, 2.5, 4.5, 6.5]);
    }
}

#[test]
fn generations_land_on_the_beat_through_a_tempo_change_and_loop_jumps() {
    let song =
        |tempo_bpm, position_beats| Transport { tempo_bpm, position_beats, ..Transport::PLAYING };
    for blocks in [&[512][..], &[1, 0, 33, 1_115]] {
        let job = Job::frames(130_000).input(vec![vec![0.5; 130_000]]).blocks(blocks);
        let job = job
            .transport(0, song(120.0, 3.25))
            .transport(24_000, song(90.0, 4.25))
            .transport(64_000, song(90.0, 0.0))
            .transport(90_001, song(150.0, 16.125));
        let output =
            job.render(&mut plugin(48e3, ChannelLayout::MONO, &BLINKER)).unwrap().remove(0);
        let on_the_beat =
            [6_000, 18_000, 32_000, 48_000, 64_000, 80_000, 97_201, 106_801, 116_401, 126_001];
        assert_eq!(turns(&output), on_the_beat);
    }
}
