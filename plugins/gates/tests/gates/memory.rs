//! Networks with memory, in a CLAP host.

use super::playing::{RATE_HZ, play, plugin};
use super::{subject, tangled};
use bitloam_dsp::gates::Simulator;
use bitloam_host::{Job, Transport};

/// Counts 1, 2, 0 over and over, whatever the counter does.
const BY_THREE: &str = r#"[[["not_or",{"was":1},{"was":2}],["a",{"was":1},0]]]"#;

fn numbers(raw: &[f32]) -> Vec<usize> {
    raw.iter().map(|sample| ((sample + 0.25) * 6.0).round() as usize).collect()
}

#[test]
fn the_usual_shape_full_of_loops_misses_no_count_at_48_khz_in_any_blocks() {
    for (seed, blocks) in (1..).zip([&[1][..], &[7], &[512], &[8192], &[3, 0, 100, 64]]) {
        let network = tangled(seed);
        let settings = [("network", &*network.to_string()), ("clock", "48000"), ("output", "raw")];
        let heard = play(&settings, Job::frames(9000).hold(&[69]).blocks(blocks));
        let heard: Vec<_> = heard.iter().map(|it| ((it + 0.25) * 510.0).round() as u32).collect();
        assert!(heard.iter().any(|&sample| sample != heard[0]), "seed {seed} is silent");
        assert!(heard == Simulator::new(&network).samples(9000), "blocks of {blocks:?}");
    }
}

#[test]
fn a_finger_stops_a_loop_at_its_own_sample_and_it_goes_on_from_there() {
    let settings =
        [("network", BY_THREE), ("clock", "48000"), ("output", "raw"), ("touch_size", "100%")];
    let counting = |counts: usize| [1, 2, 0].into_iter().cycle().take(counts);
    let expected: Vec<_> = counting(1000).chain([0; 501]).chain(counting(499)).collect();
    for block in [1, 7, 8192] {
        let mut plugin = plugin(RATE_HZ, &settings);
        let events = [("zero", 1000), ("off", 1501)]
            .map(|(word, frame)| plugin.change("touch", word).unwrap().at(frame));
        let job = Job::frames(2000).hold(&[69]).events(events).blocks(&[block]);
        assert_eq!(numbers(&job.render(&mut plugin).unwrap()[0]), expected, "blocks of {block}");
    }
}

#[test]
fn each_pass_of_a_loop_in_the_song_starts_a_sequence_afresh() {
    let presets = subject().presets();
    let preset = presets.iter().find(|it| it.name == "Five-Step Sequencer").unwrap();
    let network = preset.patch.text(bitloam_gates::info().text_field("network").unwrap());
    let settings = [
        ("network", network),
        ("clock", "24000"),
        ("output", "raw"),
        ("rhythm", "tempo"),
        ("step", "1/32"),
    ];
    // Three sixteenths, so the ring of five is in mid-turn.
    let pass = 3 * RATE_HZ / 8;
    let job = Job::frames(2 * pass).hold(&[69]).transport(0, Transport::PLAYING);
    let heard = numbers(&play(&settings, job.transport(pass as u64, Transport::PLAYING)));
    assert!(heard[..pass] == heard[pass..]);
    // The first three steps divide the clock by 60, 40 and 30.
    let periods = heard[..pass].chunks(pass / 3).map(|step| {
        let rises: Vec<_> =
            (100..step.len()).filter(|&at| step[at - 1] == 0 && step[at] > 0).collect();
        (rises[1] - rises[0]) / 2
    });
    assert_eq!(periods.collect::<Vec<_>>(), [60, 40, 30]);
}
