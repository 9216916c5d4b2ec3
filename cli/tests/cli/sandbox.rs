//! A scratch folder to run the command in.

use std::collections::BTreeMap;
use std::f32::consts::TAU;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

pub struct Sandbox(TempDir);

#[derive(Debug, PartialEq)]
pub struct Take {
    pub rate_hz: u32,
    pub channels: Vec<Vec<f32>>,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn put_audio(&self, name: &str, rate_hz: u32, channels: &[Vec<f32>]) {
        let spec = hound::WavSpec {
            channels: channels.len() as u16,
            sample_rate: rate_hz,
            bits_per_sample: 32,
            sample_format: hound::SampleFormat::Float,
        };
        let mut writer = hound::WavWriter::create(self.path(name), spec).unwrap();
        for frame in 0..channels[0].len() {
            channels.iter().for_each(|channel| writer.write_sample(channel[frame]).unwrap());
        }
    }

    /// The command with arguments that are split at spaces. A `~` stands for a space inside one.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bitloam"));
        command.args(line.split_whitespace().map(|arg| arg.replace('~', " ")));
        command.current_dir(self.0.path()).env("BITLOAM_PRESETS", self.path("presets"));
        command
    }

    pub fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// What a run prints. It must succeed without a complaint.
    pub fn print(&self, line: &str) -> String {
        let output = self.run(line);
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && complaint.is_empty(), "{line}: {complaint}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// Checks that a run succeeds, with one warning that has these words.
    pub fn warns(&self, line: &str, words: &str) {
        let output = self.run(line);
        let message = String::from_utf8_lossy(&output.stderr);
        let is_warning = message.starts_with("warning: ") && message.lines().count() == 1;
        assert!(
            output.status.success() && is_warning && message.contains(words),
            "{line}: {message}"
        );
    }

    /// Runs a line of `sh`, in which `bitloam` is the command.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Output {
        let mut shell = Command::new("sh");
        let script = format!(r#"bitloam() {{ "$0" "$@"; }}; {line}"#);
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_bitloam")]);
        shell.current_dir(self.0.path()).output().unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn render(&self, line: &str) -> Take {
        self.print(&format!("render {line} -o take.wav"));
        self.take("take.wav")
    }

    /// Reads a WAV file of floats.
    pub fn take(&self, name: &str) -> Take {
        let mut reader = hound::WavReader::open(self.path(name)).unwrap();
        let (rate_hz, count) = (reader.spec().sample_rate, usize::from(reader.spec().channels));
        let samples: Vec<f32> = reader.samples().map(Result::unwrap).collect();
        let channel = |first| samples.iter().skip(first).step_by(count).copied().collect();
        Take { rate_hz, channels: (0..count).map(channel).collect() }
    }

    /// Checks that a run fails with one line that has these words, and touches no file.
    pub fn refuses(&self, line: &str, words: &str) {
        let (before, output) = (self.files(), self.run(line));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(1 | 2)), "{line}: {output:?}");
        assert!(message.lines().count() == 1 && message.contains(words), "{line}: {message}");
        assert!(self.files() == before, "{line} changed a file");
    }

    pub fn files(&self) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
        let paths = self.0.path().read_dir().unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| (path.clone(), fs::read(path).ok())).collect()
    }
}

impl Take {
    pub fn frames(&self) -> usize {
        self.channels[0].len()
    }
}

pub fn sine(hz: f32, level: f32, rate_hz: u32, frames: usize) -> Vec<f32> {
    let turns = |frame: usize| (f64::from(hz) * frame as f64 / f64::from(rate_hz)).fract() as f32;
    (0..frames).map(|frame| level * (TAU * turns(frame)).sin()).collect()
}

/// The greatest difference over the length of `expected`.
pub fn distance(found: &[f32], expected: &[f32]) -> f32 {
    assert!(found.len() >= expected.len(), "{} frames, not {}", found.len(), expected.len());
    found.iter().zip(expected).map(|(a, b)| (a - b).abs()).max_by(f32::total_cmp).unwrap()
}

pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}

/// The level of a tone that has whole periods in `samples`, and the RMS of all else.
pub fn tone_and_rest(samples: &[f32], hz: f64, rate_hz: u32) -> (f64, f64) {
    let angle = |at: usize| std::f64::consts::TAU * hz * at as f64 / f64::from(rate_hz);
    let points = || samples.iter().enumerate().map(|(at, &it)| (angle(at), f64::from(it)));
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        points().map(|(angle, it)| of(angle, it)).sum::<f64>() / samples.len() as f64
    };
    let (sine, cosine) =
        (2.0 * mean(&|angle, it| it * angle.sin()), 2.0 * mean(&|angle, it| it * angle.cos()));
    let rest = mean(&|angle, it| (it - sine * angle.sin() - cosine * angle.cos()).powi(2));
    (sine.hypot(cosine), rest.sqrt())
}
