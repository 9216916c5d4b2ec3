//! A Faust program. Faust takes one step a frame, so a network with memory, which must go through
//! every count, is chained to itself once for each count that a frame can hold.

use super::netlist::{Formulas, Netlist, Source};
use bitloam_shell::InputError;

const FORMULAS: Formulas = [
    "0",
    "x & y",
    "x > y",
    "x",
    "x < y",
    "y",
    "x != y",
    "x | y",
    "1 - (x | y)",
    "x == y",
    "1 - y",
    "x >= y",
    "1 - x",
    "x <= y",
    "1 - (x & y)",
    "1",
    "select2(y, q, x)",
    "select2(y > p, q, x)",
    "q != (x & (y > p))",
    "(x | q) > y",
];

pub(super) fn lines(netlist: &Netlist) -> Result<Vec<String>, InputError> {
    let (summary, clock_hz) = (netlist.summary(), netlist.clock_hz);
    let (registers, links) = (netlist.registers.len(), netlist.counts_per_frame() as usize);
    netlist.check_clock("Faust")?;
    let name = |source| match source {
        Source::Counter(bit) => format!("((t >> {bit}) & 1)"),
        Source::Gate(number) => format!("g{number}"),
        Source::Register(number) => format!("r{number}"),
    };
    let bits = netlist.outputs.clone().enumerate().map(|(bit, gate)| format!("(g{gate} << {bit})"));
    let value = bits.collect::<Vec<_>>().join(" | ");
    let state: String = (0..registers).map(|number| format!(", r{number}")).collect();
    let next_state: String = netlist.registers.iter().map(|&source| name(source) + ", ").collect();
    let mut lines = vec![format!(
        r#"// {summary}
//
// Open it in the Faust IDE, or build it with faust2max6, faust2supercollider and the like.
// library("gates.dsp").sample gives the whole numbers.
declare name "gates";
import("stdfaust.lib");

// ma.SR stops at 192 kHz.
rate = fconstant(int fSamplingFreq, <math.h>);
clock = {clock_hz};
// The part of a count that is left over, times the rate, before this frame's is added.
left = ((+(clock) : %(rate)) ~ _)';
// How many counts end in this frame. Faust divides in floats, so the whole result is rounded.
counts = int((left + clock - (left + clock) % rate) / rate + 0.5);
count = (counts : + ~ _)';

// gN is gate N, counted through the layers, at count t.
network(t{state}) = {next_state}{value}
with {{"#
    )];
    for (number, cell) in netlist.cells.iter().enumerate() {
        lines.push(format!(
            "    g{number} = {};",
            cell.formula(&FORMULAS, |_, source| name(source))
        ));
    }
    lines.push("};\n".into());
    lines.push(match netlist.has_memory() {
        false => "sample = network(count);".into(),
        true => format!(
            "// The registers rN go through each count that ends in a frame. That needs a sample rate of
// at least {} Hz.
registers = si.bus({registers});
link(k) = registers <: registers, (count + k, registers : network : registers, !)
    : ro.interleave({registers}, 2) : par(i, {registers}, select2(k < counts));
state = seq(k, {links}, link(k)) ~ registers : par(i, {registers}, mem);
sample = count, state : network : si.block({registers}), _;",
            clock_hz.div_ceil(links as u32)
        ),
    });
    lines.push(format!(
        "\n// A quarter of full scale, as in the plugin.\nprocess = (sample * 2.0 / {} - 1) / 4 : fi.dcblockerat(5) <: _, _;",
        netlist.full_scale()
    ));
    Ok(lines)
}
