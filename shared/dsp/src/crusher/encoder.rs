//! From audio to streams: upsamplers and modulators for the input and the sidechain.

use super::lane::{Purpose, Route, random};
use super::port::Port;
use super::{Operand, Settings};
use crate::stream::{
    Grid, Modulation, Modulator, Relay, Span, SpanWords, Upsampler, WordQueue, chunks,
};

/// One signal's way to a stream in each of the two lanes.
pub(super) struct Path {
    purpose: Purpose,
    upsamplers: Vec<Upsampler>,
    modulators: [Modulator; 2],
    /// Whether the two are copies, of which only one need run.
    lanes_agree: bool,
    /// The last run's bits, by lane.
    pub words: Box<[SpanWords; 2]>,
}

impl Path {
    fn new(grid: Grid, channel_count: usize, purpose: Purpose) -> Self {
        // The first high order has all loop filters designed, which the audio thread must be spared.
        let modulators = [modulator(&Route { order: 8, ..Route::default() }, purpose); 2];
        let upsamplers = vec![Upsampler::new(grid); channel_count];
        Self {
            purpose,
            upsamplers,
            modulators,
            lanes_agree: true,
            words: Box::new([[[0; 2]; _]; 2]),
        }
    }

    /// Upsamples, and lists what is left to do for the lanes that want the stream. Without a span
    /// the stream has yet to start.
    fn prepare(
        &mut self,
        span: Option<&Span>,
        audio: [&[f32]; 2],
        is_wanted: [bool; 2],
    ) -> [Option<Modulation<'_>>; 2] {
        let is_run = [is_wanted[0], is_wanted[1] && !self.copies_lane(is_wanted)];
        let channels = self.upsamplers.iter_mut().zip(audio);
        let Some(span) = span.filter(|_| is_wanted.contains(&true)) else {
            channels.for_each(|(upsampler, audio)| upsampler.skip(audio));
            return [None, None];
        };
        let mut samples = channels.map(|(upsampler, audio)| upsampler.run(audio, span));
        let first = samples.next().unwrap_or_default();
        let samples = [first, samples.next().unwrap_or(first)];
        let mut lanes = self.modulators.iter_mut().zip(&mut *self.words);
        is_run.map(|is_run| {
            let (modulator, words) = lanes.next().filter(|_| is_run)?;
            Some(Modulation { modulator, samples, words })
        })
    }

    fn copies_lane(&self, is_wanted: [bool; 2]) -> bool {
        is_wanted == [true; 2] && self.lanes_agree
    }

    fn finish(&mut self, is_wanted: [bool; 2]) {
        if self.copies_lane(is_wanted) {
            self.words[1] = self.words[0];
        }
    }

    /// Gives both lanes a recorded stream, in place of the modulators'.
    fn replay(&mut self, span: &Span, queues: &mut [WordQueue]) {
        for (channel, queue) in queues.iter_mut().enumerate() {
            for (at, chunk) in chunks(span.positions()).enumerate() {
                let bits = queue.take(chunk);
                self.words.iter_mut().for_each(|words| words[at][channel] = bits);
            }
        }
    }
}

fn modulator(route: &Route, purpose: Purpose) -> Modulator {
    Modulator::new(route.order, [0, 1].map(|channel| random(route.seed, channel, purpose)))
}

pub(super) struct Encoder {
    pub input: Path,
    pub sidechain: Path,
    /// The present lane's route, then that of the one before it.
    routes: [Route; 2],
    relay: Box<Relay>,
}

impl Encoder {
    pub fn new(grid: Grid, channel_count: usize) -> Self {
        let [input, sidechain] = [Purpose::Dither, Purpose::SidechainDither]
            .map(|purpose| Path::new(grid, channel_count, purpose));
        Self { input, sidechain, routes: Default::default(), relay: Box::default() }
    }

    pub fn latency_frames(&self) -> usize {
        self.input.upsamplers[0].latency_frames()
    }

    fn paths(&mut self) -> [&mut Path; 2] {
        [&mut self.input, &mut self.sidechain]
    }

    pub fn clear_filters(&mut self) {
        self.paths().into_iter().flat_map(|path| &mut path.upsamplers).for_each(Upsampler::clear);
    }

    /// Starts a new lane. Its modulators carry on from the old one's where they can.
    pub fn reroute(&mut self, route: Route, from_rest: bool) {
        let before = self.routes[0];
        self.routes = [route, before];
        for path in self.paths() {
            path.modulators[1] = path.modulators[0];
            path.lanes_agree =
                !from_rest && (route.order, route.seed) == (before.order, before.seed);
            if !path.lanes_agree {
                path.modulators[0] = modulator(&route, path.purpose);
            }
        }
    }

    pub fn set(&mut self, settings: &Settings, lane_count: usize) {
        for lane in 0..lane_count {
            self.input.modulators[lane].set(settings.clock_hz, settings.dither);
            if self.hears_sidechain(lane) {
                self.sidechain.modulators[lane].set(settings.clock_hz, settings.dither);
            }
        }
    }

    fn hears_sidechain(&self, lane: usize) -> bool {
        self.routes[lane].operand == Some(Operand::Sidechain)
    }

    pub fn run(
        &mut self,
        span: Option<&Span>,
        input: [&[f32]; 2],
        sidechain: [&[f32]; 2],
        lane_count: usize,
        port: Option<&Port>,
    ) {
        let wants_input = [true, lane_count > 1];
        let wants_sidechain = [0, 1].map(|lane| lane < lane_count && self.hears_sidechain(lane));
        let recorded = port.map(Port::queues).filter(|queues| !queues.input.is_empty());
        let inputs = match recorded.zip(span) {
            Some((mut queues, span)) => {
                self.input.replay(span, &mut queues.input);
                [None, None]
            }
            None => self.input.prepare(span, input, wants_input),
        };
        let sidechains = self.sidechain.prepare(span, sidechain, wants_sidechain);
        let Some(span) = span else { return };
        for lane in inputs.into_iter().zip(sidechains) {
            match lane {
                (Some(input), Some(sidechain)) => {
                    input.run_beside(sidechain, span.positions(), &mut self.relay)
                }
                (Some(only), None) | (None, Some(only)) => {
                    only.run(span.positions(), &mut self.relay)
                }
                (None, None) => {}
            }
        }
        self.input.finish(wants_input);
        self.sidechain.finish(wants_sidechain);
    }
}
