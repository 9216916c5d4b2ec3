//! One note: a live pattern or a cycle of it, on one or two sides, and the way between them.

use super::automaton::KEPT_ROWS;
use super::generator::Generator;
use super::table::{Head, Phase, Table};
use super::{CycleFinder, Fate, Recipe, VoiceSettings, VoiceSnapshot};
use crate::MAX_SPAN_FRAMES;
use crate::math::frames_from_seconds;
use crate::ramp::Ramp;
use crate::stream::{BitDac, Clock, Converter, Grid, Level, RAW_LEVEL};

/// How long a change of cycle takes. A voice also searches no more often, which bounds the work.
const CHANGE_S: f64 = 0.02;
/// The second side runs six cents sharp.
const SPEEDS: [f64; 2] = [1.0, 1.003_471_748_509_503];
/// How far ahead it starts: a share of a cycle, or a prime number of steps.
const LEAD_SHARE: f64 = 0.382;
const LEAD_STEPS: u64 = 1009;
const REGISTER_LEAD_STEPS: u64 = 40_009;

/// All of a patch but its pace.
type Subject = (Recipe, BitDac, bool);

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Live,
    Table(usize),
}

struct Side {
    generator: Box<Generator>,
    clock: Clock,
    phase: Phase,
    heads: [Head; 2],
}

impl Side {
    fn restart(&mut self, recipe: Recipe, is_second: bool) {
        let lead_steps = match recipe {
            _ if !is_second => 0,
            Recipe::Register { .. } => REGISTER_LEAD_STEPS,
            _ => LEAD_STEPS,
        };
        self.generator.restart(recipe);
        self.generator.run_to(lead_steps);
        self.clock.seek(lead_steps, 0.0);
    }
}

/// What the voices of an ensemble take turns with.
pub(super) struct Stage {
    pub rate_hz: f64,
    pub on_tick: bool,
    /// How many sides sound: 1 or 2.
    pub sides: usize,
    pub finder: CycleFinder,
    /// The one recipe that sounding voices may change over to until the next tick. Voices that
    /// Adapt moves apart thus take turns to search.
    pub admitted: Option<Recipe>,
    /// Room for the values of one span.
    pub room: Box<[f32]>,
}

pub(super) struct Voice {
    sides: [Side; 2],
    running_sides: usize,
    tables: [Table; 2],
    /// The last patch asked for, and what is played meanwhile. Neither is there before a note starts.
    asked: Option<VoiceSettings>,
    playing: Option<Subject>,
    live_dac: BitDac,
    live_mean: f32,
    /// The DAC that the mean is for. Once rewired, a pattern is on a path that no search knows.
    studied_dac: Option<BitDac>,
    part: Part,
    leaving: Option<Part>,
    /// The share of `part`.
    change: Ramp,
}

impl Voice {
    pub fn new(grid: Grid) -> Self {
        let side = |_| Side {
            generator: Generator::new(),
            clock: Clock::new(grid),
            phase: Phase::default(),
            heads: [Head::new(grid); 2],
        };
        Self {
            sides: std::array::from_fn(side),
            running_sides: 1,
            tables: [Table::new(), Table::new()],
            asked: None,
            playing: None,
            live_dac: BitDac { offset: 0, size: 1 },
            live_mean: 0.0,
            studied_dac: None,
            part: Part::Live,
            leaving: None,
            change: Ramp::at(1.0),
        }
    }

    pub fn start(&mut self) {
        (self.asked, self.playing, self.leaving, self.running_sides) = (None, None, None, 1);
        (self.change, self.sides[0].phase) = (Ramp::at(1.0), Phase::default());
    }

    pub fn play(
        &mut self,
        stage: &mut Stage,
        converters: &mut [Converter; 2],
        patch: &VoiceSettings,
        gains: &[f32],
    ) {
        self.follow(stage, patch);
        self.follow_mean(stage);
        if std::mem::replace(&mut self.running_sides, stage.sides) < stage.sides {
            self.wake_second_side();
        }
        self.leaving = self.leaving.filter(|_| !self.change.is_settled());
        if let Some(leaving) = self.leaving {
            let (mut rising, mut falling) = ([0.0; MAX_SPAN_FRAMES], [0.0; MAX_SPAN_FRAMES]);
            for ((rising, falling), gain) in rising.iter_mut().zip(&mut falling).zip(gains) {
                let share = self.change.advance();
                (*rising, *falling) = (gain * share, gain * (1.0 - share));
            }
            self.play_part(stage, converters, patch, self.part, &rising[..gains.len()]);
            self.play_part(stage, converters, patch, leaving, &falling[..gains.len()]);
        } else {
            self.change.skip(gains.len());
            self.play_part(stage, converters, patch, self.part, gains);
        }
        for (side, speed) in self.sides.iter_mut().zip(SPEEDS).take(stage.sides) {
            side.phase.advance(patch.pitch_hz * speed / stage.rate_hz, gains.len());
        }
    }

