//! The number sequences from which delays are taken.

pub(super) const MAX_TERM: i8 = 24;
const PRIMES: [u64; MAX_TERM as usize] =
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89];

/// A sequence of whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    /// 2, 3, 5, 7, 11
    Primes,
    /// 1, 2, 3, 5, 8
    Fibonacci,
    /// 1, 2, 5, 14, 42
    Catalan,
    /// 1, 3, 6, 10, 15
    Triangular,
    /// 1, 4, 9, 16, 25
    Square,
    /// 1, 5, 12, 22, 35
    Pentagonal,
    /// 1, 6, 15, 28, 45
    Hexagonal,
    /// 2, 4, 7, 11, 16
    LazyCaterer,
    /// 1, 5, 15, 34, 65: the sums of the rows of magic squares.
    Magic,
}

impl Sequence {
    /// Every sequence, in order.
    pub const ALL: [Self; 9] = [
        Self::Primes,
        Self::Fibonacci,
        Self::Catalan,
        Self::Triangular,
        Self::Square,
        Self::Pentagonal,
        Self::Hexagonal,
        Self::LazyCaterer,
        Self::Magic,
    ];

    /// Term `n`, from 1 to 24.
    pub(super) fn term(self, n: u64) -> u64 {
        match self {
            Self::Primes => PRIMES[n as usize - 1],
            Self::Fibonacci => (0..n).fold((1, 1), |(a, b), _| (b, a + b)).0,
            Self::Catalan => (1..n).fold(1, |term, k| term * (4 * k + 2) / (k + 2)),
            Self::Triangular => n * (n + 1) / 2,
            Self::Square => n * n,
            Self::Pentagonal => n * (3 * n - 1) / 2,
            Self::Hexagonal => n * (2 * n - 1),
            Self::LazyCaterer => n * (n + 1) / 2 + 1,
            Self::Magic => n * (n * n + 1) / 2,
        }
    }
}
