//! Tests of Bitloam Gates.

mod editor;
mod exports;
mod playing;
mod text;

use bitloam_shell::Patch;

bitloam_contract::suite!(
    instrument bitloam_gates,
    steady: [("network", r#"[[["a",3,3]]]"#), ("tone", "300 Hz")],
);

bitloam_contract::editor_tests!(bitloam_gates);

fn patch(settings: &[(&str, &str)]) -> Patch {
    let mut patch = Patch::new(bitloam_gates::info());
    patch.set_all(settings.iter().copied()).unwrap();
    patch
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
