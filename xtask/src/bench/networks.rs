//! Gate networks for the jobs, as the setting `network=…`.

use bitloam_dsp::gates::Op;
use bitloam_dsp::random::Random;

/// The truth tables in which both operands count.
const TWO_INPUT_TABLES: [usize; 10] = [1, 2, 4, 6, 7, 8, 9, 11, 13, 14];

/// The baseline's 216 gates, drawn at random on 22 inputs. Each uses two different operands.
pub fn drawn() -> String {
    let mut random = Random::new(1, 0);
    let widths = [22, 32, 32, 32, 32, 32, 32, 16, 8];
    setting(&widths, |_, _, inputs| {
        let op = Op::from_table(TWO_INPUT_TABLES[random.below(TWO_INPUT_TABLES.len())]);
        let first = random.below(inputs);
        (op.name(), first, (first + 1 + random.below(inputs - 1)) % inputs)
    })
}

/// Layers of 32 gates, then 8 outputs. Every gate matters, so none can be optimised away.
pub fn dense(layers: usize) -> String {
    let widths = [vec![16], vec![32; layers], vec![8]].concat();
    setting(&widths, |depth, index, inputs| {
        let op = if (index + depth).is_multiple_of(3) { "not_and" } else { "xor" };
        (op, index % inputs, (5 * index + 2 * depth + 1) % inputs)
    })
}

/// `widths` begins with the counter's. `gate` is given a layer, a place, and the width before.
fn setting(
    widths: &[usize],
    mut gate: impl FnMut(usize, usize, usize) -> (&'static str, usize, usize),
) -> String {
    let layers: Vec<Vec<_>> = (0..widths.len() - 1)
        .map(|depth| {
            (0..widths[depth + 1]).map(|index| gate(depth, index, widths[depth])).collect()
        })
        .collect();
    format!("network={}", serde_json::json!(layers))
}
