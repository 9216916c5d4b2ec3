//! Samples into any of the three kinds of PCM file.

use super::aiff::Aiff;
use super::flac::Flac;
use super::kind::Kind;
use super::quantiser::Quantiser;
use super::spec::Spec;
use super::wav::Wav;
use anyhow::{Result, ensure};
use bitloam_host::Draft;

const MAX_FLAC_CHANNELS: usize = 8;

enum File<'a> {
    Wav(Wav<'a>),
    Aiff(Aiff<'a>),
    Flac(Box<Flac<'a>>),
}

pub struct PcmWriter<'a> {
    file: File<'a>,
    spec: Spec,
    quantiser: Quantiser,
    bytes: Vec<u8>,
}

impl<'a> PcmWriter<'a> {
    /// Refuses what that kind of file cannot hold.
    pub fn check(spec: &Spec) -> Result<()> {
        match spec.kind {
            Kind::Flac => {
                ensure!(!spec.is_float(), "FLAC holds no floats; give --bits 16 or 24");
                let fits = spec.speakers.channels() <= MAX_FLAC_CHANNELS;
                ensure!(fits, "FLAC holds {MAX_FLAC_CHANNELS} channels at most; write WAV");
                Ok(())
            }
            Kind::Aiff => Aiff::check_length(spec, spec.expected_frames.unwrap_or(0)),
            _ => Ok(()),
        }
    }

    pub fn start(draft: &'a mut Draft, spec: Spec) -> Result<Self> {
        let file = match spec.kind {
            Kind::Flac => File::Flac(Box::new(Flac::start(draft, &spec)?)),
            Kind::Aiff => File::Aiff(Aiff::start(draft, spec.clone())?),
            _ => File::Wav(Wav::start(draft, &spec)?),
        };
        Ok(Self { file, quantiser: Quantiser::new(spec.bits, spec.seed), spec, bytes: Vec::new() })
    }

    /// Appends a block, given as one slice for each channel.
    pub fn write(&mut self, channels: &[&[f32]]) -> Result<()> {
        let samples =
            (0..channels[0].len()).flat_map(|at| channels.iter().map(move |channel| channel[at]));
        if let File::Flac(flac) = &mut self.file {
            return flac
                .write(&samples.map(|sample| self.quantiser.whole(sample)).collect::<Vec<_>>());
        }
        let (is_float, bytes) = (self.spec.is_float(), self.spec.sample_bytes());
        self.bytes.clear();
        samples.for_each(|sample| {
            let word =
                if is_float { sample.to_bits() } else { self.quantiser.whole(sample) as u32 };
            match (self.spec.kind, bytes) {
                (Kind::Aiff, _) => self.bytes.extend(&word.to_be_bytes()[4 - bytes..]),
                (_, 4) => self.bytes.extend(word.to_le_bytes()),
                _ => self.bytes.extend(&word.to_le_bytes()[..bytes]),
            }
        });
        match &mut self.file {
            File::Wav(wav) => wav.write(&self.bytes),
            File::Aiff(aiff) => aiff.write(&self.bytes),
            File::Flac(_) => Ok(()),
        }
    }

    /// Completes the header. Returns a warning if anything was clipped.
    pub fn finish(self) -> Result<Option<String>> {
        match self.file {
            File::Wav(wav) => wav.finish(),
            File::Aiff(aiff) => aiff.finish(),
            File::Flac(flac) => flac.finish(),
        }?;
        Ok(self.quantiser.clipping())
    }
}
