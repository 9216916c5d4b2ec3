//! The agents, wired together.

use super::agent::{Agent, Reading};
use super::exciter::{Exciter, Mood};
use super::genes::Gene;
use super::hop::{Bus, Glide, HOP_S, Hop, SILENCE, combine, peak, sine};
use super::resampler::REACH_S;
use super::{Design, MAX_AGENTS, Overrides, Plan, Sequence, Settings, Stability, Topology};
use crate::listen::Listener;
use crate::math::log10;
use fearless_simd::{Level, Simd, dispatch};

/// -120 dBFS: less at the input is taken for silence, and less in every line for the end.
pub(super) const INAUDIBLE: f32 = 1e-6;
/// How far the sound must have fallen for a tail to end.
const TAIL_DB: f64 = 100.0;
/// Passes that a sound makes before the feedback starts to thin it, and time for a last burst.
const GRACE_PASSES: f64 = 2.0;
const GRACE_S: f64 = 0.25;
/// The fade that makes the reported tail true, whatever the processes have done.
const LAST_FADE_S: f64 = 0.2;
/// How far the network's time lies behind the host's, and how far it may stray, since hops and
/// ticks do not line up.
const INPUT_LAG_S: f64 = REACH_S + HOP_S as f64;
const CLOCK_SLACK_S: f64 = 0.003;
const INPUT_GAIN: f32 = 0.8;
const OUTPUT_GAIN: f32 = 1.6;

/// The gains round one agent.
#[derive(Clone, Copy, Debug, Default)]
struct Gains {
    links: [Glide; MAX_AGENTS],
    feedback: Glide,
    inputs: [Glide; 2],
    outputs: [Glide; 2],
}

/// A feedback network with a stereo input and output. It sleeps while it has nothing to say.
#[derive(Clone, Debug)]
pub struct Network {
    simd: Level,
    agents: Box<[Agent]>,
    gains: [Gains; MAX_AGENTS],
    overrides: Overrides,
    /// The plan, and the design that it was grown from unless the overrides have changed since.
    plan: Plan,
    planned: Option<Design>,
    exciter: Exciter,
    /// The time that metric bursts keep, in sizes.
    clock: f64,
    lift: Glide,
    is_awake: bool,
    /// How much of the tail has gone by, from 0 to 1, and how long every line has been inaudible.
    spent: f64,
    quiet_s: f64,
}

impl Default for Network {
    fn default() -> Self {
        Self::new()
    }
}

impl Network {
    /// A silent network. It takes 18 MB.
    pub fn new() -> Self {
        let design = Design {
            seed: 0,
            agents: 2,
            topology: Topology::Ring,
            sequence: Sequence::Primes,
            stability: Stability::Seeded,
        };
        Self {
            simd: crate::vectors::level(),
            agents: (0..MAX_AGENTS).map(Agent::new).collect(),
            gains: <_>::default(),
            overrides: Overrides::default(),
            plan: Plan::new(&design, &Overrides::default()),
            planned: None,
            exciter: Exciter::new(),
            clock: 0.0,
            lift: Glide::default(),
            is_awake: false,
            spent: 0.0,
            quiet_s: 0.0,
        }
    }

    /// Falls silent, and forgets all but the overrides.
    pub fn clear(&mut self) {
        self.agents.iter_mut().for_each(Agent::clear);
        (self.gains, self.clock, self.lift, self.is_awake) = Default::default();
    }

    /// Changes the overrides, with a crossfade.
    pub fn set_overrides(&mut self, overrides: &Overrides) {
        if *overrides != self.overrides {
            (self.overrides, self.planned) = (*overrides, None);
        }
    }

    /// Brings the pulse of the bursts into line with a song that is `position_s` in at the
    /// present tempo. To keep the result the same for any cuts, call it on ticks only.
    pub fn lock_to(&mut self, position_s: f64, size_s: f64) {
        let clock = (position_s - INPUT_LAG_S) / size_s;
        if (clock - self.clock).abs() * size_s > CLOCK_SLACK_S {
            self.clock = clock;
        }
    }

    /// What each agent is doing.
    pub fn readings(&self) -> [Reading; MAX_AGENTS] {
        std::array::from_fn(|index| self.agents[index].reading)
    }

    /// How long the network can sound after its input has stopped, unless that is for ever.
    pub fn tail_s(&self, settings: &Settings) -> Option<f64> {
        (!settings.excite && settings.feedback < 1.0).then(|| {
            let loss_db = -20.0 * log10(settings.feedback.max(1e-3).into());
            let passes = GRACE_PASSES + TAIL_DB / loss_db;
            let pass_s = match self.planned == Some(settings.design) {
                true => self.plan.longest_pass_s(settings.size_s),
                false => {
                    Plan::new(&settings.design, &self.overrides).longest_pass_s(settings.size_s)
                }
            };
            GRACE_S + LAST_FADE_S + passes * pass_s
        })
    }

    pub(super) fn is_awake(&self) -> bool {
        self.is_awake
    }

