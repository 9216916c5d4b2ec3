//! The bar lines that a plugin is told of.

use bitloam_host::{ChannelLayout, Job, Plugin, Transport};

const BEAT_FRAMES: usize = 24_000;
const START: &str = "1";
const NUMBER: &str = "2";

/// Each value that the probe shows, with the frame at which it first does.
fn shown(mut plugin: Plugin, show: &str, job: Job) -> Vec<(usize, f32)> {
    plugin.set("show", show).unwrap();
    let mut values: Vec<_> =
        job.render(&mut plugin).unwrap().remove(1).into_iter().enumerate().collect();
    values.dedup_by_key(|it| it.1);
    values
}

fn at_beats(values: &[(usize, f32)]) -> Vec<(usize, f32)> {
    values.iter().map(|&(beat, value)| (beat * BEAT_FRAMES, value)).collect()
}

fn song(beats: usize, changes: &[(usize, f64, (u16, u16))]) -> Job<'static> {
    let job = Job::frames(beats * BEAT_FRAMES - 10).blocks(&[1000]);
    changes.iter().fold(job, |job, &(beat, position_beats, signature)| {
        job.transport(
            (beat * BEAT_FRAMES) as u64,
            Transport { position_beats, signature, ..Transport::PLAYING },
        )
    })
}

fn clap() -> Plugin {
    crate::probe(ChannelLayout::STEREO)
}

#[test]
fn a_new_signature_starts_a_bar() {
    let job =
        |miss_beats: f64| song(11, &[(4, 4.0 + miss_beats, (2, 4)), (6, 6.0 + miss_beats, (4, 4))]);
    let starts = at_beats(&[(0, 0.0), (4, 4.0), (6, 6.0), (10, 10.0)]);
    assert_eq!(shown(clap(), START, job(0.0)), starts);
    assert_eq!(shown(crate::vst3::probe(), START, job(0.0)), starts);
    assert_eq!(
        shown(clap(), NUMBER, job(0.0)),
        at_beats(&[(0, 0.0), (4, 1.0), (6, 2.0), (10, 3.0)])
    );
    // A MIDI file's changes are rounded to a frame.
    assert_eq!(shown(clap(), START, job(1e-5)), starts);
    assert_eq!(shown(clap(), START, job(-1e-5))[..3], starts[..3]);
    let cut_short = song(6, &[(2, 2.0, (3, 4))]);
    assert_eq!(shown(clap(), NUMBER, cut_short), at_beats(&[(0, 0.0), (2, 1.0), (5, 2.0)]));
}

#[test]
fn a_start_or_a_jump_inside_a_bar_makes_no_line() {
    let late = song(3, &[(0, 4.0, (3, 4))]);
    assert_eq!(shown(clap(), START, late), at_beats(&[(0, 3.0), (2, 6.0)]));
    let looped = song(7, &[(4, 4.0, (2, 4)), (6, 1.0, (4, 4))]);
    assert_eq!(shown(clap(), START, looped), at_beats(&[(0, 0.0), (4, 4.0), (6, 0.0)]));
}

#[test]
fn a_block_ends_on_each_explicit_line() {
    let pickup = song(6, &[]).blocks(&[7001]).bar_lines(&[0.0, 1.0, 5.0]);
    assert_eq!(shown(clap(), START, pickup), at_beats(&[(0, 0.0), (1, 1.0), (5, 5.0)]));
    let one_line = song(6, &[]).bar_lines(&[1.0]);
    assert_eq!(shown(clap(), START, one_line), at_beats(&[(0, -3.0), (1, 1.0), (5, 5.0)]));
}
