//! Whole numbers, other kinds of file, and pipes.

use crate::sandbox::{Sandbox, distance, sine, tone_and_rest};

const DRY: &str = "crusher --set mix=0 --seconds 1";

fn whole_numbers(sandbox: &Sandbox, name: &str, bits: u16) -> Vec<i32> {
    let mut reader = hound::WavReader::open(sandbox.path(name)).unwrap();
    assert_eq!(reader.spec().bits_per_sample, bits);
    reader.samples().map(Result::unwrap).collect()
}

/// Triangular dither leaves an error of half a step RMS, and carries a tone below the last bit.
#[test]
fn dither_has_the_noise_of_theory_and_follows_the_seed() {
    let sandbox = Sandbox::new();
    for bits in [16, 24] {
        sandbox.put_audio(
            "in.wav",
            48_000,
            &[sine(1000.0, 0.4 / 2f32.powi(bits - 1), 48_000, 48_000)],
        );
        let steps = |seed: u32| {
            sandbox.print(&format!(
                "render {DRY} -i in.wav -o out.wav --bits {bits} --set seed={seed}"
            ));
            whole_numbers(&sandbox, "out.wav", bits as u16)
                .iter()
                .map(|&it| it as f32)
                .collect::<Vec<_>>()
        };
        let (tone, noise) = tone_and_rest(&steps(1), 1000.0, 48_000);
        assert!((tone - 0.4).abs() < 0.01 && (noise - 0.5).abs() < 0.01, "{tone}, {noise}");
        assert!(steps(1) == steps(1) && steps(1) != steps(2));
    }
}

#[test]
fn clipping_is_reported_and_does_not_wrap() {
    let sandbox = Sandbox::new();
    sandbox.put_audio("in.wav", 48_000, &[vec![2.0, -1.5, 0.0]]);
    let line = format!("render {DRY} --set bypass=on -i in.wav -o out.wav --bits 16");
    sandbox.warns(&line, "2 samples were clipped, by up to 6.0 dB");
    assert_eq!(whole_numbers(&sandbox, "out.wav", 16)[..2], [32_767, -32_768]);
}

#[test]
fn each_kind_is_what_its_name_says_and_reads_back() {
    let sandbox = Sandbox::new();
    let tone = sine(440.0, 0.5, 44_100, 44_100);
    sandbox.put_audio("in.wav", 44_100, std::slice::from_ref(&tone));
    for (name, options, mark, tolerance) in [
        ("out.FLAC", "", b"fLaC", 2e-7),
        ("out.flac", "--bits 16", b"fLaC", 5e-5),
        ("out.aif", "", b"FORM", 2e-7),
        ("out.aiff", "--bits 32", b"FORM", 0.0),
        ("take.7", "--format aiff --bits 16", b"FORM", 5e-5),
        ("take.8", "", b"RIFF", 0.0),
    ] {
        sandbox.print(&format!("render {DRY} -i in.wav -o {name} {options}"));
        assert!(sandbox.bytes(name).starts_with(mark), "{name}");
        let back = sandbox.render(&format!("{DRY} -i {name}"));
        assert!(
            back.rate_hz == 44_100 && distance(&back.channels[0], &tone) <= tolerance,
            "{name}"
        );
    }
}

#[cfg(unix)]
#[test]
fn pipes_carry_what_files_do() {
    let sandbox = Sandbox::new();
    sandbox.print("render gates --note C4,E4 --rate 16k -o in.wav");
    sandbox.print("render gates --note C4,E4 --rate 16k -o in.flac");
    for (source, file) in [
        ("bitloam render gates --note 60,64 --rate 16k -o -", "in.wav"),
        ("cat in.wav", "in.wav"),
        ("cat in.flac", "in.flac"),
    ] {
        let output = sandbox.shell(&format!("{source} | bitloam render crusher -i - -o piped.wav"));
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        assert!(
            sandbox.take("piped.wav") == sandbox.render(&format!("crusher -i {file}")),
            "{source}"
        );
    }
    sandbox.render("crusher --seconds 0.5");
    assert!(sandbox.run("render crusher --seconds 0.5 -o -").stdout == sandbox.bytes("take.wav"));
    assert!(!sandbox.path("-").exists());
}

#[test]
fn a_pipe_of_over_4_gb_is_announced_as_rf64() {
    let mut command = Sandbox::new().command("render crusher --seconds 5h -o -");
    command
        .current_dir(".")
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::null());
    let (mut child, mut header) = (command.spawn().unwrap(), [0; 44]);
    std::io::Read::read_exact(&mut child.stdout.take().unwrap(), &mut header).unwrap();
    assert!(header.starts_with(b"RF64\xFF\xFF\xFF\xFFWAVEds64"));
    assert_eq!(header[28..36], (5 * 3600 * 48_000 * 8_u64).to_le_bytes());
    assert_eq!(child.wait().unwrap().code(), Some(1), "its reader has left");
}

#[cfg(unix)]
#[test]
fn bash_completes_commands_plugins_and_options() {
    let sandbox = Sandbox::new();
    sandbox.put("script", sandbox.print("completions bash"));
    for (words, expected) in
        [("ren", "render"), ("render gra", "granulator"), ("render gates --sav", "--save-preset")]
    {
        let ask = format!(
            ". ./script; COMP_WORDS=(bitloam {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); \
            _bitloam bitloam ${{COMP_WORDS[COMP_CWORD]}} ${{COMP_WORDS[COMP_CWORD - 1]}}; echo $COMPREPLY"
        );
        sandbox.put("ask", ask);
        assert_eq!(String::from_utf8_lossy(&sandbox.shell("bash ask").stdout).trim(), expected);
    }
    for shell in ["zsh", "fish", "PowerShell", "elvish"] {
        assert!(sandbox.print(&format!("completions {shell}")).contains("save-preset"));
    }
}
