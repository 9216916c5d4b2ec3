//! Several inputs into a folder.

use crate::sandbox::{Sandbox, sine};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, hz, rate_hz) in
        [("a.wav", 200.0, 48_000), ("b.v2.wav", 300.0, 44_100), ("c.wav", 400.0, 8000)]
    {
        sandbox.put_audio(name, rate_hz, &[sine(hz, 0.5, rate_hz, 2000)]);
    }
    sandbox
}

#[test]
fn each_result_is_what_its_input_gives_alone() {
    let sandbox = sandbox();
    sandbox.print("render crusher -i a.wav b.v2.wav -i c.wav --set rot=1% -o out");
    for name in ["a.wav", "b.v2.wav", "c.wav"] {
        let alone = sandbox.render(&format!("crusher -i {name} --set rot=1%"));
        assert!(sandbox.take(&format!("out/{name}")) == alone, "{name}");
    }
    sandbox.print("render -i a.wav crusher -o one/ --format flac");
    assert!(sandbox.bytes("one/a.flac").starts_with(b"fLaC"));
}

#[test]
fn a_bad_file_does_not_stop_the_rest_and_shows_in_the_status() {
    let sandbox = sandbox();
    sandbox.put("cut.wav", &sandbox.bytes("a.wav")[..1000]);
    let output = sandbox.run("render crusher -i cut.wav a.wav absent.wav c.wav -o out");
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), message.lines().count()), (Some(1), 3), "{message}");
    assert!(
        ["cut.wav: it is cut off", "absent.wav", "2 of the 4"]
            .iter()
            .all(|it| message.contains(it))
    );
    let mut names: Vec<_> =
        sandbox.path("out").read_dir().unwrap().map(|it| it.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["a.wav", "c.wav"]);
}

#[test]
fn results_land_neither_on_each_other_nor_on_inputs() {
    let sandbox = sandbox();
    sandbox.put("a.flac", "");
    for (line, words) in [
        ("a.wav c.wav -o .", "also an input"),
        ("a.wav a.flac -o out", "would both become"),
        ("a.wav c.wav -o out.wav", "is a folder"),
        ("a.wav c.wav -o -", "is a folder"),
        ("a.wav - -o out", "only once"),
        ("a.wav c.wav -o absent/out", "cannot make the folder"),
        ("absent.wav -o out/", "absent.wav"),
    ] {
        sandbox.refuses(&format!("render crusher -i {line}"), words);
    }
}
