//! The kinds of file that can be written.

use anyhow::{Result, bail};
use clap::ValueEnum;
use std::path::Path;

/// A name that ends so promises another kind. Under any other name, the file is WAV.
const OTHER_ENDINGS: &str = "3gp aac ac3 alac amr ape au caf dsd dts m4a m4b mid midi mka mkv mov \
    mp2 mp3 mp4 oga ogg opus pcm raw sd2 snd toml tta voc w64 webm wma wv";

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Kind {
    Wav,
    Flac,
    #[value(alias = "aif", alias = "aifc")]
    Aiff,
    Dsf,
    #[value(alias = "dsdiff")]
    Dff,
}

impl Kind {
    /// The kind that a file's name promises, if any.
    pub fn of_name(path: &Path) -> Result<Option<Self>> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if OTHER_ENDINGS.split_whitespace().any(|other| other == ending) {
            bail!("the output is WAV, FLAC, AIFF, DSF or DFF, so its name cannot end in .{ending}");
        }
        Ok(Self::from_str(&ending, true).ok())
    }

    pub fn ending(self) -> &'static str {
        match self {
            Self::Wav => "wav",
            Self::Flac => "flac",
            Self::Aiff => "aiff",
            Self::Dsf => "dsf",
            Self::Dff => "dff",
        }
    }

    pub fn is_dsd(self) -> bool {
        matches!(self, Self::Dsf | Self::Dff)
    }
}
