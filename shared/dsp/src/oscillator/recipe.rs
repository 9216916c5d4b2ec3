//! Everything that decides a pattern, and nothing that does not.

use super::automaton::drawn_row;
use crate::register::maximal_taps;
use crate::stream::{MAX_CLOCK_HZ, low_bits};

/// The most nodes in a network.
pub const MAX_NODES: usize = 16;
/// The longest delay of a node.
pub const MAX_DELAY_STEPS: u32 = 192_000;

/// A network whose delays are all this long is stepped a word at a time.
const WORDWISE_DELAY_STEPS: u32 = 63;

/// For widths 1 to 32, the greatest taps whose connection number `q = 2·taps - 1` is a prime with 2
/// as a primitive root. That gives the period `q - 1`. One bit has no such taps.
const MAXIMAL_CARRY_TAPS: [u32; 32] = [
    0x1, 0x3, 0x7, 0xF, 0x1F, 0x36, 0x72, 0xFF, 0x1FE, 0x3F7, 0x7FF, 0xFFA, 0x1FFF, 0x3FF7, 0x7FAE,
    0xFFFA, 0x1FFFE, 0x3FFF7, 0x7FFFF, 0xFFFF7, 0x1FFFC6, 0x3FFFF6, 0x7FFF8F, 0xFFFFE2, 0x1FFFFFE,
    0x3FFFF93, 0x7FFFFC2, 0xFFFFFFF, 0x1FFFFFEF, 0x3FFFFFF7, 0x7FFFFFFE, 0xFFFFFF72,
];

/// How a register makes its next bit from the tapped ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feedback {
    /// Their parity: the linear-feedback shift register.
    Linear,
    /// The low bit of their sum with a carry, which keeps the rest.
    Carry,
}

impl Feedback {
    /// Taps that give a register of `width` (1..=32) bits its longest period.
    pub fn maximal_taps(self, width: u32) -> u32 {
        match self {
            Self::Linear => maximal_taps(width),
            Self::Carry => MAXIMAL_CARRY_TAPS[width.clamp(1, 32) as usize - 1],
        }
    }
}

/// Which Boolean network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Net {
    /// The paper's four nodes in a ring.
    Ring4,
    /// The paper's two crossed nodes.
    Cross2,
    /// Two nodes that both read the NAND of the pair.
    Nand2,
    /// Nodes wired and given gates by a seed.
    Random {
        /// How many, 2..=[`MAX_NODES`].
        nodes: u32,
        /// Draws the wires, the gates, and the delays of the nodes after the fourth.
        seed: u32,
    },
}

/// What makes a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recipe {
    /// A shift register. Bit 0 is the newest.
    Register {
        /// How the next bit is made.
        feedback: Feedback,
        /// Its length, 1..=32.
        width: u32,
        /// The bits that are fed back. Those beyond the width are ignored.
        taps: u32,
        /// The state before the first step.
        seed: u32,
    },
    /// A Boolean network. Bit 0 is the first node.
    Network {
        /// Its wires and gates.
        net: Net,
        /// How many steps late each of the first four nodes shows its result.
        delays: [u32; 4],
    },
    /// An elementary automaton on a ring. Bit 0 is the rightmost cell.
    Automaton {
        /// Its Wolfram number.
        rule: u8,
        /// The size of the ring, 3..=64.
        cells: u32,
        /// The row before the first step, if it is not to be drawn from the seed.
        start: Option<u64>,
        /// Draws that row.
        seed: u32,
    },
}

impl Default for Recipe {
    fn default() -> Self {
        Self::Register { feedback: Feedback::Linear, width: 1, taps: 1, seed: 1 }
    }
}

impl Recipe {
    /// How many bits its state shows.
    pub fn bits(&self) -> u32 {
        match *self {
            Self::Register { width, .. } => width,
            Self::Network { net, .. } => net.nodes(),
            Self::Automaton { cells, .. } => cells,
        }
    }

    /// Its state before the first step.
    pub fn first_state(&self) -> u64 {
        let state = match *self {
            Self::Register { seed, .. } => seed.into(),
            Self::Network { .. } => 0,
            Self::Automaton { rule, cells, start, seed } => {
                start.unwrap_or_else(|| drawn_row(rule, cells, seed))
            }
        };
        state & low_bits(self.bits())
    }

    /// The fastest clock at which it is stepped live. What costs more for each step has a lower
    /// one, so that sixteen stereo voices of anything take about a third of a core at most.
    pub fn ceiling_hz(&self) -> f64 {
        let slower_by = match *self {
            Self::Register { .. } => 1,
            Self::Automaton { .. } => 8,
            Self::Network { net, delays } => {
                let mut used = delays.iter().take(net.nodes() as usize);
                let for_delays =
                    if used.all(|&delay| delay >= WORDWISE_DELAY_STEPS) { 1 } else { 4 };
                match net {
                    Net::Random { nodes: ..=8, .. } => 4 * for_delays,
                    Net::Random { .. } => (8 * for_delays).max(16),
                    _ => for_delays,
                }
            }
        };
        MAX_CLOCK_HZ / f64::from(slower_by)
    }

    /// Whether a running pattern can take on `next` and carry on from its present state.
    pub(super) fn flows_into(&self, next: &Self) -> bool {
        match (*self, *next) {
            (
                Self::Register { feedback, seed, .. },
                Self::Register { feedback: next_feedback, seed: next_seed, .. },
            ) => (feedback, seed) == (next_feedback, next_seed),
            (Self::Network { net, .. }, Self::Network { net: next_net, .. }) => net == next_net,
            (
                Self::Automaton { start, seed, .. },
                Self::Automaton { start: next_start, seed: next_seed, .. },
            ) => start == next_start && (start.is_some() || seed == next_seed),
            _ => false,
        }
    }
}

impl Net {
    pub(super) fn nodes(self) -> u32 {
        match self {
            Self::Ring4 => 4,
            Self::Cross2 | Self::Nand2 => 2,
            Self::Random { nodes, .. } => nodes.clamp(2, MAX_NODES as u32),
        }
    }
}
