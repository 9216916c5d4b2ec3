//! Quantises a sound to planes that are cheap to build.
//!
//! Gates and error are traded at a fixed price. A sample that lies near the border between two
//! codes can take either, so a block can often use a pattern that has been built already.

use super::planes::{Blocking, GATHERED_FROM, PIECE_SAMPLES, Planes, ones};

/// The finest samples that a fit is given.
pub(super) const MAX_BITS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Coding {
    pub blocking: Blocking,
    /// The distance between two codes, for a sound whose peak is 1.
    pub step: f64,
    /// What a gate is worth in squared error, in steps, for each sample of a block.
    pub gate_price: f32,
}

/// The planes, and the code that they give for each held sample. It gives up once they are sure to
/// need more than `max_gates`.
pub(super) fn code(held: &[f64], coding: Coding, max_gates: usize) -> Option<(Planes, Vec<u32>)> {
    let Coding { blocking, step, gate_price } = coding;
    let length = blocking.block_samples();
    let reach = |sample: &f64| ((sample / step + 0.5).abs() as u32).min(1 << 30);
    let largest = held.iter().map(reach).max()?;
    let bits = (largest.checked_ilog2().map_or(1, |bit| bit as usize + 2)).min(MAX_BITS);
    let middle = f64::from(1 << (bits - 1));
    let wanted: Vec<_> = held.iter().map(|sample| (sample / step + middle) as f32).collect();

    let mut library = Library::new(blocking, gate_price * length as f32);
    let mut codes = vec![0_u32; held.len()];
    let mut patterns = Vec::new();
    for plane in 0..bits {
        let weight = 1 << (bits - 1 - plane);
        // The binary digit that a 0 in this plane leads to, given the digits above it.
        let plain_digit = |code: u32| (code & weight << 1 != 0) != (plane < 2);
        let mut row = Vec::new();
        library.start_plane();
        for (wanted, codes) in wanted.chunks(length).zip(codes.chunks_mut(length)) {
            let error = |at: usize, bit: bool| {
                let low = codes[at] + weight * u32::from(plain_digit(codes[at]) != bit);
                let nearest = ((wanted[at] + 0.5) as u32).clamp(low, low + weight - 1);
                (wanted[at] - nearest as f32) * (wanted[at] - nearest as f32)
            };
            let pattern = library.choose(&Errors::new(length, error));
            for (at, code) in codes.iter_mut().enumerate() {
                *code += weight * u32::from(plain_digit(*code) != (pattern >> at & 1 == 1));
            }
            row.push(pattern);
            if library.gates > max_gates + 3 {
                return None;
            }
        }
        patterns.push(row);
    }
    // Planes that came out empty above the loudest sample would only make the sound quieter.
    while patterns.len() > 1 && patterns[1].iter().all(|&pattern| pattern == 0) {
        patterns.remove(1);
    }
    Some((Planes { blocking, patterns }, codes))
}

/// What each of the sixteen patterns of each piece of a block adds to the least error there.
struct Errors([[f32; 16]; 8]);

impl Errors {
    fn new(length: usize, error: impl Fn(usize, bool) -> f32) -> Self {
        let mut pieces = [[0.0; 16]; 8];
        for at in 0..length {
            let (low, high) = (error(at, false), error(at, true));
            for (pattern, sum) in pieces[at / PIECE_SAMPLES].iter_mut().enumerate() {
                let is_high = pattern >> (at % PIECE_SAMPLES) & 1 == 1;
                *sum += if is_high { high } else { low } - low.min(high);
            }
        }
        Self(pieces)
    }

    /// For `length` samples from `first`, of a pattern of the whole block.
    #[inline]
    fn of(&self, pattern: u32, first: usize, length: usize) -> f32 {
        let pieces = first / PIECE_SAMPLES..(first + length) / PIECE_SAMPLES;
        pieces.map(|piece| self.0[piece][(pattern >> (PIECE_SAMPLES * piece) & 15) as usize]).sum()
    }
}

/// A pattern, and its error and its gates as one cost.
#[derive(Clone, Copy)]
struct Offer {
    pattern: u32,
    cost: f32,
}

