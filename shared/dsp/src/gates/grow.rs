//! Random networks that are sure to sound.
//!
//! Gates drawn blindly soon settle on constants, and a deep network is then nearly always silent.
//! So each gate is tried on a few counts as it is drawn, and one in every layer, the *spine*, has to
//! carry a tone. The work is bounded, which lets the audio thread do it. What a seed grows is part
//! of every saved song, and may never change.

use super::gate::{Function, Gate, Op, Operand};
use super::network::{Fault, MAX_GATES, MAX_INPUTS, Network};
use super::simulator::Simulator;
use crate::random::Random;
use crate::stream::word_from_bit;

const PURPOSE_TRIALS: u64 = 0x6761_7465_0001;
const PURPOSE_GROWTH: u64 = 0x6761_7465_0002;
const PURPOSE_MUTATION: u64 = 0x6761_7465_0003;

/// The counter's bits that are tones rather than rhythms at the usual clock.
const TONE_BITS: usize = 8;
/// The slower bits at three moments early in a note, when the spine must sound.
const MOMENTS: [u64; 3] = [0, 0b101, 0b1_1010];
const DRAWS: usize = 2;
const SPINE_DRAWS: usize = 8;
const MUTATION_DRAWS: usize = 200;
/// The most gates that are worked out to judge one mutant with memory.
const MUTANT_WORK: usize = 1 << 18;

/// A signal at 64 counts within each moment, and at 64 from the whole period.
type Trial = [u64; MOMENTS.len() + 1];

fn carries_tone(trial: &Trial) -> bool {
    trial[..MOMENTS.len()].iter().all(|word| (14..=50).contains(&word.count_ones()))
}

fn varies(trial: &Trial) -> bool {
    *trial != [0; _] && *trial != [u64::MAX; _]
}

fn draw_gate(random: &mut Random, reach: usize) -> Gate {
    let word = random.word();
    let operand = |shift: u32| (((word >> shift & 0xFF_FFFF) * reach as u64) >> 24) as u16;
    Gate { op: Op::from_table(word as usize), operands: [operand(8), operand(32)] }
}

/// The working space for growing networks.
#[derive(Clone)]
pub(super) struct Grower {
    counter: [Trial; MAX_INPUTS],
    before: Vec<Trial>,
    layer: Vec<Trial>,
}

impl Grower {
    pub fn new() -> Self {
        let mut random = Random::new(0, PURPOSE_TRIALS);
        let counter = std::array::from_fn(|bit| {
            std::array::from_fn(|word| match (MOMENTS.get(word), bit.checked_sub(TONE_BITS)) {
                (Some(moment), Some(slow_bit)) => word_from_bit(moment >> slow_bit & 1 == 1),
                _ => random.word(),
            })
        });
        Self {
            counter,
            before: Vec::with_capacity(MAX_GATES),
            layer: Vec::with_capacity(MAX_GATES),
        }
    }

    /// Replaces every gate and wire, and keeps the shape.
    pub fn regrow(&mut self, network: &mut Network, seed: u64) {
        let mut random = Random::new(seed, PURPOSE_GROWTH);
        network.elements.clear();
        network.loop_gates = 0;
        self.before.clear();
        self.before.extend(&self.counter[..network.inputs]);
        let mut spine = random.below(network.inputs.min(TONE_BITS));
        for (depth, numbers) in network.layers.iter().enumerate() {
            let gates = &mut network.gates[numbers.clone()];
            // The top bit is half of the output, so the spine ends there.
            let is_last = depth + 1 == network.layers.len();
            let next_spine = if is_last { gates.len() - 1 } else { random.below(gates.len()) };
            // The text gives the counter's length only by reading its top bit.
            let top_reader = (depth == 0).then(|| random.below(gates.len()));
            self.layer.clear();
            for (place, gate) in gates.iter_mut().enumerate() {
                let top_bit = (top_reader == Some(place)).then(|| network.inputs as u16 - 1);
                let feed = (place == next_spine).then_some(spine as u16);
                let trial;
                (*gate, trial) = self.draw(&mut random, feed, top_bit);
                self.layer.push(trial);
            }
            std::mem::swap(&mut self.before, &mut self.layer);
            spine = next_spine;
        }
        // Lower bits that mirror the top one would all but cancel it.
        if let [.., second, top] = self.before[..]
            && (second[0] ^ top[0]).count_ones() > 32
        {
            let number = network.gates.len() - 2;
            network.gates[number].op = Op::from_table(!network.gates[number].op.table());
        }
    }

