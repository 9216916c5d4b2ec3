//! Audio that is read as it is needed.

use crate::Audio;
use anyhow::Result;

/// A stream of audio at the plugin's sample rate.
pub trait Source {
    /// Replaces `block` with the next `frames` frames, or with fewer once the stream has ended.
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()>;
}

impl<S: Source + ?Sized> Source for Box<S> {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        (**self).read(frames, block)
    }
}

/// Replaces `block` with up to `frames` frames, taken from the front of a source's `queue`.
pub fn take_frames(queue: &mut Audio, frames: usize, block: &mut Audio) {
    block.resize(queue.len(), Vec::new());
    for (channel, queued) in block.iter_mut().zip(queue) {
        channel.clear();
        channel.extend(queued.drain(..frames.min(queued.len())));
    }
}

/// Audio in memory, played once or round and round.
pub struct Playback {
    audio: Audio,
    position: usize,
    looped: bool,
}

impl Playback {
    /// Plays the audio once.
    pub fn once(audio: Audio) -> Self {
        Self { audio, position: 0, looped: false }
    }

    /// Plays the audio for ever.
    pub fn looped(audio: Audio) -> Self {
        Self { audio, position: 0, looped: true }
    }
}

impl Source for Playback {
    fn read(&mut self, mut frames: usize, block: &mut Audio) -> Result<()> {
        block.resize(self.audio.len(), Vec::new());
        block.iter_mut().for_each(Vec::clear);
        let length = self.audio.iter().map(Vec::len).min().unwrap_or(0);
        while frames > 0 && self.position < length {
            let end = length.min(self.position + frames);
            for (channel, samples) in block.iter_mut().zip(&self.audio) {
                channel.extend(&samples[self.position..end]);
            }
            frames -= end - self.position;
            self.position = if self.looped { end % length } else { end };
        }
        Ok(())
    }
}
