//! Each rule fails on a small crate that breaks it, and passes one that comes close.

use crate::rules::findings;
use std::fs;

fn found_in(package: &str, files: &[(&str, &str)]) -> Vec<String> {
    let checkout = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = checkout.path().join(package).join("src").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    fs::write(checkout.path().join(package).join("Cargo.toml"), "").unwrap();
    let found = findings(checkout.path());
    found
        .iter()
        .map(|line| line.strip_prefix(&format!("{package}/src: ")).unwrap().into())
        .collect()
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let with_b = |b: &str| {
        let lib = "mod a; mod b; pub use a::A as Renamed; pub use a::*;";
        found_in("cli", &[("lib.rs", lib), ("a.rs", "use crate::b::B; struct A;"), ("b.rs", b)])
    };
    for (code, name) in [
        ("use crate::a::A;", "A"),
        ("use super::{a::{self}};", "a"),
        ("use crate::Renamed;", "Renamed"),
        ("use crate::A;", "A"),
        ("use crate::*; fn f(_: A) {}", "A"),
        ("fn f() { use crate::a::A; }", "A"),
        ("fn f() -> Vec<crate::a::A> {}", "A"),
        ("fn f() { vec![Pair { first: crate::a::A }; 2]; }", "A"),
        ("#[cfg(windows)] mod inner { use super::super::a::A; }", "A"),
    ] {
        let circle = format!("a circle: a.rs (B) → b.rs ({name}) → a.rs");
        assert_eq!(with_b(&format!("struct B; {code}")), [circle], "{code}");
    }
    for code in ["/// [`crate::a::A`]\nfn f() {}", "use other::a::A;", "use crate::*; fn f() { a }"]
    {
        assert_eq!(with_b(&format!("struct B; {code}")), [""; 0], "{code}");
    }
}

#[test]
fn a_circle_may_be_long() {
    let files = [
        ("main.rs", "mod a; mod b; mod c;"),
        ("a.rs", "use crate::b::B; struct A;"),
        ("b.rs", "use crate::c::C; struct B;"),
        ("c.rs", "use crate::a::A; struct C;"),
    ];
    assert_eq!(found_in("cli", &files), ["a circle: a.rs (B) → b.rs (C) → c.rs (A) → a.rs"]);
}

#[test]
fn a_child_may_use_its_parent_but_not_to_reach_a_sibling_that_needs_it() {
    let with = |parent: &str, b: &str| {
        let parent = format!("mod a; mod b; pub use a::A; pub use b::B; struct Own; {parent}");
        let files = [
            ("lib.rs", "mod m; mod outside;"),
            ("outside.rs", "use crate::m::B; struct Outside;"),
            ("m/mod.rs", &parent),
            ("m/a.rs", "use super::{B, Own}; struct A;"),
            ("m/b.rs", b),
        ];
        found_in("cli", &files)
    };
    assert_eq!(with("", "use super::Own; struct B;"), [""; 0]);
    assert_eq!(with("", "use super::A; struct B;"), ["a circle: m/a.rs (B) → m/b.rs (A) → m/a.rs"]);
    assert_eq!(
        with("use crate::outside::Outside;", "use super::Own; struct B;"),
        ["a circle: m/b.rs (Own) → m/mod.rs (Outside) → outside.rs (B) → m/b.rs"]
    );
}

/// A shell that keeps the rules, with `code` added to one file.
fn shell_with(file: &str, code: &str) -> Vec<String> {
    let lib = "mod format; mod process; mod voices; mod link; mod engine; mod settings; mod error;
        pub use settings::Param; pub use format::nice_plug; pub use dsp::Frames;";
    let mut files = vec![
        ("lib.rs", lib),
        ("format/mod.rs", "pub use nice_plug; use clap_sys::id; use crate::process::Loop;"),
        ("process/mod.rs", "use crate::{voices::Voices, settings::Param}; struct Loop;"),
        ("voices/mod.rs", "struct Voices;"),
        ("link/mod.rs", "struct Store;"),
        ("engine.rs", "trait Engine {}"),
        ("settings/mod.rs", "use crate::error::InputError; struct Param;"),
        ("error.rs", "struct InputError;"),
    ];
    files.extend(["x.rs", "y.rs", "z.rs", "misc/mod.rs"].map(|spare| (spare, "")));
    let (_, text) = files.iter_mut().find(|(name, _)| *name == file).unwrap();
    let longer = format!("{text} {code}");
    *text = &longer;
    found_in("shared/shell", &files)
}

#[test]
fn the_shell_does_not_import_through_its_root() {
    for path in ["crate::Param", "crate::Frames"] {
        let found = shell_with("engine.rs", &format!("use {path};"));
        assert_eq!(found, [format!("engine.rs imports {path} through lib.rs")]);
    }
    assert_eq!(shell_with("engine.rs", "use crate::settings::Param;"), [""; 0]);
    assert_eq!(shell_with("engine.rs", "macro_rules! m { () => { $crate::Param } }"), [""; 0]);
}

#[test]
fn only_the_format_wing_names_a_format() {
    for (file, code, name) in [
        ("engine.rs", "use nice_plug::prelude::*;", "nice_plug"),
        ("link/mod.rs", "fn f(_: clap_sys::id::clap_id) {}", "clap_sys"),
        ("lib.rs", "pub use vst3;", "vst3"),
        ("lib.rs", "macro_rules! m { () => { $crate::nice_plug::export!() } }", "nice_plug"),
    ] {
        assert_eq!(shell_with(file, code), [format!("{file} names {name}")]);
    }
}

#[test]
fn the_shell_has_few_loose_files_and_no_other_folders() {
    assert_eq!(shell_with("lib.rs", "mod x; mod y;"), [""; 0]);
    assert_eq!(shell_with("lib.rs", "mod x; mod y; mod z;"), ["6 loose files, of 5 at most"]);
    assert_eq!(shell_with("lib.rs", "mod misc;"), ["misc/mod.rs is in no wing"]);
}

#[test]
fn no_arrow_runs_back_between_the_wings() {
    for (file, path, way) in [
        ("link/mod.rs", "voices::Voices", "link/mod.rs (Voices) → voices/mod.rs"),
        ("engine.rs", "link::Store", "engine.rs (Store) → link/mod.rs"),
        ("settings/mod.rs", "engine::Engine", "settings/mod.rs (Engine) → engine.rs"),
        (
            "error.rs",
            "link::Store",
            "settings/mod.rs (InputError) → error.rs (Store) → link/mod.rs",
        ),
    ] {
        let found = shell_with(file, &format!("use crate::{path};"));
        assert_eq!(found, [format!("an arrow runs back: {way}")]);
    }
    assert_eq!(shell_with("link/mod.rs", "use crate::engine::Engine;"), [""; 0]);
}
