//! Opening a song on an older installation destroys nothing.

use crate::{probe, probe_in};
use bitloam_contract::{run, saved_patch};
use bitloam_host::{Format, Job, Setup};
use serde_json::{Value, json};

in_each_format!(
    a_fresh_instance_saves_a_newer_state_back_until_another_loads,
    an_instance_that_has_loaded_keeps_its_own_state,
    a_damaged_state_is_not_saved_back,
    format_2_loads_and_with_no_audio_is_saved_as_format_1,
);

/// Laid out as the plugin never would, so that only its very bytes compare equal.
fn state_with(part: &str, key: &str, value: Value) -> Vec<u8> {
    let patch = probe().patch(&[("knob", "50 %"), ("label", "é")]);
    let mut state: Value = serde_json::from_slice(&patch.to_state_json()).unwrap();
    state[part][key] = value;
    serde_json::to_vec_pretty(&state).unwrap()
}

fn newer_states() -> [Vec<u8>; 3] {
    [
        state_with("fields", "format", json!("3")),
        state_with("fields", "format", json!("40")),
        state_with("params", "from_the_future", json!({"f32": 0.5})),
    ]
}

fn a_fresh_instance_saves_a_newer_state_back_until_another_loads(format: Format) {
    let subject = probe_in(format);
    for newer in newer_states() {
        let mut plugin = subject.create();
        assert!(plugin.load_state_json(&newer).is_err());
        assert!(plugin.state_json().unwrap() == newer);
        plugin.activate(Setup::default()).unwrap();
        assert_eq!(run(&mut plugin, Job::frames(64))[0][63], 0.0, "it is half applied");
        // A song's automation plays without the user's doing.
        run(&mut plugin, Job::frames(64).events([subject.change("knob", "10 %").at(5)]));
        plugin.processor().unwrap().reset();
        plugin.deactivate();
        assert!(plugin.load_state_json(b"{").is_err());
        assert!(plugin.state_json().unwrap() == newer);

        let other = subject.patch(&[("count", "7")]);
        plugin.load_state_json(&other.to_state_json()).unwrap();
        assert_eq!(saved_patch(subject.info, &mut plugin), other);
    }
}

fn an_instance_that_has_loaded_keeps_its_own_state(format: Format) {
    let mut plugin = probe_in(format).with(&[("count", "7")]);
    let own = plugin.save_state().unwrap();
    for newer in newer_states() {
        assert!(plugin.load_state_json(&newer).is_err());
        assert!(plugin.save_state().unwrap() == own);
    }
}

fn a_damaged_state_is_not_saved_back(format: Format) {
    let subject = probe_in(format);
    let out_of_range = state_with("params", "knob", json!({"f32": 7.0}));
    for damaged in [&out_of_range[..], &out_of_range[..100], b""] {
        let mut plugin = subject.create();
        assert!(plugin.load_state_json(damaged).is_err());
        assert_eq!(saved_patch(subject.info, &mut plugin), subject.patch(&[]));
    }
}

fn format_2_loads_and_with_no_audio_is_saved_as_format_1(format: Format) {
    let mut plugin = probe_in(format).create();
    plugin.load_state_json(&state_with("fields", "format", json!("2"))).unwrap();
    let saved: Value = serde_json::from_slice(&plugin.state_json().unwrap()).unwrap();
    assert_eq!(
        (&saved["fields"]["format"], &saved["fields"]["text.label"]),
        (&json!("1"), &json!("é"))
    );
}
