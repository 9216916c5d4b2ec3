//! What there is to see of a pattern in one frame, and what to say about it.

use crate::engine::Oscillator;
use crate::params::CLOCK;
use bitloam_dsp::oscillator::{CycleFinder, Fate, Recipe, VoiceSettings, VoiceSnapshot};
use bitloam_ui::Model;
use bitloam_ui::display::Screen;

/// A cycle at audio rate would only flicker, so it is shown at this pace.
const SLOW_MOTION_STEPS_PER_S: f64 = 8.0;

/// What the newest voice plays, or else what note 69 would.
pub fn patch(model: &Model, snapshot: &Option<VoiceSnapshot>) -> VoiceSettings {
    snapshot.map_or_else(|| knobs(model), |snapshot| snapshot.patch)
}

/// What the controls say, without Adapt.
pub fn knobs(model: &Model) -> VoiceSettings {
    let texts = model.parsed_texts::<Oscillator>().unwrap_or_default();
    model.settings::<Oscillator>().patch(&texts, 69.0, 69.0)
}

pub fn plays_cycle(patch: &VoiceSettings, fate: Fate) -> bool {
    patch.in_tune && fate != Fate::RunsOn
}

pub struct ShownPattern {
    pub patch: VoiceSettings,
    fate: Fate,
    /// The latest states while a note sounds, and otherwise the first. Oldest first.
    pub states: Vec<u64>,
    /// How many of the last of those have happened, since a note may be younger than the list.
    pub real_steps: usize,
    pub is_sounding: bool,
    /// Which step of a cycle the last of the states is, if it is shown in slow motion.
    pub cycle_step: Option<usize>,
    /// Whether this note's own pattern has stopped, whatever a fresh one would do.
    has_frozen: bool,
}

impl ShownPattern {
    pub fn new(
        finder: &mut CycleFinder,
        model: &Model,
        snapshot: &Option<VoiceSnapshot>,
        now_s: f64,
    ) -> Self {
        let patch = patch(model, snapshot);
        let fate = finder.study(patch.recipe, patch.dac);
        let (states, is_sounding) = (finder.opening().to_vec(), snapshot.is_some());
        let mut shown = Self {
            patch,
            fate,
            real_steps: states.len(),
            states,
            is_sounding,
            cycle_step: None,
            has_frozen: false,
        };
        match *snapshot {
            None => {}
            Some(VoiceSnapshot { states: None, .. }) => {
                let (cycle, count) = (finder.states(), shown.states.len());
                let newest = (now_s * SLOW_MOTION_STEPS_PER_S) as usize % cycle.len();
                let oldest = newest + 1 + count * cycle.len() - count;
                shown.states = (oldest..oldest + count).map(|at| cycle[at % cycle.len()]).collect();
                shown.cycle_step = shown.cycle_steps().map(|steps| newest % steps);
            }
            Some(VoiceSnapshot { states: Some(states), steps, .. }) => {
                // A network may rightly hold still for as long as its delays.
                let can_freeze = !matches!(patch.recipe, Recipe::Network { .. });
                let last = &states[states.len() - 2..];
                shown.has_frozen = can_freeze && last[0] == last[1] && steps >= 2;
                shown.states = states.to_vec();
                shown.real_steps = steps.min(states.len() as u64) as usize;
            }
        }
        shown
    }

    /// The state that the machine is drawn in.
    pub fn state(&self) -> u64 {
        let latest = self.states.last().filter(|_| self.is_sounding);
        latest.copied().unwrap_or_else(|| self.patch.recipe.first_state())
    }

    pub fn hears(&self, bit: u32) -> bool {
        bit.checked_sub(self.patch.dac.offset).is_some_and(|place| place < self.patch.dac.size)
    }

    pub fn cycle_steps(&self) -> Option<usize> {
        match self.fate {
            Fate::Repeats(steps) => Some(steps),
            _ => None,
        }
    }

    pub fn cycle_note(&self) -> String {
        match (self.fate, self.patch.in_tune) {
            (Fate::Dies | Fate::Unheard, _) => "Silent".into(),
            (Fate::RunsOn, true) => "Over 4,096 steps, so the clock tracks the key".into(),
            (Fate::RunsOn, false) => "Over 4,096 steps".into(),
            (Fate::Repeats(steps), true) => format!("{steps} steps, in tune"),
            (Fate::Repeats(steps), false) => {
                let pitch_hz =
                    self.patch.clock_hz.min(self.patch.recipe.ceiling_hz()) / steps as f64;
                format!("{steps} steps, {pitch_hz:.*} Hz", if pitch_hz < 100.0 { 2 } else { 0 })
            }
        }
    }

    /// Says why a pattern is silent, or slower than asked for.
    pub fn explain(&self, screen: &mut Screen) {
        let (recipe, ceiling_hz) = (self.patch.recipe, self.patch.recipe.ceiling_hz());
        if self.patch.clock_hz > ceiling_hz && !plays_cycle(&self.patch, self.fate) {
            let ceiling = CLOCK.show_nearest(ceiling_hz);
            announce(screen, &format!("Clock held at its ceiling of {ceiling}"), Screen::note);
        } else if self.cycle_step.is_some() {
            screen.note("Slow motion");
        } else if !self.is_sounding {
            screen.note("The first steps of a note");
        }
        let reason = match (self.fate, recipe) {
            _ if self.patch.dac.offset >= recipe.bits() => {
                "Silent: the window lies beyond the last bit. Drag here to place it"
            }
            (Fate::Unheard, _) => {
                "Silent: the bits in the window stand still. Drag here to move it"
            }
            (Fate::Dies, Recipe::Register { .. }) => {
                "This pattern has died. Try other taps, another seed or a wider register"
            }
            (Fate::Dies, _) => "This pattern dies out. Try another rule, start or number of cells",
            _ if self.has_frozen => "This note's pattern has died. The next note starts it again",
            _ => return,
        };
        announce(screen, reason, |screen, text| screen.message(text));
    }
}

/// Writes something that matters, for screen readers too.
fn announce(screen: &mut Screen, text: &str, write: impl FnOnce(&mut Screen, &str)) {
    write(screen, text);
    let (ctx, id) = (&screen.response.ctx, screen.response.id);
    ctx.accesskit_node_builder(id, |node| node.set_description(text));
}
