//! Raw output is the published algorithms, sample for sample.

use crate::{raw_states, raw_values};
use serde_json::Value;

fn cases(key: &str) -> Vec<Value> {
    let text = include_str!("../../../../shared/dsp/reference.json");
    let cases = serde_json::from_str::<Value>(text).unwrap()[key].as_array().unwrap().clone();
    assert!(!cases.is_empty());
    cases
}

fn list<T>(values: &Value, read: impl Fn(&Value) -> Option<T>) -> Vec<T> {
    values.as_array().unwrap().iter().map(|value| read(value).unwrap()).collect()
}

#[test]
fn registers() {
    for case in cases("lfsr") {
        let [width, taps, seed] = ["width", "taps", "seed"].map(|key| case[key].to_string());
        let settings = [("source", "lfsr"), ("width", &width), ("taps", &taps), ("seed", &seed)];
        let states = list(&case["states"], Value::as_u64);
        assert_eq!(raw_states(&settings, states.len()), states, "{settings:?}");
    }
}

#[test]
fn networks() {
    for case in cases("boolean_network") {
        let delays = list(&case["delays"], |delay| Some(delay.to_string()));
        let mut settings =
            vec![("source", "network"), ("network", case["network"].as_str().unwrap())];
        let ids = ["delay1", "delay2", "delay3", "delay4"];
        settings.extend(ids.into_iter().zip(delays.iter().map(String::as_str)));
        let node = case["node1"].as_str().unwrap();
        let heard: String =
            raw_values(&settings, 1, node.len()).iter().map(u64::to_string).collect();
        assert_eq!(heard, node, "{settings:?}");
    }
}

#[test]
fn rings() {
    let rings: Vec<_> =
        cases("elementary").into_iter().filter(|it| it["edges"] == "ring").collect();
    assert_eq!(rings.len(), 2);
    for case in rings {
        let (rule, start) = (case["rule"].to_string(), case["start"].as_str().unwrap());
        let cells = start.len().to_string();
        let settings =
            [("source", "automaton"), ("rule", &rule), ("cells", &cells), ("start", start)];
        let rows = list(&case["rows"], |row| u64::from_str_radix(row.as_str()?, 2).ok());
        assert_eq!(raw_states(&settings, rows.len()), rows, "{settings:?}");
    }
}

#[test]
fn twist_is_laid_over_the_taps() {
    let states =
        |taps, twist| raw_states(&[("width", "16"), ("taps", taps), ("twist", twist)], 200);
    assert_eq!(states("0xB400", "513"), states("0xB601", "0"));
    assert_eq!(states("maximal", "513"), states("0xB601", "0"));
    assert_ne!(states("0xB400", "0"), states("0xB601", "0"));
}

#[test]
fn a_register_is_never_stuck_at_zero() {
    for source in ["lfsr", "fcsr"] {
        for (taps, seed) in [("maximal", "0"), ("maximal", "256"), ("0", "37"), ("0x3", "128")] {
            let settings = [("source", source), ("width", "8"), ("taps", taps), ("seed", seed)];
            let bits = raw_values(&settings, 1, 200);
            assert!(bits[150..].contains(&0) && bits[150..].contains(&1), "{settings:?}");
        }
    }
}
