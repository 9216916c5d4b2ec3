//! Rows and rules.

use crate::automaton::{Edges, MAX_CELLS, Row, Rule};
use crate::random::Random;
use proptest::prelude::*;

#[test]
fn rows_match_the_reference_vectors() {
    let reference: serde_json::Value = serde_json::from_str(crate::testing::REFERENCE).unwrap();
    let cases = reference["elementary"].as_array().unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let rule = Rule::new(case["rule"].as_u64().unwrap() as u8);
        let edges = if case["edges"] == "ring" { Edges::Ring } else { Edges::Zero };
        let mut row: Row = case["start"].as_str().unwrap().parse().unwrap();
        for expected in case["rows"].as_array().unwrap() {
            row = row.next(rule, edges);
            assert_eq!(row.to_string(), expected.as_str().unwrap());
        }
    }
}

fn plain_step(row: &Row, number: u8, edges: Edges) -> String {
    let cells = row.cells() as isize;
    let at = |cell: isize| {
        let is_seen = edges == Edges::Ring || (0..cells).contains(&cell);
        u8::from(is_seen && row.get(cell.rem_euclid(cells) as usize))
    };
    let outcome = |cell| number >> (4 * at(cell - 1) + 2 * at(cell) + at(cell + 1)) & 1;
    (0..cells).map(|cell| char::from(b'0' + outcome(cell))).collect()
}

#[test]
fn packed_steps_match_plain_ones_for_every_rule() {
    let mut random = Random::new(1, 0);
    for number in 0..=255 {
        for cells in [1, 2, 3, 31, 63, 64, 65, 128, 200, MAX_CELLS] {
            let (row, rule) = (Row::random(cells, &mut random), Rule::new(number));
            assert!(!row.is_dead());
            assert_eq!(Row::from_fn(cells, |cell| row.get(cell)), row);
            for edges in [Edges::Zero, Edges::Ring] {
                assert_eq!(Ok(row.next(rule, edges)), plain_step(&row, number, edges).parse());
            }
            if cells <= 64 {
                let binary = |text: String| u64::from_str_radix(&text, 2).unwrap();
                let expected = binary(plain_step(&row, number, Edges::Ring));
                assert_eq!(rule.step_ring(binary(row.to_string()), cells as u32), expected);
            }
        }
    }
}

#[test]
fn text_is_read_as_people_save_it_or_refused_with_the_cause() {
    assert_eq!("\u{feff}01 10\r\n".parse::<Row>().unwrap().to_string(), "0110");
    assert!("0120".parse::<Row>().unwrap_err().contains("cell 3"));
    assert!("1".repeat(MAX_CELLS + 1).parse::<Row>().unwrap_err().contains("1024"));
}

proptest! {
    #![proptest_config(crate::testing::seeded())]

    #[test]
    fn any_text_is_refused_or_reads_back(text in "[01 ]{0,1600}|[01\\PC]{0,12}") {
        if let Ok(row) = text.parse::<Row>() {
            let digits: String = text.chars().filter(char::is_ascii_digit).collect();
            prop_assert_eq!(row.to_string(), digits);
        }
    }
}
