//! Edits that a host has not passed back, as happens when it stops calling a bypassed VST3 plugin.

use crate::probe;
use crate::toys::KNOB;
use bitloam_shell::{HostlessPlugin, Patch};

fn saved_and_loaded(hostless: &HostlessPlugin) -> Patch {
    let mut plugin = probe().with(&[]);
    plugin.load_state_json(&hostless.state_json()).unwrap();
    Patch::from_state_json(probe().info, &plugin.state_json().unwrap()).unwrap()
}

#[test]
fn they_are_saved_with_the_project() {
    let plugin = HostlessPlugin::new(probe().info, true);
    let settings = [("knob", "12.345 %"), ("show", "beats"), ("count", "77"), ("label", "new")];
    plugin.remote().set_all(settings).unwrap();
    assert_eq!(saved_and_loaded(&plugin), probe().patch(&settings));
}

#[test]
fn they_give_way_to_automation_even_if_it_returns_to_where_it_was() {
    let plugin = HostlessPlugin::new(probe().info, true);
    plugin.remote().set_position(&KNOB, 0.5);
    plugin.automate(&KNOB, 0.5);
    plugin.automate(&KNOB, 0.0);
    assert_eq!(plugin.remote().position(&KNOB), 0.0);
    assert_eq!(saved_and_loaded(&plugin), probe().patch(&[]));
}

#[test]
fn they_lapse_when_the_host_plays_on_without_them() {
    let mut plugin = HostlessPlugin::new(probe().info, true);
    plugin.remote().set_position(&KNOB, 0.5);
    for (blocks, position) in [(10, 0.5), (90, 0.0)] {
        (0..blocks).for_each(|_| plugin.process(&mut [0.0; 480], &mut [0.0; 480]));
        assert_eq!(plugin.remote().position(&KNOB), position);
        assert_eq!(saved_and_loaded(&plugin).position(&KNOB), position);
    }
}

#[test]
fn a_text_marks_the_song_as_changed_and_touches_no_parameter() {
    let plugin = HostlessPlugin::new(probe().info, false);
    plugin.remote().set_all([("label", "new")]).unwrap();
    assert!(plugin.take_changed_mark() && plugin.take_gestures().is_empty());
    plugin.remote().set_all([("label", "new")]).unwrap();
    assert!(!plugin.take_changed_mark());
}
