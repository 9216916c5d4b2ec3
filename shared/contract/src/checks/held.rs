//! Held audio belongs to the song. These are for the plugins that have `hold` or `freeze`.

use super::Faults;
use crate::fixtures::{Sounds, kept};
use crate::measure::{Spectrum, difference, fingerprint, peak, sharpest_corner, sine};
use crate::{RATE_HZ, Settings, Subject, frames, run};
use bitloam_host::{Audio, ChannelLayout, Job, Plugin, Setup, Transport};
use bitloam_shell::Patch;
use serde_json::{Value, json};
use std::sync::atomic::{AtomicBool, Ordering};

/// On the left and on the right.
const TONES_HZ: [f64; 2] = [440.0, 1250.0];
/// Far more than any settings take, and far less than any phrase.
const SMALL_STATE_BYTES: usize = 8000;

fn is_crusher(subject: &Subject) -> bool {
    subject.info.param("hold").is_some()
}

fn switch(subject: &Subject) -> &'static str {
    if is_crusher(subject) { "hold" } else { "freeze" }
}

fn patch(subject: &Subject, settings: Settings) -> Patch {
    let own: Settings = match is_crusher(subject) {
        true => &[("delay", "200 ms"), ("rot", "1 %")],
        false => &[("scatter", "100 ms"), ("grain_size", "200 ms")],
    };
    subject.steady_with(&[own, settings].concat())
}

fn tones(seconds: f64, rate_hz: f64) -> Job<'static> {
    let length = (seconds * rate_hz) as usize;
    Job::frames(length)
        .input(TONES_HZ.map(|hz| sine(hz, 0.3, rate_hz, length)).into())
        .keep_latency()
}

/// An instance whose switch went on near the end of some tones.
fn catching(subject: &Subject, settings: Settings, seconds: f64, rate_hz: f64) -> Plugin {
    let mut plugin = subject.load(&patch(subject, settings), subject.setup(rate_hz));
    let switch_on = subject.change(switch(subject), "on").at(((seconds - 0.02) * rate_hz) as u64);
    run(&mut plugin, tones(seconds, rate_hz).events([switch_on]));
    plugin
}

fn holding(subject: &Subject) -> Plugin {
    catching(subject, &[], 0.5, RATE_HZ)
}

/// Half a second of the song, with no input.
fn play(plugin: &mut Plugin) -> Audio {
    let length = plugin.setup().unwrap().rate_hz as usize / 2;
    run(plugin, Job::frames(length).keep_latency())
}

fn bounce(plugin: &mut Plugin) -> Audio {
    plugin.processor().unwrap().reset();
    play(plugin)
}

fn reopened(subject: &Subject, plugin: &mut Plugin, rate_hz: f64) -> Plugin {
    let mut other = subject.create();
    other.load_state(&plugin.save_state().unwrap()).unwrap();
    other.activate(subject.setup(rate_hz)).unwrap();
    other
}

fn state_of(plugin: &mut Plugin) -> Value {
    serde_json::from_slice(&plugin.state_json().unwrap()).unwrap()
}

/// The power of each side's tone, which must be most of what is there.
#[track_caller]
fn assert_tones(sound: &Audio, rate_hz: f64) -> [f64; 2] {
    std::array::from_fn(|side| {
        let (spectrum, hz) = (Spectrum::of(&sound[side], rate_hz), TONES_HZ[side]);
        let power = spectrum.power(hz - 25.0..hz + 25.0);
        assert!(power > 1e-4 && power > 0.8 * spectrum.power(20.0..3500.0), "{hz} Hz has {power}");
        power
    })
}

pub fn a_caught_phrase_outlasts_all_that_a_host_does(subject: &Subject) {
    let (mut faults, usual) = (Faults::default(), subject.setup(RATE_HZ));
    let mut plugin = holding(subject);
    let saved = state_of(&mut plugin);
    let first = bounce(&mut plugin);
    assert_tones(&first, RATE_HZ);
    let by_way_of = |plugin: &mut Plugin, setup| {
        plugin.activate(setup).unwrap();
        assert!(peak(&play(plugin)[0]) > 0.01, "silent under {setup:?}");
        plugin.activate(usual).unwrap();
    };
    type Event<'a> = (&'a str, &'a dyn Fn(&mut Plugin));
    let events: [Event; 9] = [
        ("a reset", &|plugin| plugin.processor().unwrap().reset()),
        ("a suspension", &|plugin| plugin.processor().unwrap().suspend().unwrap()),
        ("a new activation", &|plugin| plugin.activate(usual).unwrap()),
        ("playing live", &|plugin| by_way_of(plugin, Setup { offline: false, ..usual })),
        ("another rate", &|plugin| by_way_of(plugin, subject.setup(22_050.0))),
        ("mono", &|plugin| by_way_of(plugin, Setup { layout: ChannelLayout::MONO, ..usual })),
        ("reopening", &|plugin| *plugin = reopened(subject, plugin, RATE_HZ)),
        ("saving while inactive", &|plugin| {
            plugin.deactivate();
            *plugin = reopened(subject, plugin, RATE_HZ);
        }),
        ("loading into a running plugin", &|plugin| {
            let mut other = subject.with(&[]);
            run(&mut other, subject.music(0.1));
            other.load_state(&plugin.save_state().unwrap()).unwrap();
            *plugin = other;
        }),
    ];
    for (name, happen) in events {
        for plugin in [&mut holding(subject), &mut plugin] {
            happen(plugin);
            faults.unless(state_of(plugin) == saved, format!("saves differently after {name}"));
            faults.unless(play(plugin) == first, format!("sounds different after {name}"));
        }
    }
    faults.unless(state_of(&mut plugin) == saved, "what is kept has worn");
}

