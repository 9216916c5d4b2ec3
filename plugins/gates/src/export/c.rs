//! A C99 program.

use super::netlist::{BITWISE, Netlist, Source};

pub(super) fn lines(netlist: &Netlist) -> Vec<String> {
    let (summary, printed, clock_hz) =
        (netlist.summary(), netlist.printed_samples(), netlist.clock_hz);
    let registers = match netlist.registers.len() {
        0 => String::new(),
        count => format!(
            "/* What is remembered of the count before, so call sample() for every count in turn. */\nstatic uint32_t r[{count}];\n\n"
        ),
    };
    let mut lines = vec![format!(
        "/* {summary}

   cc gates.c -o gates
   ./gates [COUNT]    prints COUNT samples ({printed} unless given), one a line
   ./gates --raw | play -t s16 -L -c 1 -r {clock_hz} -    plays for ever, through SoX */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

{registers}/* g[n] is gate n, counted through the layers. Only its lowest bit matters. */
static uint32_t sample(uint32_t t) {{
    uint32_t g[{}], value = 0;
    (void)t;",
        netlist.cells.len()
    )];
    let name = |source| match source {
        Source::Counter(bit) => format!("(t >> {bit})"),
        Source::Gate(number) => format!("g[{number}]"),
        Source::Register(number) => format!("r[{number}]"),
    };
    for (number, cell) in netlist.cells.iter().enumerate() {
        lines.push(format!(
            "    g[{number}] = {};",
            cell.formula(&BITWISE, |_, source| name(source))
        ));
    }
    // Last first, since a register may take what an earlier one held.
    for (number, &source) in netlist.registers.iter().enumerate().rev() {
        lines.push(format!("    r[{number}] = {};", name(source)));
    }
    let (first, bits, full_scale) =
        (netlist.outputs.start, netlist.outputs.len(), netlist.full_scale());
    lines.push(format!(
        r#"    for (int bit = 0; bit < {bits}; bit++) value |= (g[{first} + bit] & 1) << bit;
    return value;
}}

int main(int argc, char **argv) {{
    if (argc > 1 && strcmp(argv[1], "--raw") == 0) {{
#ifdef _WIN32
        _setmode(_fileno(stdout), _O_BINARY);
#endif
        for (uint32_t t = 0;; t++) {{
            /* A quarter of full scale, as in the plugin. */
            uint16_t level = (uint16_t)(int16_t)((sample(t) * 2.0 / {full_scale} - 1) * 8192);
            if (putchar(level & 255) == EOF || putchar(level >> 8) == EOF) return 0;
        }}
    }}
    unsigned long long count = argc > 1 ? strtoull(argv[1], NULL, 10) : {printed};
    for (unsigned long long t = 0; t < count; t++) printf("%lu\n", (unsigned long)sample((uint32_t)t));
    return 0;
}}"#
    ));
    lines
}
