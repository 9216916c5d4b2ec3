//! The attack, decay, sustain and release of one voice.

/// Even a release of zero takes this long, since a step to silence is a click.
pub const SHORTEST_RELEASE_S: f64 = 0.002;

/// The shape of an envelope, as steps per frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    attack_step: f64,
    decay_step: f64,
    sustain: f64,
    sustain_slew: f64,
    release_step: f64,
}

impl Shape {
    /// A shape from its times and its sustain level (0..1). An attack of zero is instant.
    pub fn new(attack_s: f64, decay_s: f64, sustain: f64, release_s: f64, rate_hz: f64) -> Self {
        let step = |seconds: f64| 1.0 / (seconds * rate_hz).max(1.0);
        Self {
            attack_step: step(attack_s),
            decay_step: step(decay_s),
            sustain,
            sustain_slew: step(0.02),
            release_step: step(release_s.max(SHORTEST_RELEASE_S)),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Stage {
    #[default]
    Done,
    Attack,
    Decay,
    Release,
    Cut {
        step: f64,
    },
}

/// A linear attack, then a decay and a release that fall fast at first and end on time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Envelope {
    stage: Stage,
    level: f64,
    /// What is left of a falling stage, from 1 down to 0.
    left: f64,
    /// The sustain level during the decay, and the starting level afterwards.
    anchor: f64,
}

impl Envelope {
    /// Starts the attack from the present level.
    pub fn trigger(&mut self) {
        self.stage = Stage::Attack;
    }

    /// Starts the release, unless the envelope is already on its way out.
    pub fn release(&mut self) {
        if matches!(self.stage, Stage::Attack | Stage::Decay) {
            self.fall(Stage::Release);
        }
    }

    /// Fades out over `frames`, whatever the shape says.
    pub fn cut(&mut self, frames: u32) {
        if !self.is_cut() && !self.is_done() {
            self.fall(Stage::Cut { step: 1.0 / f64::from(frames) });
        }
    }

    fn fall(&mut self, stage: Stage) {
        *self = Self { stage, level: self.level, left: 1.0, anchor: self.level };
    }

    /// Whether it is fading out after [`Self::cut`].
    pub fn is_cut(&self) -> bool {
        matches!(self.stage, Stage::Cut { .. })
    }

    /// Whether it has ended, or never began.
    pub fn is_done(&self) -> bool {
        self.stage == Stage::Done
    }

    /// The level of the last frame.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// Writes the next frames' levels.
    pub fn fill(&mut self, shape: &Shape, levels: &mut [f32]) {
        if self.stage == Stage::Decay && self.left == 0.0 && self.anchor == shape.sustain {
            levels.fill(self.level as f32);
        } else {
            levels.fill_with(|| self.advance(shape) as f32);
        }
    }

    /// Moves on several frames in one step, for an envelope that is only read now and then.
    pub fn skip(&mut self, shape: &Shape, frames: u32) {
        let times = |step: f64| step * f64::from(frames);
        self.advance(&Shape {
            attack_step: times(shape.attack_step),
            decay_step: times(shape.decay_step),
            sustain: shape.sustain,
            sustain_slew: times(shape.sustain_slew),
            release_step: times(shape.release_step),
        });
    }

    fn advance(&mut self, shape: &Shape) -> f64 {
        match self.stage {
            Stage::Done => {}
            Stage::Attack => {
                self.level += shape.attack_step;
                if self.level >= 1.0 {
                    *self =
                        Self { stage: Stage::Decay, level: 1.0, left: 1.0, anchor: shape.sustain };
                }
            }
            Stage::Decay => {
                let slew = shape.sustain_slew;
                self.anchor = shape.sustain.clamp(self.anchor - slew, self.anchor + slew);
                let curve = self.curve(shape.decay_step);
                self.level = self.anchor + (1.0 - self.anchor) * curve;
            }
            Stage::Release => self.level = self.anchor * self.curve(shape.release_step),
            Stage::Cut { step } => {
                self.left = (self.left - step).max(0.0);
                self.level = self.anchor * self.left * self.left * (3.0 - 2.0 * self.left);
            }
        }
        if self.left == 0.0 && matches!(self.stage, Stage::Release | Stage::Cut { .. }) {
            self.stage = Stage::Done;
        }
        self.level
    }

    fn curve(&mut self, step: f64) -> f64 {
        self.left = (self.left - step).max(0.0);
        self.left * self.left * self.left
    }
}
