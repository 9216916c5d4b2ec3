//! Text that could mean two things keeps its released reading, and gets a warning.

use crate::sandbox::Sandbox;

#[test]
fn a_doubtful_value_is_quoted_with_its_other_reading() {
    let sandbox = Sandbox::new();
    sandbox.put("mine.toml", "format = 1\nplugin = 'crusher'\n[values]\nclock = '11,025 kHz'");
    for (line, plain, words) in [
        (
            "crusher --set clock=11,025~kHz",
            "crusher --set clock=11.025M",
            "'11,025 kHz' is read as 11.025 MHz, not as 11.025 kHz",
        ),
        (
            "crusher --preset mine.toml",
            "crusher --set clock=11.025M",
            "mine.toml: clock: '11,025 kHz'",
        ),
        (
            "crusher --automate gain=0:0;1,000:-6",
            "crusher --automate gain=0:0;1:-6",
            "not as 1000 s",
        ),
        ("gates --set attack=50", "gates --set attack=50ms", "'50' is read as 50 ms, since 50 s"),
        ("gates --set attack=10", "gates --set attack=10s", "'10' is read as 10 s, not as 10 ms"),
    ] {
        sandbox.warns(&format!("render {line} --seconds 0.1 -o out.wav"), words);
        assert!(
            sandbox.take("out.wav") == sandbox.render(&format!("{plain} --seconds 0.1")),
            "{line}"
        );
    }
    sandbox.warns("render crusher --seconds 1,000 -o out.wav", "is read as 1 s, not as 1000 s");
    assert_eq!(sandbox.take("out.wav").frames(), 48_000);
}

#[test]
fn a_comma_with_one_reading_in_range_needs_no_warning() {
    let sandbox = Sandbox::new();
    let take = sandbox.render("crusher --rate 44,100 --seconds 0,100 --set clock=44,100");
    assert!(take == sandbox.render("crusher --rate 44.1k --seconds 0.1 --set clock=44.1k"));
    let bands =
        |text: &str| sandbox.render(&format!("granulator --seconds 0.5 --set bands={text}"));
    assert!(bands("220:10,440:20") == bands("220:10~440:20"));
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let sandbox = Sandbox::new();
    let preset = "format = 1\nplugin = 'crusher'\nname = \"red\\u001B[31m\\nline\"\n[values]";
    sandbox.put("presets/crusher/red.toml", preset);
    let names = sandbox.print("presets crusher");
    assert_eq!(names.lines().last(), Some(r"red\u{1b}[31m\nline"));
    sandbox.render(r"crusher --seconds 0.01 --preset red\u{1b}[31m\nline");
    let output = sandbox.run("render crusher -o out.wav --preset red[31m");
    assert!(!output.status.success() && !output.stderr.contains(&0x1B));
}
