//! A decoded file as a source, which makes sure that none of it is missing.

use super::guard::guarded;
use super::stream::Stream;
use anyhow::{Context, Result, bail, ensure};
use bitloam_host::{Audio, Source, take_frames};

pub struct Sound {
    stream: Stream,
    failure: String,
    unread: Audio,
    decoded_frames: u64,
    has_ended: bool,
}

impl Sound {
    /// Decodes the start, so that most faults show before any work is done.
    pub fn start(stream: Stream, failure: String) -> Result<Self> {
        let unread = vec![Vec::new(); stream.speakers.channels()];
        let mut sound = Self { stream, failure, unread, decoded_frames: 0, has_ended: false };
        sound.fill(1)?;
        ensure!(sound.decoded_frames > 0, "it holds no audio");
        Ok(sound)
    }

    fn fill(&mut self, frames: usize) -> Result<()> {
        while !self.has_ended && self.unread[0].len() < frames {
            let before = self.unread[0].len();
            self.has_ended = !self.stream.decoder.decode_more(&mut self.unread)?;
            self.decoded_frames += (self.unread[0].len() - before) as u64;
        }
        match self.stream.frames {
            Some(frames) if self.has_ended && self.decoded_frames < frames => {
                let seconds = |frames| frames as f64 / f64::from(self.stream.rate_hz);
                let (found, declared) = (seconds(self.decoded_frames), seconds(frames));
                bail!("it is cut off or damaged: {found:.2} of its {declared:.2} seconds are there")
            }
            _ => Ok(()),
        }
    }
}

impl Source for Sound {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        guarded(|| self.fill(frames)).with_context(|| self.failure.clone())?;
        take_frames(&mut self.unread, frames, block);
        Ok(())
    }
}
