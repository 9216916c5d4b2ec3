//! Networks and paint as text.

use bitloam_dsp::gates::{Network, Paint};
use proptest::prelude::*;
use serde_json::Value;

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn layer_of(gates: usize) -> String {
    format!("[{}]", vec![r#"["and",0,0]"#; gates].join(","))
}

#[test]
fn networks_paste_both_ways() {
    for (text, _) in super::reference() {
        assert_eq!(json(&text.parse::<Network>().unwrap().to_string()), json(&text));
    }
}

#[test]
fn the_way_a_text_was_saved_does_not_matter() {
    let largest = Network::grown(32, &[2000, 2072, 24], 1).unwrap();
    let text = largest.to_string();
    let pretty = serde_json::to_string_pretty(&json(&text)).unwrap().replace("  ", "        ");
    let windows = format!("\u{FEFF}{}\r\n", pretty.replace('\n', "\r\n"));
    for saved in [pretty, windows, text.to_uppercase(), text.replace(']', ",]")] {
        assert_eq!(saved.parse::<Network>().as_ref(), Ok(&largest));
    }
}

#[test]
fn a_fault_names_its_layer_gate_and_cause() {
    let second = |gate: &str| format!(r#"[[["a",0,1],["b",2,3]],[["or",0,1],{gate}]]"#);
    let cases = [
        (String::new(), "layer 0, gate 0: the text is cut short"),
        ("[]".into(), "layer 0, gate 0: the network has no layers"),
        (r#"[[["a",0,1]],[["or",0,0],["xo"#.into(), "layer 1, gate 1: the text is cut short"),
        (r#"[[["a",0,1]],[]]"#.into(), "layer 1, gate 0: the layer is empty"),
        (r#"[[["a",0,32]]]"#.into(), "layer 0, gate 0: index 32 is out of range"),
        (r#"[[["a",0,1]]] x"#.into(), "layer 1, gate 0: expected the end of the text"),
        (second(r#"["nand",0,1]"#), "layer 1, gate 1: unknown gate 'nand'"),
        (second(r#"["or",0,2]"#), "layer 1, gate 1: index 2 is out of range"),
        (second(r#"["or",-1,0]"#), "layer 1, gate 1: index -1 is out of range"),
        (second(r#"["or",0,4294967296]"#), "layer 1, gate 1: index 4294967296 is out of range"),
        (second(r#"["or",0.5,0]"#), "layer 1, gate 1: expected a whole number"),
        (second(r#"["or",0]"#), "layer 1, gate 1: expected a comma and an index"),
        (second(r#"["or",0,1,1]"#), "layer 1, gate 1: expected ] after"),
        (format!("[{}]", layer_of(25)), "layer 0, gate 24: the last layer has at most 24"),
        (format!("[{0},{0}]", layer_of(2049)), "layer 1, gate 2047: a network has at most 4096"),
        (format!("[{}]", layer_of(200_000)), "layer 0, gate 4096: a network has at most 4096"),
        ("[".repeat(100_000), "layer 0, gate 0: expected a gate's name"),
    ];
    for (text, expected) in cases {
        let message = text.parse::<Network>().unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn paint_is_written_in_runs_and_refused_beyond_the_gates() {
    assert_eq!(
        "3-9=0, 5=1\r\n4096=1".parse::<Paint>().unwrap().to_string(),
        "3-4=0 5=1 6-9=0 4096=1"
    );
    assert_eq!("1=1".parse::<Paint>().unwrap().forced(), [(0, true)]);
    for text in ["0=1", "4097=0", "5-4=1", "5", "5=2", &"1=1 ".repeat(20_000)] {
        assert!(text.parse::<Paint>().is_err());
    }
}

proptest! {
    #![proptest_config(bitloam_contract::seeded())]

    #[test]
    fn a_spoiled_network_is_refused_in_one_line_or_reads_back(
        seed: u64,
        widths in prop::collection::vec(1..6usize, 1..4),
        place: prop::sample::Index,
        removed in 0..4usize,
        inserted in r#"[\[\]",0-9a-z_ .\-\n]{0,3}|\PC{0,3}"#,
    ) {
        let network = Network::grown(1 + seed as usize % 32, &widths, seed).unwrap();
        let mut text = network.to_string();
        prop_assert_eq!(text.parse::<Network>(), Ok(network));
        let start = place.index(text.len());
        prop_assert!(text[..start].parse::<Network>().unwrap_err().to_string().contains("cut short"));
        text.replace_range(start..text.len().min(start + removed), &inserted);
        match text.parse::<Network>() {
            Ok(network) => prop_assert_eq!(network.to_string().parse::<Network>(), Ok(network)),
            Err(fault) => prop_assert_eq!(fault.to_string().lines().count(), 1),
        }
    }

    #[test]
    fn any_paint_reads_back(strokes in prop::collection::vec((4050..4096usize, any::<bool>()), 0..60)) {
        let mut paint = Paint::default();
        strokes.into_iter().for_each(|(number, bit)| paint.set(number, Some(bit)));
        prop_assert_eq!(paint.to_string().parse::<Paint>(), Ok(paint));
    }

    #[test]
    fn any_text_is_paint_or_refused_in_one_line(text in r"([0-9]{0,4}(-[0-9]{0,4})?=[0-2] ?){0,4}|\PC*") {
        match text.parse::<Paint>() {
            Ok(paint) => prop_assert_eq!(paint.to_string().parse::<Paint>(), Ok(paint)),
            Err(message) => prop_assert_eq!(message.lines().count(), 1),
        }
    }
}
