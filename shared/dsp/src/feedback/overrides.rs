//! The user's changes to what the seed chose, and their text.

use super::MAX_AGENTS;
use super::genes::{Gene, GeneRange};
use crate::quote;
use std::fmt;
use std::str::FromStr;

/// Twice what it takes to override everything.
const MAX_TEXT_BYTES: usize = 8_192;
const EXAMPLE: &str = "'2: process=reverb level=50%'";

/// Genes that are set by hand. Agents count from 0 here, and from 1 in the text.
///
/// ```
/// use bitloam_dsp::feedback::{Gene, Overrides};
///
/// let overrides: Overrides = "1: process=reverb level=50%; 3: pan=-100%".parse().unwrap();
/// assert_eq!(overrides.get(2, Gene::Pan), Some(-100));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Overrides([[Option<i8>; Gene::ALL.len()]; MAX_AGENTS]);

impl Overrides {
    /// The user's value, if there is one.
    pub fn get(&self, agent: usize, gene: Gene) -> Option<i8> {
        self.0[agent][gene as usize]
    }

    /// Sets a gene to the nearest value that it can take, or hands it back to the seed.
    pub fn set(&mut self, agent: usize, gene: Gene, value: Option<i8>) {
        self.0[agent][gene as usize] = value.map(|value| gene.range().clamp(value));
    }

    /// Whether any gene of this agent is set.
    pub fn touches(&self, agent: usize) -> bool {
        self.0[agent].iter().any(Option::is_some)
    }

    fn read_entry(&mut self, entry: &str) -> Result<(), String> {
        let Some((agent, settings)) = entry.split_once(':') else {
            return Err(format!("{} names no agent; write it like {EXAMPLE}", quote(entry.trim())));
        };
        let agents = match agent.trim().parse() {
            Ok(number @ 1..=MAX_AGENTS) => number - 1..number,
            _ if agent.trim() == "all" => 0..MAX_AGENTS,
            _ => return Err(format!("agents are 1 to 16 or 'all', not {}", quote(agent.trim()))),
        };
        let settings = settings.replace('=', " = ").replace(['%', ','], " ");
        for setting in settings.split_whitespace().collect::<Vec<_>>().chunks(3) {
            let &[name, "=", value] = setting else {
                let setting = quote(&setting.join(" "));
                return Err(format!("{setting} is not name=value, as in {EXAMPLE}"));
            };
            let gene = Gene::ALL.into_iter().find(|gene| gene.name() == name).ok_or_else(|| {
                let names = Gene::ALL.map(Gene::name).join(", ");
                format!("an agent has no {}, only {names}", quote(name))
            })?;
            let value = read_value(gene, value)?;
            agents.clone().for_each(|agent| self.set(agent, gene, Some(value)));
        }
        Ok(())
    }
}

fn read_value(gene: Gene, text: &str) -> Result<i8, String> {
    let (low, high) = gene.range().limits();
    let (value, expected) = match gene.range() {
        GeneRange::Words(words) => (
            words.iter().position(|&word| word == text).map(|position| position as i8),
            format!("one of {}", words.join(", ")),
        ),
        _ => (text.parse().ok(), format!("a whole number from {low} to {high}")),
    };
    let value = value.filter(|value| (low..=high).contains(value));
    value.ok_or_else(|| format!("{} must be {expected}, not {}", gene.name(), quote(text)))
}

impl FromStr for Overrides {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.len() > MAX_TEXT_BYTES {
            return Err(format!("the overrides are longer than {MAX_TEXT_BYTES} bytes"));
        }
        let text = text.trim_start_matches('\u{feff}').replace('−', "-").to_lowercase();
        let mut overrides = Self::default();
        let mut entries = text.split([';', '\n', '\r']).filter(|entry| !entry.trim().is_empty());
        entries.try_for_each(|entry| overrides.read_entry(entry))?;
        Ok(overrides)
    }
}

impl fmt::Display for Overrides {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let is_shared =
            |gene| (1..MAX_AGENTS).all(|agent| self.get(agent, gene) == self.get(0, gene));
        let entry = |head: String, agent: usize, shared: bool| {
            let genes = Gene::ALL.into_iter().filter(|&gene| is_shared(gene) == shared);
            let setting = |gene: Gene| {
                Some(format!(" {}={}", gene.name(), gene.format(self.get(agent, gene)?)))
            };
            let settings: String = genes.filter_map(setting).collect();
            (!settings.is_empty()).then(|| format!("{head}:{settings}"))
        };
        let own = (0..MAX_AGENTS).filter_map(|agent| entry((agent + 1).to_string(), agent, false));
        let entries: Vec<_> = entry("all".into(), 0, true).into_iter().chain(own).collect();
        out.write_str(&entries.join("; "))
    }
}
