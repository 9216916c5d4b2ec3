//! Finding rules that neither die nor freeze.

use super::{Automaton, Curve, Genes, Rule, Table, Totalistic};
use crate::automaton::{Renewal, Turn};
use crate::random::Random;

const SETTLING_GENERATIONS: usize = 96;
/// A wide rule can seethe for a long time before it falls into step.
const TABLE_SETTLING_GENERATIONS: usize = 512;
const WATCHED_GENERATIONS: usize = 32;
/// A cell counts as changed, and as sounding, from this much.
const NOTICED: f32 = 0.1;
/// Some first rows, such as all zeros, leave few living rules or none.
const MOST_TRIES: usize = 200;

/// Whether, long after its first row and with no help, the automaton still sounds and has a
/// pattern that does more than blink.
fn stays_alive(genes: &Genes, table: Option<&Table>) -> bool {
    let automaton = Automaton::new(Genes { renewal: Renewal::default(), ..*genes }, table);
    let mut row = automaton.first_row();
    let settling = table.map_or(SETTLING_GENERATIONS, |_| TABLE_SETTLING_GENERATIONS);
    (0..settling).for_each(|_| automaton.advance(&mut row, Turn::default()));
    let count_apart = |one: &[f32], other: &[f32]| {
        one.iter().zip(other).filter(|&(one, other)| (one - other).abs() >= NOTICED).count()
    };
    let mut before = [row.clone(), row.clone()];
    let (mut moved, mut edges) = ([0; 2], 0);
    for _ in 0..WATCHED_GENERATIONS {
        automaton.advance(&mut row, Turn::default());
        let values = row.values();
        if values.iter().all(|&value| value < NOTICED) {
            return false;
        }
        edges += count_apart(values, &values[1..]);
        for (moved, before) in moved.iter_mut().zip(&before) {
            *moved += count_apart(values, before.values());
        }
        before.swap(0, 1);
        before[0] = row.clone();
    }
    let enough = WATCHED_GENERATIONS * row.values().len().min(SETTLING_GENERATIONS) / 6;
    moved[0].min(moved[1]).min(edges) > enough
}

/// Draws four-state rules until one stays alive with the cells, first row and seed of `genes`.
pub fn search_states(genes: &Genes, random: &mut Random) -> Option<Totalistic> {
    // Silence stays silent under these, which leaves gaps for a pattern to be heard in.
    let draw = || Totalistic::from_number(random.word() as u32).with_outcome(0, 0);
    search(draw, |&rule| stays_alive(&Genes { rule: Rule::States(rule), ..*genes }, None))
}

/// The same for two-state rules.
pub fn search_elementary(genes: &Genes, random: &mut Random) -> Option<u8> {
    let draw = || random.word() as u8;
    search(draw, |&number| stays_alive(&Genes { rule: Rule::Elementary(number), ..*genes }, None))
}

/// The same for curves.
pub fn search_curve(genes: &Genes, random: &mut Random) -> Option<Curve> {
    let draw = || {
        let count = 4 + random.below(6);
        Curve::from_fn(count, |point| if point == 0 { 0.0 } else { random.below(21) as f32 / 20.0 })
    };
    search(draw, |curve| stays_alive(&Genes { rule: Rule::Continuous(curve), ..*genes }, None))
}

/// The same for tables with these numbers of states and neighbours.
pub fn search_table(genes: &Genes, states: u8, radius: u8, random: &mut Random) -> Option<Table> {
    let sums = Table::from_fn(states, radius, |_| 0).outcomes().len();
    // Digits that are drawn one by one mostly give a wide rule noise. An outline through a
    // few points, some of them at rest, more often gives it shapes.
    let draw = || {
        let (points, resting) = ((4 + random.below(12)).min(sums), random.between(0.1, 0.6));
        let outline = Curve::from_fn(points, |point| {
            let rests = point == 0 || random.unit() < resting;
            if rests { 0.0 } else { random.between(0.2, 1.2) as f32 }
        });
        let top = f32::from(states.saturating_sub(1));
        let outcome = |sum| (outline.at(sum as f32 / (sums - 1) as f32) * top + 0.5) as u8;
        Table::from_fn(states, radius, outcome)
    };
    search(draw, |table| stays_alive(genes, Some(table)))
}

fn search<T>(draw: impl FnMut() -> T, is_good: impl FnMut(&T) -> bool) -> Option<T> {
    std::iter::repeat_with(draw).take(MOST_TRIES).find(is_good)
}
