//! Turns the network as written into the network as heard.

use super::grow::Grower;
use super::network::{MAX_GATES, Network};
use crate::random::Random;
use std::ops::Range;

const PURPOSE_DAMAGE: u64 = 0x6761_7465_0004;

/// Gates that are forced to 0 or 1, by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Paint {
    /// In order of number.
    forced: Vec<(usize, bool)>,
}

impl Paint {
    /// Forces a gate, or frees it.
    pub fn set(&mut self, number: usize, bit: Option<bool>) {
        match (self.forced.binary_search_by_key(&number, |&(number, _)| number), bit) {
            (Ok(index), Some(bit)) => self.forced[index].1 = bit,
            (Ok(index), None) => _ = self.forced.remove(index),
            (Err(index), Some(bit)) => self.forced.insert(index, (number, bit)),
            (Err(_), None) => {}
        }
    }

    /// Each forced gate's number and bit, in order.
    pub fn forced(&self) -> &[(usize, bool)] {
        &self.forced
    }
}

/// A round finger on the unit square. Layers share its width from the left, and each layer's gates
/// share its height from the bottom, in the order of the text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    /// What the gates under it are forced to.
    pub bit: bool,
    /// Its centre, 0..=1 from the left.
    pub x: f64,
    /// Its centre, 0..=1 from the bottom.
    pub y: f64,
    /// At 0 it covers one gate, and at 1 it reaches every corner from the middle.
    pub size: f64,
}

impl Touch {
    /// The radius, as a share of the square's side.
    pub fn radius(&self) -> f64 {
        self.size * std::f64::consts::FRAC_1_SQRT_2
    }

    /// The places that it covers in one of `layers` layers, which has `width` gates.
    fn covers(&self, layer: usize, layers: usize, width: usize) -> Range<usize> {
        let cell = |at: f64, cells: usize| ((at * cells as f64) as usize).min(cells - 1);
        let radius = self.radius();
        if !(cell(self.x - radius, layers)..=cell(self.x + radius, layers)).contains(&layer) {
            return 0..0;
        }
        let nearest_x =
            self.x.clamp(layer as f64 / layers as f64, (layer + 1) as f64 / layers as f64);
        let gap = nearest_x - self.x;
        let reach = (radius * radius - gap * gap).max(0.0).sqrt();
        cell(self.y - reach, width)..cell(self.y + reach, width) + 1
    }
}

/// The automatable ways to bend a network.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bend {
    /// 0 keeps the gates as written. Any other value draws new ones in the same shape, without memory.
    pub variation: u32,
    /// The share of the gates that are forced to 0.
    pub damage: f64,
    /// Draws the order in which gates are damaged.
    pub seed: u64,
    /// Overrides damage and paint.
    pub touch: Option<Touch>,
}

/// Applies bends without allocating, and remembers the slow parts of the last one.
pub struct Bender {
    grower: Grower,
    varied: Network,
    variation: Option<u32>,
    damage_order: Vec<u16>,
    damage_seed: u64,
    bent: Network,
}

impl Default for Bender {
    fn default() -> Self {
        Self {
            grower: Grower::new(),
            varied: Network::with_room(),
            variation: None,
            damage_order: Vec::with_capacity(MAX_GATES),
            damage_seed: 0,
            bent: Network::with_room(),
        }
    }
}

impl Bender {
    /// Must be called before bending another network than the last.
    pub fn forget(&mut self) {
        self.variation = None;
    }

    /// One variation of a network, with no gate forced.
    pub fn vary(&mut self, network: &Network, variation: u32) -> &Network {
        if self.variation.replace(variation) != Some(variation) {
            self.varied.copy_from(network);
            if variation != 0 {
                self.grower.regrow(&mut self.varied, variation.into());
            }
        }
        &self.varied
    }

    /// The network as heard: forced gates have become constants. Paint beyond its end is ignored.
    pub fn bend(&mut self, network: &Network, paint: &Paint, bend: &Bend) -> &Network {
        self.vary(network, bend.variation);
        self.bent.copy_from(&self.varied);
        let count = self.bent.gates.len();
        let damaged = ((bend.damage * count as f64).round() as usize).min(count);
        if damaged > 0 {
            self.shuffle(count, bend.seed);
        }
        let bent = &mut self.bent;
        for &number in &self.damage_order[..damaged] {
            bent.force(number.into(), false);
        }
        for &(number, bit) in paint.forced.iter().take_while(|&&(number, _)| number < count) {
            bent.force(number, bit);
        }
        if let Some(touch) = bend.touch {
            let layers = &self.varied.layers;
            for (layer, numbers) in layers.iter().enumerate() {
                for place in touch.covers(layer, layers.len(), numbers.len()) {
                    bent.force(numbers.start + place, touch.bit);
                }
            }
        }
        &self.bent
    }

    fn shuffle(&mut self, count: usize, seed: u64) {
        if (self.damage_order.len(), self.damage_seed) != (count, seed) {
            let mut random = Random::new(seed, PURPOSE_DAMAGE);
            self.damage_seed = seed;
            self.damage_order.clear();
            for number in 0..count {
                self.damage_order.push(number as u16);
                self.damage_order.swap(number, random.below(number + 1));
            }
        }
    }
}
