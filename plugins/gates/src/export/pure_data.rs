//! A patch for plain Pure Data. Its signals are 32-bit floats, exact to 24 bits, so the counter is
//! kept in two halves. Feedback needs blocks of one sample, and a sample for every count, so a network
//! with memory lies in a subpatch of such blocks, inside one that is upsampled.

use super::netlist::{Formulas, Netlist, Source};
use bitloam_shell::InputError;

const HALF_BITS: usize = 16;
const COLUMN_WIDTH: usize = 240;
const ROW_HEIGHT: usize = 32;

/// Inlet 2 is the clock and inlet 3 the sample rate. Outlet 1 is what is left over of a count, 2 and 3
/// are the halves of the next count, and 4 and 5 those of this one. `$y1` means `$y1[-1]`, of
/// which Pd would complain in a block of one sample.
const COUNTER: &str = "fexpr~ ($y1 + $f2) % $f3; \
    ($y2 + int($y1 + $f2) / int($f3)) % 65536; \
    ($y3 + int($y2 + int($y1 + $f2) / int($f3)) / 65536) % 65536; \
    $y2; $y3";

#[derive(Default)]
struct Canvas {
    boxes: Vec<String>,
    cords: Vec<String>,
}

impl Canvas {
    /// Adds a box whose inlets are fed by the given boxes and outlets, and returns its number.
    fn add(&mut self, kind: &str, [column, row]: [usize; 2], text: &str, feeds: &[Feed]) -> usize {
        let (x, y, number) = (20 + column * COLUMN_WIDTH, 20 + row * ROW_HEIGHT, self.boxes.len());
        let text = text.replace('$', "\\$").replace(';', " \\;").replace(',', " \\,");
        self.boxes.push(format!("#X {kind} {x} {y} {text};"));
        for Feed { from, outlet, inlet } in feeds {
            self.cords.push(format!("#X connect {from} {outlet} {number} {inlet};"));
        }
        number
    }

    /// Adds a subpatch that gives the signal of its box `last`, and is cut into blocks by `block`.
    fn add_subpatch(&mut self, name: &str, block: &str, mut inner: Self, last: usize) -> usize {
        inner.add("obj", [1, 2], block, &[]);
        inner.add("obj", [1, 3], "outlet~", &[feed(last, 0)]);
        let number = self.add("restore", [0, 2], &format!("pd {name}"), &[]);
        let contents = inner.lines(&format!("{name} 0")).join("\n");
        self.boxes[number].insert_str(0, &(contents + "\n"));
        number
    }

    fn lines(self, canvas: &str) -> Vec<String> {
        [vec![format!("#N canvas 40 40 1200 700 {canvas};")], self.boxes, self.cords].concat()
    }
}

struct Feed {
    from: usize,
    outlet: usize,
    inlet: usize,
}

fn feed(from: usize, inlet: usize) -> Feed {
    Feed { from, outlet: 0, inlet }
}

/// The inlets hold 0 or 1. Each formula names all of its inlets, so that they exist.
const FORMULAS: Formulas = [
    "0 * x * y",
    "x && y",
    "x > y",
    "x + 0 * y",
    "x < y",
    "0 * x + y",
    "x != y",
    "x || y",
    "x + y == 0",
    "x == y",
    "0 * x + 1 - y",
    "x >= y",
    "1 - x + 0 * y",
    "x <= y",
    "x + y < 2",
    "1 + 0 * x * y",
    "(x - q) * y + q",
    "(x - q) * (y > p) + q",
    "x * (y > p) != q",
    "(x || q) > y",
];
const FIRST_ROW: usize = 8;

pub(super) fn lines(netlist: &Netlist) -> Result<Vec<String>, InputError> {
    netlist.check_clock("Pure Data")?;
    let mut patch = Canvas::default();
    let note = "Turn DSP on to hear it. As an abstraction, its outlet gives the whole numbers.";
    patch.add("text", [1, 0], &format!("{} {note}", netlist.summary()), &[]);
    let (sum, column) = if netlist.has_memory() {
        let [mut network, mut upsampled] = Default::default();
        let sum = add_network(&mut network, netlist).0;
        let network = Canvas::add_subpatch(&mut upsampled, "network", "block~ 1", network, sum);
        let factor = netlist.counts_per_frame().next_power_of_two();
        let block = format!("block~ {} 1 {factor}", 64 * factor);
        (patch.add_subpatch("upsampled", &block, upsampled, network), 0)
    } else {
        add_network(&mut patch, netlist)
    };
    patch.add("obj", [column + 1, FIRST_ROW + 1], "outlet~", &[feed(sum, 0)]);
    let level = format!("expr~ ($v1 / ((1 << {}) - 1) * 2 - 1) / 4", netlist.outputs.len());
    let level = patch.add("obj", [column, FIRST_ROW + 2], &level, &[feed(sum, 0)]);
    let centred = patch.add("obj", [column, FIRST_ROW + 4], "hip~ 5", &[feed(level, 0)]);
    patch.add("obj", [column, FIRST_ROW + 5], "dac~", &[feed(centred, 0), feed(centred, 1)]);
    Ok(patch.lines("10"))
}

