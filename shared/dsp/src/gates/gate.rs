//! One gate: what it computes, and what it reads.

use crate::stream::word_from_bit;

/// One of the sixteen functions of two bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Op(u8);

impl Op {
    /// Passes its first operand on.
    pub(super) const A: Self = Self(3);

    /// The function that gives `table >> (3 - 2x - y) & 1`. Only the lowest four bits count.
    pub const fn from_table(table: usize) -> Self {
        Self(table as u8 & 15)
    }

    /// The function that ignores its operands.
    pub const fn constant(bit: bool) -> Self {
        Self(15 * bit as u8)
    }

    /// What it gives, if it ignores its operands.
    pub(super) fn as_constant(self) -> Option<bool> {
        matches!(self.0, 0 | 15).then_some(self.0 == 15)
    }

    /// The truth table, 0..=15.
    pub const fn table(self) -> usize {
        self.0 as usize
    }

    /// The result for one pair of bits.
    #[inline]
    pub const fn of_bits(self, x: bool, y: bool) -> bool {
        self.0 >> (3 - 2 * x as u8 - y as u8) & 1 == 1
    }

    /// The results for 64 pairs at once.
    #[inline]
    pub(super) fn of_words(self, x: u64, y: u64) -> u64 {
        let [one, with_x, with_y, with_both] = self.terms();
        x & (y & with_both ^ with_x) ^ (y & with_y ^ one)
    }

    /// Which of 1, `x`, `y` and `x & y` it XORs together, as masks.
    #[inline(always)]
    pub(super) fn terms(self) -> [u64; 4] {
        const TERMS: [[u64; 4]; 16] = {
            let mut terms = [[0; 4]; 16];
            let mut table = 0;
            while table < 16 {
                let op = Op::from_table(table);
                let one = op.of_bits(false, false);
                let (x, y) = (one ^ op.of_bits(true, false), one ^ op.of_bits(false, true));
                let both = one ^ x ^ y ^ op.of_bits(true, true);
                terms[table] =
                    [word_from_bit(one), word_from_bit(x), word_from_bit(y), word_from_bit(both)];
                table += 1;
            }
            terms
        };
        TERMS[self.table() % 16]
    }
}

/// A function, and the two places in the layer before that it reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gate {
    /// What it computes.
    pub op: Op,
    /// Where its operands come from.
    pub operands: [u16; 2],
}

/// A gate that keeps its last value, unless its operands `a` and `b` say otherwise.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// Gives `a` while `b` is 1.
    Latch,
    /// Takes `a` when `b` rises.
    FlipFlop,
    /// Turns over when `b` rises and `a` is 1.
    Toggle,
    /// Gives 0 if `b` is 1, or else 1 if `a` is.
    SetReset,
}

impl Memory {
    /// Every kind.
    pub const ALL: [Self; 4] = [Self::Latch, Self::FlipFlop, Self::Toggle, Self::SetReset];
}

/// What a gate of any kind computes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// A function of its operands alone.
    Logic(Op),
    /// One of its own past too.
    Memory(Memory),
}

impl Function {
    /// Every function: glitchgate's sixteen, and then those with memory.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..16).map(Op::from_table).map(Self::Logic).chain(Memory::ALL.map(Self::Memory))
    }

    /// Whether it depends on its first and on its second operand.
    pub fn reads(self) -> [bool; 2] {
        match self {
            Self::Logic(Op(table)) => {
                [(table ^ table >> 2) & 3 != 0, (table ^ table >> 1) & 5 != 0]
            }
            Self::Memory(_) => [true; 2],
        }
    }
}

/// Where an operand comes from.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A place in the layer before, or for layer 0 a bit of the counter.
    Place(u16),
    /// The gate of this number, counted from 0, at the count before.
    Was(u16),
}

/// A gate of any kind. A [`Gate`] is one that glitchgate has too.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    /// What it computes.
    pub function: Function,
    /// Its `a` and `b`.
    pub operands: [Operand; 2],
}

impl From<Gate> for Element {
    fn from(Gate { op, operands }: Gate) -> Self {
        Self { function: Function::Logic(op), operands: operands.map(Operand::Place) }
    }
}

impl Element {
    /// The nearest plain gate: memory passes `a` on, and `was` reads place 0.
    pub(super) fn stand_in(self) -> Gate {
        let op = match self.function {
            Function::Logic(op) => op,
            Function::Memory(_) => Op::A,
        };
        let place = |operand| match operand {
            Operand::Place(place) => place,
            Operand::Was(_) => 0,
        };
        Gate { op, operands: self.operands.map(place) }
    }
}
