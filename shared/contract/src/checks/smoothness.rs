//! No zipper noise, true latency, and every kind of track.

use crate::measure::{difference, level_db, peak, sharpest_corner, sine};
use crate::{RATE_HZ, Subject, frames, run};
use bitloam_host::{ChannelLayout, Job, Setup};

pub fn gain_and_mix_leave_no_zipper(subject: &Subject) {
    let patch = subject.steady_with(&[]);
    let still = &subject.render(&patch, subject.tone(0.2, RATE_HZ))[0];
    let job = subject.tone(0.2, RATE_HZ).events([subject.change("gain", "-60 dB").at(4801)]);
    let moved = &subject.render(&patch, job)[0];
    let gains: Vec<f32> = still.iter().zip(moved).map(|(still, moved)| moved / still).collect();
    assert!(sharpest_corner(&gains[4000..]) < 0.01, "the gain moves in steps");
    assert!((gains[frames(0.15)] - 0.001).abs() < 1e-6);
    if !subject.info.is_instrument {
        let quiet_and_dry = [("mix", "0 %"), ("gain", "-12 dB")];
        for (id, typed) in [("mix", "100 %"), ("bypass", "on")] {
            let job = subject.tone(0.2, RATE_HZ).events([subject.change(id, typed).at(4855)]);
            let output = &subject.render(&subject.steady_with(&quiet_and_dry), job)[0];
            assert!(sharpest_corner(&output[4000..]) < 0.005 * peak(output), "{id} moves in steps");
        }
    }
}

pub fn latency_is_short_and_fixed(subject: &Subject) {
    let most_s = if subject.info.is_instrument { 0.002 } else { 0.005 };
    for rate_hz in [8000.0, 11_025.0, 22_050.0, 44_100.0, 48_000.0, 96_000.0, 384_000.0] {
        let latency = subject.load(&subject.patch(&[]), subject.setup(rate_hz)).latency();
        assert!(latency as f64 <= most_s * rate_hz, "{latency} frames at {rate_hz} Hz");
    }
    let usual = subject.with(&[]).latency();
    for (name, patch) in subject.cases() {
        assert_eq!(subject.load(&patch, subject.setup(RATE_HZ)).latency(), usual, "{name}");
    }
}

pub fn dry_and_bypass_are_the_input(subject: &Subject) {
    let input = vec![sine(997.0, 1.5, RATE_HZ, 4800), sine(61.0, 1e-4, RATE_HZ, 4800)];
    for settings in [[("mix", "0 %"), ("gain", "0 dB")], [("bypass", "on"), ("gain", "-9 dB")]] {
        let output =
            subject.render(&subject.patch(&settings), Job::frames(4800).input(input.clone()));
        assert_eq!(difference(&output, &input), 0.0, "{settings:?}");
    }
}

pub fn every_layout_sounds(subject: &Subject) {
    let patch = subject.steady_with(&[]);
    let stereo_db = level_db(&subject.render(&patch, subject.tone(0.3, RATE_HZ)).concat());
    let layouts = subject.with(&[]).layouts();
    let offered = |layout: ChannelLayout| layouts.contains(&layout);
    match subject.info.is_instrument {
        true => assert!(offered(ChannelLayout::new(0, 1)) && offered(ChannelLayout::new(0, 2))),
        false => {
            assert!(
                [ChannelLayout::MONO, ChannelLayout::STEREO, ChannelLayout::MONO_TO_STEREO]
                    .into_iter()
                    .all(offered)
            )
        }
    }
    for layout in layouts {
        let mut plugin = subject.load(&patch, Setup { layout, ..subject.setup(RATE_HZ) });
        let output = run(&mut plugin, subject.tone(0.3, RATE_HZ));
        assert_eq!(output.len(), layout.outputs);
        let heard_db = level_db(&output[..layout.outputs.min(2)].concat());
        assert!((heard_db - stereo_db).abs() < 7.0, "{layout}: {heard_db} dB, not {stereo_db}");
    }
}
