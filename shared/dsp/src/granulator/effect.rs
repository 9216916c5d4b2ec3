//! The whole signal path.

use super::ceiling::Ceiling;
use super::cloud::Cloud;
use super::filters::Filters;
use super::interpolator::MOST_TAPS;
use super::{Bands, GLIDE_S, Plot, Settings, Texts};
use crate::automaton::Row;
use crate::phrase::{Medium, Phrase};
use crate::song::Song;
use crate::{Frames, MAX_SPAN_FRAMES};

/// The granulator, for one or two inputs and one, two or four outputs. Two inputs need two
/// outputs at least.
#[derive(Debug)]
pub struct Granulator {
    cloud: Cloud,
    grains: [Frames; 2],
    filters: Filters,
    ceiling: Option<Ceiling>,
}

impl Granulator {
    /// A granulator with [`Settings::PAPER`].
    pub fn new(rate_hz: f64, inputs: usize, outputs: usize) -> Self {
        Self {
            cloud: Cloud::new(rate_hz, inputs),
            grains: [[0.0; MAX_SPAN_FRAMES]; 2],
            filters: Filters::new(rate_hz, outputs, &Settings::PAPER, &Texts::default()),
            ceiling: Ceiling::new(rate_hz, outputs),
        }
    }

    /// How late the output is: not at all up to 48 kHz.
    pub fn latency_frames(&self) -> usize {
        self.ceiling.as_ref().map_or(0, Ceiling::latency_frames)
    }

    /// How long it can sound after its input has ended. Infinite while frozen.
    pub fn tail_s(&self) -> f64 {
        let Filters { settings, tuner, rate_hz, .. } = &self.filters;
        let spill_s = (self.latency_frames() + MOST_TAPS) as f64 / rate_hz;
        settings.grains.tail_s() + tuner.ringing_s() + spill_s + GLIDE_S
    }

    /// Forgets the past, but for frozen audio if that is to be kept, and takes settings at once.
    pub fn restart(&mut self, settings: &Settings, texts: &Texts, keeps_frozen: bool) {
        self.cloud.restart(&settings.grains, settings.seed, keeps_frozen);
        self.filters.restart(settings, texts);
        self.ceiling.iter_mut().for_each(|ceiling| ceiling.restart(settings.is_raw));
    }

    /// Starts afresh, frozen on a phrase of samples at its own rate.
    pub fn restart_holding(&mut self, settings: &Settings, texts: &Texts, phrase: &Phrase) {
        let is_frozen = settings.grains.freeze && phrase.medium() == Medium::Samples;
        if is_frozen {
            self.cloud.tape.restore(phrase);
        }
        self.restart(settings, texts, is_frozen);
    }

    /// Keeps in `room` what is frozen, for as long as it is. Call it after each span.
    pub fn keep_frozen(&mut self, room: &Phrase) {
        self.cloud.tape.keep(room, self.filters.rate_hz);
    }

    /// Moves to new settings without a click. Repeating the present ones changes nothing.
    pub fn set(&mut self, settings: &Settings, texts: &Texts) {
        self.cloud.set(&settings.grains, settings.seed);
        self.filters.set(settings, texts);
    }

    /// Renders one span, and adds it to `plot` if there is one.
    pub fn render(
        &mut self,
        song: &Song,
        input: &[Frames],
        output: &mut [Frames],
        frames: usize,
        plot: Option<&mut Plot>,
    ) {
        let grains = self.cloud.run(input, &mut self.grains[..input.len()], frames);
        self.filters.run(song, (input, grains), output, frames, plot);
        if let Some(ceiling) = &mut self.ceiling {
            ceiling.run(self.filters.settings.is_raw, output, frames);
        }
    }

    /// The row that it starts from and loops to.
    pub fn first_row(&self) -> &Row {
        self.filters.score.first_row()
    }

    /// The bands with their present gains, unless all is silent.
    pub fn sounding_bands(&self) -> Option<(&Bands, impl Iterator<Item = f32>)> {
        self.filters.sounding_bands()
    }
}
