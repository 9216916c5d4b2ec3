//! A network with its wiring spelled out, and all of its memory in registers.

use bitloam_dsp::gates::{Element, Function, Memory, Network, Operand};
use bitloam_shell::InputError;
use std::ops::Range;

/// The lowest sample rate at which a tool must still go through every count.
const LOWEST_RATE_HZ: u32 = 44_100;
/// How many counts, and how many gates, a tool is asked to work out for a frame of audio.
const MOST_COUNTS_PER_FRAME: usize = 64;
const MOST_GATES_PER_FRAME: usize = 4096;

/// Where a bit comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Counter(usize),
    Gate(usize),
    Register(usize),
}

/// A formula for each of the sixteen functions of logic, and then for the four with memory. In it,
/// `x` and `y` are the operands, `q` is the gate's last value, and `p` is the last value of `y`.
pub type Formulas = [&'static str; 20];

/// One gate.
pub struct Cell {
    pub layer: usize,
    pub place: usize,
    pub function: Function,
    /// `x` and `y`, and then `q` and `p` if it needs them.
    pub inputs: Vec<Source>,
}

impl Cell {
    /// Its formula, with each letter replaced by the text for that input.
    pub fn formula(&self, formulas: &Formulas, input: impl Fn(usize, Source) -> String) -> String {
        let index = match self.function {
            Function::Logic(op) => op.table(),
            Function::Memory(Memory::Latch) => 16,
            Function::Memory(Memory::FlipFlop) => 17,
            Function::Memory(Memory::Toggle) => 18,
            Function::Memory(Memory::SetReset) => 19,
        };
        let spell = |symbol: char| match "xyqp".find(symbol) {
            Some(index) => input(index, self.inputs[index]),
            None => symbol.into(),
        };
        formulas[index].chars().map(spell).collect()
    }
}

pub struct Netlist {
    pub counter_bits: usize,
    pub clock_hz: u32,
    /// Each reads only the counter, earlier cells and registers.
    pub cells: Vec<Cell>,
    /// What each register takes as a count ends. All start at 0. One may take an earlier one.
    pub registers: Vec<Source>,
    /// The cells that are a sample's bits, from the lowest up.
    pub outputs: Range<usize>,
}

impl Netlist {
    pub fn new(network: &Network, clock_hz: u32) -> Self {
        let (counter_bits, outputs) = (network.inputs().max(1), network.outputs());
        let mut netlist =
            Self { counter_bits, clock_hz, cells: Vec::new(), registers: Vec::new(), outputs };
        for number in 0..network.gates().len() {
            let (layer, place) = network.locate(number);
            let Element { function, operands } = network.element(number);
            let source = |operand| match operand {
                Operand::Place(bit) if layer == 0 => Source::Counter(bit.into()),
                Operand::Place(place) => {
                    Source::Gate(network.layers()[layer - 1].start + usize::from(place))
                }
                Operand::Was(gate) => netlist.last_value_of(Source::Gate(gate.into())),
            };
            let mut inputs = operands.map(source).to_vec();
            if matches!(function, Function::Memory(_)) {
                inputs.push(netlist.last_value_of(Source::Gate(number)));
            }
            if matches!(function, Function::Memory(Memory::FlipFlop | Memory::Toggle)) {
                inputs.push(netlist.last_value_of(inputs[1]));
            }
            netlist.cells.push(Cell { layer, place, function, inputs });
        }
        netlist
    }

    fn last_value_of(&mut self, source: Source) -> Source {
        let known = self.registers.iter().position(|&known| known == source);
        Source::Register(known.unwrap_or_else(|| {
            self.registers.push(source);
            self.registers.len() - 1
        }))
    }

    pub fn has_memory(&self) -> bool {
        !self.registers.is_empty()
    }

    /// The highest sample.
    pub fn full_scale(&self) -> u32 {
        (1 << self.outputs.len()) - 1
    }

    /// How many samples a program prints unless told: one period, within reason.
    pub fn printed_samples(&self) -> u32 {
        1 << if self.has_memory() { 16 } else { self.counter_bits.min(16) }
    }

    /// The most counts that can pass in a frame of audio.
    pub fn counts_per_frame(&self) -> u32 {
        self.clock_hz.div_ceil(LOWEST_RATE_HZ)
    }

    /// Memory may miss no count, so a tool that works in frames of audio can only follow so fast a clock.
    pub fn check_clock(&self, tool: &str) -> Result<(), InputError> {
        let most_counts = (MOST_GATES_PER_FRAME / self.cells.len()).min(MOST_COUNTS_PER_FRAME);
        let most_hz = LOWEST_RATE_HZ * most_counts as u32;
        if self.has_memory() && self.clock_hz > most_hz {
            return Err(InputError::new(format!(
                "in {tool} this network's memory can follow a clock of at most {most_hz} Hz"
            )));
        }
        Ok(())
    }

    pub fn summary(&self) -> String {
        let (gates, bits) = (self.cells.len(), self.outputs.len());
        let Self { counter_bits, clock_hz, .. } = self;
        format!(
            "Bitloam Gates: {gates} gates from a {counter_bits}-bit counter at {clock_hz} Hz to {bits}-bit samples."
        )
    }
}

/// In the bitwise operators that C and Verilog share.
pub const BITWISE: Formulas = [
    "0",
    "x & y",
    "x & ~y",
    "x",
    "~x & y",
    "y",
    "x ^ y",
    "x | y",
    "~(x | y)",
    "~(x ^ y)",
    "~y",
    "x | ~y",
    "~x",
    "~x | y",
    "~(x & y)",
    "~0",
    "(y & x) | (~y & q)",
    "(y & ~p & x) | (~(y & ~p) & q)",
    "q ^ (x & y & ~p)",
    "~y & (x | q)",
];
