//! A program that hands a plugin to the framework's own wrapper keeps working.

use crate::{meter, probe, toys};
use bitloam_contract::{Subject, saved_patch};
use bitloam_host::{Event, Job, Library, Note};
use bitloam_shell::clap_export::{ExportForeign, Factories, TypeOf, clap_plugin_entry, entry};
use std::ffi::{c_char, c_void};

static FACTORIES: Factories = Factories::new(|| {
    let probe = ExportForeign::export(TypeOf::<toys::probe::Plugin>::NEW);
    vec![probe, ExportForeign::export(TypeOf::<toys::meter::Plugin>::NEW)]
});
static ENTRY: clap_plugin_entry = entry(get_factory);

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    // SAFETY: the host passes an ID.
    unsafe { FACTORIES.get(id) }
}

#[test]
fn the_frameworks_wrapper_gives_the_same_samples_and_state() {
    for ours in [probe(), meter()] {
        // SAFETY: the shell made this entry.
        let wrapped = Subject { library: unsafe { Library::from_entry(&ENTRY) }.unwrap(), ..ours };
        let patch =
            ours.patch(&[("knob", "30 %"), ("count", "77"), ("label", "kept"), ("seed", "9")]);
        let events =
            [Event::NoteOn(Note::key(60), 0.5).at(1001), ours.change("knob", "70 %").at(1001)];
        let job = || Job::frames(4800).input(vec![vec![0.25; 4800]]).events(events);
        assert_eq!(wrapped.render(&patch, job()), ours.render(&patch, job()));
        assert_eq!(saved_patch(ours.info, &mut wrapped.load(&patch, ours.setup(48e3))), patch);
    }
}
