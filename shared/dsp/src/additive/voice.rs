//! One note: an automaton that plays a bank of oscillators.

use super::bank::Bank;
use super::tuning::Structure;
use super::{Automaton, Genes, Mapping, Row, Rule, Spectrum, Start, Table, Wave};
use crate::MAX_SPAN_FRAMES;
use crate::automaton::{MAX_CELLS, Pace, Renewal, Turn};
use crate::math::frames_from_seconds;
use crate::song::{Period, Song};
use fearless_simd::Level;

const CROSSFADE_S: f64 = 0.005;
/// A crossfade runs two banks. Spacing them out bounds the cost of a swept number of cells.
const CROSSFADE_SPACING_S: f64 = 0.05;

/// Everything that a voice follows. Any of it may change between two spans.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a> {
    /// The automaton. Another kind of rule, first row or seed starts it again.
    pub genes: Genes<'a>,
    /// The length of a generation.
    pub period: Period,
    /// The share of a period, in 0..=1, over which levels move to those of a new row.
    pub smooth: f64,
    /// Where the partials lie.
    pub mapping: Mapping,
    /// Pitch, brightness and width.
    pub tone: Spectrum,
    /// The waveform of every partial.
    pub wave: &'a Wave,
    /// Whether sines sound up to the Nyquist frequency, and not just to the top of hearing.
    pub raw: bool,
}

/// What the running automaton grew from.
#[derive(Clone, Debug, Default)]
struct Origin {
    states: Option<u8>,
    seed: u64,
    start: Start,
}

impl Origin {
    fn of(automaton @ Automaton { genes, .. }: &Automaton) -> Self {
        Self { states: automaton.states(), seed: genes.seed, start: genes.start.clone() }
    }

    fn is_of(&self, automaton @ Automaton { genes, .. }: &Automaton) -> bool {
        self.states == automaton.states() && self.seed == genes.seed && self.start == *genes.start
    }
}

/// An additive voice. It has no latency and no tail.
#[derive(Clone, Debug)]
pub struct Voice {
    pace: Pace,
    origin: Origin,
    row: Row,
    /// How many rows have sounded, which is none until a note is first rendered.
    generations: u64,
    bank: Box<Bank>,
    /// The bank as it was before the last change that could not glide.
    fading: Box<Bank>,
    frames_since_change: usize,
    crossfade_frames: usize,
    spacing_frames: usize,
}

impl Voice {
    /// A voice at the start of a note.
    pub fn new(rate_hz: f64) -> Self {
        Self::with_simd(rate_hz, crate::vectors::level())
    }

    pub(super) fn with_simd(rate_hz: f64, simd: Level) -> Self {
        let (rule, start, renewal) = (Rule::Elementary(0), &Start::default(), Renewal::default());
        let spacing_frames = frames_from_seconds(CROSSFADE_SPACING_S, rate_hz) as usize;
        Self {
            pace: Pace::new(rate_hz),
            origin: Origin::default(),
            row: Row::first(&Genes { rule, start, cells: 1, seed: 0, renewal }),
            generations: 0,
            bank: Box::new(Bank::new(rate_hz, simd)),
            fading: Box::new(Bank::new(rate_hz, simd)),
            frames_since_change: spacing_frames,
            crossfade_frames: frames_from_seconds(CROSSFADE_S, rate_hz) as usize,
            spacing_frames,
        }
    }

    /// Goes back to the start of a note.
    pub fn restart(&mut self) {
        self.pace.reset();
        (self.generations, self.frames_since_change) = (0, self.spacing_frames);
    }

    /// The present row.
    pub fn row(&self) -> &Row {
        &self.row
    }

    /// How many rows have sounded in this note, the present one included.
    pub fn generations(&self) -> u64 {
        self.generations
    }

    /// Each partial's present amplitude: zero for those that lie too high or too low to sound.
    pub fn amplitudes(&self) -> impl Iterator<Item = f32> {
        self.bank.amplitudes()
    }

    /// Writes one span to each of two channels of the same length.
    pub fn render(
        &mut self,
        settings: &Settings,
        song: &Song,
        left: &mut [f32],
        right: &mut [f32],
    ) {
        self.render_with_table(settings, None, song, left, right);
    }

