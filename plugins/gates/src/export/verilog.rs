//! A Verilog-2001 module, with a counter and a test bench.

use super::{formula, placed_gates, printed_samples, summary};
use bitloam_dsp::gates::Network;

pub(super) fn lines(network: &Network, clock_hz: u32) -> Vec<String> {
    let (summary, printed) = (summary(network, clock_hz), printed_samples(network));
    let (top_input, top_bit) = (network.inputs() - 1, network.outputs().len() - 1);
    let mut lines = vec![format!(
        "// {summary}
//
// iverilog gates.v -o gates
// vvp gates [+samples=COUNT]    prints COUNT samples ({printed} unless given), one a line

// Wire gL_N is gate N of layer L.
module gates (input wire [{top_input}:0] count, output wire [{top_bit}:0] sample);"
    )];
    for (layer, place, gate) in placed_gates(network) {
        let operand = |place| match layer {
            0 => format!("count[{place}]"),
            _ => format!("g{}_{place}", layer - 1),
        };
        let formula = match formula(gate, operand) {
            constant if constant == "0" => "1'b0".into(),
            constant if constant == "~0" => "1'b1".into(),
            formula => formula,
        };
        lines.push(format!("    wire g{layer}_{place} = {formula};"));
    }
    let last = network.layers().len() - 1;
    lines.extend((0..=top_bit).map(|bit| format!("    assign sample[{bit}] = g{last}_{bit};")));
    lines.push(format!(
        r#"endmodule

// The network with its counter. Clock it at {clock_hz} Hz.
module gates_player (input wire clock, output wire [{top_bit}:0] sample);
    reg [{top_input}:0] count = 0;
    always @(posedge clock) count <= count + 1'b1;
    gates network (.count(count), .sample(sample));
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
