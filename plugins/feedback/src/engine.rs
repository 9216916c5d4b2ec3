//! Wires the parameters to the network.

use crate::groups;
use crate::params::*;
use bitloam_dsp::feedback::{
    self, Bridge, Design, MAX_AGENTS, Network, Overrides, Reading, Sequence, Stability, Topology,
};
use bitloam_dsp::math::frames_from_seconds;
use bitloam_dsp::song::Period;
use bitloam_shell::common::{MIX, SEED};
use bitloam_shell::{
    About, Audio, Cue, Effect, Engine, InputError, ParamGroup, Patch, Restart, Setup, Values, pick,
};

/// The editor's history has so many moments, each this long.
pub const MOMENTS: usize = 160;
pub const MOMENT_S: f64 = 0.05;

pub struct Feedback {
    network: Network,
    bridge: Bridge,
    history: History,
    moment_frames: u64,
}

#[derive(Clone, Copy)]
pub struct Settings {
    /// All but its size, which may need the tempo.
    network: feedback::Settings,
    size: Period,
    is_raw: bool,
}

/// Each agent's level at each moment, oldest first.
#[derive(Clone, Copy)]
pub struct History(pub [[f32; MAX_AGENTS]; MOMENTS]);

impl Default for History {
    fn default() -> Self {
        Self([[0.0; _]; _])
    }
}

#[derive(Clone, Default)]
pub struct Picture {
    pub readings: [Reading; MAX_AGENTS],
    pub history: History,
    /// Known once the plugin has run.
    pub size_s: Option<f64>,
}

pub fn design(values: &Values) -> Design {
    Design {
        seed: values.seed(),
        agents: values.whole(&AGENTS) as usize,
        topology: pick!(values, TOPOLOGY, {
            "full" => Topology::Full,
            "diagonal" => Topology::Diagonal,
            "ring" => Topology::Ring,
            "anti_diagonal" => Topology::AntiDiagonal,
            "lower" => Topology::Lower,
            "upper" => Topology::Upper,
            "random" => Topology::Random,
        }),
        sequence: pick!(values, SEQUENCE, {
            "primes" => Sequence::Primes,
            "fibonacci" => Sequence::Fibonacci,
            "catalan" => Sequence::Catalan,
            "triangular" => Sequence::Triangular,
            "square" => Sequence::Square,
            "pentagonal" => Sequence::Pentagonal,
            "hexagonal" => Sequence::Hexagonal,
            "lazy_caterer" => Sequence::LazyCaterer,
            "magic" => Sequence::Magic,
        }),
        stability: pick!(values, STABILISER, {
            "saturator" => Stability::Saturator,
            "limiter" => Stability::Limiter,
            "rms" => Stability::Rms,
            "peak" => Stability::Peak,
            "seeded" => Stability::Seeded,
        }),
    }
}

fn network_settings(cue: &Cue<Feedback>) -> feedback::Settings {
    feedback::Settings { size_s: cue.settings.size.seconds(&cue.song), ..cue.settings.network }
}

impl Engine for Feedback {
    const ABOUT: About = About {
        id: "feedback",
        name: "Bitloam Feedback",
        clap_id: "org.bitloam.feedback",
        summary: env!("CARGO_PKG_DESCRIPTION"),
        params: ALL,
        texts: &[OVERRIDES],
        defaults: &[(MIX, 0.5), (SEED, 1104.0)],
        presets: bitloam_shell::presets![
            "shifting-echoes",
            "dub-ping-pong",
            "prime-hall",
            "shimmer-cloud",
            "sympathetic-strings",
            "barber-pole",
            "ducking-tape",
            "just-staircase",
            "slow-motion",
            "zero-crossing-swarm",
            "stuck-needles",
            "automaton-chopper",
            "ghost-organ",
            "one-bit-canyon",
            "phase-transitions",
            "slow-breath",
            "night-birds",
            "music-box-garden",
            "glass-tides",
            "rising-spirals",
            "lorenz-weather",
            "sixteen-strangers",
            "meltdown",
            "small-wooden-room",
            "steel-drum-shell",
            "filtered-triplets",
            "sinking-cellar",
            "folded-amplifier",
        ],
        guards_raw_output: true,
        ..About::BLANK
    };
    const GROUPS: &[ParamGroup] = groups::GROUPS;
    const PAGES: &[ParamGroup] = groups::PAGES;
    type Settings = Settings;
    type Texts = Overrides;
    type Picture = Picture;

