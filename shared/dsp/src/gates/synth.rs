//! Any number of voices that play one circuit into a stereo output.

use super::bend::{Bender, Paint};
use super::compiler::Compiler;
use super::ensemble::Ensemble;
use super::machine::Machine;
use super::network::Network;
use super::output::Output;
use super::program::Program;
use super::rhythm::Rhythm;
use super::sequential::MemoryState;
use super::settings::VoiceSettings;
use super::voice::{Reading, Recipe, Voice};
use crate::song::Song;
use crate::stream::{Grid, Span, TOP_TONE_HZ};
use crate::{FULL_GAINS, grid_frames};

/// After a change, a voice's program rests for a time that grows with its gates. That bounds the
/// cost of bending it without pause. This is for a new variation.
const GROWTH_REST_PER_GATE_S: f64 = 20e-6;
/// The same for any other bend, for each gate beyond the nimble ones.
const REST_PER_GATE_S: f64 = 8e-6;
const NIMBLE_GATES: usize = 256;
const TAIL_FADE_S: f64 = 0.004;
/// Longer than the converter's fade from raw to clean.
const RAW_FADE_S: f64 = 0.015;

/// What all the voices play. After any change to it, call [`Synth::forget_circuit`].
#[derive(Clone, Debug)]
pub struct Circuit {
    /// The gates as written.
    pub network: Network,
    /// The gates that are painted over.
    pub paint: Paint,
}

/// For each span, add or render the voices that sound, and then [`Self::finish`].
pub struct Synth {
    rate_hz: f64,
    voices: Box<[Voice]>,
    bender: Bender,
    compiler: Compiler,
    machine: Machine,
    ensemble: Ensemble,
    /// The latest program. The voices of a chord mostly need the same.
    program: Program,
    recipe: Option<Recipe>,
    raw: bool,
    /// Frames until raw output has faded, and whether it had not at the last tick.
    raw_frames_left: usize,
    is_raw_heard: bool,
    tone_hz: f64,
    shared: Output,
    /// Each slot's own output, and whether its note has gone through that yet.
    own: Box<[(Output, bool)]>,
    /// How long the filters go on running, if no voice is added.
    frames_to_sleep: usize,
}

impl Synth {
    /// How long it can sound after the last voice. The lowest tone rings on for longer, some 50 dB
    /// down, so the end is faded.
    pub const TAIL_S: f64 = 0.015;

    /// A synth with room for so many voices.
    pub fn new(rate_hz: f64, voices: usize) -> Self {
        let grid = Grid::new(rate_hz);
        let shared = Output::new(grid);
        Self {
            rate_hz,
            voices: (0..voices).map(|_| Voice::new(rate_hz)).collect(),
            bender: Bender::default(),
            compiler: Compiler::new(),
            machine: Machine::new(),
            ensemble: Ensemble::new(voices),
            program: Program::with_room(),
            recipe: None,
            raw: false,
            raw_frames_left: 0,
            is_raw_heard: false,
            tone_hz: TOP_TONE_HZ,
            own: vec![(shared.clone(), false); voices].into(),
            shared,
            frames_to_sleep: 0,
        }
    }

    /// The delay of the output.
    pub fn latency_frames(&self) -> usize {
        self.shared.middle.latency_frames()
    }

    /// Chooses raw or clean output, and the low-pass on the latter.
    pub fn set_output(&mut self, raw: bool, tone_hz: f64) {
        (self.raw, self.tone_hz) = (raw, tone_hz);
        self.shared.set(raw, tone_hz);
    }

    /// Empties the filters, and starts every voice afresh.
    pub fn restart(&mut self) {
        (self.frames_to_sleep, self.raw_frames_left, self.is_raw_heard) = (0, 0, false);
        self.forget_circuit();
        (0..self.voices.len()).for_each(|slot| self.start_voice(slot));
    }

    /// Makes every voice take up the circuit anew with its next span.
    pub fn forget_circuit(&mut self) {
        self.bender.forget();
        self.ensemble.forget();
        self.recipe = None;
        self.voices.iter_mut().for_each(|voice| voice.recipe = None);
    }

    /// Starts a voice's counter and memory afresh with its next span.
    pub fn start_voice(&mut self, slot: usize) {
        self.voices[slot].start();
        self.own[slot].1 = false;
    }

    /// Says where a voice's slow bits come from. Call it before each span, with the song as the
    /// rhythm's step counts it.
    pub fn set_rhythm(&mut self, slot: usize, rhythm: Rhythm, song: &Song) {
        self.voices[slot].counter.rhythm.set(rhythm, song.position_beats);
    }

    /// What a voice remembers before the count of its [`Self::reading`].
    #[doc(hidden)]
    pub fn memory(&self, slot: usize) -> &MemoryState {
        &self.voices[slot].memory
    }

    /// What a voice was doing at the end of its last span.
    pub fn reading(&self, slot: usize) -> Option<Reading> {
        let Voice { counter, recipe, .. } = &self.voices[slot];
        Some(Reading { count: counter.count(), rate_hz: counter.asked_hz, bend: (*recipe)?.bend })
    }