/// Returns the box that gives the samples, and its column.
fn add_network(patch: &mut Canvas, netlist: &Netlist) -> (usize, usize) {
    let load = patch.add("obj", [0, 0], "loadbang", &[]);
    let started = patch.add("obj", [0, 1], "receive pd-dsp-started", &[]);
    let rate = patch.add("obj", [0, 2], "samplerate~", &[feed(load, 0), feed(started, 0)]);
    // Pd keeps six digits of a number in a box when it saves, so the clock comes in two parts.
    let clock = format!("expr {} * 1000 + {}", netlist.clock_hz / 1000, netlist.clock_hz % 1000);
    let clock = patch.add("obj", [0, 3], &clock, &[feed(load, 0)]);
    let counter = patch.add("obj", [0, 4], COUNTER, &[feed(clock, 1), feed(rate, 2)]);
    let column = netlist.cells.last().map_or(0, |cell| cell.layer) + 2;

    let counter_bit = |bit: usize| {
        let half = Feed { from: counter, outlet: 3 + bit / HALF_BITS, inlet: 0 };
        let text = format!("expr~ ($v1 >> {}) & 1", bit % HALF_BITS);
        patch.add("obj", [0, FIRST_ROW + bit], &text, &[half])
    };
    let counter_bits: Vec<_> = (0..netlist.counter_bits).map(counter_bit).collect();
    let register = |number: usize| {
        let row = FIRST_ROW + 3 * number;
        patch.add("obj", [column + 3, row], &format!("table $0-r{number} 1"), &[]);
        patch.add("obj", [column + 2, row], &format!("tabreceive~ $0-r{number}"), &[])
    };
    let registers: Vec<_> = (0..netlist.registers.len()).map(register).collect();
    let box_of = |gates: &[usize], source| match source {
        Source::Counter(bit) => counter_bits[bit],
        Source::Gate(number) => gates[number],
        Source::Register(number) => registers[number],
    };
    let mut gates = Vec::new();
    for cell in &netlist.cells {
        let inputs = cell.inputs.iter().enumerate();
        let feeds: Vec<_> = inputs.map(|(inlet, &it)| feed(box_of(&gates, it), inlet)).collect();
        let formula = cell.formula(&FORMULAS, |inlet, _| format!("$v{}", inlet + 1));
        gates.push(patch.add(
            "obj",
            [cell.layer + 1, FIRST_ROW + cell.place],
            &format!("expr~ {formula}"),
            &feeds,
        ));
    }

    // A register takes its bit when the count is about to change. It feeds its own writer, so Pd
    // always reads it first.
    for (number, &source) in netlist.registers.iter().enumerate() {
        let [next, this] =
            [(1, 2), (3, 3)].map(|(outlet, inlet)| Feed { from: counter, outlet, inlet });
        let feeds = [feed(box_of(&gates, source), 0), feed(registers[number], 1), next, this];
        let row = FIRST_ROW + 3 * number;
        let bit = patch.add(
            "obj",
            [column + 2, row + 1],
            "expr~ ($v1 - $v2) * ($v3 != $v4) + $v2",
            &feeds,
        );
        patch.add("obj", [column + 2, row + 2], &format!("tabsend~ $0-r{number}"), &[feed(bit, 0)]);
    }

    let weigh = |(bit, &gate): (usize, &usize)| {
        let text = format!("expr~ $v1 << {bit}");
        feed(patch.add("obj", [column, FIRST_ROW + bit], &text, &[feed(gate, 0)]), 0)
    };
    let weighted: Vec<_> = gates[netlist.outputs.clone()].iter().enumerate().map(weigh).collect();
    (patch.add("obj", [column + 1, FIRST_ROW], "+~ 0", &weighted), column + 1)
}
