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
    /// The latest block, frame by frame.
    samples: Vec<f32>,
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
        Ok(Self {
            file,
            quantiser: Quantiser::new(spec.bits, spec.seed),
            spec,
            samples: Vec::new(),
            bytes: Vec::new(),
        })
    }

    /// Appends a block, given as one slice for each channel.
    pub fn write(&mut self, channels: &[&[f32]]) -> Result<()> {
        interleave(channels, &mut self.samples);
        let floats = self.samples.iter();
        let wholes = floats.clone().map(|&sample| self.quantiser.whole(sample));
        self.bytes.clear();
        match (&mut self.file, self.spec.bits) {
            (File::Flac(flac), _) => return flac.write(&wholes.collect::<Vec<_>>()),
            (File::Wav(_), 32) => self.bytes.extend(floats.flat_map(|it| it.to_le_bytes())),
            (File::Aiff(_), 32) => self.bytes.extend(floats.flat_map(|it| it.to_be_bytes())),
            (File::Wav(_), _) => wholes
                .for_each(|it| self.bytes.extend(&it.to_le_bytes()[..self.spec.sample_bytes()])),
            (File::Aiff(_), _) => wholes.for_each(|it| {
                self.bytes.extend(&it.to_be_bytes()[4 - self.spec.sample_bytes()..])
            }),
        }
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

fn interleave(channels: &[&[f32]], samples: &mut Vec<f32>) {
    samples.resize(channels[0].len() * channels.len(), 0.0);
    // A stride that is known here can be taken with vectors.
    if let [left, right] = channels {
        let frames = samples.as_chunks_mut().0.iter_mut().zip(left.iter().zip(*right));
        return frames.for_each(|(frame, (&left, &right))| *frame = [left, right]);
    }
    for (index, channel) in channels.iter().enumerate() {
        let frames = samples.chunks_exact_mut(channels.len());
        frames.zip(*channel).for_each(|(frame, &sample)| frame[index] = sample);
    }
}