pub fn starting_the_song_plays_the_phrase_afresh(subject: &Subject) {
    let first = bounce(&mut holding(subject));
    let mut plugin = holding(subject);
    let after_the_fade =
        |sound: &Audio| sound.iter().map(|it| it[frames(0.02)..].to_vec()).collect::<Audio>();
    for _ in 0..3 {
        let stopped = run(&mut plugin, Job::frames(frames(0.3)).transport(0, Transport::STOPPED));
        assert_tones(&stopped, RATE_HZ);
        assert_eq!(difference(&after_the_fade(&play(&mut plugin)), &after_the_fade(&first)), 0.0);
    }
}

pub fn a_phrase_keeps_its_pitch_and_level_at_another_rate(subject: &Subject) {
    let mut plugin = holding(subject);
    let usual = assert_tones(&bounce(&mut plugin), RATE_HZ);
    for rate_hz in [8000.0, 44_100.0, 192_000.0] {
        let mut moved = reopened(subject, &mut plugin, rate_hz);
        plugin.activate(subject.setup(rate_hz)).unwrap();
        let sound = play(&mut plugin);
        assert!(sound == play(&mut moved), "reopening at {rate_hz} Hz is not moving there");
        for (power, usual) in assert_tones(&sound, rate_hz).into_iter().zip(usual) {
            assert!((0.5..2.0).contains(&(power / usual)), "{power}, not {usual}, at {rate_hz} Hz");
        }
    }
}

pub fn only_a_caught_phrase_is_kept(subject: &Subject) {
    let id = switch(subject);
    let assert_holds_nothing = |mut plugin: Plugin, name: &str| {
        assert!(plugin.save_state().unwrap().len() < SMALL_STATE_BYTES, "{name} is saved");
        assert_eq!(state_of(&mut plugin)["fields"]["format"], "1", "{name}");
        plugin.processor().unwrap().reset();
        plugin.set(id, "on").unwrap();
        assert_eq!(peak(&play(&mut plugin).concat()), 0.0, "{name} outlasts a reset");
    };
    let mut waiting = subject.load(&patch(subject, &[(id, "on")]), subject.setup(RATE_HZ));
    run(&mut waiting, tones(0.5, RATE_HZ));
    run(&mut waiting, Job::frames(frames(0.1)).transport(0, Transport::STOPPED));
    assert_tones(&play(&mut waiting), RATE_HZ);
    assert_holds_nothing(waiting, "a phrase that was waited for");

    let mut released = holding(subject);
    run(&mut released, Job::frames(frames(0.05)).events([subject.change(id, "off").at(0)]));
    assert_holds_nothing(released, "a phrase that was let go");

    let mut replaced = holding(subject);
    replaced.load_state_json(&patch(subject, &[(id, "on")]).to_state_json()).unwrap();
    assert_holds_nothing(replaced, "the phrase of the song before");
}

pub fn adapt_on_the_switch_does_not_replace_the_phrase(subject: &Subject) {
    let route =
        [("adapt1_source", "lfo"), ("adapt1_target", switch(subject)), ("adapt1_time", "150 ms")];
    let mut plugin = catching(subject, &route, 0.5, RATE_HZ);
    let caught = state_of(&mut plugin)["fields"]["held.audio"].take();
    plugin.set("adapt1_depth", "-100 %").unwrap();
    let [first, second] = [(); 2].map(|()| {
        plugin.processor().unwrap().reset();
        run(&mut plugin, subject.music(0.5))
    });
    assert!(first == second);
    assert!(caught.is_string() && state_of(&mut plugin)["fields"]["held.audio"] == caught);
}

