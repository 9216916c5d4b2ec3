//! The command's words and options.

use crate::audio::MAX_CHANNELS;
use crate::audio::write::Kind;
use crate::quantity::{key, rate_hz, seconds, tempo_bpm};
use bitloam_shell::{InputError, quote};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, value_parser};
use clap_complete::Shell;
use std::path::{Path, PathBuf};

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
    /// Plays audio or notes through a plugin into a file
    Render(Box<Render>),
    /// Turns a recording into a network for `gates`, and saves it as a preset
    Fit(Fit),
    /// Writes the network of `gates` as Verilog, C, Pure Data, Faust, or WebAssembly for ScoreCard
    Export(Export),
    /// Prints tables for `additive` that neither die nor freeze
    Search(Search),
    /// Prints a script that makes a shell complete the command's words
    Completions {
        #[arg(ignore_case = true)]
        shell: Shell,
    },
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
    /// A .wav, .flac or .aiff file; .dsf or .dff for the crusher's stream; a folder; or - for a pipe
    #[arg(short, long, value_name = "OUT", required_unless_present = "save_preset")]
    pub output: Option<PathBuf>,
    /// An effect's inputs, or - for a pipe [default: a built-in phrase]
    #[arg(short, long, value_name = "AUDIO")]
    input: Vec<PathBuf>,
    // What a shell makes of `-i *.wav`. If -i took many, it would swallow a plugin's name after it.
    #[arg(hide = true, value_name = "AUDIO")]
    further_inputs: Vec<PathBuf>,
    /// The kind of file, where no ending says it, as for a folder of results [default: wav]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    pub format: Option<Kind>,
    /// 16 or 24 with dither, or 32 for floats [default: 32 for WAV, else 24]
    #[arg(long, value_parser = PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u32>()))]
    pub bits: Option<u32>,
    /// A second input, at any sample rate
    #[arg(long, value_name = "AUDIO")]
    pub sidechain: Option<PathBuf>,
    /// A MIDI file for an instrument [default: a built-in phrase]
    #[arg(long, value_name = "FILE", conflicts_with = "note")]
    pub midi: Option<PathBuf>,
    /// Keys that an instrument holds, as MIDI numbers or names; C4 is 60
    #[arg(long, value_name = "60,E4,G4", value_delimiter = ',', value_parser = key)]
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
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=MAX_CHANNELS as i64))]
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

impl Render {
    pub fn inputs(&self) -> Result<Vec<&Path>, InputError> {
        for path in &self.further_inputs {
            let word = path.to_string_lossy();
            let advice = match path.exists() {
                false if word.contains('=') => "each value needs its own --set or --automate",
                false if !self.note.is_empty() => "the keys of --note are parted by commas",
                _ if self.input.is_empty() => "an input follows -i",
                _ => continue,
            };
            return Err(InputError::new(format!("unexpected argument {}; {advice}", quote(&word))));
        }
        Ok(self.input.iter().chain(&self.further_inputs).map(PathBuf::as_path).collect())
    }
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Fit {
    /// The plugin; only `gates` can be fitted
    #[arg(default_value = "gates")]
    pub plugin: String,
    /// The recording, or - for a pipe. Its channels are mixed to one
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

/// Splits `ID=VALUE`.
pub fn assignment<'a>(option: &str, text: &'a str) -> Result<(&'a str, &'a str), InputError> {
    let parts = text.split_once('=').map(|(id, value)| (id.trim(), value));
    parts.ok_or_else(|| {
        InputError::new(format!("{option} {} lacks an '=' after the ID", quote(text)))
    })
}
