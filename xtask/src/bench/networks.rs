//! Gate networks for the jobs, as the setting `network=…`.

use bitloam_dsp::gates::Op;
use bitloam_dsp::random::Random;
use serde_json::{Value, json};

/// The truth tables in which both operands count.
const TWO_INPUT_TABLES: [usize; 10] = [1, 2, 4, 6, 7, 8, 9, 11, 13, 14];

/// The baseline's 216 gates, drawn at random on 22 inputs. Each uses two different operands.
pub fn drawn() -> String {
    let mut random = Random::new(1, 0);
    let widths = [22, 32, 32, 32, 32, 32, 32, 16, 8];
    setting(&widths, |_, _, inputs| {
        let op = Op::from_table(TWO_INPUT_TABLES[random.below(TWO_INPUT_TABLES.len())]);
        let first = random.below(inputs);
        json!([op.name(), first, (first + 1 + random.below(inputs - 1)) % inputs])
    })
}

/// Layers of 32 gates, then 8 outputs. Every gate matters, so none can be optimised away.
pub fn dense(layers: usize) -> String {
    let widths = [vec![16], vec![32; layers], vec![8]].concat();
    setting(&widths, |depth, index, inputs| {
        let op = if (index + depth).is_multiple_of(3) { "not_and" } else { "xor" };
        json!([op, index % inputs, (5 * index + 2 * depth + 1) % inputs])
    })
}

/// Layers of 32 gates that all lead to one output, which the ceiling allows the fastest clock.
pub fn funnel(layers: usize) -> String {
    const OPS: [&str; 7] = ["xor", "and", "not_xor", "or", "xor", "not_implies", "not_xor"];
    let widths = [vec![22], vec![32; layers], vec![16, 8, 4, 2, 1]].concat();
    setting(&widths, |depth, index, inputs| read_by_all(&OPS, depth, index, inputs))
}

/// 504 gates, a third of them with memory, whose 24 outputs feed the first layer.
pub fn looped() -> String {
    const OPS: [&str; 9] =
        ["xor", "toggle", "not_xor", "xor", "latch", "not_xor", "xor", "flip_flop", "xor"];
    let widths = [vec![4], vec![32; 15], vec![24]].concat();
    setting(&widths, |depth, index, inputs| match depth {
        0 => json!(["not_xor", {"was": 15 * 32 + 1 + index % 24}, index % inputs]),
        _ => read_by_all(&OPS, depth, index, inputs),
    })
}

/// A gate of a layer that between them read every gate before, at an even and an odd place each.
fn read_by_all(ops: &[&str], depth: usize, index: usize, inputs: usize) -> Value {
    let odd = 2 * (3 * index + depth + index / 16) + 1;
    json!([ops[(index + 2 * depth) % ops.len()], 2 * index % inputs, odd % inputs])
}

/// `widths` begins with the counter's. `gate` is given a layer, a place, and the width before.
fn setting(widths: &[usize], mut gate: impl FnMut(usize, usize, usize) -> Value) -> String {
    let layers: Vec<Vec<_>> = (0..widths.len() - 1)
        .map(|depth| {
            (0..widths[depth + 1]).map(|index| gate(depth, index, widths[depth])).collect()
        })
        .collect();
    format!("network={}", json!(layers))
}
