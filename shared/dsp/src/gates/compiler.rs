//! Folds a network down to the gates that matter, in the order in which they run fastest.

use super::gate::Op;
use super::network::{MAX_GATES, MAX_INPUTS, Network};
use super::program::{FIRST_STEP_WIRE, Kind, Program, Run, Signal, Step, WIRES};
use super::schedule::wire_of;
use std::cmp::Reverse;
use std::ops::Range;

/// Fewer steps of a kind would not repay the jump to that kind's own loop.
const SHORTEST_RUN: usize = 4;

/// A gate as a function of its operands' wires `x` and `y`.
#[derive(Clone, Copy)]
struct Folded {
    /// Which of `x`, `y` and `x & y` it XORs together, from the lowest bit up.
    terms: u8,
    inverted: bool,
}

/// All that folding a gate depends on, as one number.
#[inline]
fn case_of(op: Op, x: Signal, y: Signal) -> usize {
    let facts = [x.inverted, y.inverted, x.wire == 0, y.wire == 0, x.wire == y.wire];
    facts.into_iter().fold(op.table(), |case, fact| case << 1 | usize::from(fact))
}

static FOLDED: [Folded; 16 << 5] = {
    /// Wire 0 never shows a one, and one wire read twice is counted as the first alone.
    const fn result(case: usize, on_x: bool, on_y: bool) -> bool {
        let (inverts_x, inverts_y) = (case & 16 != 0, case & 8 != 0);
        let (is_x_zero, is_y_zero, is_same) = (case & 4 != 0, case & 2 != 0, case & 1 != 0);
        let on_y = if is_same { on_x } else { on_y };
        let (x, y) = (on_x & !is_x_zero, on_y & !is_y_zero);
        Op::from_table(case >> 5).of_bits(x ^ inverts_x, y ^ inverts_y)
    }
    let mut cases = [Folded { terms: 0, inverted: false }; 16 << 5];
    let mut case = 0;
    while case < cases.len() {
        let inverted = result(case, false, false);
        let (x, y) = (inverted ^ result(case, true, false), inverted ^ result(case, false, true));
        let both = inverted ^ x ^ y ^ result(case, true, true);
        cases[case] = Folded { terms: x as u8 | (y as u8) << 1 | (both as u8) << 2, inverted };
        case += 1;
    }
    cases
};

/// The working space for making programs.
pub(super) struct Compiler {
    signals: Vec<Signal>,
    /// One layer's steps, by kind.
    sorted: [Vec<Step>; 4],
    renamed: Vec<Option<u16>>,
    spare_wires: Vec<u16>,
}

impl Compiler {
    pub fn new() -> Self {
        Self {
            signals: Vec::with_capacity(MAX_INPUTS + MAX_GATES),
            sorted: std::array::from_fn(|_| Vec::with_capacity(MAX_GATES)),
            renamed: Vec::with_capacity(WIRES),
            spare_wires: Vec::with_capacity(MAX_GATES),
        }
    }

    /// Makes the program whose sample has the gates `heard` as its bits. Its duties are left at 0.
    pub fn compile(&mut self, network: &Network, heard: Range<usize>, program: &mut Program) {
        program.inputs = network.inputs;
        program.forced.clear();
        if network.has_memory() {
            program.steps.clear();
            program.forced.extend(network.gates.iter().map(|gate| gate.op.as_constant()));
        } else {
            self.fold(network, &mut program.steps);
        }
        program.taps.clear();
        (program.base, program.full_scale) = (0, (1 << heard.len()) - 1);
        for (bit, number) in heard.clone().enumerate() {
            let signal = match network.has_memory() {
                true => Signal { wire: wire_of(number), inverted: false },
                false => self.signals[network.inputs + number],
            };
            program.hear(signal, bit, heard.len());
        }
        program.taps.sort_unstable_by_key(|tap| (Reverse(tap.weight.abs()), tap.wire));
        if !network.has_memory() {
            self.prune(program);
        }
        find_runs(&program.steps, &mut program.runs);
    }

    /// Gives each gate a signal, and a step only if it depends on two different wires.
    fn fold(&mut self, network: &Network, steps: &mut Vec<Step>) {
        steps.clear();
        self.signals.clear();
        self.signals
            .extend((1..=network.inputs as u16).map(|wire| Signal { wire, inverted: false }));
        let (mut before, mut to) = (0, FIRST_STEP_WIRE as u16);
        for layer in &network.layers {
            for gate in &network.gates[layer.clone()] {
                let [x, y] = gate.operands.map(|place| self.signals[before + usize::from(place)]);
                let Folded { terms, inverted } = FOLDED[case_of(gate.op, x, y)];
                let wire = [0, x.wire, y.wire, to][usize::from(terms.min(3))];
                self.signals.push(Signal { wire, inverted });
                if let Some(index) = usize::from(terms).checked_sub(3) {
                    let kind = [Kind::Xor, Kind::And, Kind::AndNot, Kind::AndNot, Kind::Or][index];
                    let from = if terms & 2 == 0 { [x.wire, y.wire] } else { [y.wire, x.wire] };
                    self.sorted[kind as usize].push(Step { from, to, kind });
                    to += 1;
                }
            }
            self.sorted.iter_mut().for_each(|alike| steps.append(alike));
            before = network.inputs + layer.start;
        }
    }

    /// Drops the steps that no tap depends on. The rest take turns on as few wires as they can,
    /// which keeps a large network within the processor's nearest cache.
    fn prune(&mut self, program: &mut Program) {
        let Self { renamed, spare_wires, .. } = self;
        renamed.clear();
        renamed.extend((0..FIRST_STEP_WIRE as u16).map(Some));
        renamed.resize(FIRST_STEP_WIRE + program.steps.len(), None);
        spare_wires.clear();
        spare_wires.extend((FIRST_STEP_WIRE as u16..renamed.len() as u16).rev());
        // Going backwards, a wire is taken at its last reading and given up where it is written.
        let read = |wire: &mut u16, renamed: &mut [Option<u16>], spare_wires: &mut Vec<u16>| {
            let name = &mut renamed[usize::from(*wire)];
            *name = name.or_else(|| spare_wires.pop());
            *wire = name.unwrap_or_default();
        };
        program.taps.iter_mut().for_each(|tap| read(&mut tap.wire, renamed, spare_wires));
        for step in program.steps.iter_mut().rev() {
            step.to = renamed[usize::from(step.to)].unwrap_or_default();
            if step.to != 0 {
                spare_wires.push(step.to);
                step.from.iter_mut().for_each(|wire| read(wire, renamed, spare_wires));
            }
        }
        program.steps.retain(|step| step.to != 0);
        let highest = program.steps.iter().map(|step| usize::from(step.to)).max();
        program.wires = highest.map_or(FIRST_STEP_WIRE, |wire| wire + 1);
    }
}

/// Cuts the steps where their kind changes, but leaves short stretches together.
fn find_runs(steps: &[Step], runs: &mut Vec<Run>) {
    runs.clear();
    for alike in steps.chunk_by(|step, next| step.kind == next.kind) {
        let (kind, steps) =
            ((alike.len() >= SHORTEST_RUN).then_some(alike[0].kind), alike.len() as u16);
        match runs.last_mut() {
            Some(last) if last.kind == kind => last.steps += steps,
            _ => runs.push(Run { kind, steps }),
        }
    }
}