    /// Draws a gate. It continues the spine if that is given, and reads `second` if that is given.
    #[inline]
    fn draw(&self, random: &mut Random, spine: Option<u16>, second: Option<u16>) -> (Gate, Trial) {
        let mut draws = 0;
        loop {
            let mut gate = draw_gate(random, self.before.len());
            gate.operands[1] = second.unwrap_or(gate.operands[1]);
            draws += 1;
            if let Some(spine) = spine.filter(|_| draws > SPINE_DRAWS / 2) {
                gate.operands[0] = spine;
                gate.op = if draws == SPINE_DRAWS { Op::A } else { gate.op };
            }
            let [x, y] = gate.operands.map(|operand| &self.before[usize::from(operand)]);
            let trial = std::array::from_fn(|word| gate.op.of_words(x[word], y[word]));
            let is_done = match spine {
                Some(_) => draws == SPINE_DRAWS || carries_tone(&trial),
                None => draws == DRAWS || varies(&trial),
            };
            if is_done {
                return (gate, trial);
            }
        }
    }
}

/// The top three bits over a note's first counts. Memory has to go through them in order.
fn early_loud_bits(network: &Network) -> Vec<u64> {
    // By the shape alone, so that every mutant is judged on as many.
    let words = (MUTANT_WORK / 64 / network.gates.len()).clamp(1, 256) as u64;
    let (mut simulator, outputs) = (Simulator::new(network), network.outputs());
    let loud = outputs.start.max(outputs.end.saturating_sub(3))..outputs.end;
    (0..words).flat_map(|word| simulator.run(64 * word)[loud.clone()].to_vec()).collect()
}

impl Network {
    /// A random network that sounds, with so many counter bits and so many gates in each layer.
    pub fn grown(inputs: usize, widths: &[usize], seed: u64) -> Result<Self, Fault> {
        let top_bit = inputs.saturating_sub(1).min(u16::MAX.into()) as u16;
        let layer = |(depth, &width): (usize, &usize)| {
            let operands = [0, if depth == 0 { top_bit } else { 0 }];
            vec![Gate { op: Op::A, operands }; width.min(MAX_GATES + 1)]
        };
        let mut network = Self::new(&widths.iter().enumerate().map(layer).collect::<Vec<_>>())?;
        Grower::new().regrow(&mut network, seed);
        Ok(network)
    }

    /// This network with one gate changed, chosen so that the change can be heard and sound remains.
    pub fn mutated(&self, seed: u64) -> Self {
        let mut random = Random::new(seed, PURPOSE_MUTATION);
        let early_counts = std::array::from_fn(|_| random.word() >> 52);
        let loud_bits = |network: &Self| -> Vec<u64> {
            if network.has_memory() {
                return early_loud_bits(network);
            }
            let words = network.trace(early_counts);
            words[network.outputs()].iter().rev().take(3).copied().collect()
        };
        let original = loud_bits(self);
        let mutant = |_| {
            let number = random.below(self.gates.len());
            let reach = match self.locate(number) {
                (0, _) => self.inputs,
                (layer, _) => self.layers[layer - 1].len(),
            };
            let (drawn, mut gate) = (draw_gate(&mut random, reach), self.element(number));
            match random.below(3) {
                2 => gate.function = Function::Logic(drawn.op),
                side => gate.operands[side] = Operand::Place(drawn.operands[side]),
            }
            let network = self.with_element(number, gate).ok()?;
            let bits = loud_bits(&network);
            let sounds = bits.iter().any(|word| (8..=56).contains(&word.count_ones()));
            let is_alike =
                (network.inputs, network.has_memory()) == (self.inputs, self.has_memory());
            (is_alike && bits != original && sounds).then_some(network)
        };
        (0..MUTATION_DRAWS).find_map(mutant).unwrap_or_else(|| self.clone())
    }
}
