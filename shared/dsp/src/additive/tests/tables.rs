//! Tables, against CellPyLib and a plain twin.

use crate::additive::{Automaton, Genes, Rule, Start, Table, Totalistic, search_table};
use crate::automaton::{Renewal, Turn};
use crate::random::Random;
use proptest::prelude::*;

fn genes(start: &Start, cells: usize) -> Genes<'_> {
    let rule = Rule::States(Totalistic::default());
    Genes { rule, start, cells, seed: 3, renewal: Renewal::default() }
}

fn values(automaton: Automaton, count: usize) -> Vec<Vec<f32>> {
    let mut row = automaton.first_row();
    let next = |_| {
        let values = row.values().to_vec();
        automaton.advance(&mut row, Turn::default());
        values
    };
    (0..count).map(next).collect()
}

fn rows(table: &Table, first: &str, cells: usize, count: usize) -> Vec<String> {
    let start = Start::for_table(first, table).unwrap();
    let top = f32::from(table.states() - 1);
    let spell = |row: Vec<f32>| row.iter().map(|value| (value * top).round().to_string()).collect();
    values(Automaton::new(genes(&start, cells), Some(table)), count)
        .into_iter()
        .map(spell)
        .collect()
}

fn shapes() -> impl Iterator<Item = (u8, u8)> {
    Table::STATES.flat_map(|states| Table::RADII.map(move |radius| (states, radius)))
}

fn plain_step(table: &Table, row: &str) -> String {
    let (row, radius) = (row.as_bytes(), isize::from(table.radius()));
    let state = |cell: isize| usize::from(row[cell.rem_euclid(row.len() as isize) as usize] - b'0');
    let sum = |cell: isize| (cell - radius..=cell + radius).map(state).sum::<usize>();
    (0..row.len() as isize).map(|cell| table.outcomes()[sum(cell)].to_string()).collect()
}

#[test]
fn rows_match_cellpylib() {
    let cases: Vec<serde_json::Value> = serde_json::from_str(include_str!("tables.json")).unwrap();
    assert_eq!(cases.len(), 16);
    for case in cases {
        let table = case["table"].as_str().unwrap().parse().unwrap();
        let wanted: Vec<String> = serde_json::from_value(case["rows"].clone()).unwrap();
        assert_eq!(rows(&table, &wanted[0], wanted[0].len(), wanted.len()), wanted, "{table}");
    }
}

#[test]
fn every_shape_matches_a_plain_twin_on_rings_of_any_size() {
    let random = &mut Random::new(1, 0);
    for (states, radius) in shapes() {
        let table = Table::from_fn(states, radius, |_| random.below(states.into()) as u8);
        let full = (states - 1).to_string().repeat(1024);
        for (cells, first) in [(1, ""), (4, ""), (5, ""), (13, ""), (1024, ""), (1024, &full)] {
            for pair in rows(&table, first, cells, 5).windows(2) {
                assert_eq!(pair[1], plain_step(&table, &pair[0]), "{table} on {cells} cells");
            }
        }
    }
}

#[test]
fn ten_digits_are_the_same_rule_as_a_table_through_loops_and_revivals() {
    for digits in ["0020121303", "0100000000"] {
        let (rule, start) = (digits.parse().unwrap(), Start::default());
        let renewal = Renewal { loop_generations: 40, revive: true };
        let plain = Genes { renewal, ..genes(&start, 31) };
        let table = format!("4 1 {digits}").parse().unwrap();
        assert_eq!(table, Table::from(rule));
        let wanted = values(Automaton::new(Genes { rule: Rule::States(rule), ..plain }, None), 99);
        assert_eq!(values(Automaton::new(plain, Some(&table)), 99), wanted);
    }
}

#[test]
fn a_first_row_has_the_states_of_the_table() {
    let [two, nine] = [2, 9].map(|states| Table::from_fn(states, 1, |_| 0));
    assert_eq!(rows(&two, "0123", 5, 1), ["01110"]);
    assert_eq!(rows(&nine, "0148", 5, 1), ["01480"]);
    assert!(('0'..='8').all(|state| rows(&nine, "", 200, 1)[0].contains(state)));
    assert!(Start::for_table("4", &two).unwrap_err().contains("0 to 3"));
    assert!(Start::for_table("9", &nine).unwrap_err().contains("0 to 8"));
}

#[test]
fn resizing_keeps_the_outline() {
    let table: Table = "2 1 0110".parse().unwrap();
    assert_eq!(table.resized(3, 2).to_string(), "3 2 00222222200");
    assert_eq!(table.resized(9, 6).resized(2, 1), table);
}

#[test]
fn text_is_read_as_people_write_it_or_the_fault_is_named() {
    for text in ["\u{feff} 2 2 001110\r\n", "2,2,001110", "2; 2;\t001 110", "2 2 0,0,1,1,1,0"] {
        assert_eq!(text.parse::<Table>().unwrap().to_string(), "2 2 001110");
    }
    for (text, cause) in [
        ("0020121303", "STATES from 2 to 9, but found '0020121303'"),
        ("1 1 0", "STATES from 2 to 9"),
        ("3", "RADIUS from 1 to 6, but found nothing"),
        ("3 7 0", "RADIUS from 1 to 6"),
        ("2 2 0011", "6 digits from 0 to 1 for 2 states and a radius of 2, but found 4"),
        ("2 2 0011100", "more than 6"),
        ("2 2 001210", "digit 4 is '2'"),
    ] {
        let error = text.parse::<Table>().unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_search_finds_tables_of_every_shape_that_still_move_much_later() {
    let (random, start) = (&mut Random::new(5, 0), Start::default());
    let genes = genes(&start, 64);
    let is_alive = |&(states, radius): &(u8, u8)| {
        let table = search_table(&genes, states, radius, random).unwrap();
        assert_eq!((table.states(), table.radius()), (states, radius));
        let rows = rows(&table, "", 64, 3000);
        rows[2999] != rows[2998] && rows[2999] != rows[2997]
    };
    // Chaos on a ring may end at any time; no search can rule that out.
    let alive = shapes().filter(is_alive).count();
    assert!(alive >= 45, "{alive} of 48");
    let dead = "0".parse().unwrap();
    assert_eq!(search_table(&Genes { start: &dead, ..genes }, 5, 3, random), None);
}

proptest! {
    #![proptest_config(crate::testing::seeded())]

    #[test]
    fn any_text_is_refused_or_comes_back_the_same(text in "[1-3] [0-2] [01 ,]{3,8}|\\PC{0,12}") {
        if let Ok(table) = text.parse::<Table>() {
            prop_assert_eq!(table.to_string().parse(), Ok(table));
        }
    }
}
