//! Exported networks, run by the tools that they are for.

use super::patch;
use bitloam_dsp::gates::{Gate, Network, Op};
use bitloam_gates::Format;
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

/// The published networks, all sixteen gates, and shapes from the least to the largest.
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
    let published = super::reference().into_iter();
    published
        .map(|(text, samples)| (text.parse::<Network>().unwrap(), samples))
        .chain(own)
        .collect()
}

fn run(folder: &Path, program: impl AsRef<Path>, arguments: &[&str]) -> String {
    let output = Command::new(program.as_ref()).args(arguments).current_dir(folder).output();
    let output = output.expect("the tool is installed");
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !complaints.contains("error"), "{complaints}");
    String::from_utf8(output.stdout).unwrap()
}

fn exported(format: Format, network: &Network, clock_hz: u32) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("gates").with_extension(format.extension());
    let (text, clock) = (network.to_string(), clock_hz.to_string());
    fs::write(file, format.export(&patch(&[("network", &text), ("clock", &clock)])).unwrap())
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
    for (network, samples) in cases() {
        assert!(run_in_pure_data(&network, 48_000, samples.len()) == samples);
    }
    let network = Network::grown(32, &[64, 24], 5).unwrap();
    for clock_hz in [7040, 12_000_001] {
        let counts = (0..20_000).map(|frame| frame * u64::from(clock_hz) / 48_000);
        assert!(run_in_pure_data(&network, clock_hz, 20_000) == samples_at(&network, counts));
    }
}
