//! A mistake gets one line that names its cause, and destroys nothing.

use crate::sandbox::{Sandbox, sine};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.put("out.wav", "an earlier take");
    sandbox.put_audio("in.wav", 48_000, &[sine(440.0, 0.5, 48_000, 480)]);
    sandbox
}

#[test]
fn wrong_words_and_values_are_named() {
    let sandbox = sandbox();
    sandbox.put("other.toml", "format = 1\nplugin = 'gates'\n[values]");
    sandbox.put("empty.txt", "");
    sandbox.put_audio("slow.wav", 4000, &[vec![0.0; 9]]);
    sandbox.refuses("rendre crusher", "'render'");
    sandbox.refuses("params crushr", "'crusher'");
    sandbox.refuses("render crusher", "--output");
    for (line, words) in [
        ("crusher --second 1", "'--seconds'"),
        ("crusher --set clok=1M", "'clock'"),
        ("crusher --set logic=xro", "'xor'"),
        ("crusher --set order=9", "1 to 8"),
        ("crusher --set gain=nan", "gain"),
        ("crusher --set gain", "'='"),
        ("crusher --set mask=banana", "mask"),
        ("crusher --set mask=@absent.txt", "absent.txt"),
        ("granulator --set bands=@empty.txt", "empty.txt: it is empty"),
        ("crusher --preset nonesuch", "did you mean"),
        ("crusher --preset other.toml", "made for 'gates'"),
        ("crusher --preset in.wav", "not a text file"),
        ("crusher --automate mask=0:1", "text field"),
        ("crusher --automate gian=0:1", "'gain'"),
        ("crusher --automate gain=-6", "SECONDS:VALUE"),
        ("crusher --automate gain=-1:0", "a time"),
        ("crusher --automate gain=0:0,1:99", "outside"),
        ("crusher --automate mix=0:10,1,5:20", "two ways"),
        ("crusher --automate mix=0:1 --automate MIX=0:2", "twice"),
        ("crusher --seconds -1", "--seconds"),
        ("crusher --seconds 0", "too short"),
        ("crusher --bits 8", "16, 24, 32"),
        ("crusher --format flac", "name says wav"),
        ("crusher --channels 65", "1..=64"),
        ("crusher in.wav", "follows -i"),
        ("crusher -i in.wav --set mix=50% rot=1%", "its own --set"),
        ("oscillator --note C4 E4", "commas"),
        ("crusher -i - --sidechain -", "only once"),
        ("crusher --rate 100", "8000 to 384000"),
        ("crusher --block 0", "--block"),
        ("crusher --tempo inf", "1 to 1000"),
        ("crusher --channels 4", "1 or 2"),
        ("crusher -i absent.wav", "absent.wav"),
        ("crusher -i slow.wav", "--rate"),
        ("crusher -i .", "folder"),
        ("crusher --sidechain absent.wav", "absent.wav"),
        ("crusher --note 60", "is an effect"),
        ("crusher --save-preset absent/mine.toml", "does not exist"),
        ("oscillator -i in.wav", "is an instrument"),
        ("oscillator --note 60,H4", "F#3"),
        ("oscillator --note 128", "0 to 127"),
        ("oscillator --note 60 --midi in.wav", "--midi"),
    ] {
        sandbox.refuses(&format!("render {line} -o out.wav"), words);
    }
}

#[test]
fn an_output_never_lands_on_an_input_or_where_it_cannot_be() {
    let sandbox = sandbox();
    sandbox.put("folder/file", "");
    for (line, words) in [
        ("-i in.wav -o folder/../in.wav", "also an input"),
        ("--sidechain in.wav -o ./in.wav", "also an input"),
        ("-i in.wav --save-preset in.wav --force", "also an input"),
        ("-o new.wav --save-preset new.wav", "another output"),
        ("-o absent/out.wav --save-preset mine.toml", "does not exist"),
        ("-o folder", "folder"),
        ("-o out.MP3", "cannot end in .mp3"),
        ("-o out.caf", "cannot end in .caf"),
        ("-o out.aiff --seconds 5h", "4 GB"),
        ("-o out.flac --bits 32", "no floats"),
        ("-o - --format flac", "only WAV"),
    ] {
        sandbox.refuses(&format!("render crusher {line}"), words);
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("in.wav", sandbox.path("link.wav")).unwrap();
        sandbox.refuses("render crusher -i in.wav -o link.wav", "also an input");
        std::os::unix::fs::symlink("unmounted/out.wav", sandbox.path("dangling.wav")).unwrap();
        sandbox.refuses("render crusher -o dangling.wav", "cannot write");
    }
}

#[cfg(windows)]
#[test]
fn windows_has_many_names_for_one_file() {
    let sandbox = sandbox();
    for output in ["IN.WAV", "in.wav.", "in.wav~", r".\in.wav"] {
        sandbox.refuses(&format!("render crusher -i in.wav -o {output}"), "also an input");
    }
    sandbox.refuses("render crusher -o new.wav --save-preset NEW.WAV", "another output");
}

#[cfg(windows)]
#[test]
fn a_device_is_neither_read_nor_written() {
    let sandbox = sandbox();
    for line in [
        "render crusher -o NUL",
        "render crusher -o COM1",
        "render crusher -o out.wav -i CON",
        "render crusher -o out.wav --set mask=@CON",
        "render crusher --save-preset aux",
        "export --format c -o prn",
    ] {
        sandbox.refuses(line, "for a device");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    sandbox()
        .refuses("render crusher -i in.wav -o /dev/full --save-preset mine.toml", "No space left");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_old_file() {
    let sandbox = sandbox();
    let before = sandbox.files();
    for name in ["out.wav", "out.flac", "out.aiff", "out.dsf"] {
        let render = format!("bitloam render crusher --set clock=dsd64 --seconds 1 -o {name}");
        let output = sandbox.shell(&format!("trap '' XFSZ; ulimit -f 16; {render}"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.contains(&format!("cannot write {name}")), "{output:?}");
        assert!(!output.status.success() && sandbox.files() == before);
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_render_leaves_nothing_behind() {
    let sandbox = sandbox();
    let before = sandbox.files();
    let mut command = sandbox.command("render crusher --seconds 1h -o out.wav");
    let mut child = command.stderr(std::process::Stdio::null()).spawn().unwrap();
    while sandbox.files().len() == before.len() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    std::process::Command::new("sh")
        .args(["-c", &format!("kill {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert!(sandbox.files() == before);
}
