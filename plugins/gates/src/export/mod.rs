//! A network as a program for other tools. Only numbers reach the result, never a user's text.

mod c;
mod faust;
mod netlist;
mod pure_data;
mod score_card;
mod steps;
mod verilog;

use crate::engine::Gates;
use crate::params::{self, CLOCK};
use bitloam_dsp::gates::{Bender, Circuit};
use bitloam_shell::{Engine, InputError, Patch};
use netlist::Netlist;

/// What the largest QR code holds, in ScoreCard's encoding and after the player's address.
const QR_CODE_BYTES: usize = 2880;

/// What a network can be exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A module that can be synthesised, and a test bench that prints its samples.
    Verilog,
    /// A program that prints the samples, or streams them as audio.
    C,
    /// A patch with one object for each gate.
    PureData,
    /// A program that Faust builds for Max, SuperCollider and many others.
    Faust,
    /// A WebAssembly binary for the ScoreCard player. It is the one format that is not text.
    ScoreCard,
}

impl Format {
    /// Every format that is text, and so can be given to [`Self::export`].
    pub const ALL: &[Self] = &[Self::Verilog, Self::C, Self::PureData, Self::Faust];
    /// Every format that [`Self::export_bytes`] takes.
    pub const ALL_WITH_BINARY: &[Self] =
        &[Self::Verilog, Self::C, Self::PureData, Self::Faust, Self::ScoreCard];

    /// Its word on the command line.
    pub fn word(self) -> &'static str {
        ["verilog", "c", "pd", "faust", "scorecard"][self as usize]
    }

    /// The usual ending of its files, without the dot.
    pub fn extension(self) -> &'static str {
        ["v", "c", "pd", "dsp", "wasm"][self as usize]
    }

    /// What the editor calls it.
    pub(crate) fn title(self) -> &'static str {
        ["Verilog", "C program", "Pure Data patch", "Faust program", "ScoreCard WebAssembly"]
            [self as usize]
    }

    /// The text of a file that plays a patch's network at its clock, with its variation, damage,
    /// paint and touch built in. [`Self::ScoreCard`] has none.
    pub fn export(self, patch: &Patch) -> Result<String, InputError> {
        let netlist = &netlist(patch)?;
        let lines = match self {
            Self::Verilog => verilog::lines(netlist),
            Self::C => c::lines(netlist),
            Self::PureData => pure_data::lines(netlist)?,
            Self::Faust => faust::lines(netlist)?,
            Self::ScoreCard => return Err(InputError::new("WebAssembly is binary, not text")),
        };
        Ok(lines.join("\n") + "\n")
    }

    /// The same as bytes, in any format.
    pub fn export_bytes(self, patch: &Patch) -> Result<Vec<u8>, InputError> {
        match self {
            Self::ScoreCard => score_card::bytes(&netlist(patch)?),
            _ => self.export(patch).map(String::into_bytes),
        }
    }

    /// What the user should know about a file that [`Self::export_bytes`] gave.
    pub fn warning(self, file: &[u8]) -> Option<String> {
        let size = file.len();
        (self == Self::ScoreCard && size > QR_CODE_BYTES).then(|| {
            format!(
                "ScoreCard can play these {size} bytes, but a QR code only holds {QR_CODE_BYTES}"
            )
        })
    }
}

fn netlist(patch: &Patch) -> Result<Netlist, InputError> {
    let id = patch.info().about.id;
    if id != Gates::ABOUT.id {
        return Err(InputError::new(format!("{id} has nothing to export; only gates has")));
    }
    let (Circuit { network, paint }, values) = (Gates::texts(patch)?, patch.values());
    let mut bender = Bender::default();
    let network = bender.bend(&network, &paint, &params::bend(&values));
    Ok(Netlist::new(network, values.whole(&CLOCK)))
}