    /// Says that a voice will be added to this span, or rendered, with these arguments. Voices with
    /// memory that are all announced first are worked out together, for little more than one costs.
    pub fn announce_voice(
        &mut self,
        slot: usize,
        circuit: &Circuit,
        settings: &VoiceSettings,
        song: &Song,
        frame: u64,
        frames: usize,
    ) {
        if self.voices[slot].span.is_some() {
            return;
        }
        self.follow(slot, circuit, Recipe { bend: settings.bend, probe: settings.probe }, frame);
        let on_tick = frame.is_multiple_of(grid_frames(self.rate_hz) as u64);
        if on_tick || !self.is_raw_heard {
            self.is_raw_heard = self.raw || self.raw_frames_left > 0;
        }
        let voice = &mut self.voices[slot];
        // The ceiling is that of the program that plays, which may still be resting.
        let has_memory = voice.program.has_memory();
        let network = (&circuit.network, has_memory);
        let span = voice.counter.advance(network, settings, song, on_tick, frames);
        if has_memory {
            let (positions, is_program_new) = voice.next_stretch(&span);
            self.ensemble.join(slot, positions, is_program_new);
        }
        voice.span = Some(span);
    }

    /// Adds one voice to the span that starts `frame` frames after a tick of the control grid, always
    /// the same one. The span has as many frames as there are `gains`.
    pub fn add_voice(
        &mut self,
        slot: usize,
        circuit: &Circuit,
        settings: &VoiceSettings,
        gains: &[f32],
        song: &Song,
        frame: u64,
    ) {
        if self.frames_to_sleep == 0 {
            self.shared.clear();
        }
        self.frames_to_sleep = gains.len() + (Self::TAIL_S * self.rate_hz) as usize;
        let span = self.advance(slot, circuit, settings, song, frame, gains.len());
        self.voices[slot].add_to(
            &mut self.shared,
            &span,
            gains,
            settings.spread,
            self.is_raw_heard,
        );
    }

    /// Like [`Self::add_voice`], but writes the voice by itself, at a gain of 1, with the latency and
    /// the settings of the others. A note may come here from there with no seam, but must not go back.
    #[expect(
        clippy::too_many_arguments,
        reason = "those of `add_voice`, with two channels for the gains"
    )]
    pub fn render_voice(
        &mut self,
        slot: usize,
        circuit: &Circuit,
        settings: &VoiceSettings,
        song: &Song,
        frame: u64,
        left: &mut [f32],
        right: &mut [f32],
    ) {
        let span = self.advance(slot, circuit, settings, song, frame, left.len());
        let (output, is_in_use) = &mut self.own[slot];
        output.set(self.raw, self.tone_hz);
        if !std::mem::replace(is_in_use, true) {
            // The fades of an output that sleeps have stood still.
            match self.frames_to_sleep {
                0 => output.clear(),
                _ => output.clear_like(&self.shared),
            }
        }
        let gains = &FULL_GAINS[..left.len()];
        self.voices[slot].add_to(output, &span, gains, settings.spread, self.is_raw_heard);
        output.finish(left, right);
    }

    /// Works out a voice's next frames.
    fn advance(
        &mut self,
        slot: usize,
        circuit: &Circuit,
        settings: &VoiceSettings,
        song: &Song,
        frame: u64,
        frames: usize,
    ) -> Span {
        self.announce_voice(slot, circuit, settings, song, frame, frames);
        let voice = &mut self.voices[slot];
        let span = voice.span.take().expect("an announced voice has a span");
        match voice.program.has_memory() {
            true => self.ensemble.play(&circuit.network, &mut self.voices),
            false => voice.compute(&mut self.machine, &span),
        }
        span
    }

    /// Brings a voice's program up to date.
    fn follow(&mut self, slot: usize, circuit: &Circuit, recipe: Recipe, frame: u64) {
        let voice = &mut self.voices[slot];
        let gates = circuit.network.gates.len();
        match voice.recipe {
            Some(old) if old == recipe || frame < voice.rests_until => return,
            Some(old) => {
                let rest_s = if old.bend.variation == recipe.bend.variation {
                    gates.saturating_sub(NIMBLE_GATES) as f64 * REST_PER_GATE_S
                } else {
                    gates as f64 * GROWTH_REST_PER_GATE_S
                };
                // A span is sure to start at a tick, however the host cuts its blocks.
                let grid = grid_frames(self.rate_hz) as u64;
                let ticks = (rest_s * self.rate_hz) as u64 / grid;
                voice.rests_until = (frame / grid + ticks) * grid;
            }
            None => {}
        }
        if self.recipe.replace(recipe) != Some(recipe) {
            let network = self.bender.bend(&circuit.network, &circuit.paint, &recipe.bend);
            let probe = recipe.probe.filter(|&number| number < gates);
            let heard = probe.map_or(network.outputs(), |number| number..number + 1);
            self.compiler.compile(network, heard, &mut self.program);
            if !self.program.has_memory() {
                self.machine.estimate_duties(&mut self.program);
            }
        }
        voice.load(&self.program, recipe);
    }

    /// Ends the span, and writes its frames.
    pub fn finish(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.raw_frames_left = match self.raw {
            true => (RAW_FADE_S * self.rate_hz) as usize,
            false => self.raw_frames_left.saturating_sub(left.len()),
        };
        let awake = self.frames_to_sleep.min(left.len());
        self.frames_to_sleep -= awake;
        left[awake..].fill(0.0);
        right[awake..].fill(0.0);
        if awake > 0 {
            self.shared.finish(&mut left[..awake], &mut right[..awake]);
        }
        let fade_frames = (TAIL_FADE_S * self.rate_hz) as usize;
        for channel in [left, right] {
            let to_go = self.frames_to_sleep..fade_frames;
            for (sample, frames_to_go) in channel[..awake].iter_mut().rev().zip(to_go) {
                *sample *= frames_to_go as f32 / fade_frames as f32;
            }
        }
    }
}
