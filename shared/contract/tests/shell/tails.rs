//! The host learns of a new tail at once.

use crate::{meter, meter_in};
use bitloam_contract::{RATE_HZ, run};
use bitloam_host::{Event, Format, Job, Note, Plugin, Tail, Thread, Told};

in_each_format!(a_flush_or_a_load_changes_the_tail_of_a_plugin_that_has_played);

#[track_caller]
fn assert_tail(plugin: &mut Plugin, release_s: f64) {
    let Tail::Frames(frames) = plugin.tail() else { panic!("an endless tail") };
    let tail_s = f64::from(frames) / RATE_HZ;
    assert!(
        (release_s..release_s + 1.0).contains(&tail_s),
        "{tail_s} s for a release of {release_s}"
    );
}

fn a_flush_or_a_load_changes_the_tail_of_a_plugin_that_has_played(format: Format) {
    let subject = meter_in(format);
    let mut plugin = subject.with(&[("release", "2 s")]);
    run(&mut plugin, Job::frames(512));
    assert_tail(&mut plugin, 2.0);
    plugin.set("release", "5 s").unwrap();
    assert_tail(&mut plugin, 5.0);
    plugin.load_state_json(&subject.patch(&[("release", "8 s")]).to_state_json()).unwrap();
    assert_tail(&mut plugin, 8.0);
}

#[test]
fn clap_tells_of_each_change_on_the_audio_thread() {
    let is_told = |plugin: &mut Plugin, events: &[Event]| {
        run(plugin, Job::frames(2400).events(events.iter().map(|event| event.at(0))));
        plugin.idle();
        let mut told = plugin.take_told();
        told.retain(|it| it.0 == Told::TailChanged);
        assert!(told.iter().all(|it| it.1 == Thread::Audio), "{told:?}");
        !told.is_empty()
    };
    let plugin = &mut meter().with(&[("release", "2 s")]);
    is_told(plugin, &[]);
    assert!(!is_told(plugin, &[]), "nothing has changed");
    assert!(is_told(plugin, &[meter().change("release", "3 s")]), "automation");
    plugin.set("release", "4 s").unwrap();
    assert!(is_told(plugin, &[]), "a flush");
    plugin.load_state_json(&meter().patch(&[("release", "1 s")]).to_state_json()).unwrap();
    assert!(is_told(plugin, &[]), "a load");
    assert!(is_told(plugin, &[Event::NoteOn(Note::key(60), 1.0)]), "a held note");
    assert!(!is_told(plugin, &[]), "the note is still held");
    assert!(is_told(plugin, &[Event::NoteOff(Note::key(60))]), "a released note");
}
