//! Additive synthesis with one automaton cell for each partial, after Josep M. Comajuncosas.
//!
//! ```
//! use bitloam_dsp::additive::{Genes, Row, Rule};
//!
//! let (rule, start) = ("0020121303".parse().unwrap(), "00200".parse().unwrap());
//! let (rule, renewal) = (Rule::States(rule), Default::default());
//! let genes = Genes { rule, start: &start, cells: 5, seed: 0, renewal };
//! let mut row = Row::first(&genes);
//! row.advance(&genes, Default::default());
//! let states: Vec<_> = row.values().iter().map(|value| (3.0 * value).round()).collect();
//! assert_eq!(states, [0.0, 2.0, 2.0, 2.0, 0.0]);
//! ```

mod bank;
mod chirps;
mod deprecated;
mod fourier;
mod gliding;
mod lanes;
mod lobe;
mod row;
mod rule;
mod search;
mod sines;
mod steady;
mod table;
mod text;
mod tuning;
mod voice;
mod wave;

#[cfg(test)]
mod tests;

pub use deprecated::*;
pub use row::{Automaton, Genes, Row, Start};
pub use rule::{Curve, Rule, Totalistic};
pub use search::{search_curve, search_elementary, search_states, search_table};
pub use table::Table;
pub use tuning::{Mapping, Spectrum};
pub use voice::{Settings, Voice};
pub use wave::Wave;