    fn play_part(
        &mut self,
        stage: &mut Stage,
        converters: &mut [Converter; 2],
        patch: &VoiceSettings,
        part: Part,
        gains: &[f32],
    ) {
        let level = Level { per_frame: gains, clean: RAW_LEVEL };
        let sides = self.sides.iter_mut().zip(converters).zip(SPEEDS);
        for ((side, converter), speed) in sides.take(stage.sides) {
            match part {
                Part::Live => {
                    let ceiling_hz = side.generator.recipe().ceiling_hz();
                    side.clock.set_rate(patch.clock_hz.min(ceiling_hz) * speed);
                    let span = side.clock.advance(gains.len());
                    converter.set_offset(-self.live_mean);
                    side.generator.play(&span, self.live_dac, level, converter, &mut stage.room);
                }
                Part::Table(index) => {
                    let (head, pace) =
                        (&mut side.heads[index], (side.phase, patch.pitch_hz * speed));
                    self.tables[index].play(head, pace, level, converter);
                }
            }
        }
    }

    /// A live pattern changes at once: it is all jumps, so one more is no click. Cycles crossfade.
    fn follow(&mut self, stage: &mut Stage, patch: &VoiceSettings) {
        let subject = |patch: VoiceSettings| (patch.recipe, patch.dac, patch.in_tune);
        let wanted = Some(subject(*patch));
        let is_news = self.asked.replace(*patch).map(subject) != wanted;
        if self.playing == wanted {
            return;
        }
        let generator = &self.sides[0].generator;
        let flows = self.playing.is_some()
            && self.part == Part::Live
            && generator.recipe().flows_into(&patch.recipe)
            && !generator.is_frozen();
        if flows && !patch.in_tune {
            self.play_live(patch, true);
        } else if self.change.is_settled()
            && (is_news || stage.on_tick)
            && (self.playing.is_none()
                || *stage.admitted.get_or_insert(patch.recipe) == patch.recipe)
        {
            // Other spans begin where the host's blocks happen to, so nothing may start with them.
            self.change_over(stage, patch, flows);
        } else {
            return;
        }
        self.playing = wanted;
    }

    fn change_over(&mut self, stage: &mut Stage, patch: &VoiceSettings, flows: bool) {
        let (finder, last_part) = (&mut stage.finder, self.part);
        let cycle_steps = match finder.study(patch.recipe, patch.dac) {
            Fate::Repeats(steps) => Some(steps),
            Fate::Dies | Fate::Unheard => Some(1),
            Fate::RunsOn => None,
        };
        if let Some(steps) = cycle_steps.filter(|_| patch.in_tune) {
            let index = usize::from(last_part == Part::Table(0));
            self.tables[index].load(&finder.states()[..steps], patch.dac, finder.mean());
            self.sides.iter_mut().for_each(|side| side.heads[index].lift());
            self.part = Part::Table(index);
        } else {
            if !flows {
                (self.live_mean, self.studied_dac) = (finder.mean(), Some(patch.dac));
            }
            self.play_live(patch, flows);
        }
        if self.playing.is_some() {
            self.leaving = Some(last_part).filter(|&part| part != self.part);
            self.begin_change(stage);
        }
    }

    /// Other bits have another mean, which would be left as DC and thump when the note ends.
    fn follow_mean(&mut self, stage: &mut Stage) {
        let is_stale = self.studied_dac.is_some_and(|dac| dac != self.live_dac);
        if is_stale && self.part == Part::Live && stage.on_tick && self.change.is_settled() {
            let recipe = *self.sides[0].generator.recipe();
            if *stage.admitted.get_or_insert(recipe) == recipe {
                stage.finder.study(recipe, self.live_dac);
                (self.live_mean, self.studied_dac) = (stage.finder.mean(), Some(self.live_dac));
                self.leaving = None;
                self.begin_change(stage);
            }
        }
    }

    fn begin_change(&mut self, stage: &Stage) {
        self.change = Ramp::at(0.0);
        self.change.aim(1.0, frames_from_seconds(CHANGE_S, stage.rate_hz));
    }

    fn play_live(&mut self, patch: &VoiceSettings, flows: bool) {
        (self.part, self.live_dac) = (Part::Live, patch.dac);
        for (index, side) in self.sides.iter_mut().enumerate().take(self.running_sides) {
            if !flows {
                side.restart(patch.recipe, index == 1);
            } else if *side.generator.recipe() != patch.recipe {
                side.generator.rewire(patch.recipe);
                self.studied_dac = None;
            }
        }
    }

    fn wake_second_side(&mut self) {
        let [first, second] = &mut self.sides;
        second.phase = Phase::at(first.phase.share() + LEAD_SHARE);
        second.heads.iter_mut().for_each(Head::lift);
        if self.part == Part::Live || self.leaving == Some(Part::Live) {
            second.restart(*first.generator.recipe(), true);
        }
    }

    pub fn snapshot(&self) -> Option<VoiceSnapshot> {
        let (side, (recipe, dac, in_tune)) = (&self.sides[0], self.playing?);
        let patch = VoiceSettings { recipe, dac, in_tune, ..self.asked? };
        let steps = side.generator.position();
        let states = (self.part == Part::Live).then(|| {
            let mut states = [0; _];
            side.generator.recall(&mut states[(KEPT_ROWS as u64).saturating_sub(steps) as usize..]);
            states
        });
        Some(VoiceSnapshot { patch, states, steps })
    }
}
