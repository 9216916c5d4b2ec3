//! One node of the network.
//!
//! An agent keeps its line for good. When its genes change it grows a second *body* on the same
//! line and crossfades to it, so the sound that is in the network lives on in the new one.

use super::damping::Damper;
use super::exciter::Mood;
use super::genes::{Gene, Genome};
use super::hop::{Glide, Hop, RATE_HZ, SILENCE, blend, combine, follow, power};
use super::life::Life;
use super::line::{DelayTap, Line};
use super::plan::Plan;
use super::process::{Context, Process, Room};
use super::seed::{Purpose, Temperament};
use super::settings::Settings;
use super::stabiliser::Stabiliser;
use super::steering::Steering;
use crate::random::Random;

const CROSSFADE_HOPS: u32 = 192;
/// A tick of this size in every hop keeps the filters clear of subnormal numbers.
const NOT_QUITE_SILENT: f32 = 1e-12;

/// What an agent is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    /// Its recent RMS level.
    pub level: f32,
    /// What its listener reports, after the curve, in 0..1.
    pub heard: f32,
    /// Its setting after steering, in 0..1.
    pub control: f32,
    /// Whether it is tired, which only happens in an excited network.
    pub is_resting: bool,
}

/// All that cannot glide.
#[derive(Clone, Copy, Debug)]
struct Build {
    temperament: Temperament,
    genes: [i8; 3],
}

#[derive(Clone, Copy, Debug)]
struct Body {
    build: Build,
    colour: f32,
    damping: f32,
    damper: Damper,
    delay_frames: i32,
    random: Random,
    tap: DelayTap,
    process: Process,
    stabiliser: Stabiliser,
}

#[derive(Clone, Debug)]
pub(super) struct Agent {
    index: usize,
    line: Line,
    /// The present body, and the one that is fading out.
    bodies: [Option<Body>; 2],
    rooms: [Room; 2],
    fade_left: u32,
    pub steering: Steering,
    setting: Glide,
    power: f32,
    pub life: Life,
    pub reading: Reading,
    /// What it adds to the setting that it steers.
    pub push: f32,
}

impl Agent {
    pub fn new(index: usize) -> Self {
        Self {
            index,
            line: Line::new(),
            bodies: [None; 2],
            rooms: [Room::new(), Room::new()],
            fade_left: 0,
            steering: Steering::new(),
            setting: Glide::default(),
            power: 0.0,
            life: new_life(&Temperament::new(0), index),
            reading: Reading::default(),
            push: 0.0,
        }
    }

    /// Leaves the network at once, and forgets everything.
    pub fn clear(&mut self) {
        (self.bodies, self.fade_left, self.setting) = Default::default();
        (self.power, self.reading, self.push) = Default::default();
    }

    pub fn is_present(&self) -> bool {
        self.bodies[0].is_some() || self.fade_left > 0
    }

    /// Grows into what the plan asks for, or fades away if it has no place there.
    pub fn follow(&mut self, plan: &Plan, is_fresh_start: bool) {
        let genome = plan.genomes().get(self.index);
        let genes = genome.map(|it| [it[Gene::Process], it[Gene::Colour], it[Gene::Stabiliser]]);
        let built = self.bodies[0].as_ref().map(|it| (it.build.temperament.seed, it.build.genes));
        if self.fade_left > 0 || built == genes.map(|genes| (plan.temperament.seed, genes)) {
            return;
        }
        if !self.is_present() {
            self.clear();
            self.line.clear();
            self.steering.clear();
            self.life = new_life(&plan.temperament, self.index);
        }
        self.life.adopt(plan.temperament.habits(self.index));
        self.rooms.swap(0, 1);
        self.bodies[1] = self.bodies[0];
        let build = genes.map(|genes| Build { temperament: plan.temperament, genes });
        self.bodies[0] = build.zip(genome).map(|(build, genome)| self.grow(build, genome));
        self.fade_left = if is_fresh_start { 0 } else { CROSSFADE_HOPS };
    }

    fn grow(&mut self, build: Build, genome: &Genome) -> Body {
        let random = build.temperament.random(Purpose::Process, self.index);
        Body {
            build,
            colour: genome.share(Gene::Colour),
            damping: 0.0,
            damper: Damper::default(),
            delay_frames: (RATE_HZ / 1000.0) as i32,
            random,
            tap: DelayTap::default(),
            process: Process::new(genome.process(), random, &mut self.rooms[0]),
            stabiliser: Stabiliser::new(genome[Gene::Stabiliser]),
        }
    }

    /// The agent's next hop. `pushed` is the sum of the pushes on it.
    pub fn sound(&mut self, plan: &Plan, settings: &Settings, pushed: f32, mood: Mood) -> Hop {
        let genome = plan.genomes().get(self.index);
        if let Some((genome, body)) = genome.zip(self.bodies[0].as_mut()) {
            let control = (genome.share(Gene::Setting) + pushed).clamp(0.0, 1.0);
            self.reading.control = self.setting.step(control).1;
            body.damping = genome.share(Gene::Damping);
            let delay_s = plan.delay_s(self.index, settings.size_s);
            body.delay_frames = (delay_s * RATE_HZ + 0.5) as i32 - body.stabiliser.latency_frames();
        }
        if settings.excite {
            let tuning = plan.temperament.tuning.transposed(settings.transpose_semitones);
            self.life.live(self.power, pushed, mood, tuning, settings.size_s as f32);
        } else {
            self.life.relax();
        }
        let mut burst = SILENCE;
        self.life.add_burst(&mut burst);

        let mut hop = self.run_body(0, settings, &burst);
        if self.fade_left > 0 {
            let share = |hops| hops as f32 / CROSSFADE_HOPS as f32;
            let old = self.run_body(1, settings, &burst);
            blend(&mut hop, &old, share(self.fade_left), share(self.fade_left - 1));
            self.fade_left -= 1;
        }

        self.reading.level = follow(&mut self.power, power(&hop), 0.1).sqrt();
        self.reading.is_resting = settings.excite && self.life.is_resting();
        hop
    }

    /// Decides on its push, once its listeners have heard that hop.
    pub fn steer(&mut self, genome: &Genome, adaptation: f32, response_s: f64) {
        self.reading.heard = self.steering.report(genome, response_s);
        self.push = adaptation * genome.share(Gene::Depth) * (self.reading.heard - 0.5);
    }

    fn run_body(&mut self, which: usize, settings: &Settings, burst: &Hop) -> Hop {
        let Some(body) = &mut self.bodies[which] else { return SILENCE };
        let temperament = &body.build.temperament;
        let mut hop = body.tap.read(&self.line, body.delay_frames);
        hop[0] += NOT_QUITE_SILENT;
        let mut context = Context {
            control: self.reading.control,
            colour: body.colour,
            tuning: temperament.tuning.transposed(settings.transpose_semitones),
            line: &self.line,
            delay_frames: body.delay_frames,
            random: &mut body.random,
        };
        body.process.run(&mut hop, &mut context, &mut self.rooms[which]);
        hop[0] += NOT_QUITE_SILENT;
        combine(&mut hop, burst, |sample, burst| sample + burst);
        body.damper.tune(body.damping, settings.tone_hz);
        body.damper.run(&mut hop, temperament.low_cut_hz);
        body.stabiliser.run(&mut hop, temperament.window_s);
        hop
    }

    /// Takes in the hop that it will play a delay later.
    #[inline]
    pub fn receive(&mut self, hop: &Hop) {
        self.line.push(hop);
    }
}

fn new_life(temperament: &Temperament, index: usize) -> Life {
    Life::new(temperament.habits(index), temperament.random(Purpose::Life, index))
}
