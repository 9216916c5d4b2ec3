//! What `render` and `export` promise.

use crate::sandbox::{Sandbox, distance, peak, sine};

#[test]
fn every_plugin_plays_the_built_in_phrase_whatever_the_block_size() {
    let sandbox = Sandbox::new();
    for line in sandbox.print("list").lines() {
        let plugin = line.split(' ').next().unwrap();
        let take = sandbox.render(&format!("{plugin} --seconds 0,5"));
        assert_eq!((take.rate_hz, take.channels.len(), take.frames()), (48_000, 2, 24_000));
        assert!(peak(&take.channels[0]) > 0.01, "{plugin} is silent");
        let odd = sandbox.render(&format!("{plugin} --seconds 500ms --block 7"));
        assert!(distance(&odd.channels[0], &take.channels[0]) <= 1e-6, "{plugin}");
    }
}

#[test]
fn the_output_is_the_input_plus_the_tail() {
    let sandbox = Sandbox::new();
    sandbox.put_audio("in.wav", 16_000, &[sine(440.0, 0.5, 16_000, 1600)]);
    let line =
        "crusher -i in.wav --set clock=256k --set logic=mean --set operand=delay --set delay=1s";
    let echo = sandbox.render(line);
    assert!(peak(&echo.channels[0][16_200..17_400]) > 0.1 && echo.frames() < 3 * 16_000);
    assert_eq!(sandbox.render(&format!("{line} --set idle=run")).frames(), 1600 + 10 * 16_000);
}

#[test]
fn notes_last_the_whole_length_or_else_two_seconds() {
    let sandbox = Sandbox::new();
    let held = sandbox.render("oscillator --note 60,64 --rate 16k --channels 1 --seconds 3");
    assert!(held.channels.len() == 1 && peak(&held.channels[0][47_000..]) > 0.01);
    let released =
        sandbox.render("oscillator --note 60,64 --rate 16k --channels 1 --set release=1s");
    let samples = &released.channels[0];
    assert!(peak(&samples[32_500..]) > 0.01 && peak(&samples[samples.len() - 10..]) < 1e-4);
}

#[test]
fn automation_runs_straight_between_its_points() {
    let sandbox = Sandbox::new();
    sandbox.put_audio("in.wav", 48_000, &[vec![0.5; 72_000]]);
    let render = |points: &str| {
        sandbox.render(&format!(
            "crusher -i in.wav --set mix=0 --set clock=48k --automate gain={points}"
        ))
    };
    let take = render("0.25:-40dB,1.25:0dB");
    for (frame, expected_db) in [(0, -40.0), (12_000, -40.0), (36_000, -20.0), (71_000, 0.0)] {
        let level_db = 20.0 * (take.channels[0][frame] / 0.5).log10();
        assert!((level_db - expected_db).abs() < 1.0, "{level_db} dB at {frame}");
    }
    sandbox.put("points.txt", "0,25:-40\r\n1,25:0\r\n");
    for points in ["0,25:−40,0~dB,1,25:0", "1250ms:0;250ms:-40", "@points.txt"] {
        assert!(render(points) == take, "{points}");
    }
}

#[test]
fn a_choice_switches_at_its_point_and_passes_through_no_other() {
    let sandbox = Sandbox::new();
    let line = "crusher --seconds 0.5 --set clock=256k";
    let off = sandbox.render(&format!("{line} --set logic=off")).channels.remove(0);
    let switched =
        sandbox.render(&format!("{line} --automate logic=0:off,0.4:XOR")).channels.remove(0);
    assert_eq!(switched[..18_900], off[..18_900]);
    assert!(distance(&switched[20_000..], &off[20_000..]) > 0.01);
}

#[test]
fn a_saved_preset_gives_the_same_samples_however_it_is_saved_again() {
    let sandbox = Sandbox::new();
    let factory = sandbox.print("presets crusher").lines().nth(1).unwrap().replace(' ', "~");
    sandbox.put("mask.txt", "\u{FEFF}0x00FF00FF\r\n");
    let changes = "--set logic=not --set mask=@mask.txt --set rot=0,5% --set tone=5~kHz";
    let line = "crusher --seconds 0.2";
    let take =
        sandbox.render(&format!("{line} {changes} --preset {factory} --save-preset Grübel.toml"));
    assert!(take != sandbox.render(&format!("{line} --preset {factory}")));

    let text = std::fs::read_to_string(sandbox.path("Grübel.toml")).unwrap();
    let for_windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    sandbox
        .put("wide.txt", for_windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    sandbox.put("presets/crusher/mine.toml", &for_windows);
    assert_eq!(sandbox.print("presets crusher").lines().last(), Some("Grübel"));
    for preset in ["Grübel.toml", "wide.txt", "GRÜBEL"] {
        assert!(sandbox.render(&format!("{line} --preset {preset}")) == take, "{preset}");
    }
}

#[test]
fn a_preset_file_is_only_replaced_on_request() {
    let sandbox = Sandbox::new();
    sandbox.print("render crusher --save-preset mine.toml");
    sandbox.print("render crusher --save-preset mine.toml");
    let change = "render crusher --preset mine.toml --set seed=4321 --save-preset mine.toml";
    sandbox.refuses(change, "--force");
    sandbox.print(&format!("{change} --force"));
    assert!(std::fs::read_to_string(sandbox.path("mine.toml")).unwrap().contains("4321"));
}

#[test]
fn a_replaced_preset_keeps_its_name_description_and_category() {
    let (sandbox, file) = (Sandbox::new(), "presets/crusher/pad.toml");
    let heading = "format = 1\nplugin = 'crusher'\nname = 'Pad#1'\ndescription = 'Soft'";
    sandbox.put(file, format!("{heading}\ncategory = 'Space'\n[values]"));
    sandbox.print(&format!(
        "render crusher --preset Pad#1 --set seed=4321 --save-preset {file} --force"
    ));
    assert_eq!(sandbox.print("presets crusher").lines().last(), Some("Pad#1"));
    let text = std::fs::read_to_string(sandbox.path(file)).unwrap();
    assert!(["Soft", "Space", "4321"].iter().all(|word| text.contains(word)), "{text}");
}

#[test]
fn export_writes_the_chosen_network_in_the_format_of_the_name() {
    let sandbox = Sandbox::new();
    for (format, name, mark) in [
        ("verilog", "a.v", "endmodule"),
        ("C", "a.c", "main("),
        ("pd", "a.pd", "#N canvas"),
        ("faust", "a.dsp", "process ="),
    ] {
        let printed = sandbox.print(&format!("export gates --format {format} --set variation=5"));
        assert!(
            printed.contains(mark)
                && printed != sandbox.print(&format!("export --format {format}"))
        );
        sandbox.print(&format!("export gates -o {name} --set variation=5"));
        assert_eq!(std::fs::read_to_string(sandbox.path(name)).unwrap(), printed);
    }
    sandbox.print("export gates -o a.wasm");
    let card = std::fs::read(sandbox.path("a.wasm")).unwrap();
    assert!(card.starts_with(b"\0asm") && card == sandbox.run("export --format scorecard").stdout);
    let large = sandbox.run("export gates -o large.wasm --preset Fitted~Kick");
    assert!(large.status.success() && String::from_utf8_lossy(&large.stderr).contains("QR code"));
    sandbox.refuses("export gates -o a.c", "--force");
    sandbox.refuses("export gates -o a.txt", ".v, .c or .pd");
    sandbox.refuses("export gates --format verylog", "'verilog'");
    sandbox.refuses("export crusher -o b.c", "only gates");
}
