//! Exported networks, run by the tools that they are for.

use super::playing::play;
use super::{patch, tangled};
use bitloam_dsp::gates::{Gate, Network, Op, Simulator};
use bitloam_gates::Format;
use bitloam_host::Job;
use std::fs;
use std::path::Path;
use std::process::Command;

fn samples_at(network: &Network, counts: impl Iterator<Item = u64>) -> Vec<u32> {
    let counts: Vec<_> = counts.collect();
    let chunk = |counts: &[u64]| {
        let words = network.trace(std::array::from_fn(|lane| counts[lane % counts.len()]));
        let bits = &words[network.outputs()];
        let sample = |lane| bits.iter().rev().fold(0, |sum, word| sum << 1 | word >> lane & 1);
        (0..counts.len()).map(|lane| sample(lane) as u32).collect::<Vec<_>>()
    };
    counts.chunks(64).flat_map(chunk).collect()
}

/// Each gate with memory, on the counter and on its own past.
const EVERY_MEMORY: &str = r#"[[["latch",0,2],["flip_flop",3,1],["toggle",3,0],["set_reset",0,3],
    ["latch",{"was":3},1],["flip_flop",2,{"was":3}],["toggle",{"was":2},{"was":1}],
    ["set_reset",{"was":7},{"was":6}]]]"#;
/// Delays that only pass a bit on, to earlier gates and to later ones.
const DELAYS: &str = r#"[[["a",{"was":2},0],["a",{"was":3},0],["b",0,1]],
    [["a",{"was":1},0],["a",1,1],["b",0,{"was":4}]]]"#;
/// It reads no bit of the counter.
const RING: &str = r#"[[["not_a",{"was":2},{"was":2}],["a",{"was":1},{"was":1}]]]"#;

/// The published networks, all twenty gates, feedback, and shapes from the least to the largest.
fn cases() -> Vec<(Network, Vec<u32>)> {
    let every_op = (0..16).map(|table| Gate { op: Op::from_table(table), operands: [1, 0] });
    let networks = [
        (Network::new(&[every_op.collect()]), 8),
        (Network::grown(1, &[1], 1), 4),
        (Network::grown(16, &[32, 32, 32, 32, 32, 32, 16, 8], 2), 3000),
        (Network::grown(32, &[48, 24], 3), 70_000),
        (Network::grown(12, &[2000, 2072, 24], 4), 64),
    ];
    let own = networks.map(|(network, count)| {
        let network = network.unwrap();
        let samples = samples_at(&network, 0..count);
        (network, samples)
    });
    let written = [EVERY_MEMORY, DELAYS, RING].map(|text| text.parse().unwrap());
    let with_memory = written.into_iter().chain([1, 2].map(tangled)).map(|network| {
        let samples = Simulator::new(&network).samples(3000);
        assert!(samples.iter().any(|&sample| sample != samples[0]), "{network} is silent");
        (network, samples)
    });
    let published = super::reference().into_iter();
    published
        .map(|(text, samples)| (text.parse::<Network>().unwrap(), samples))
        .chain(own)
        .chain(with_memory)
        .collect()
}

fn run(folder: &Path, program: impl AsRef<Path>, arguments: &[&str]) -> String {
    let output = Command::new(program.as_ref()).args(arguments).current_dir(folder).output();
    let output = output.expect("the tool is installed");
    let complaints = String::from_utf8_lossy(&output.stderr);
    let has_complained = ["error", "bad"].iter().any(|word| complaints.contains(word));
    assert!(output.status.success() && !has_complained, "{complaints}");
    String::from_utf8(output.stdout).unwrap()
}

fn exported(format: Format, network: &Network, clock_hz: u32) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("gates").with_extension(format.extension());
    let (text, clock) = (network.to_string(), clock_hz.to_string());
    fs::write(file, format.export_bytes(&patch(&[("network", &text), ("clock", &clock)])).unwrap())
        .unwrap();
    folder
}

