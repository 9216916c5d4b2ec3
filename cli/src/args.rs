//! The command's words and options.

use bitloam_shell::{InputError, quote};
use clap::{Args, Parser, value_parser};
use std::path::PathBuf;

/// Renders audio through the Bitloam plugins.
#[derive(Parser)]
#[command(name = "bitloam", version)]
pub enum Command {
    /// Lists the plugins
    List,
    /// Lists a plugin's parameters and text fields
    Params {
        /// A name from `bitloam list`
        plugin: String,
        /// Prints a JSON list of objects
        #[arg(long)]
        json: bool,
    },
    /// Lists a plugin's presets, the built-in ones first
    Presets {
        /// A name from `bitloam list`
        plugin: String,
    },
    /// Plays audio or notes through a plugin into a WAV file
    Render(Box<Render>),
    /// Turns a recording into a network for `gates`, and saves it as a preset
    Fit(Fit),
    /// Writes the network of `gates` as Verilog, C, Pure Data, Faust, or WebAssembly for ScoreCard
    Export(Export),
    /// Prints tables for `additive` that neither die nor freeze
    Search(Search),
}

/// The options that choose a sound.
#[derive(Args)]
pub struct Sound {
    /// A name from `bitloam presets`, or a preset file
    #[arg(long, value_name = "NAME|FILE")]
    pub preset: Option<PathBuf>,
    /// Sets a parameter or text field after the preset; ID=@FILE reads the value from a file
    #[arg(long, value_name = "ID=VALUE")]
    pub set: Vec<String>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Render {
    /// A name from `bitloam list`
    pub plugin: String,
    /// The 32-bit float WAV file to write
    #[arg(short, long, value_name = "OUT.wav", required_unless_present = "save_preset")]
    pub output: Option<PathBuf>,
    /// An effect's input: WAV, AIFF, FLAC, MP3 or Ogg Vorbis [default: a built-in phrase]
    #[arg(short, long, value_name = "AUDIO")]
    pub input: Option<PathBuf>,
    /// A second input, at any sample rate
    #[arg(long, value_name = "AUDIO")]
    pub sidechain: Option<PathBuf>,
    /// A MIDI file for an instrument [default: a built-in phrase]
    #[arg(long, value_name = "FILE", conflicts_with = "note")]
    pub midi: Option<PathBuf>,
    /// Keys that an instrument holds, as MIDI numbers
    #[arg(long, value_name = "60,64,67", value_delimiter = ',', value_parser = key)]
    pub note: Vec<u8>,
    /// The exact length [default: the input and its tail]
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub seconds: Option<f64>,
    /// The sample rate, 8 to 384 kHz [default: the input's, or 48 kHz]
    #[arg(long, value_name = "HZ", value_parser = rate_hz)]
    pub rate: Option<u32>,
    /// Frames per call to the plugin; the sound does not depend on it
    #[arg(long, value_name = "N", default_value_t = 512, value_parser = value_parser!(u32).range(1..=1 << 20))]
    pub block: u32,
    /// Beats per minute [default: the MIDI file's, or 120]
    #[arg(long, value_name = "BPM", value_parser = tempo_bpm)]
    pub tempo: Option<f64>,
    /// Channels of the output [default: the input's, or 2]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=32))]
    pub channels: Option<u8>,
    #[command(flatten)]
    pub sound: Sound,
    /// Moves a parameter in straight lines between points
    #[arg(long, value_name = "ID=SECONDS:VALUE,...")]
    pub automate: Vec<String>,
    /// Saves the sound, without its automation, as a preset file
    #[arg(long, value_name = "FILE")]
    pub save_preset: Option<PathBuf>,
    /// Lets --save-preset replace a file
    #[arg(long, requires = "save_preset")]
    pub force: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Fit {
    /// The plugin; only `gates` can be fitted
    #[arg(default_value = "gates")]
    pub plugin: String,
    /// The recording: WAV, AIFF, FLAC, MP3 or Ogg Vorbis. Its channels are mixed to one
    #[arg(short, long, value_name = "AUDIO")]
    pub input: PathBuf,
    /// The preset to write
    #[arg(short, long, value_name = "PRESET.toml")]
    pub output: PathBuf,
    /// The counter's rate [default: 8 kHz; for a single cycle, whatever keeps all its harmonics]
    #[arg(long, value_name = "HZ")]
    pub clock: Option<String>,
    /// The most gates to use; few give a caricature
    #[arg(long, value_name = "N", default_value_t = 4096, value_parser = value_parser!(u16).range(1..=4096))]
    pub gates: u16,
    /// How much of the start to take [default: all of it]
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub seconds: Option<f64>,
    /// Replaces a file that exists
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Export {
    /// The plugin; only `gates` has something to export
    #[arg(default_value = "gates")]
    pub plugin: String,
    /// The file to write, ending in .v, .c, .pd, .dsp or .wasm [default: standard output]
    #[arg(short, long, value_name = "FILE", required_unless_present = "format")]
    pub output: Option<PathBuf>,
    /// verilog, c, pd, faust or scorecard [default: by the file's ending]
    #[arg(long)]
    pub format: Option<String>,
    #[command(flatten)]
    pub sound: Sound,
    /// Replaces a file that exists
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Search {
    /// The plugin; only `additive` has tables
    #[arg(default_value = "additive")]
    pub plugin: String,
    /// How many states a cell has [default: as in the sound's own rule]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(2..=9))]
    pub states: Option<u8>,
    /// How many neighbours it has on each side [default: as in the sound's own rule]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=6))]
    pub radius: Option<u8>,
    /// How many tables to print
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(1..=1000))]
    pub count: u16,
    #[command(flatten)]
    pub sound: Sound,
}

/// The sample rates that the plugins promise to work at.
pub const RATES_HZ: std::ops::RangeInclusive<u32> = 8000..=384_000;
/// More than a WAV file holds at the lowest rate.
const LONGEST_S: f64 = 1e6;

/// Reads a number with either decimal mark, followed by one of some units and their sizes.
fn number(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.to_lowercase().replace(',', ".").replace(char::is_whitespace, "");
    let read =
        |(unit, size): &(&str, f64)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * size);
    units.iter().find_map(read)
}

pub fn seconds(text: &str) -> Result<f64, InputError> {
    let time_s = number(text, &[("", 1.0), ("s", 1.0), ("ms", 1e-3), ("min", 60.0), ("h", 3600.0)]);
    let time_s = time_s.filter(|time_s| (0.0..=LONGEST_S).contains(time_s));
    time_s.ok_or_else(|| {
        InputError::new(format!("a time is 0 to {LONGEST_S} seconds, such as 1.5 or 250ms"))
    })
}

fn tempo_bpm(text: &str) -> Result<f64, InputError> {
    let tempo_bpm = number(text, &[("", 1.0), ("bpm", 1.0)]);
    let tempo_bpm = tempo_bpm.filter(|tempo_bpm| (1.0..=1000.0).contains(tempo_bpm));
    tempo_bpm.ok_or(InputError::new("a tempo is 1 to 1000 beats per minute"))
}

fn rate_hz(text: &str) -> Result<u32, InputError> {
    let rate_hz = number(text, &[("", 1.0), ("hz", 1.0), ("k", 1e3), ("khz", 1e3)]);
    let whole = rate_hz.filter(|rate_hz| (rate_hz - rate_hz.round()).abs() < 1e-6);
    let rate_hz =
        whole.map(|rate_hz| rate_hz.round() as u32).filter(|rate_hz| RATES_HZ.contains(rate_hz));
    rate_hz
        .ok_or(InputError::new("a sample rate is 8000 to 384000 whole Hz, such as 48000 or 44.1k"))
}

fn key(text: &str) -> Result<u8, InputError> {
    let key = text.trim().parse().ok().filter(|&key| key < 128);
    key.ok_or(InputError::new("a key is a number from 0 to 127, where 60 is middle C"))
}

/// Splits `ID=VALUE`.
pub fn assignment<'a>(option: &str, text: &'a str) -> Result<(&'a str, &'a str), InputError> {
    let parts = text.split_once('=').map(|(id, value)| (id.trim(), value));
    parts.ok_or_else(|| {
        InputError::new(format!("{option} {} lacks an '=' after the ID", quote(text)))
    })
}
