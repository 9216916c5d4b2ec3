//! Tests of the gate networks, against a plain interpreter.

mod bends;
mod ensemble;
mod machine;
mod memory;
mod own_output;
mod playing;
mod rhythm;

use crate::gates::{
    Bend, Circuit, Gate, Network, Op, Pace, Paint, Rhythm, Synth, Tune, VoiceSettings,
};
use crate::grid_frames;
use crate::random::Random;
use crate::song::Song;
use crate::stream::TOP_TONE_HZ;

const USUAL_WIDTHS: [usize; 8] = [32, 32, 32, 32, 32, 32, 16, 8];

/// Every gate's bit at one count, worked out one gate at a time.
fn interpret(network: &Network, paint: &Paint, count: u64) -> Vec<u64> {
    let mut before: Vec<u64> = (0..32).map(|bit| count >> bit & 1).collect();
    let mut all = Vec::new();
    for layer in network.layers() {
        for number in layer.clone() {
            let Gate { op, operands: [a, b] } = network.gates()[number];
            let bit = op.table() as u64 >> (3 - 2 * before[a as usize] - before[b as usize]) & 1;
            let forced = paint.forced().iter().find(|(painted, _)| *painted == number);
            all.push(forced.map_or(bit, |&(_, bit)| bit.into()));
        }
        before = all[layer.clone()].to_vec();
    }
    all
}

/// The raw output of one voice at one count.
fn plain_sample(network: &Network, paint: &Paint, count: u64) -> f32 {
    let bits = &interpret(network, paint, count)[network.outputs()];
    let value = bits.iter().rev().fold(0, |value, bit| value << 1 | bit);
    (value as f64 / ((1u64 << bits.len()) - 1) as f64 * 2.0 - 1.0) as f32 * 0.25
}

/// A shape of up to `depth` layers and `width` gates in each.
fn random_widths(random: &mut Random, depth: usize, width: usize) -> Vec<usize> {
    let mut widths: Vec<_> = (0..random.below(depth)).map(|_| 1 + random.below(width)).collect();
    widths.push(1 + random.below(24));
    widths
}

/// Gates drawn blindly, so that constants, buffers and shared operands are common.
fn blind_network(random: &mut Random) -> Network {
    let mut reach = 1 + random.below(32);
    let mut layers = Vec::new();
    for width in random_widths(random, 6, 40) {
        let mut gate = |_| Gate {
            op: Op::from_table(random.below(16)),
            operands: [random.below(reach) as u16, random.below(reach) as u16],
        };
        layers.push((0..width).map(&mut gate).collect());
        reach = width;
    }
    Network::new(&layers).unwrap()
}

/// One voice at full level.
struct Player {
    synth: Synth,
    rate_hz: f64,
    network: Network,
    paint: Paint,
    settings: VoiceSettings,
    rhythm: Rhythm,
    song: Song,
    frame: usize,
    longest_span: usize,
}

impl Player {
    fn new(network: &Network, rate_hz: f64, clock_hz: f64, raw: bool) -> Self {
        let mut synth = Synth::new(rate_hz, 1);
        synth.set_output(raw, TOP_TONE_HZ);
        let pace = Pace { clock_hz, tune: Tune::Track, note: 69.0, key: 69.0, start: 0.0 };
        Self {
            synth,
            rate_hz,
            network: network.clone(),
            paint: Paint::default(),
            settings: VoiceSettings { pace, bend: Bend::default(), probe: None, spread: 0.0 },
            rhythm: Rhythm::default(),
            song: Song::default(),
            frame: 0,
            longest_span: usize::MAX,
        }
    }

    /// The next frames of both channels, latency included.
    fn run(&mut self, frames: usize) -> [Vec<f32>; 2] {
        let (mut left, mut right) = (vec![0.0; frames], vec![0.0; frames]);
        let (grid, mut done) = (grid_frames(self.rate_hz), 0);
        let circuit = Circuit { network: self.network.clone(), paint: self.paint.clone() };
        while done < frames {
            let count = (grid - self.frame % grid).min(frames - done).min(self.longest_span);
            let mut song = self.song;
            song.position_beats += self.frame as f64 / self.rate_hz / song.beat_s();
            let gains = &[1.0; 256][..count];
            self.song.jumped = false;
            self.synth.set_rhythm(0, self.rhythm, &song);
            self.synth.add_voice(0, &circuit, &self.settings, gains, &song, self.frame as u64);
            self.synth.finish(&mut left[done..][..count], &mut right[done..][..count]);
            (done, self.frame) = (done + count, self.frame + count);
        }
        [left, right]
    }

    /// The left channel's next frames, without the latency.
    fn play(&mut self, frames: usize) -> Vec<f32> {
        let latency = self.synth.latency_frames();
        self.run(frames + latency)[0].split_off(latency)
    }
}

fn deviation(samples: &[f32]) -> f32 {
    let mean = samples.iter().sum::<f32>() / samples.len() as f32;
    (samples.iter().map(|x| (x - mean).powi(2)).sum::<f32>() / samples.len() as f32).sqrt()
}
