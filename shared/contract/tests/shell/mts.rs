//! Following an MTS-ESP master. The library is the one that `BITLOAM_MTS_LIBRARY` names, or else a
//! stand-in, since the real one comes in no package.

use crate::{assert_near, editors, meter, on};
use bitloam_contract::editor::{Subject, User};
use bitloam_contract::{alone, frames, run};
use bitloam_host::{Event, Job, Plugin};
use libloading::Library;
use std::path::PathBuf;
use std::process::Command;

const VARIABLE: &str = "BITLOAM_MTS_LIBRARY";
const WHOLE_TONES: (&str, &str) = ("tuning", "Whole tones\n1\n200.0");

fn stand_in() -> PathBuf {
    let library = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("mts_stand_in");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/shell/mts_stand_in.rs");
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "--crate-type=cdylib", source, "-o"]).arg(&library);
    assert!(rustc.status().unwrap().success());
    library
}

/// The newest note and the count of notes, a twentieth of a second after some events.
fn shown(plugin: &mut Plugin, events: &[Event]) -> (f32, f32) {
    let output = run(plugin, Job::frames(frames(0.05)).events(events.iter().map(|it| it.at(0))));
    (output[0][frames(0.05) - 1], output[1][frames(0.05) - 1])
}

#[test]
fn with_no_library_the_scale_plays() {
    alone(&["env", &format!("{VARIABLE}=/no/such/library")], || {
        assert_eq!(shown(&mut meter().with(&[("mts", "on"), WHOLE_TONES]), &[on(62)]), (64.0, 1.0));
    });
}

#[test]
fn a_held_note_follows_the_master() {
    let path = std::env::var_os(VARIABLE).map_or_else(stand_in, PathBuf::from);
    alone(&["env", &format!("{VARIABLE}={}", path.display())], || {
        // SAFETY: these are the library's published functions.
        let library = unsafe { Library::new(&path) }.unwrap();
        macro_rules! master {
            ($name:literal($($value:literal: $kind:ty),*) -> $result:ty) => {
                // SAFETY: as above.
                unsafe { library.get::<extern "C" fn($($kind),*) -> $result>($name) }.unwrap()($($value),*)
            };
        }
        let clients = master!(b"MTS_GetNumClients"() -> i32);
        let [mut follower, mut other] =
            ["on", "off"].map(|mts| meter().with(&[("mts", mts), WHOLE_TONES]));
        assert_eq!(shown(&mut follower, &[on(62)]), (64.0, 1.0));

        let mut user = User::new(Subject::of::<editors::meter::Parts, _>());
        user.click("Tuning tab");
        assert!(user.reads("None found"));

        master!(b"MTS_RegisterMaster"(0: usize) -> ());
        master!(b"MTS_SetNoteTuning"(440.0: f64, 62: i8) -> ());
        assert_eq!(shown(&mut follower, &[]), (69.0, 1.0));
        assert_eq!(shown(&mut other, &[on(62)]), (64.0, 1.0));
        master!(b"MTS_SetNoteTuning"(330.0: f64, 62: i8) -> ());
        let glide = run(&mut follower, Job::frames(frames(0.02))).remove(0);
        assert!(glide.windows(2).all(|pair| (0.0..0.4).contains(&(pair[0] - pair[1]))));
        assert_near(glide[frames(0.015)], 64.019_55, 1e-4);

        user.look();
        assert!(user.reads("Available") && !user.reads("+2"));
        user.click("MTS-ESP");
        assert!(user.reads("Followed") && user.reads("+2"));
        drop(user);

        master!(b"MTS_SetNoteTuning"(220.0: f64, 70: i8) -> ());
        master!(b"MTS_FilterNote"(true: bool, 70: i8, -1: i8) -> ());
        assert_eq!(shown(&mut follower, &[on(70)]).1, 1.0);
        master!(b"MTS_SetMultiChannel"(true: bool, 2: i8) -> ());
        master!(b"MTS_SetMultiChannelNoteTuning"(110.0: f64, 62: i8, 2: i8) -> ());
        assert_eq!(shown(&mut follower, &[Event::Midi([0x92, 62, 127])]), (45.0, 2.0));

        master!(b"MTS_DeregisterMaster"() -> ());
        assert_eq!(shown(&mut follower, &[]), (64.0, 2.0));
        assert_eq!(master!(b"MTS_GetNumClients"() -> i32), clients + 2);
        drop((follower, other));
        assert_eq!(master!(b"MTS_GetNumClients"() -> i32), clients);
    });
}
