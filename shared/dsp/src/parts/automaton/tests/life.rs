//! Looping and reviving.

use crate::automaton::{Edges, Elementary, Life, Renewal, Row, Rule, Turn};

/// The rows after the first, which stands at `first_index` in the song if the pace is synced.
fn rows(number: u8, renewal: Renewal, first_index: Option<i64>) -> (Row, Vec<Row>) {
    let first = "0000000100000000".parse().unwrap();
    let mut colony = Elementary { rule: Rule::new(number), edges: Edges::Zero, first, row: first };
    let mut life = Life::new(7);
    let rows = (1..=40).map(|count| {
        let turn = Turn { in_song: first_index.map(|index| index + count) };
        life.advance(&mut colony, turn, renewal);
        colony.row
    });
    (first, rows.collect())
}

#[test]
fn a_loop_repeats_exactly_with_its_revivals() {
    for number in [0, 30, 204] {
        let (first, rows) = rows(number, Renewal { loop_generations: 5, revive: true }, None);
        assert_eq!(rows.iter().position(|row| *row == first), Some(4));
        assert_eq!(rows[..35], rows[5..]);
    }
}

#[test]
fn a_synced_loop_is_counted_from_the_start_of_the_song() {
    let (first, rows) = rows(30, Renewal { loop_generations: 8, revive: false }, Some(-3));
    let returns: Vec<_> = (0..40).filter(|&index| rows[index] == first).collect();
    assert_eq!(returns, [2, 10, 18, 26, 34]);
}

#[test]
fn only_revive_replaces_dead_and_frozen_rows() {
    assert!(rows(0, Renewal::default(), None).1.iter().all(Row::is_dead));
    let (first, frozen) = rows(204, Renewal::default(), None);
    assert!(frozen.iter().all(|row| *row == first));
    for number in 0..=255 {
        let (_, rows) = rows(number, Renewal { loop_generations: 0, revive: true }, None);
        assert!(rows.windows(2).all(|pair| pair[0] != pair[1] && !pair[0].is_dead()), "{number}");
    }
}
