//! A C99 program.

use super::{formula, placed_gates, printed_samples, summary};
use bitloam_dsp::gates::Network;

pub(super) fn lines(network: &Network, clock_hz: u32) -> Vec<String> {
    let (summary, printed) = (summary(network, clock_hz), printed_samples(network));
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

/* g[n] is gate n, counted through the layers. Only its lowest bit matters. */
static uint32_t sample(uint32_t t) {{
    uint32_t g[{}], value = 0;
    (void)t;",
        network.gates().len()
    )];
    for (number, (layer, _, gate)) in placed_gates(network).enumerate() {
        let operand = |place| match layer {
            0 => format!("(t >> {place})"),
            _ => format!("g[{}]", network.layers()[layer - 1].start + usize::from(place)),
        };
        lines.push(format!("    g[{number}] = {};", formula(gate, operand)));
    }
    let (first, bits) = (network.outputs().start, network.outputs().len());
    let full_scale = (1u32 << bits) - 1;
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
