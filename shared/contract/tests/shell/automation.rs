//! How each format's changes of parameters are heard.

use crate::{meter, probe, probe_in};
use bitloam_contract::measure::difference;
use bitloam_contract::{run, saved_patch};
use bitloam_host::{Event, Format, Job, Lane, ParamId, Plugin, Setup, Told, Transport};

#[test]
fn a_vst3_fade_is_the_same_line_at_every_block_size() {
    let subject = probe_in(Format::Vst3);
    let render = |blocks: &[usize]| {
        let knob = vec![(1001, 0.0), (25_001, 1.0), (30_000, 1.0), (30_000, 0.2), (33_333, 0.6)];
        let gain = vec![(0, 0.8), (26_000, 0.8), (40_007, 0.1)];
        let job = Job::frames(48_000).input(vec![vec![0.25; 48_000]]).blocks(blocks);
        let job = job.automate(Lane::gliding(ParamId::of("knob"), knob));
        subject.render(&subject.patch(&[]), job.automate(Lane::gliding(ParamId::of("gain"), gain)))
    };
    let usual = render(&[8192]);
    for blocks in [&[1][..], &[7], &[32], &[512], &[0, 33, 1, 1115]] {
        let apart = difference(&render(blocks), &usual);
        assert!(apart <= 1e-6, "{apart} apart in blocks of {blocks:?}");
    }
    // The right channel shows the gain. A glide of 20 ms may trail the line by 0.04.
    for frame in [4001, 7001, 13_001, 22_001] {
        let (knob, line) =
            (usual[0][frame] * 0.25 / usual[1][frame], (frame - 1001) as f32 / 24_000.0);
        assert!((knob - line).abs() < 0.041, "{knob} at frame {frame}, not {line}");
    }
}

#[test]
fn a_vst3_choice_does_not_pass_through_the_words_between() {
    let subject = probe_in(Format::Vst3);
    let song = Transport { position_beats: 8.0, ..Transport::PLAYING };
    let job = Job::frames(4096).blocks(&[4096]).transport(0, song);
    let job = job.events([Event::Ramp(ParamId::of("show"), 2.0).at(3001)]);
    let shown = subject.render(&subject.patch(&[("knob", "50 %")]), job).remove(0);
    assert!(shown[..3001].iter().all(|&sample| sample == 0.5));
    assert!(shown[3001..].iter().all(|&sample| sample == 0.0));
}

/// A CLAP host cuts off the fraction, so a value just short of a step is the step below.
#[test]
fn a_stepped_value_reads_back_as_a_whole_number() {
    let (mut plugin, id) = (meter().with(&[]), ParamId::of("transpose"));
    for step in (0..=96).map(f64::from) {
        plugin.flush(&[Event::Param(id, step)]).unwrap();
        assert_eq!(plugin.value(id), Some(step));
    }
}

fn heard(plugin: &mut Plugin, events: &[Event]) -> f32 {
    run(plugin, Job::frames(2400).events(events.iter().map(|event| event.at(0))))[0][2399]
}

#[test]
fn a_value_set_under_modulation_at_its_limit_is_kept() {
    let (id, quarter) = (ParamId::of("knob"), probe().patch(&[("knob", "25 %")]));
    for is_loaded in [false, true] {
        let mut plugin = probe().with(&[("knob", "50 %")]);
        assert_eq!(heard(&mut plugin, &[Event::Modulate(id, 1.0)]), 1.0);
        match is_loaded {
            false => assert_eq!(heard(&mut plugin, &[Event::Param(id, 0.25)]), 1.0),
            true => plugin.load_state_json(&quarter.to_state_json()).unwrap(),
        }
        assert_eq!(saved_patch(probe().info, &mut plugin), quarter);
        assert_eq!(heard(&mut plugin, &[Event::Modulate(id, 0.0)]), 0.25);
        assert_eq!(plugin.value(id), Some(0.25));
    }
}

#[test]
fn the_context_menu_resets_a_parameter_and_tells_the_host() {
    let id = ParamId::of("knob");
    for is_active in [true, false] {
        let mut plugin = probe().with(&[("knob", "70 %"), ("count", "250")]);
        if !is_active {
            plugin.deactivate();
        }
        plugin.idle();
        plugin.take_told();
        let clap = plugin.clap().unwrap();
        let menu = clap.menu(id).unwrap();
        let reset = menu.iter().find(|entry| entry.label == "Reset to default" && entry.is_enabled);
        clap.pick(id, reset.expect("an entry that resets")).unwrap();
        plugin.idle();
        let told: Vec<Told> = plugin.take_told().into_iter().map(|(told, _)| told).collect();
        let gesture = [Told::BeginEdit(id), Told::Edit(id, 0.0), Told::EndEdit(id)];
        assert!(told.windows(3).any(|calls| calls == gesture), "{told:?}");
        assert_eq!(plugin.value(id), Some(0.0));
        plugin.activate(Setup::default()).unwrap();
        assert_eq!(heard(&mut plugin, &[]), 0.25);
    }
}
