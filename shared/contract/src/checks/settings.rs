//! Saved state, and parameters as hosts and people meet them.

use super::Faults;
use crate::measure::{difference, sine};
use crate::{RATE_HZ, Subject, assert_saved_exactly, changed, frames, run};
use bitloam_host::{ParamId, Plugin};
use bitloam_shell::{Patch, Range};
use serde_json::{Value, json};

fn state_of(plugin: &mut Plugin) -> Value {
    serde_json::from_slice(&plugin.state_json().unwrap()).unwrap()
}

/// A patch that is far from the defaults, text fields included.
fn busy(subject: &Subject) -> Patch {
    changed(
        subject.adapted(subject.presets().remove(3).patch),
        &[("seed", "777"), ("gain", "-2.5 dB")],
    )
}

pub fn state_loads_whole_into_a_running_plugin(subject: &Subject) {
    let mut faults = Faults::default();
    let mut running = subject.load(&busy(subject), subject.setup(RATE_HZ));
    run(&mut running, subject.music(0.1));
    for (name, patch) in subject.cases() {
        let mut fresh = subject.load(&patch, subject.setup(RATE_HZ));
        let saved = fresh.save_state().unwrap();
        running.load_state(&saved).unwrap();
        faults.unless(running.save_state().unwrap() == saved, format!("{name}: saves differently"));
        let read = Patch::from_state_json(subject.info, &running.state_json().unwrap());
        faults.unless(read == Ok(patch), format!("{name}: lost a setting"));
        let apart = difference(
            &run(&mut running, subject.music(0.15)),
            &run(&mut fresh, subject.music(0.15)),
        );
        faults.unless(apart == 0.0, format!("{name}: {apart} apart from a fresh instance"));
    }
}

pub fn what_a_state_lacks_is_at_its_default(subject: &Subject) {
    let mut plugin = subject.load(&busy(subject), subject.setup(RATE_HZ));
    let fields = json!({"format": "1", "plugin": subject.info.about.id});
    let old = json!({"params": {"seed": {"i32": 5}}, "fields": fields});
    plugin.load_state_json(old.to_string().as_bytes()).unwrap();
    let loaded = Patch::from_state_json(subject.info, &plugin.state_json().unwrap());
    assert_eq!(loaded, Ok(subject.patch(&[("seed", "5")])));
}

pub fn damaged_or_newer_state_changes_nothing(subject: &Subject) {
    let [mut plugin, mut spared] =
        [(); 2].map(|()| subject.load(&busy(subject), subject.setup(RATE_HZ)));
    assert_eq!(run(&mut plugin, subject.music(0.1)), run(&mut spared, subject.music(0.1)));
    let (before, good) = (state_of(&mut plugin), state_of(&mut subject.with(&[])));
    for (part, key, value) in [
        ("fields", "format", json!("3")),
        ("fields", "format", json!("one")),
        ("fields", "plugin", json!("another")),
        ("fields", "text.adapt4_target", json!("nothing known")),
        ("fields", "text.from_the_future", json!("")),
        ("params", "from_the_future", json!({"f32": 0.5})),
        ("params", "seed", json!({"i32": 99_999})),
        ("params", "gain", json!({"f32": 7.0})),
        ("params", "gain", json!({"bool": true})),
    ] {
        let mut bad = good.clone();
        bad[part][key] = value;
        assert!(plugin.load_state_json(bad.to_string().as_bytes()).is_err(), "{key} is accepted");
        assert_eq!(state_of(&mut plugin), before, "{key}");
    }
    let whole = subject.with(&[]).save_state().unwrap();
    for length in [0, 5, 8, whole.len() / 2, whole.len() - 1] {
        assert!(plugin.load_state(&whole[..length]).is_err(), "cut to {length} bytes");
    }
    assert_eq!(state_of(&mut plugin), before);
    assert_eq!(run(&mut plugin, subject.music(0.1)), run(&mut spared, subject.music(0.1)));
}

pub fn shown_values_read_back(subject: &Subject) {
    let mut plugin = subject.with(&[]);
    let params = plugin.params();
    assert_eq!(params.len(), subject.info.params.len());
    for (param, own) in params.into_iter().zip(&subject.info.params) {
        assert_eq!((param.id, param.name.as_str()), (ParamId::of(own.id), own.name));
        let near_the_foot = (1..60).map(|step| 0.7_f64.powi(step));
        for share in (0..=37).map(|step| f64::from(step) / 37.0).chain(near_the_foot) {
            let value = if param.stepped { (share * param.max).round() } else { share };
            let shown = plugin.text_of(param.id, value).unwrap();
            let read =
                plugin.value_of(param.id, &shown).unwrap_or_else(|| panic!("{}: {shown}", own.id));
            assert_eq!(plugin.text_of(param.id, read).unwrap(), shown, "{}", own.id);
            assert_saved_exactly(*own, share as f32);
        }
    }
}

pub fn every_whole_value_survives_the_host(subject: &Subject) {
    for param in subject.info.params.iter().filter(|param| !param.range.is_continuous()) {
        let (min, max) = param.range.bounds();
        let steps = (max - min) as f32;
        for value in (min as i32..=max as i32).map(f64::from) {
            let position = param.position_of(value);
            assert_eq!(param.value_at(position), value, "{}", param.id);
            // The framework's own rounding, in single precision.
            let survives = f64::from((position * steps).round()) + min == value;
            assert!(
                survives || matches!(param.range, Range::Count(..)),
                "{} loses {value}",
                param.id
            );
        }
    }
}

pub fn every_parameter_is_heard(subject: &Subject) {
    let mut faults = Faults::default();
    let cases = subject.cases();
    let render = |patch: &Patch| {
        let sidechain =
            (!subject.info.is_instrument).then(|| vec![sine(330.0, 0.3, RATE_HZ, frames(1.0))]);
        subject.render(
            patch,
            sidechain.into_iter().fold(subject.music(1.0), |job, it| job.sidechain(it)),
        )
    };
    let mut sounds = vec![None; cases.len()];
    for param in subject.info.about.params.iter().filter(|param| !subject.slow.contains(&param.id))
    {
        // A preset that sets the parameter is the likeliest place to hear it.
        let mut order: Vec<usize> = (0..cases.len()).collect();
        order.sort_by_key(|&case| cases[case].1.position(param) == param.default_position());
        let is_heard = order.into_iter().any(|case| {
            let (mut patch, sound) = (cases[case].1.clone(), &mut sounds[case]);
            let sound = sound.get_or_insert_with(|| render(&patch));
            patch.set_position(param, if patch.position(param) < 0.5 { 0.77 } else { 0.13 });
            difference(sound, &render(&patch)) > 1e-4
        });
        faults.unless(is_heard, format!("{} changes the sound of no preset", param.id));
    }
}
