//! Which row the automaton stands at, and when it moves on.

use super::{Settings, Texts};
use crate::automaton::{Elementary, Life, Row, Rule, Turn};
use crate::random::Random;

const FROM_SEED: u64 = u64::from_be_bytes(*b"firstrow");
const FROM_INPUT: u64 = u64::from_be_bytes(*b"in sound");

/// Where the first row comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Written(Row),
    Seed(u64),
    /// The first sample that was not zero, once there has been one.
    Input(Option<f32>),
}

impl Origin {
    fn new(settings: &Settings, texts: &Texts, first_sound: Option<f32>) -> Self {
        match (texts.start.cells(), settings.starts_from_input) {
            (0, true) => Self::Input(first_sound),
            (0, false) => Self::Seed(settings.seed),
            _ => Self::Written(texts.start),
        }
    }

    fn row(&self, cells: usize) -> Row {
        let mut random = match *self {
            Self::Written(row) => return row.resized(cells),
            Self::Input(None) => return Row::default().resized(cells),
            Self::Input(Some(sample)) => Random::new(sample.to_bits().into(), FROM_INPUT),
            Self::Seed(seed) => Random::new(seed, FROM_SEED),
        };
        Row::random(cells, &mut random)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Score {
    automaton: Elementary,
    life: Life,
    seed: u64,
    origin: Origin,
    first_sound: Option<f32>,
}

impl Score {
    pub fn new(settings: &Settings, texts: &Texts) -> Self {
        let origin = Origin::new(settings, texts, None);
        let first = origin.row(settings.layout.cells);
        let (rule, edges, seed) = (Rule::new(settings.rule), settings.edges, settings.seed);
        let automaton = Elementary { rule, edges, first, row: first };
        Self { automaton, life: Life::new(seed), seed, origin, first_sound: None }
    }

    pub fn row(&self) -> &Row {
        &self.automaton.row
    }

    pub fn first_row(&self) -> &Row {
        &self.automaton.first
    }

    /// Takes new settings. A new first row is played at once, so that an edit is heard.
    pub fn set(&mut self, settings: &Settings, texts: &Texts) {
        (self.automaton.rule, self.automaton.edges) = (Rule::new(settings.rule), settings.edges);
        let origin = Origin::new(settings, texts, self.first_sound);
        let cells = settings.layout.cells;
        if origin != self.origin || settings.seed != self.seed {
            self.seed = settings.seed;
            self.begin(origin, cells);
        } else if cells != self.automaton.row.cells() {
            self.automaton.first = origin.row(cells);
            self.automaton.row = self.automaton.row.resized(cells);
        }
    }

    pub fn has_heard(&self) -> bool {
        self.first_sound.is_some()
    }

    /// Takes the first sound, and says whether it has made the first row.
    pub fn hear(&mut self, sample: f32) -> bool {
        self.first_sound = Some(sample);
        let was_waiting = self.origin == Origin::Input(None);
        if was_waiting {
            self.begin(Origin::Input(self.first_sound), self.automaton.row.cells());
        }
        was_waiting
    }

    pub fn advance(&mut self, turn: Turn, settings: &Settings) {
        if self.origin != Origin::Input(None) {
            self.life.advance(&mut self.automaton, turn, settings.renewal);
        }
    }

    fn begin(&mut self, origin: Origin, cells: usize) {
        let first = origin.row(cells);
        (self.automaton.first, self.automaton.row) = (first, first);
        (self.origin, self.life) = (origin, Life::new(self.seed));
    }
}
