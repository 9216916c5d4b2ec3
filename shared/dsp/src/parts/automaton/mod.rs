//! Cellular automata: the elementary rules, the pace of generations, and looping and reviving.
//!
//! ```
//! use bitloam_dsp::automaton::{Edges, Row, Rule};
//!
//! let row: Row = "00101".parse().unwrap();
//! assert_eq!(row.next(Rule::new(102), Edges::Zero).to_string(), "01111");
//! ```

mod elementary;
mod life;
mod pace;

#[cfg(test)]
mod tests;

pub use elementary::{Edges, Elementary, MAX_CELLS, Row, Rule};
pub use life::{Life, Renewal};
pub use pace::Turn;

pub(crate) use life::Colony;
pub(crate) use pace::Pace;
