//! A patch for plain Pure Data. Its signals are 32-bit floats, exact to 24 bits, so the counter is
//! kept in two halves.

use super::{placed_gates, summary};
use bitloam_dsp::gates::{Network, Op};

const HALF_BITS: usize = 16;
const COLUMN_WIDTH: usize = 240;
const ROW_HEIGHT: usize = 32;

/// Inlet 2 is the clock and inlet 3 the sample rate. Outlet 1 is what is left over of a count, 2 and 3
/// are the halves of the next count, and 4 and 5 those of this one.
const COUNTER: &str = "fexpr~ ($y1[-1] + $f2) % $f3; \
    ($y2[-1] + int($y1[-1] + $f2) / int($f3)) % 65536; \
    ($y3[-1] + int($y2[-1] + int($y1[-1] + $f2) / int($f3)) / 65536) % 65536; \
    $y2[-1]; $y3[-1]";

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
}

struct Feed {
    from: usize,
    outlet: usize,
    inlet: usize,
}

fn feed(from: usize, inlet: usize) -> Feed {
    Feed { from, outlet: 0, inlet }
}

/// Comparisons of the two inlets, which hold 0 or 1. Each names both, so that both exist.
fn expression(op: Op) -> &'static str {
    [
        "0 * $v1 * $v2",
        "$v1 && $v2",
        "$v1 > $v2",
        "$v1 + 0 * $v2",
        "$v1 < $v2",
        "0 * $v1 + $v2",
        "$v1 != $v2",
        "$v1 || $v2",
        "$v1 + $v2 == 0",
        "$v1 == $v2",
        "0 * $v1 + 1 - $v2",
        "$v1 >= $v2",
        "1 - $v1 + 0 * $v2",
        "$v1 <= $v2",
        "$v1 + $v2 < 2",
        "1 + 0 * $v1 * $v2",
    ][op.table()]
}

pub(super) fn lines(network: &Network, clock_hz: u32) -> Vec<String> {
    let mut patch = Canvas::default();
    let note = "Turn DSP on to hear it. As an abstraction, its outlet gives the whole numbers.";
    patch.add("text", [1, 0], &format!("{} {note}", summary(network, clock_hz)), &[]);
    let load = patch.add("obj", [0, 0], "loadbang", &[]);
    let started = patch.add("obj", [0, 1], "receive pd-dsp-started", &[]);
    let rate = patch.add("obj", [0, 2], "samplerate~", &[feed(load, 0), feed(started, 0)]);
    // Pd keeps six digits of a number in a box when it saves, so the clock comes in two parts.
    let clock = format!("expr {} * 1000 + {}", clock_hz / 1000, clock_hz % 1000);
    let clock = patch.add("obj", [0, 3], &clock, &[feed(load, 0)]);
    let counter = patch.add("obj", [0, 4], COUNTER, &[feed(clock, 1), feed(rate, 2)]);

    let first_row = 8;
    let mut counter_bit = |bit: usize| {
        let half = Feed { from: counter, outlet: 3 + bit / HALF_BITS, inlet: 0 };
        let text = format!("expr~ ($v1 >> {}) & 1", bit % HALF_BITS);
        patch.add("obj", [0, first_row + bit], &text, &[half])
    };
    let mut columns = vec![(0..network.inputs()).map(&mut counter_bit).collect::<Vec<_>>()];
    columns.resize(1 + network.layers().len(), Vec::new());
    for (layer, place, gate) in placed_gates(network) {
        let feeds = [0, 1].map(|side| feed(columns[layer][usize::from(gate.operands[side])], side));
        let text = format!("expr~ {}", expression(gate.op));
        columns[layer + 1].push(patch.add("obj", [layer + 1, first_row + place], &text, &feeds));
    }

    let (column, bits) = (columns.len(), network.outputs().len());
    let mut weigh = |(bit, &gate): (usize, &usize)| {
        let text = format!("expr~ $v1 << {bit}");
        feed(patch.add("obj", [column, first_row + bit], &text, &[feed(gate, 0)]), 0)
    };
    let weighted: Vec<_> = columns[column - 1].iter().enumerate().map(&mut weigh).collect();
    let sum = patch.add("obj", [column + 1, first_row], "+~ 0", &weighted);
    patch.add("obj", [column + 2, first_row + 1], "outlet~", &[feed(sum, 0)]);
    let level = format!("expr~ ($v1 / ((1 << {bits}) - 1) * 2 - 1) / 4");
    let level = patch.add("obj", [column + 1, first_row + 2], &level, &[feed(sum, 0)]);
    let centred = patch.add("obj", [column + 1, first_row + 4], "hip~ 5", &[feed(level, 0)]);
    patch.add("obj", [column + 1, first_row + 5], "dac~", &[feed(centred, 0), feed(centred, 1)]);
    [vec!["#N canvas 40 40 1200 700 10;".into()], patch.boxes, patch.cords].concat()
}
