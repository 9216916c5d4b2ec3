//! A network as a program for other tools. Only numbers reach the result, never a user's text.

mod c;
mod pure_data;
mod verilog;

use crate::engine::Gates;
use crate::params::{self, CLOCK};
use bitloam_dsp::gates::{Bender, Circuit, Gate, Network};
use bitloam_shell::{Engine, InputError, Patch};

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
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Verilog, Self::C, Self::PureData];

    /// Its word on the command line.
    pub fn word(self) -> &'static str {
        ["verilog", "c", "pd"][self as usize]
    }

    /// The usual ending of its files, without the dot.
    pub fn extension(self) -> &'static str {
        ["v", "c", "pd"][self as usize]
    }

    /// The text of a file that plays a patch's network at its clock, with its variation, damage,
    /// paint and touch built in.
    pub fn export(self, patch: &Patch) -> Result<String, InputError> {
        let id = patch.info().about.id;
        if id != Gates::ABOUT.id {
            return Err(InputError::new(format!("{id} has nothing to export; only gates has")));
        }
        let (Circuit { network, paint }, values) = (Gates::texts(patch)?, patch.values());
        let mut bender = Bender::default();
        let network = bender.bend(&network, &paint, &params::bend(&values));
        if network.has_memory() {
            return Err(InputError::new("a network with memory gates or `was` cannot be exported"));
        }
        let clock_hz = values.whole(&CLOCK);
        let lines = match self {
            Self::Verilog => verilog::lines(network, clock_hz),
            Self::C => c::lines(network, clock_hz),
            Self::PureData => pure_data::lines(network, clock_hz),
        };
        Ok(lines.join("\n") + "\n")
    }
}

/// Each gate in the bitwise operators that C and Verilog share.
const FORMULAS: [&str; 16] = [
    "0", "x & y", "x & ~y", "x", "~x & y", "y", "x ^ y", "x | y", "~(x | y)", "~(x ^ y)", "~y",
    "x | ~y", "~x", "~x | y", "~(x & y)", "~0",
];

/// A gate's formula, given the text for each place in the layer before.
fn formula(gate: &Gate, operand: impl Fn(u16) -> String) -> String {
    let spell = |symbol| match symbol {
        'x' => operand(gate.operands[0]),
        'y' => operand(gate.operands[1]),
        other => other.into(),
    };
    FORMULAS[gate.op.table()].chars().map(spell).collect()
}

/// Every gate, with its layer and its place there.
fn placed_gates(network: &Network) -> impl Iterator<Item = (usize, usize, &Gate)> {
    network.layers().iter().enumerate().flat_map(|(layer, numbers)| {
        let gates = network.gates()[numbers.clone()].iter();
        gates.enumerate().map(move |(place, gate)| (layer, place, gate))
    })
}

/// How many samples a program prints unless told: one period, within reason.
fn printed_samples(network: &Network) -> u32 {
    1 << network.inputs().min(16)
}

fn summary(network: &Network, clock_hz: u32) -> String {
    let (gates, inputs, bits) = (network.gates().len(), network.inputs(), network.outputs().len());
    format!(
        "Bitloam Gates: {gates} gates from a {inputs}-bit counter at {clock_hz} Hz to {bits}-bit samples."
    )
}