    fn texts(patch: &Patch) -> Result<Overrides, InputError> {
        patch.read(&OVERRIDES, str::parse::<Overrides>)
    }

    fn settings(values: &Values) -> Settings {
        let network = feedback::Settings {
            design: design(values),
            size_s: 0.0,
            feedback: values.get(&FEEDBACK) as f32,
            input: values.get(&INPUT) as f32,
            adaptation: values.get(&ADAPTATION) as f32,
            response_s: values.get(&SPEED),
            excite: values.is_on(&EXCITE),
            tone_hz: values.get(&TONE) as f32,
            transpose_semitones: values.get(&TRANSPOSE) as f32,
            width: values.get(&WIDTH) as f32,
        };
        Settings { network, size: values.period(&SIZE, &SYNC), is_raw: values.is_raw() }
    }

    fn new(setup: Setup) -> Self {
        Self {
            network: Network::new(),
            bridge: Bridge::new(setup.rate_hz),
            history: History::default(),
            moment_frames: frames_from_seconds(MOMENT_S, setup.rate_hz).into(),
        }
    }

    fn latency_frames(&self) -> usize {
        self.bridge.latency_frames()
    }

    fn restart(&mut self, _: Restart, cue: &Cue<Self>) {
        self.network.clear();
        self.network.set_overrides(cue.texts);
        self.bridge.clear();
        self.history = History::default();
    }

    fn tail_s(&self, cue: &Cue<Self>) -> f64 {
        self.network.tail_s(&network_settings(cue)).unwrap_or(f64::INFINITY)
    }

    /// It can sing for ever, but starts afresh with the song.
    fn holds_audio(&self, _: &Cue<Self>) -> bool {
        false
    }

    fn draw(&mut self, cue: &Cue<Self>, picture: &mut Picture) {
        let size_s = Some(network_settings(cue).size_s);
        *picture = Picture { readings: self.network.readings(), history: self.history, size_s };
    }
}

impl Effect for Feedback {
    fn render(&mut self, cue: &Cue<Self>, audio: Audio) {
        let Audio { frames, input, output, .. } = audio;
        if cue.texts_changed {
            self.network.set_overrides(cue.texts);
        }
        let mut spare;
        let (left, right) = match output {
            [left, right, ..] => (&mut left[..frames], &mut right[..frames]),
            [only] => {
                spare = *only;
                (&mut only[..frames], &mut spare[..frames])
            }
            [] => return,
        };
        left.copy_from_slice(&input[0][..frames]);
        right.copy_from_slice(&input[input.len() - 1][..frames]);
        let settings = network_settings(cue);
        if cue.on_tick && cue.settings.size.synced_beats(&cue.song).is_some() {
            let song = cue.song_for(cue.settings.size);
            self.network.lock_to(song.position_beats * song.beat_s(), settings.size_s);
        }
        self.bridge.run(&mut self.network, &settings, cue.settings.is_raw, [left, right]);
        if input.len() == 1 {
            left.iter_mut().zip(right).for_each(|(left, right)| *left = 0.5 * (*left + *right));
        }

        if cue.watched && cue.frame % self.moment_frames + frames as u64 >= self.moment_frames {
            self.history.0.copy_within(1.., 0);
            self.history.0[MOMENTS - 1] = self.network.readings().map(|reading| reading.level);
            // An agent that has left keeps its last reading.
            self.history.0[MOMENTS - 1][settings.design.agents.min(MAX_AGENTS)..].fill(0.0);
        }
    }
}