    /// The same, with a table that may stand in for the rule. One with another number of states
    /// starts the automaton again.
    pub fn render_with_table(
        &mut self,
        settings: &Settings,
        table: Option<&Table>,
        song: &Song,
        left: &mut [f32],
        right: &mut [f32],
    ) {
        let automaton = &Automaton::new(settings.genes, table);
        self.pace.follow(settings.period, song);
        if self.generations == 0 {
            self.begin(automaton);
            self.arrange(settings);
        }
        let mut done = 0;
        while done < left.len() {
            self.follow(settings, automaton);
            // A change that has to wait gets its turn on a fixed frame, not at the next call.
            let limits = [self.crossfade_frames, self.spacing_frames];
            let next_limit = limits.into_iter().find(|&limit| limit > self.frames_since_change);
            let most = next_limit.map_or(usize::MAX, |limit| limit - self.frames_since_change);
            let stretch = self.pace.take(most.min(left.len() - done).min(MAX_SPAN_FRAMES));
            if let Some(turn) = stretch.turn {
                self.turn(settings, automaton, turn);
            }
            let frames = done..done + stretch.frames;
            let (left, right) = (&mut left[frames.clone()], &mut right[frames]);
            self.bank.render(left, right);
            if self.frames_since_change < self.crossfade_frames {
                self.crossfade(settings.tone, left, right);
            }
            self.frames_since_change =
                self.spacing_frames.min(self.frames_since_change + left.len());
            done += stretch.frames;
        }
    }

    fn begin(&mut self, automaton @ Automaton { genes, .. }: &Automaton) {
        if self.generations == 0 || self.origin.seed != genes.seed {
            self.bank.scatter_phases(genes.seed);
        }
        self.origin = Origin::of(automaton);
        self.row = automaton.first_row();
        self.generations += 1;
    }

    fn arrange(&mut self, settings: &Settings) {
        let Settings { mapping, raw, tone, wave, .. } = *settings;
        let row = self.row.values();
        let layout = Structure { cells: row.len(), mapping, raw, wave: wave.clone() };
        self.bank.arrange(layout, tone, row, self.pace.period_frames().ceil() as usize);
    }

    fn follow(&mut self, settings: &Settings, automaton: &Automaton) {
        if self.frames_since_change == self.spacing_frames {
            let (genes, layout) = (&settings.genes, self.bank.layout());
            let is_new = !self.origin.is_of(automaton);
            let is_resized = layout.cells != genes.cells.clamp(1, MAX_CELLS);
            let sounds_alike = (layout.mapping, layout.raw, &layout.wave)
                == (settings.mapping, settings.raw, settings.wave);
            if is_new || is_resized || !sounds_alike {
                self.fading.clone_from(&self.bank);
                self.frames_since_change = 0;
                if is_new {
                    self.begin(automaton);
                } else if is_resized {
                    self.row.resize(automaton);
                }
                self.arrange(settings);
            }
        }
        self.bank.glide_to(settings.tone);
    }

    fn turn(&mut self, settings: &Settings, automaton: &Automaton, turn: Turn) {
        let period_frames = self.pace.period_frames();
        let ease_frames = (settings.smooth * period_frames) as usize;
        automaton.advance(&mut self.row, turn);
        self.bank.ease_to(self.row.values(), ease_frames, period_frames.ceil() as usize);
        self.generations += 1;
    }

    fn crossfade(&mut self, tone: Spectrum, left: &mut [f32], right: &mut [f32]) {
        let [old_left, old_right] = &mut [[0.0; MAX_SPAN_FRAMES]; 2];
        self.fading.glide_to(tone);
        self.fading.render(&mut old_left[..left.len()], &mut old_right[..left.len()]);
        for (new, old) in [(left, old_left), (right, old_right)] {
            for (frame, (new, old)) in new.iter_mut().zip(old).enumerate() {
                let done = (self.frames_since_change + frame) as f32 / self.crossfade_frames as f32;
                *new = *old + (*new - *old) * done * done * (3.0 - 2.0 * done);
            }
        }
    }
}
