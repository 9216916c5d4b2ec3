//! The network as a host plays it.

use crate::subject;
use bitloam_contract::measure::{level_db, peak, sharpest_corner, sine};
use bitloam_contract::{RATE_HZ, frames, run};
use bitloam_host::{Job, Tail, Transport};

const ONE_ECHO: [(&str, &str); 5] = [
    ("mix", "100 %"),
    ("feedback", "0 %"),
    ("adaptation", "0 %"),
    ("sequence", "square"),
    ("overrides", "all: process=plain setting=100 colour=0 damping=0 term=1 octave=0"),
];

/// Where the echo of an impulse at frame 100 peaks, counted from there.
fn echo_frames(change: (&str, &str), rate_hz: f64, tempo_bpm: f64) -> usize {
    let subject = subject();
    let patch = subject.patch(&[&ONE_ECHO[..], &[change]].concat());
    let mut impulse = vec![0.0; 101];
    impulse[100] = 0.1;
    let song = Transport { tempo_bpm, ..Transport::PLAYING };
    let job = Job::frames(rate_hz as usize / 2).input(vec![impulse]).transport(0, song);
    let output = run(&mut subject.load(&patch, subject.setup(rate_hz)), job).remove(0);
    (0..output.len()).max_by(|&a, &b| output[a].total_cmp(&output[b])).unwrap() - 100
}

#[test]
fn with_the_reported_latency_removed_an_echo_lands_on_its_own_sample() {
    for rate_hz in [8_000.0, 44_100.0, 48_000.0, 192_000.0] {
        assert_eq!(echo_frames(("size", "100 ms"), rate_hz, 120.0), rate_hz as usize / 10);
    }
}

#[test]
fn a_synced_size_follows_the_tempo() {
    assert_eq!(echo_frames(("sync", "1/8"), RATE_HZ, 120.0), frames(0.25));
    assert_eq!(echo_frames(("sync", "1/8"), RATE_HZ, 100.0), frames(0.3));
}

#[test]
fn excite_sounds_unprompted_for_ever_and_ends_when_it_is_turned_off() {
    let subject = subject();
    let mut plugin = subject.with(&[("excite", "on"), ("mix", "100 %"), ("feedback", "20 %")]);
    assert!(level_db(&run(&mut plugin, Job::frames(frames(2.0)))[0]) > -40.0);
    assert_eq!(plugin.processor().unwrap().tail(), Tail::Endless);
    run(&mut plugin, Job::frames(64).events([subject.change("excite", "off").at(0)]));
    let Tail::Frames(tail) = plugin.processor().unwrap().tail() else { panic!("no end") };
    let rest = run(&mut plugin, Job::frames(tail as usize + 1000).keep_latency());
    assert_eq!(peak(&rest[0][tail as usize..]), 0.0);
}

#[test]
fn an_excited_network_plays_the_same_piece_at_any_rate() {
    let subject = subject();
    let patch = subject.patch(&[("excite", "on"), ("seed", "9"), ("feedback", "150 %")]);
    let [slow, fast] = [44_100.0, 96_000.0].map(|rate_hz| {
        let job = Job::frames(6 * rate_hz as usize);
        let output = run(&mut subject.load(&patch, subject.setup(rate_hz)), job);
        output[0].chunks(rate_hz as usize / 10).map(level_db).collect::<Vec<_>>()
    });
    assert!(slow.iter().zip(fast).all(|(slow, fast)| (slow - fast).abs() < 0.1));
}

/// The host's allocation checks are on throughout.
#[test]
fn a_seed_that_changes_every_few_frames_neither_clicks_nor_stops_the_sound() {
    let subject = subject();
    let patch = subject.patch(&[subject.steady, &[("agents", "16")]].concat());
    let changes =
        (0..500).map(|seed| subject.change("seed", &seed.to_string()).at(9_600 + 77 * seed));
    let job = Job::frames(frames(1.0)).input(vec![sine(220.0, 0.1, RATE_HZ, frames(1.1))]);
    let output = &subject.render(&patch, job.events(changes))[0][frames(0.15)..];
    assert!(sharpest_corner(output) < 0.01 * peak(output), "{}", sharpest_corner(output));
    assert!(output.chunks(frames(0.05)).all(|part| level_db(part) > -60.0));
}

#[test]
fn bad_overrides_are_refused_by_name() {
    let error = subject().patch(&[]).set_all([("overrides", "2: process=flute")]).unwrap_err();
    assert!(error.to_string().contains("overrides") && error.to_string().contains("flute"));
}

#[test]
fn synced_bursts_keep_to_the_song_from_wherever_it_starts() {
    const SIXTEENTH_S: f64 = 0.125;
    let subject = subject();
    let alone = [("excite", "on"), ("sync", "1/4"), ("agents", "16"), ("seed", "2128")];
    let patch = subject.patch(&[&ONE_ECHO[..], &alone].concat());
    for start_s in [0.0, 3.04, 3.09] {
        let job = Job::frames(frames(6.0)).transport(0, Transport::PLAYING.after(start_s));
        let output = subject.render(&patch, job).remove(0);
        // The energy in each fifth of a sixteenth.
        let mut energies = [0.0; 5];
        for (frame, sample) in output.iter().enumerate() {
            let phase = ((start_s + frame as f64 / RATE_HZ) / SIXTEENTH_S).fract();
            energies[(5.0 * phase) as usize] += sample * sample;
        }
        assert!(energies[0] > 0.7 * energies.iter().sum::<f32>(), "{start_s}: {energies:?}");
    }
}
