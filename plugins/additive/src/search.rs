//! The editor's search for tables, for the command.

use crate::engine::Additive;
use bitloam_dsp::additive::{Table, search_table};
use bitloam_dsp::random::Random;
use bitloam_shell::{Engine, InputError, Patch};

const SEARCH_PURPOSE: u64 = 0x7461_626C_6573;

/// Up to `count` different tables that stay alive on a patch's cells and first row, drawn from its
/// seed. A number that is not given is that of the patch's own table or ten digits.
#[doc(hidden)]
pub fn living_tables(
    patch: &Patch,
    [states, radius]: [Option<u8>; 2],
    count: usize,
) -> Result<Vec<Table>, InputError> {
    let id = patch.info().about.id;
    if id != Additive::ABOUT.id {
        return Err(InputError::new(format!("{id} has no tables to search; only additive has")));
    }
    let (texts, settings) = (Additive::texts(patch)?, Additive::settings(&patch.values()));
    let genes = settings.automaton(&texts).genes;
    let own = texts.table.clone().unwrap_or_else(|| settings.rule.into());
    let (states, radius) = (states.unwrap_or(own.states()), radius.unwrap_or(own.radius()));
    let random = &mut Random::new(genes.seed, SEARCH_PURPOSE);
    let found = std::iter::from_fn(|| search_table(&genes, states, radius, random));
    let mut tables = Vec::new();
    // A small shape has only a few living tables, which turn up again and again.
    for table in found.take(4 * count) {
        if !tables.contains(&table) {
            tables.push(table);
        }
        if tables.len() == count {
            break;
        }
    }
    Ok(tables)
}
