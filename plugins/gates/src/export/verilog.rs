//! A Verilog-2001 module, with a counter and a test bench.

use super::netlist::{BITWISE, Netlist, Source};

pub(super) fn lines(netlist: &Netlist) -> Vec<String> {
    let (summary, printed, clock_hz) =
        (netlist.summary(), netlist.printed_samples(), netlist.clock_hz);
    let (top_input, top_bit) = (netlist.counter_bits - 1, netlist.outputs.len() - 1);
    let (clock_port, clock_wire) =
        if netlist.has_memory() { ("input wire clock, ", ".clock(clock), ") } else { ("", "") };
    let mut lines = vec![format!(
        "// {summary}
//
// iverilog gates.v -o gates
// vvp gates [+samples=COUNT]    prints COUNT samples ({printed} unless given), one a line

// Wire gL_N is gate N of layer L.
module gates ({clock_port}input wire [{top_input}:0] count, output wire [{top_bit}:0] sample);"
    )];
    let name = |source| match source {
        Source::Counter(bit) => format!("count[{bit}]"),
        Source::Gate(number) => {
            format!("g{}_{}", netlist.cells[number].layer, netlist.cells[number].place)
        }
        Source::Register(number) => format!("r{number}"),
    };
    lines.extend((0..netlist.registers.len()).map(|number| format!("    reg r{number} = 0;")));
    for (number, cell) in netlist.cells.iter().enumerate() {
        let formula = match cell.formula(&BITWISE, |_, source| name(source)) {
            constant if constant == "0" => "1'b0".into(),
            constant if constant == "~0" => "1'b1".into(),
            formula => formula,
        };
        lines.push(format!("    wire {} = {formula};", name(Source::Gate(number))));
    }
    for (number, &source) in netlist.registers.iter().enumerate() {
        lines.push(format!("    always @(posedge clock) r{number} <= {};", name(source)));
    }
    for (bit, number) in netlist.outputs.clone().enumerate() {
        lines.push(format!("    assign sample[{bit}] = {};", name(Source::Gate(number))));
    }
    lines.push(format!(
        r#"endmodule

// The network with its counter. Clock it at {clock_hz} Hz.
module gates_player (input wire clock, output wire [{top_bit}:0] sample);
    reg [{top_input}:0] count = 0;
    always @(posedge clock) count <= count + 1'b1;
    gates network ({clock_wire}.count(count), .sample(sample));
endmodule

`ifndef SYNTHESIS
module gates_bench;
    reg clock = 0;
    wire [{top_bit}:0] sample;
    integer samples;
    gates_player player (.clock(clock), .sample(sample));
    initial begin
        if (!$value$plusargs("samples=%d", samples)) samples = {printed};
        repeat (samples) begin
            #1 $display("%0d", sample);
            clock = 1;
            #1 clock = 0;
        end
    end
endmodule
`endif"#
    ));
    lines
}