impl Offer {
    fn or_cheaper(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

/// The patterns that the decoder will hold, and their halves, quarters and so on.
struct Library {
    blocking: Blocking,
    gate_cost: f32,
    /// Laid out as a heap: the whole block at 1, and the halves of `n` at `2n` and `2n + 1`.
    parts: [Vec<u32>; 16],
    /// How often this plane has used each pattern.
    uses: std::collections::BTreeMap<u32, usize>,
    /// Those that it has used so often that one more use is one gate, not two.
    gathered: Vec<u32>,
    /// Too low a count of the gates so far.
    gates: usize,
}

impl Library {
    fn new(blocking: Blocking, gate_cost: f32) -> Self {
        let (parts, uses, gathered) = Default::default();
        Self { blocking, gate_cost, parts, uses, gathered, gates: 0 }
    }

    fn start_plane(&mut self) {
        self.uses.clear();
        self.gathered = vec![self.blocking.full()];
    }

    /// Takes the cheapest pattern for a block.
    fn choose(&mut self, errors: &Errors) -> u32 {
        let (length, full) = (self.blocking.block_samples(), self.blocking.full());
        let offer = |pattern, gates: f32| Offer {
            pattern,
            cost: errors.of(pattern, 0, length) + gates * self.gate_cost,
        };
        let gathered = self.gathered.iter().map(|&pattern| offer(pattern, 1.0));
        let mut best = gathered.fold(offer(0, 0.0), Offer::or_cheaper);
        for flip in [0, full] {
            if best.cost > 2.0 * self.gate_cost {
                let Offer { pattern, cost } = self.cheapest(errors, flip, 1);
                best = best.or_cheaper(Offer {
                    pattern: pattern ^ flip,
                    cost: cost + 2.0 * self.gate_cost,
                });
            }
        }
        let pattern = best.pattern;
        let uses = self.uses.entry(pattern).or_default();
        *uses += 1;
        if *uses == GATHERED_FROM - 1 && pattern != 0 {
            self.gathered.push(pattern);
        }
        self.keep(if pattern & 1 == 1 { pattern ^ full } else { pattern }, 1);
        pattern
    }

    /// The first sample and the length of a part.
    fn span(&self, part: usize) -> (usize, usize) {
        let length = self.blocking.block_samples() >> part.ilog2();
        ((part - (1 << part.ilog2())) * length, length)
    }

    /// The best of what there is for a part, and of what one more gate makes from its halves. Only
    /// patterns that begin with 0 are built, so the errors are those of the result XOR `flip`.
    fn cheapest(&self, errors: &Errors, flip: u32, part: usize) -> Offer {
        let (first, length) = self.span(part);
        let offer = |pattern| Offer { pattern, cost: errors.of(pattern ^ flip, first, length) };
        let kept = self.parts[part].iter().copied().map(offer).fold(offer(0), Offer::or_cheaper);
        if kept.cost <= self.gate_cost {
            return kept;
        }
        let new = if length == PIECE_SAMPLES {
            let pieces = (1..16).map(|piece| piece << first).filter(|piece| piece & 1 == 0);
            pieces.map(offer).fold(kept, Offer::or_cheaper)
        } else {
            let [early, late] = [0, 1].map(|half| self.cheapest(errors, flip, 2 * part + half));
            Offer { pattern: early.pattern | late.pattern, cost: early.cost + late.cost }
        };
        kept.or_cheaper(Offer { cost: new.cost + self.gate_cost, ..new })
    }

    fn keep(&mut self, pattern: u32, part: usize) {
        let (first, length) = self.span(part);
        let pattern = pattern & ones(length) << first;
        if pattern != 0 && !self.parts[part].contains(&pattern) {
            self.parts[part].push(pattern);
            // Each whole pattern is a gate, and takes two more to switch on and to sum.
            self.gates += if part == 1 { 3 } else { 0 };
            if length > PIECE_SAMPLES {
                (0..2).for_each(|half| self.keep(pattern, 2 * part + half));
            }
        }
    }
}
