//! A DSD file as PCM, with its bits passed on to any crushers.

use super::dsd::DsdReader;
use anyhow::{Context, Result};
use bitloam_dsp::crusher::Port;
use bitloam_dsp::stream::StreamPlayer;
use bitloam_host::{Audio, Source};

pub struct DsdSound {
    reader: DsdReader,
    players: Vec<StreamPlayer>,
    ports: Vec<Port>,
    bits_per_frame: f64,
    frames_left: u64,
    failure: String,
}

impl DsdSound {
    pub fn start(reader: DsdReader, rate_hz: u32, ports: &[Port], failure: String) -> Result<Self> {
        let (clock_hz, channels) = (f64::from(reader.clock_hz), reader.speakers.channels());
        let mut sound = Self {
            players: (0..channels).map(|_| StreamPlayer::new(clock_hz, rate_hz.into())).collect(),
            ports: ports.to_vec(),
            bits_per_frame: clock_hz / f64::from(rate_hz),
            frames_left: reader.frames_at(rate_hz),
            reader,
            failure,
        };
        // Dropping the latency also keeps the ports' words ahead of the sound.
        sound.play(sound.players[0].latency_frames(), &mut Vec::new())?;
        Ok(sound)
    }

    fn play(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        let needed_words = (frames as f64 * self.bits_per_frame) as usize / 64 + 3;
        while self.players[0].queue.word_count() < needed_words {
            let words = self.reader.next_words()?;
            self.players
                .iter_mut()
                .zip(&words)
                .for_each(|(player, words)| player.queue.extend(words));
            // A mono file fills both sides of a stereo crusher.
            let mut channels = words.iter().cycle();
            for port in &self.ports {
                port.queues()
                    .input
                    .iter_mut()
                    .zip(&mut channels)
                    .for_each(|(queue, words)| queue.extend(words));
            }
        }
        block.resize(self.players.len(), Vec::new());
        for (channel, player) in block.iter_mut().zip(&mut self.players) {
            channel.resize(frames, 0.0);
            player.play(channel);
        }
        Ok(())
    }
}

impl Source for DsdSound {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        let frames = self.frames_left.min(frames as u64);
        self.frames_left -= frames;
        self.play(frames as usize, block).with_context(|| self.failure.clone())
    }
}