fn numbers(text: &str) -> Vec<u32> {
    text.lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
#[ignore = "needs iverilog"]
fn export_to_verilog_gives_the_same_samples() {
    for (network, samples) in cases() {
        let folder = exported(Format::Verilog, &network, 8000);
        run(folder.path(), "iverilog", &["-g2001", "gates.v", "-o", "gates"]);
        let printed = run(folder.path(), "vvp", &["gates", &format!("+samples={}", samples.len())]);
        assert!(numbers(&printed) == samples);
    }
}

#[test]
#[ignore = "needs gcc"]
fn export_to_c_gives_the_same_samples() {
    for (network, samples) in cases() {
        let folder = exported(Format::C, &network, 8000);
        let strict = ["-std=c99", "-Wall", "-Wextra", "-Werror", "gates.c", "-o", "gates"];
        run(folder.path(), "gcc", &strict);
        let printed =
            run(folder.path(), folder.path().join("gates"), &[&samples.len().to_string()]);
        assert!(numbers(&printed) == samples);
    }
}

#[test]
#[ignore = "needs gcc"]
fn export_of_bent_memory_gives_what_the_plugin_plays() {
    let network = tangled(1).to_string();
    let plain = [("network", &*network), ("clock", "48000"), ("output", "raw")];
    let bends = [("damage", "3%"), ("paint", "40-44=1"), ("touch", "one"), ("touch_size", "8%")];
    let bent = [&plain[..], &bends].concat();
    let heard = |settings: &[(&str, &str)]| -> Vec<u32> {
        let levels = play(settings, Job::frames(3000).hold(&[69]));
        levels.iter().map(|level| ((level + 0.25) * 510.0).round() as u32).collect()
    };
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("gates.c"), Format::C.export(&patch(&bent)).unwrap()).unwrap();
    run(folder.path(), "gcc", &["gates.c", "-o", "gates"]);
    let printed = numbers(&run(folder.path(), folder.path().join("gates"), &["3000"]));
    assert!(printed.iter().any(|&sample| sample != printed[0]));
    assert!(printed == heard(&bent) && printed != heard(&plain));
}

/// For a tool that plays a number of frames at its own rate, given a network and its clock.
fn check_at_any_clock(rate_hz: u32, play: fn(&Network, u32, usize) -> Vec<u32>) {
    for (network, samples) in cases() {
        assert!(play(&network, rate_hz, samples.len()) == samples, "{network}");
    }
    let network = Network::grown(32, &[64, 24], 5).unwrap();
    // The knob cannot reach every whole number this high.
    let clock = bitloam_gates::info().param("clock").unwrap();
    for clock_hz in [7040, clock.value_at(clock.position_of(12_000_001.0)) as u32] {
        let counts = (0..20_000).map(|frame| frame * u64::from(clock_hz) / u64::from(rate_hz));
        assert!(play(&network, clock_hz, 20_000) == samples_at(&network, counts), "{clock_hz}");
    }
    // Memory must see each count once, whether a frame holds a part of one or many.
    let slow_and_fast = [(tangled(3), 7040), (tangled(4), 100_003)];
    for (network, clock_hz) in
        slow_and_fast.into_iter().chain([(EVERY_MEMORY.parse().unwrap(), 2_822_400)])
    {
        let count_at = |frame: usize| frame * clock_hz as usize / rate_hz as usize;
        let samples = Simulator::new(&network).samples(count_at(2000) + 1);
        let wanted: Vec<_> = (0..2000).map(|frame| samples[count_at(frame)]).collect();
        assert!(play(&network, clock_hz, 2000) == wanted, "{clock_hz}");
    }
}

/// Records the patch's outlet at 48 kHz, scaled down to stay within a sound file's range.
fn run_in_pure_data(network: &Network, clock_hz: u32, frames: usize) -> Vec<u32> {
    let folder = exported(Format::PureData, network, clock_hz);
    let wait_ms = frames / 48 + 10;
    let recorder = format!(
        "#N canvas 0 0 400 400 10;
#X obj 0 0 gates;
#X obj 0 0 expr~ \\$v1 / (1 << 24);
#X obj 0 0 tabwrite~ take;
#X obj 0 0 table take {frames};
#X obj 0 0 loadbang;
#X msg 0 0 bang \\; pd dsp 1;
#X obj 0 0 delay {wait_ms};
#X msg 0 0 write -bytes 4 -wave take.wav take \\; pd quit;
#X obj 0 0 soundfiler;
{}",
        [(0, 1), (1, 2), (4, 5), (5, 2), (5, 6), (6, 7), (7, 8)]
            .map(|(from, to)| format!("#X connect {from} 0 {to} 0;\n"))
            .concat()
    );
    fs::write(folder.path().join("record.pd"), recorder).unwrap();
    let flags = ["-noprefs", "-nogui", "-batch", "-noaudio", "-nomidi", "-r", "48000", "record.pd"];
    run(folder.path(), "pd", &flags);
    let wave = fs::read(folder.path().join("take.wav")).unwrap();
    let (samples, _) = wave[wave.len() - 4 * frames..].as_chunks();
    samples.iter().map(|&bytes| (f32::from_le_bytes(bytes) * 16_777_216.0) as u32).collect()
}

