//! What a seed grows. Saved songs depend on every number here, and on the order of the draws.
//!
//! Agents drawn independently would average out to the same grey noise for every seed. So a seed
//! first draws a *temperament* (a few favourite processes, a register, a scale, a pace), and its
//! agents are variations on that.

use super::burst::Timbre;
use super::draw::{choose, spread};
use super::genes::{Gene, Genome};
use super::process::Kind;
use super::settings::Stability;
use super::tuning::Tuning;
use crate::random::Random;

/// Each use of the seed has a stream of its own for every agent.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Temperament,
    Wiring,
    Genes,
    Process,
    Habits,
    Life,
    Moods,
}

/// The semitones of each scale, with the root as bit 0. None at all means free glides.
const SCALES: [u16; 10] = [
    0,
    0,
    0b0000_1000_0001,
    0b0100_1010_1001,
    0b0010_1001_0101,
    0b0001_1010_0011,
    0b0101_0101_0101,
    0b0110_1010_1101,
    0b1000_1001_0001,
    0b0000_1000_1101,
];

/// The processes that a seed may favour, the gentler ones more than once.
#[rustfmt::skip]
const PALETTE: [Kind; 24] = {
    use Kind::*;
    [
        Plain, Filter, Filter, Filter, Shaper, Shifter, Shifter, Pitch, Pitch, Stretch, Grains,
        Sampler, Sampler, Reverb, Reverb, Pole, Impulse, Saw, Square, Triangle, Lorenz, Automaton,
        Automaton, Bit,
    ]
};

/// The character that a seed's agents share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Temperament {
    /// All the rest follows from it.
    pub seed: u64,
    pub tuning: Tuning,
    /// Keeps DC and rumble from building up round the loops.
    pub low_cut_hz: f32,
    /// The middle of its agents' damping. High registers get less.
    damping: i8,
    /// How long the compressors remember.
    pub window_s: f32,
    /// About how long a section lasts, in an excited network.
    pub patience_s: f32,
    favourites: [Kind; 3],
    first_term: usize,
    /// The most octaves by which a delay lies below the size.
    depth_octaves: usize,
    timbres: [Timbre; 2],
    pulse_s: f32,
    is_metric: bool,
    vigour: f32,
    stamina_s: f32,
}

/// How one agent behaves when the network is excited.
#[derive(Clone, Copy, Debug)]
pub(super) struct Habits {
    pub timbre: Timbre,
    /// Where in the register its bursts centre.
    pub place: f32,
    /// The usual time from burst to burst, and how many pulses that is in a metric network.
    pub pulse_s: f32,
    pub pulses: f32,
    pub is_metric: bool,
    /// The most by which it raises its own feedback.
    pub vigour: f32,
    /// How long it can play, and how long it then rests.
    pub stamina_s: f32,
    pub rest_s: f32,
}

impl Temperament {
    pub fn new(seed: u64) -> Self {
        let random = &mut stream(seed, Purpose::Temperament, 0);
        let lowest_note = 36 + random.below(38);
        let span_semitones = (18 + random.below(31)).min(100 - lowest_note);
        let tuning = Tuning {
            lowest_note: lowest_note as f32,
            span_semitones: span_semitones as f32,
            scale: choose(random, &SCALES),
        };
        let pulse_s = spread(random, 0.07, 1.5);
        Self {
            seed,
            tuning,
            low_cut_hz: (0.4 * tuning.hz(0.0)).min(70.0),
            damping: (whole(random, 75, 125) - lowest_note as i8).clamp(10, 75),
            window_s: spread(random, 0.03, 1.5),
            favourites: [(); 3].map(|()| choose(random, &PALETTE)),
            first_term: random.below(8),
            depth_octaves: choose(random, &[0, 1, 1, 2, 2, 3, 4, 6, 8]),
            timbres: [(); 2].map(|()| Timbre::new(random, pulse_s)),
            pulse_s,
            is_metric: random.below(2) == 0,
            vigour: choose(random, &[1.0, 1.0, 1.25, 1.5, 2.0, 3.0]),
            stamina_s: spread(random, 1.5, 9.0),
            patience_s: spread(random, 4.0, 12.0),
        }
    }

    pub fn random(&self, purpose: Purpose, agent: usize) -> Random {
        stream(self.seed, purpose, agent)
    }

    pub fn grow(&self, agent: usize, stability: Stability) -> Genome {
        let random = &mut self.random(Purpose::Genes, agent);
        let [first, second, third] = self.favourites;
        let stranger = choose(random, &PALETTE);
        let process = choose(random, &[first, first, first, second, second, third, stranger]);
        let (saturator, any) = (random.below(3), choose(random, &[0, 1, 2, 3, 3, 3, 4, 4, 5, 5]));
        let stabiliser = [saturator, 3, 4, 5, any][stability as usize];
        let octave = random.below(self.depth_octaves + 1);
        let (least_setting, least_colour, most_colour) = match process {
            Kind::Plain => (80, 0, 50),
            Kind::Shifter => (10, 0, 60),
            Kind::Bit => (40, 0, 70),
            _ => (15, 0, 100),
        };
        let side = if agent.is_multiple_of(2) { -1 } else { 1 };
        let features = [0, 0, 0, 1, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9];
        let mut genome = Genome::default();
        genome.set(Gene::Term, (1 + self.first_term + agent) as i8);
        // One delay always lies in the top octave, so that the size can be heard.
        genome.set(Gene::Octave, if agent == 0 { 0 } else { octave as i8 });
        genome.set(Gene::Process, process as i8);
        genome.set(Gene::Setting, whole(random, least_setting, 90));
        genome.set(Gene::Colour, whole(random, least_colour, most_colour));
        genome.set(Gene::Stabiliser, stabiliser as i8);
        genome.set(Gene::Level, whole(random, 65, 100));
        genome.set(Gene::Pan, side * whole(random, 15, 90));
        genome.set(Gene::Listener, choose(random, &features));
        genome.set(Gene::Join, choose(random, &[0, 0, 0, 0, 0, 0, 1, 2, 3]));
        genome.set(Gene::Second, choose(random, &features));
        genome.set(Gene::Curve, choose(random, &[0, 0, 0, 1, 2, 3, 4, 4]));
        genome.set(Gene::Depth, choose(random, &[-1, 1]) * whole(random, 40, 100));
        genome.set(Gene::Steers, choose(random, &[0, 1, 1, 1, 1, 2]));
        genome.set(Gene::Damping, self.damping + whole(random, -10, 10));
        genome
    }

    pub fn habits(&self, agent: usize) -> Habits {
        let random = &mut self.random(Purpose::Habits, agent);
        let stamina_s = self.stamina_s * spread(random, 0.6, 1.6);
        Habits {
            timbre: self.timbres[usize::from(agent % 3 == 2)],
            place: random.between(0.1, 0.9) as f32,
            pulse_s: self.pulse_s,
            pulses: choose(random, &[1.0, 2.0, 2.0, 3.0, 4.0, 6.0]),
            is_metric: self.is_metric,
            vigour: self.vigour,
            stamina_s,
            rest_s: stamina_s * spread(random, 0.7, 2.5),
        }
    }
}

fn stream(seed: u64, purpose: Purpose, agent: usize) -> Random {
    Random::new(seed, 0xFEED_0000 | (purpose as u64) << 8 | agent as u64)
}

fn whole(random: &mut Random, low: i8, high: i8) -> i8 {
    low + random.below((high - low) as usize + 1) as i8
}