    /// Replaces a hop of input, which must be finite, with a hop of output.
    pub(crate) fn run(&mut self, settings: &Settings, hops: &mut [Hop; 2]) {
        let input = std::mem::replace(hops, [SILENCE; 2]);
        let is_fed =
            settings.excite || settings.input * peak(&input[0]).max(peak(&input[1])) > INAUDIBLE;
        if !is_fed && !self.is_awake {
            return;
        }
        self.replan(&settings.design);
        let is_fresh_start = !std::mem::replace(&mut self.is_awake, true);
        if is_fresh_start {
            self.exciter.restart(&self.plan.temperament);
        }
        self.agents.iter_mut().for_each(|agent| agent.follow(&self.plan, is_fresh_start));
        let sounds = self.sound(settings);
        self.steer(settings, &sounds);
        let loudest =
            dispatch!(self.simd, simd => self.route(simd, settings, &sounds, &input, hops));

        let agents = self.plan.genomes().len();
        if settings.excite
            && let Some(index) = self.exciter.watch(hops, &self.plan.temperament, agents)
        {
            self.agents[index].life.rouse();
        }
        let life = self.age(settings, is_fed, loudest);
        let gains = self.lift.ramp(life * if settings.excite { self.exciter.lift() } else { 1.0 });
        hops.iter_mut().for_each(|hop| combine(hop, &gains, |sample, gain| sample * gain));
        if self.spent >= 1.0 || self.quiet_s > self.plan.longest_pass_s(settings.size_s) + GRACE_S {
            self.clear();
        }
    }

    pub(super) fn replan(&mut self, design: &Design) {
        if self.planned != Some(*design) {
            (self.plan, self.planned) = (Plan::new(design, &self.overrides), Some(*design));
        }
    }

    fn sound(&mut self, settings: &Settings) -> [Hop; MAX_AGENTS] {
        let genomes = self.plan.genomes();
        self.clock += f64::from(HOP_S) / settings.size_s;
        let mood = Mood { clock: self.clock, ..self.exciter.mood };
        let lean = if settings.excite { settings.adaptation * mood.lean } else { 0.0 };
        let mut pushes = [lean; MAX_AGENTS];
        for (index, genome) in genomes.iter().enumerate() {
            pushes[genome.steered_agent(index, genomes.len())] += self.agents[index].push;
        }
        let mut sounds = [SILENCE; MAX_AGENTS];
        for ((agent, sound), pushed) in self.agents.iter_mut().zip(&mut sounds).zip(pushes) {
            if agent.is_present() {
                *sound = agent.sound(&self.plan, settings, pushed, mood);
            }
        }
        sounds
    }

    /// Lets each agent hear itself, and decide how to push in the next hop.
    fn steer(&mut self, settings: &Settings, sounds: &[Hop; MAX_AGENTS]) {
        let (genomes, response_s) = (self.plan.genomes(), settings.response_s.max(HOP_S.into()));
        let agents = self.agents.iter_mut().zip(genomes).zip(sounds);
        let listeners = agents.flat_map(|((agent, genome), sound)| {
            agent.steering.listeners(genome, response_s).map(move |listener| (listener, sound))
        });
        Listener::hear_together(self.simd, listeners);
        for (agent, genome) in self.agents.iter_mut().zip(genomes) {
            agent.steer(genome, settings.adaptation, response_s);
        }
    }

    /// Feeds the lines and mixes the output. Returns the greatest sample that entered a line.
    #[inline(always)]
    fn route<S: Simd>(
        &mut self,
        simd: S,
        settings: &Settings,
        sounds: &[Hop; MAX_AGENTS],
        input: &[Hop; 2],
        output: &mut [Hop; 2],
    ) -> f32 {
        let genomes = self.plan.genomes();
        let present = self.agents.iter().rposition(Agent::is_present).map_or(0, |last| last + 1);
        let share = OUTPUT_GAIN / (genomes.len() as f32).sqrt();
        let mut loudest = 0.0f32;
        let mut mixes = [Bus::new(simd, &SILENCE), Bus::new(simd, &SILENCE)];
        for (index, (agent, gains)) in self.agents.iter_mut().zip(&mut self.gains).enumerate() {
            if !agent.is_present() {
                // It will fade in if it joins a network that is playing.
                *gains =
                    Gains { feedback: Glide::ZERO, inputs: [Glide::ZERO; 2], ..Gains::default() };
                continue;
            }
            let mut sum = Bus::new(simd, &SILENCE);
            let links = gains.links.iter_mut().zip(self.plan.wiring[index]);
            for ((glide, link), sound) in links.zip(sounds).take(present) {
                sum.add(sound, glide, link);
            }
            sum.scale(&mut gains.feedback, settings.feedback * agent.life.gain());
            let (level, pan) = genomes.get(index).map_or((0.0, 0.0), |genome| {
                (genome.share(Gene::Level), settings.width * genome.share(Gene::Pan))
            });
            for (side, pan) in [-pan, pan].into_iter().enumerate() {
                let taken = settings.input * INPUT_GAIN * 0.5 * (1.0 + pan);
                sum.add(&input[side], &mut gains.inputs[side], taken);
                let given = share * level * sine(0.125 * (1.0 + pan));
                mixes[side].add(&sounds[index], &mut gains.outputs[side], given);
            }
            loudest = loudest.max(sum.peak()).max(agent.reading.level);
            agent.receive(&sum.hop());
        }
        *output = [mixes[0].hop(), mixes[1].hop()];
        loudest
    }

    /// Counts down the tail, and gives a gain that closes just before its end.
    fn age(&mut self, settings: &Settings, is_fed: bool, loudest: f32) -> f32 {
        let hop_s = f64::from(HOP_S);
        self.quiet_s = if is_fed || loudest > INAUDIBLE { 0.0 } else { self.quiet_s + hop_s };
        let tail_s = if is_fed { None } else { self.tail_s(settings) };
        self.spent = tail_s.map_or(0.0, |tail_s| self.spent + hop_s / tail_s);
        f32::from(tail_s.is_none_or(|tail_s| (1.0 - self.spent) * tail_s > LAST_FADE_S))
    }
}