#[test]
#[ignore = "needs puredata"]
fn export_to_pure_data_gives_the_same_samples_at_any_clock() {
    check_at_any_clock(48_000, run_in_pure_data);
}

/// Builds the whole numbers and `process` side by side, and checks that the one is the other.
fn run_in_faust(network: &Network, clock_hz: u32, frames: usize) -> Vec<u32> {
    const PLAYER: &str = r#"#include <stdio.h>
#include <faust/gui/CInterface.h>
#include "both.c"
int main(int argc, char **argv) {
    mydsp *dsp = newmydsp();
    initmydsp(dsp, 48000);
    for (int frames = atoi(argv[1]); frames > 0; frames--) {
        float whole, left, right, *outputs[] = {&whole, &left, &right};
        computemydsp(dsp, 1, NULL, outputs);
        printf("%.0f %f %f\n", whole, left, right);
    }
}
"#;
    let folder = exported(Format::Faust, network, clock_hz);
    let both = r#"gates = library("gates.dsp"); process = gates.sample, gates.process;"#;
    fs::write(folder.path().join("both.dsp"), both).unwrap();
    fs::write(folder.path().join("player.c"), PLAYER).unwrap();
    run(folder.path(), "faust", &["-lang", "c", "both.dsp", "-o", "both.c"]);
    run(folder.path(), "gcc", &["player.c", "-o", "player", "-lm"]);
    let printed = run(folder.path(), folder.path().join("player"), &[&frames.to_string()]);
    let mut offset = 0.0;
    let whole = |line: &str| {
        let values: Vec<f64> = line.split(' ').map(|value| value.parse().unwrap()).collect();
        let centred = (values[0] / full_scale(network) - 0.5) / 2.0 - offset;
        offset += centred * std::f64::consts::TAU * 5.0 / 48_000.0;
        assert!((values[1] - centred).abs() < 1e-3 && values[1] == values[2], "{line}");
        values[0] as u32
    };
    printed.lines().map(whole).collect()
}

fn full_scale(network: &Network) -> f64 {
    f64::from((1 << network.outputs().len()) - 1)
}

#[test]
#[ignore = "needs faust and gcc"]
fn export_to_faust_gives_the_same_samples_at_any_clock() {
    check_at_any_clock(48_000, run_in_faust);
}

/// Loads it as ScoreCard does, and turns the levels back into whole numbers.
fn run_as_score_card(network: &Network, clock_hz: u32, frames: usize) -> Vec<u32> {
    const PLAYER: &str = "
        const binary = require('fs').readFileSync('gates.wasm');
        const { p, m, d } = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
        const levels = Array.from({ length: process.argv[1] }, () => p());
        const text = new Uint8Array(m.buffer, d.value);
        console.log([new TextDecoder().decode(text.slice(0, text.indexOf(0))), ...levels].join('\\n'));";
    let folder = exported(Format::ScoreCard, network, clock_hz);
    let printed = run(folder.path(), "node", &["-e", PLAYER, &frames.to_string()]);
    let levels = printed.strip_prefix("Bitloam Gates\n").expect("the title").lines();
    let whole = |level: &str| (level.parse::<f64>().unwrap() * 2.0 + 0.5) * full_scale(network);
    levels.map(|level| whole(level).round() as u32).collect()
}

#[test]
#[ignore = "needs node"]
fn export_to_score_card_gives_the_same_samples_at_any_clock() {
    check_at_any_clock(44_100, run_as_score_card);
}

#[test]
fn the_usual_shape_fits_in_a_qr_code() {
    for variation in ["0", "1", "2"] {
        let card = Format::ScoreCard.export_bytes(&patch(&[("variation", variation)])).unwrap();
        assert!(card.len() < 1000 && Format::ScoreCard.warning(&card).is_none());
    }
}

#[test]
fn memory_is_refused_at_a_clock_that_a_tool_could_not_follow() {
    let network = tangled(1).to_string();
    let export = |format: Format, clock: &str| {
        format.export_bytes(&patch(&[("network", &network), ("clock", clock)]))
    };
    for format in [Format::PureData, Format::Faust, Format::ScoreCard] {
        assert!(export(format, "793800").is_ok());
        assert!(export(format, "800k").unwrap_err().to_string().contains("at most 793800 Hz"));
    }
    assert!(export(Format::C, "12MHz").is_ok() && export(Format::Verilog, "12MHz").is_ok());
}

#[test]
fn every_format_in_the_released_list_is_text() {
    assert!(Format::ALL.iter().all(|format| format.export(&patch(&[])).is_ok()));
    assert!(Format::ScoreCard.export(&patch(&[])).unwrap_err().to_string().contains("binary"));
}
