//! Tests of Bitloam Gates.

mod composing;
mod editor;
mod exports;
mod fitting;
mod memory;
mod playing;
mod rhythm;
mod text;

use bitloam_dsp::gates::{Function, Memory, Network, Operand};
use bitloam_dsp::random::Random;
use bitloam_shell::Patch;

const FOUR_TONES: (&str, &str) = ("network", r#"[[["a",3,3],["a",4,4],["a",5,5],["a",6,6]]]"#);
/// Two tones, whose wires cross between the layers.
const FOUR_GATES: (&str, &str) = ("network", r#"[[["a",3,3],["a",4,4]],[["a",1,1],["a",0,0]]]"#);
const ONE_TOUCHED: bitloam_contract::Settings =
    &[FOUR_GATES, ("touch", "zero"), ("touch_x", "20 %"), ("touch_y", "20 %")];

bitloam_contract::suite!(
    instrument bitloam_gates,
    steady: [("network", r#"[[["a",3,3]]]"#), ("tone", "300 Hz")],
    audible: [
        heard("damage spread", &[FOUR_GATES]),
        heard("seed", &[FOUR_TONES, ("damage", "50 %")]).to("3"),
        heard("probe", &[FOUR_GATES]).to("1"),
        heard("touch_x touch_y touch_size", ONE_TOUCHED).to("100 %"),
        heard("start", &[]).playing(LaterNotes),
        heard("rhythm", &[("split", "3")]),
        heard("split", &[("rhythm", "fixed"), ("split", "3")]),
        heard("step", &[("rhythm", "tempo"), ("split", "3"), ("step", "1/128 triplet")]),
        heard("touch", &[("touch_size", "100 %")]),
    ],
);

bitloam_contract::editor_tests!(bitloam_gates);

fn patch(settings: &[(&str, &str)]) -> Patch {
    let mut patch = Patch::new(bitloam_gates::info());
    patch.set_all(settings.iter().copied()).unwrap();
    patch
}

/// The usual shape, with memory in a fifth of its gates and feedback from anywhere into as many.
fn tangled(seed: u64) -> Network {
    let widths = [32, 32, 32, 32, 32, 32, 16, 8];
    let mut layers = Network::grown(16, &widths, seed).unwrap().to_elements();
    let mut random = Random::new(seed, 0);
    for element in layers.iter_mut().flatten() {
        if random.below(5) == 0 {
            element.function = Function::Memory(Memory::ALL[random.below(4)]);
        }
        if random.below(5) == 0 {
            element.operands[random.below(2)] = Operand::Was(random.below(216) as u16);
        }
    }
    Network::from_elements(&layers).unwrap()
}

/// The published networks, each with its first samples.
fn reference() -> Vec<(String, Vec<u32>)> {
    let json = include_str!("../../../../shared/dsp/reference.json");
    let mut vectors: serde_json::Value = serde_json::from_str(json).unwrap();
    let cases = vectors["gate_network"].as_array_mut().unwrap().iter_mut().map(|case| {
        let samples = serde_json::from_value(case["samples"].take()).unwrap();
        (case["text"].as_str().unwrap().to_owned(), samples)
    });
    cases.collect()
}