pub fn letting_go_of_a_reopened_phrase_does_not_click(subject: &Subject) {
    let clean = [("rot", "0 %")];
    let mut caught = catching(subject, &clean[..usize::from(is_crusher(subject))], 0.5, RATE_HZ);
    let mut plugin = reopened(subject, &mut caught, RATE_HZ);
    let switch_off = subject.change(switch(subject), "off").at(frames(0.1) as u64);
    let sound = run(&mut plugin, Job::frames(frames(0.8)).events([switch_off])).remove(0);
    let [before, after] = [&sound[frames(0.05)..frames(0.1)], &sound[frames(0.1)..]];
    assert!(sharpest_corner(after) < 2.0 * sharpest_corner(before) + 0.02 * peak(before));
}

pub fn damaged_or_overlong_audio_is_refused_whole(subject: &Subject) {
    let good = state_of(&mut catching(subject, &[("seed", "9")], 0.3, RATE_HZ));
    assert_eq!(good["fields"]["format"], "2");
    let audio = good["fields"]["held.audio"].as_str().unwrap();
    let other_letter = if audio.as_bytes()[1000] == b'A' { "B" } else { "A" };
    let mut plugin = holding(subject);
    let (before, sound) = (state_of(&mut plugin), bounce(&mut plugin));
    for (key, value) in [
        ("held.audio", json!([&audio[..1000], other_letter, &audio[1001..]].concat())),
        ("held.audio", json!(audio[..audio.len() - 32])),
        ("held.audio", json!(audio.repeat(2))),
        ("held.audio", json!("")),
        ("held.audio", json!("not Base64!")),
        ("held.audio", json!("A".repeat(65 << 20))),
        ("held.length", json!(u64::MAX.to_string())),
        ("held.rate", json!("96000")),
        ("held.rate", json!("NaN")),
        ("held.order", json!("3")),
        ("held.crc32", json!("")),
    ] {
        let mut bad = good.clone();
        bad["fields"][key] = value;
        assert!(plugin.load_state_json(bad.to_string().as_bytes()).is_err(), "{key}");
        assert!(state_of(&mut plugin) == before, "{key}");
    }
    assert!(bounce(&mut plugin) == sound);
}

pub fn the_longest_phrase_is_saved_and_reopened(subject: &Subject) {
    let (longest, rate_hz, least_bytes): (Settings, _, _) = match is_crusher(subject) {
        true => (&[("clock", "12.288 MHz"), ("order", "2"), ("delay", "4 s")], RATE_HZ, 12_288_000),
        false => {
            (&[("scatter", "2 s"), ("grain_size", "500 ms"), ("cells", "4")], 768_000.0, 24_576_000)
        }
    };
    let mut plugin = catching(subject, longest, 4.2, rate_hz);
    assert!(plugin.save_state().unwrap().len() > least_bytes);
    let sound = play(&mut reopened(subject, &mut plugin, rate_hz));
    assert!(peak(&sound[0]) > 1e-3 && sound == bounce(&mut plugin));
}

pub fn every_save_is_whole_while_phrases_come_and_go(subject: &Subject) {
    let (mut plugin, is_done) = (holding(subject), AtomicBool::new(false));
    let toggles = ["off", "on"].map(|word| [subject.change(switch(subject), word).at(0)]);
    let audio = |processor: &mut bitloam_host::Processor| {
        let input = [sine(440.0, 0.3, RATE_HZ, 1024)];
        for events in toggles.iter().cycle().take_while(|_| !is_done.load(Ordering::Relaxed)) {
            let block = bitloam_host::BlockInput {
                frames: 1024,
                input: &input,
                events,
                ..Default::default()
            };
            processor.process(&block).unwrap();
        }
    };
    let save = |plugin: &mut Plugin| {
        let states = std::iter::repeat_with(|| plugin.state_json().unwrap()).take(100_000);
        let mut states = states.filter(|state| state.len() > SMALL_STATE_BYTES).take(5);
        let read = states
            .try_fold(0, |count, it| Patch::from_state_json(subject.info, &it).map(|_| count + 1));
        is_done.store(true, Ordering::Relaxed);
        read
    };
    assert_eq!(plugin.in_parallel(audio, save).unwrap().1, Ok(5));
}

pub fn a_released_phrase_sounds_the_same(subject: &Subject) {
    let path = |file: &str| subject.folder.join("tests/pinned").join(file);
    let slow_clock = [("clock", "384 kHz"), ("order", "2"), ("rot", "0.1 %")];
    let settings = if is_crusher(subject) { &slow_clock[..] } else { &[] };
    let state = kept(&path("held-state.json"), || {
        catching(subject, settings, 0.3, 8000.0).state_json().unwrap()
    });
    let mut plugin = subject.with(&[]);
    plugin.load_state_json(&state).unwrap();
    let sounds = Sounds::in_file(path("held-state-sound.txt"));
    sounds.check("held", &fingerprint(&play(&mut plugin))).unwrap();
}
