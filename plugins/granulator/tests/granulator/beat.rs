//! Synced generations, as they are heard.

use crate::plugin;
use bitloam_host::{Job, Layout, Transport};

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
        let output = job.render(&mut plugin(48e3, Layout::MONO, &BLINKER)).unwrap().remove(0);
        let leaves_rest = |&at: &usize| output[at - 1] % 0.5 == 0.0 && output[at] % 0.5 != 0.0;
        let turns: Vec<_> = (1..output.len()).filter(leaves_rest).collect();
        let on_the_beat =
            [6_000, 18_000, 32_000, 48_000, 64_000, 80_000, 97_201, 106_801, 116_401, 126_001];
        assert_eq!(turns, on_the_beat);
    }
}
