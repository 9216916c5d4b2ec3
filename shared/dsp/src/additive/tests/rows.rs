//! The automata.

use super::measure::*;
use crate::additive::{Genes, Row, Rule, search_curve, search_elementary, search_states};
use crate::automaton::{Renewal, Turn};
use crate::random::Random;

fn genes<'a>(rule: Rule<'a>, first: &str, cells: usize) -> Genes<'a> {
    Genes { rule, start: start(first), cells, seed: 3, renewal: Renewal::default() }
}

fn history(genes: &Genes, generations: usize) -> Vec<Vec<f32>> {
    let mut row = Row::first(genes);
    let mut rows = vec![row.values().to_vec()];
    for _ in 0..generations {
        row.advance(genes, Turn::default());
        rows.push(row.values().to_vec());
    }
    rows
}

fn spelled(genes: &Genes, generations: usize) -> Vec<String> {
    let top = f32::from(genes.rule.states().unwrap() - 1);
    let spell =
        |row: &Vec<f32>| row.iter().map(|value| (value * top).round().to_string()).collect();
    history(genes, generations).iter().map(spell).collect()
}

#[test]
fn four_state_rows_match_the_reference() {
    let vectors: serde_json::Value = serde_json::from_str(crate::testing::REFERENCE).unwrap();
    let cases = vectors["totalistic"].as_array().unwrap();
    assert!(cases.len() >= 3);
    for case in cases {
        let (rule, first) = (case["rule"].as_str().unwrap(), case["start"].as_str().unwrap());
        let rows: Vec<String> = serde_json::from_value(case["rows"].clone()).unwrap();
        assert_eq!(spelled(&genes(states(rule), first, first.len()), rows.len())[1..], rows);
    }
}

#[test]
fn two_state_rows_are_on_a_ring_and_any_digit_but_zero_is_alive() {
    let rows = spelled(&genes(Rule::Elementary(30), "3", 7), 2);
    assert_eq!(rows, ["1000000", "1100001", "0010011"]);
}

#[test]
fn real_valued_cells_follow_the_curve_at_their_mean() {
    let curve = "0 1 0".parse().unwrap();
    let rows = history(&genes(Rule::Continuous(&curve), "33", 5), 2);
    let wanted = [[6.0, 6.0, 6.0, 0.0, 6.0], [6.0, 6.0, 8.0, 8.0, 8.0]];
    for (found, wanted) in rows[1..].iter().flatten().zip(wanted.iter().flatten()) {
        assert!((found - wanted / 9.0).abs() < 1e-6, "{rows:?}");
    }
}

#[test]
fn a_first_row_is_padded_cut_or_drawn_from_the_seed() {
    let first = |text, cells, seed| {
        spelled(&Genes { seed, ..genes(states("0000000000"), text, cells) }, 0).remove(0)
    };
    assert_eq!([first("12", 4, 0), first("123123", 4, 0)], ["1200", "1231"]);
    assert!(first("", 64, 1).starts_with(&first("", 32, 1)));
    assert_ne!(first("", 32, 1), first("", 32, 2));
    assert!((0..2000).all(|seed| first("", 4, seed) != "0000"));
}

#[test]
fn rows_loop_and_revive() {
    let mut genes = genes(states("0020121303"), "0002", 16);
    genes.renewal.loop_generations = 3;
    let rows = spelled(&genes, 6);
    assert!(rows[..3] == rows[3..6] && rows[0] != rows[2]);

    let fading = "0 0.5".parse().unwrap();
    for rule in [states("0000000000"), states("3333333333"), Rule::Continuous(&fading)] {
        let moves = |revive| {
            let renewal = Renewal { loop_generations: 0, revive };
            let rows = history(&Genes { rule, renewal, ..genes }, 60);
            rows[40..].windows(2).all(|pair| pair[0] != pair[1])
        };
        assert!(moves(true) && !moves(false), "{rule:?}");
    }
}

#[test]
fn the_dice_finds_rules_that_still_move_much_later() {
    let random = &mut Random::new(5, 0);
    let genes = genes(Rule::Elementary(0), "", 48);
    let mut alive = 0;
    for _ in 0..20 {
        let curve = search_curve(&genes, random).unwrap();
        let four = Rule::States(search_states(&genes, random).unwrap());
        let two = Rule::Elementary(search_elementary(&genes, random).unwrap());
        for rule in [four, two, Rule::Continuous(&curve)] {
            let rows = history(&Genes { rule, ..genes }, 400);
            alive += usize::from(rows[399] != rows[400]);
        }
    }
    // Chaos on a ring may end at any time; no search can rule that out.
    assert!(alive >= 57, "{alive} of 60");
    assert_eq!(search_states(&Genes { start: start("0"), ..genes }, random), None);
}
