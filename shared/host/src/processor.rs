//! The audio thread's half of an active plugin.

use crate::backend::{Call, Ports, Renderer};
use crate::bars::Bar;
use crate::journal::on_audio_thread;
use crate::{Audio, Event, Status, Tail, Timed, Transport};
use anyhow::{Result, ensure};

/// What goes into one call.
#[derive(Clone, Copy, Default)]
pub struct BlockInput<'a> {
    /// The length, which may be 0.
    pub frames: usize,
    /// The main input. Missing frames are silent, and too few channels are repeated.
    pub input: &'a [Vec<f32>],
    /// The sidechain, likewise.
    pub sidechain: &'a [Vec<f32>],
    /// Events in order, with frames counted from the start of this block.
    pub events: &'a [Timed],
    /// The song at the first frame, if the host has one.
    pub transport: Option<Transport>,
}

/// Renders blocks. It may move to another thread.
pub struct Processor {
    renderer: Box<dyn Renderer>,
    max_frames: usize,
    /// The main input, then the sidechain. An instrument has no main input.
    inputs: Vec<Audio>,
    has_main_input: bool,
    output: Audio,
    is_started: bool,
    allows_late_events: bool,
}

impl Processor {
    pub(crate) fn new(renderer: Box<dyn Renderer>, ports: &Ports, max_frames: usize) -> Self {
        let port = |channels| vec![vec![0.0; max_frames]; channels];
        Self {
            renderer,
            max_frames,
            inputs: ports.input_channels.iter().copied().map(port).collect(),
            has_main_input: ports.layout.inputs > 0,
            output: port(ports.layout.outputs),
            is_started: false,
            allows_late_events: false,
        }
    }

    /// Renders one block into [`Self::output`].
    pub fn process(&mut self, block: &BlockInput) -> Result<Status> {
        self.process_in_bar(block, block.transport.map(Bar::of))
    }

    pub(crate) fn process_in_bar(
        &mut self,
        block: &BlockInput,
        bar: Option<Bar>,
    ) -> Result<Status> {
        let BlockInput { frames, events, .. } = *block;
        ensure!(self.is_started, "processing is stopped");
        ensure!(frames <= self.max_frames, "a block may have {} frames at most", self.max_frames);
        ensure!(events.is_sorted_by_key(|timed| timed.frame), "a block's events are out of order");
        let is_late = events.last().is_some_and(|last| last.frame >= frames.max(1) as u64);
        ensure!(!is_late || self.allows_late_events, "an event lies beyond its block");
        let sources = [block.input, block.sidechain];
        for (port, source) in
            self.inputs.iter_mut().zip(&sources[usize::from(!self.has_main_input)..])
        {
            fill(port, source, frames);
        }
        self.output.iter_mut().for_each(|channel| channel.resize(frames, 0.0));
        let (inputs, output) = (&mut self.inputs, &mut self.output);
        let call = Call { frames, inputs, output, events, song: block.transport.zip(bar) };
        on_audio_thread(|| self.renderer.process(call))
    }

    /// The last block's output, one list per channel.
    pub fn output(&self) -> &[Vec<f32>] {
        &self.output
    }

    /// Clears everything that sounds, as a host does before it jumps. VST3 has no call for that,
    /// so there processing is stopped and started.
    pub fn reset(&mut self) {
        on_audio_thread(|| self.renderer.reset(self.is_started));
    }

    /// The tail, as of the last block.
    pub fn tail(&mut self) -> Tail {
        on_audio_thread(|| self.renderer.tail())
    }

    /// Stops processing and starts it again, as a host does around a suspended track.
    pub fn suspend(&mut self) -> Result<()> {
        self.stop();
        self.start()
    }

    /// Tells the plugin that no blocks will come for a while.
    #[doc(hidden)]
    pub fn stop(&mut self) {
        if std::mem::take(&mut self.is_started) {
            on_audio_thread(|| self.renderer.stop());
        }
    }

    /// Tells the plugin that blocks will come.
    #[doc(hidden)]
    pub fn start(&mut self) -> Result<()> {
        if !self.is_started {
            on_audio_thread(|| self.renderer.start())?;
        }
        self.is_started = true;
        Ok(())
    }

    /// Passes on events that are timed past their block's end, as some hosts do.
    #[doc(hidden)]
    pub fn allow_late_events(&mut self) {
        self.allows_late_events = true;
    }

    pub(crate) fn flush(&mut self, changes: &[Event]) -> Result<()> {
        on_audio_thread(|| self.renderer.flush(changes))
    }
}

fn fill(port: &mut Audio, source: &[Vec<f32>], frames: usize) {
    let mut sources = source.iter().cycle();
    for channel in port {
        channel.clear();
        channel
            .extend(sources.next().map_or(&[][..], |source| &source[..frames.min(source.len())]));
        channel.resize(frames, 0.0);
    }
}
