//! The whole plugin, in a CLAP host.

use super::{patch, reference, subject};
use bitloam_gates::{Format, info};
use bitloam_host::{Job, Plugin, Transport};
use bitloam_shell::{HostlessPlugin, decode_text};

pub const RATE_HZ: usize = 48_000;

pub fn plugin(rate_hz: usize, settings: &[(&str, &str)]) -> Plugin {
    subject().load(&patch(settings), subject().setup(rate_hz as f64))
}

pub fn play(settings: &[(&str, &str)], job: Job) -> Vec<f32> {
    job.render(&mut plugin(RATE_HZ, settings)).unwrap().swap_remove(0)
}

fn largest_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

#[test]
fn raw_output_is_the_published_samples_exactly() {
    for (text, samples) in reference() {
        let bits = text.parse::<bitloam_dsp::gates::Network>().unwrap().outputs().len();
        let level = |&sample| (f64::from(sample) / f64::from((1 << bits) - 1) * 2.0 - 1.0) / 4.0;
        let expected: Vec<_> = samples.iter().map(|sample| level(sample) as f32).collect();
        for rate_hz in [8000, 44_100, 48_000, 384_000] {
            let clock = rate_hz.to_string();
            let settings = [("network", &*text), ("clock", &clock), ("output", "raw")];
            let job = Job::frames(samples.len()).hold(&[69]);
            let heard = job.render(&mut plugin(rate_hz, &settings)).unwrap();
            assert_eq!(heard, [expected.clone(), expected.clone()], "{rate_hz} Hz");
        }
    }
}

#[test]
fn the_counters_fourth_bit_is_in_tune_and_fixed_ignores_the_key() {
    for (tune, key, expected_hz) in [("track", 69, 440), ("track", 60, 261), ("fixed", 60, 440)] {
        let settings = [("network", r#"[[["a",3,3]]]"#), ("tune", tune), ("output", "raw")];
        let heard = play(&settings, Job::frames(RATE_HZ + 2).hold(&[key]));
        assert_eq!(heard.windows(2).filter(|pair| pair[0] > pair[1]).count(), expected_hz);
    }
}

#[test]
fn bar_nine_is_the_same_however_the_song_gets_there() {
    let at =
        |position_beats, tempo_bpm| Transport { position_beats, tempo_bpm, ..Transport::PLAYING };
    let second = RATE_HZ as u64;
    // Each way has the frame at which it reaches beat 32, at 240 beats a minute.
    let ways: [(&[(u64, Transport)], u64); 4] = [
        (&[(0, at(0.0, 240.0))], 8 * second),
        (&[(0, at(40.0, 240.0)), (12_345, at(32.0, 240.0))], 12_345),
        (&[(0, at(28.5, 90.0)), (second, at(30.0, 240.0))], second * 3 / 2),
        (&[(0, at(-1.0, 133.0)), (777, at(31.0, 240.0))], 777 + second / 4),
    ];
    // Clean output remembers what came before in its DC filter, so it is compared by its slope.
    for (output, settling, tolerance) in [("raw", 0, 0.0), ("clean", 200, 5e-4)] {
        let settings =
            [("variation", "4"), ("tune", "tempo"), ("play", "transport"), ("output", output)];
        let from_bar_nine = |moves: &[(u64, Transport)], arrival: u64| {
            let job = Job::frames(arrival as usize + RATE_HZ);
            let job = moves.iter().fold(job, |job, &(frame, song)| job.transport(frame, song));
            let heard = play(&settings, job).split_off(arrival as usize + settling);
            heard.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>()
        };
        let direct = from_bar_nine(&[(0, at(32.0, 240.0))], 0);
        for (moves, arrival) in ways {
            let difference = largest_difference(&direct, &from_bar_nine(moves, arrival));
            assert!(difference <= tolerance, "{output} {moves:?}: {difference}");
        }
        assert!(largest_difference(&direct, &from_bar_nine(&[(0, at(36.0, 240.0))], 0)) > 0.1);
    }
}

#[test]
fn a_recorded_touch_acts_at_its_own_sample_and_lifts_without_a_trace() {
    let settings = [("output", "raw"), ("touch_size", "100%")];
    let untouched = play(&settings, Job::frames(3000).hold(&[69]));
    let mut plugin = plugin(RATE_HZ, &settings);
    let events = [("one", 1001), ("zero", 1500), ("off", 2003)]
        .map(|(word, frame)| plugin.change("touch", word).unwrap().at(frame));
    let mut expected = untouched;
    expected[1001..1500].fill(0.25);
    expected[1500..2003].fill(-0.25);
    assert!(
        Job::frames(3000).hold(&[69]).events(events).render(&mut plugin).unwrap()[0] == expected
    );
}

#[test]
fn a_network_with_every_gate_dead_is_silent_rather_than_a_thump() {
    let heard = play(&[("damage", "100%")], Job::frames(5000).hold(&[60, 64]));
    assert!(heard.iter().all(|sample| sample.abs() < 1e-6));
}

#[test]
fn bad_text_is_refused_and_the_old_network_plays_on_until_good_text_comes() {
    let network = info().text_field("network").unwrap();
    let render = |text: Option<&str>| {
        let mut plugin = HostlessPlugin::new(info(), false);
        let (mut left, mut right) = ([0.0; 1000], [0.0; 1000]);
        plugin.set_key(69, true);
        plugin.process(&mut left, &mut right);
        let outcome = text.map(|text| plugin.remote().set_text(network, text));
        plugin.process(&mut left, &mut right);
        (left, outcome.and_then(Result::err).map(|error| error.to_string()))
    };
    let (undisturbed, _) = render(None);
    let (heard, refusal) = render(Some(r#"[[["or",0,1]],[["xor",0,1]]]"#));
    assert!(heard == undisturbed && refusal.unwrap().contains("layer 1, gate 0"));
    assert!(render(Some(r#"[[["or",0,1]]]"#)).0 != undisturbed);
}

#[test]
fn a_network_saved_as_utf_16_loads() {
    let (text, _) = &reference()[0];
    let saved = format!("\u{FEFF}{}\r\n", text.replace("],", "],\r\n"));
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<_> = saved.encode_utf16().flat_map(to_bytes).collect();
        let export = |text: &str| Format::C.export(&patch(&[("network", text)])).unwrap();
        assert_eq!(export(&decode_text(&bytes).unwrap()), export(text));
    }
}

#[test]
fn an_export_has_the_bends_built_in() {
    let export = |settings| Format::Verilog.export(&patch(settings)).unwrap();
    assert!(export(&[("paint", "34=1")]).contains("wire g1_1 = 1'b1;"));
    assert_eq!(export(&[("damage", "100%")]).matches("= 1'b0;").count(), 216);
    assert_ne!(export(&[("variation", "5")]), export(&[]));
}

#[test]
fn fixed_tuning_still_transposes() {
    let fixed = [("tune", "fixed"), ("transpose", "12")];
    assert!(
        play(&fixed, Job::frames(3000).hold(&[40])) == play(&[], Job::frames(3000).hold(&[81]))
    );
}
