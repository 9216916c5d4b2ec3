//! A network as one short list of two-input steps over a row of bits.
//!
//! The row begins with the counter. Each step writes the next place after that, and may read any
//! place: an earlier one holds this count's value, and a later one the last count's.

use super::netlist::{Netlist, Source};
use bitloam_dsp::gates::{Function, Memory, Op};

const AND: Op = Op::from_table(1);
const AND_NOT: Op = Op::from_table(2);
const FIRST: Op = Op::from_table(3);
const SECOND: Op = Op::from_table(5);
const XOR: Op = Op::from_table(6);
const OR: Op = Op::from_table(7);

/// Here `Source::Gate` numbers the steps.
type Step = (Op, [Source; 2]);

pub struct Steps {
    /// Each function, and the places that it reads.
    pub list: Vec<(Op, [usize; 2])>,
    /// The place of the sample's lowest bit. The others follow it.
    pub first_output: usize,
}

impl Steps {
    /// What cannot reach the output is left out, and so are gates that only pass a bit on.
    pub fn new(netlist: &Netlist) -> Self {
        let (mut steps, mut values) = (Vec::new(), Vec::new());
        let value_of = |values: &[Source], source| match source {
            Source::Gate(number) => values[number],
            other => other,
        };
        for cell in &netlist.cells {
            let inputs: Vec<_> = cell.inputs.iter().map(|&it| value_of(&values, it)).collect();
            values.push(expand(&mut steps, cell.function, &inputs));
        }
        let first_output = steps.len();
        steps.extend(values[netlist.outputs.clone()].iter().map(|&value| (FIRST, [value; 2])));
        let outputs = first_output..steps.len();
        // Last first, since a register may take what an earlier one held.
        let takes = netlist.registers.iter().rev().map(|&source| value_of(&values, source));
        steps.extend(takes.map(|value| (FIRST, [value; 2])));

        let step_of = |source| match source {
            Source::Counter(_) => None,
            Source::Gate(step) => Some(step),
            Source::Register(number) => Some(steps.len() - 1 - number),
        };
        let (mut is_needed, mut unseen) = (vec![false; steps.len()], Vec::from_iter(outputs));
        while let Some(step) = unseen.pop() {
            if !std::mem::replace(&mut is_needed[step], true) {
                unseen.extend(steps[step].1.into_iter().filter_map(step_of));
            }
        }
        let kept: Vec<_> = (0..steps.len()).filter(|&step| is_needed[step]).collect();
        let place_of = |step: usize| netlist.counter_bits + kept.partition_point(|&it| it < step);
        let place = |source| match source {
            Source::Counter(bit) => bit,
            other => step_of(other).map_or(0, place_of),
        };
        let list = kept.iter().map(|&step| (steps[step].0, steps[step].1.map(place))).collect();
        Self { list, first_output: place_of(first_output) }
    }
}

/// Adds the steps of one gate, and returns where its value is.
fn expand(steps: &mut Vec<Step>, function: Function, inputs: &[Source]) -> Source {
    let mut step = |op: Op, x: Source, y: Source| {
        let [reads_x, reads_y] = Function::Logic(op).reads();
        let read = |is_read: bool, source| if is_read { source } else { Source::Counter(0) };
        // A register may have been overwritten by the time that another takes this gate's value.
        let stays = |source| !matches!(source, Source::Register(_));
        match op {
            FIRST if stays(x) => x,
            SECOND if stays(y) => y,
            _ => {
                steps.push((op, [read(reads_x, x), read(reads_y, y)]));
                Source::Gate(steps.len() - 1)
            }
        }
    };
    let (x, y) = (inputs[0], inputs[1]);
    // All but one of the gates with memory turn over when a change is both wanted and let in.
    let (is_wanted, is_let_in) = match function {
        Function::Logic(op) => return step(op, x, y),
        Function::Memory(Memory::SetReset) => {
            let is_set = step(OR, x, inputs[2]);
            return step(AND_NOT, is_set, y);
        }
        Function::Memory(Memory::Latch) => (step(XOR, x, inputs[2]), y),
        Function::Memory(Memory::FlipFlop) => {
            (step(XOR, x, inputs[2]), step(AND_NOT, y, inputs[3]))
        }
        Function::Memory(Memory::Toggle) => (x, step(AND_NOT, y, inputs[3])),
    };
    let turns = step(AND, is_wanted, is_let_in);
    step(XOR, inputs[2], turns)
}
