//! Tests of Bitloam Gates.

mod exports;
mod text;

/// The published networks, each with its first samples.
fn reference() -> Vec<(String, Vec<u32>)> {
    let json = include_str!("../../../../shared/dsp/tests/reference.json");
    let mut vectors: serde_json::Value = serde_json::from_str(json).unwrap();
    let cases = vectors["gate_network"].as_array_mut().unwrap().iter_mut().map(|case| {
        let samples = serde_json::from_value(case["samples"].take()).unwrap();
        (case["text"].as_str().unwrap().to_owned(), samples)
    });
    cases.collect()
}
