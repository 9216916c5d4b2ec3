//! Edits that a host has not passed back, as happens when it stops calling a bypassed VST3 plugin.

use crate::probe;
use crate::toys::KNOB;
use bitloam_shell::{Patch, Rig};

fn saved_and_loaded(rig: &Rig) -> Patch {
    let mut plugin = probe().with(&[]);
    plugin.load_state_json(&rig.state_json()).unwrap();
    Patch::from_state_json(probe().info, &plugin.state_json().unwrap()).unwrap()
}

#[test]
fn they_are_saved_with_the_project() {
    let rig = Rig::new(probe().info, true);
    let settings = [("knob", "12.345 %"), ("show", "beats"), ("count", "77"), ("label", "new")];
    rig.remote().set_all(settings).unwrap();
    assert_eq!(saved_and_loaded(&rig), probe().patch(&settings));
}

#[test]
fn they_give_way_to_automation_even_if_it_returns_to_where_it_was() {
    let rig = Rig::new(probe().info, true);
    rig.remote().set_position(&KNOB, 0.5);
    rig.automate(&KNOB, 0.5);
    rig.automate(&KNOB, 0.0);
    assert_eq!(rig.remote().position(&KNOB), 0.0);
    assert_eq!(saved_and_loaded(&rig), probe().patch(&[]));
}

#[test]
fn they_lapse_when_the_host_plays_on_without_them() {
    let mut rig = Rig::new(probe().info, true);
    rig.remote().set_position(&KNOB, 0.5);
    for (blocks, position) in [(10, 0.5), (90, 0.0)] {
        (0..blocks).for_each(|_| rig.process(&mut [0.0; 480], &mut [0.0; 480]));
        assert_eq!(rig.remote().position(&KNOB), position);
        assert_eq!(saved_and_loaded(&rig).position(&KNOB), position);
    }
}

#[test]
fn a_text_marks_the_song_as_changed_and_touches_no_parameter() {
    let rig = Rig::new(probe().info, false);
    rig.remote().set_all([("label", "new")]).unwrap();
    assert!(rig.take_changed_mark() && rig.take_gestures().is_empty());
    rig.remote().set_all([("label", "new")]).unwrap();
    assert!(!rig.take_changed_mark());
}
