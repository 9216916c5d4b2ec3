//! The audio thread's half of an active plugin.

use crate::callbacks::Callbacks;
use crate::{Audio, Event, Timed, Transport};
use anyhow::{Context, Result, ensure};
use clack_extensions::params::PluginParams;
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::prelude::{
    AudioPortBuffer, AudioPortBufferType, AudioPorts, EventBuffer, InputChannel, OutputEvents,
    StartedPluginAudioProcessor, StoppedPluginAudioProcessor,
};

/// Whether a plugin wants to go on being called.
pub use clack_host::prelude::ProcessStatus as Status;

/// How long a plugin may sound once its input has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    /// So many frames.
    Frames(u32),
    /// For ever.
    Endless,
}

/// What goes into one call.
#[derive(Clone, Copy, Default)]
pub struct Block<'a> {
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
    clap: StartedPluginAudioProcessor<Callbacks>,
    tail: Option<PluginTail>,
    max_frames: usize,
    /// The main input, then the sidechain. An instrument has no main input.
    inputs: Vec<Audio>,
    has_main_input: bool,
    output: Audio,
    input_ports: AudioPorts,
    output_ports: AudioPorts,
    events: EventBuffer,
}

impl Processor {
    pub(crate) fn new(
        clap: StartedPluginAudioProcessor<Callbacks>,
        input_channels: &[usize],
        layout: crate::Layout,
        max_frames: usize,
    ) -> Self {
        let port = |channels| vec![vec![0.0; max_frames]; channels];
        Self {
            tail: clap.shared_plugin_handle().get_extension(),
            clap,
            max_frames,
            inputs: input_channels.iter().copied().map(port).collect(),
            has_main_input: layout.inputs > 0,
            output: port(layout.outputs),
            input_ports: AudioPorts::with_capacity(
                input_channels.iter().sum(),
                input_channels.len(),
            ),
            output_ports: AudioPorts::with_capacity(layout.outputs, 1),
            events: EventBuffer::with_capacity(1024),
        }
    }

    /// Renders one block into [`Self::output`].
    pub fn process(&mut self, block: &Block) -> Result<Status> {
        let frames = block.frames;
        ensure!(frames <= self.max_frames, "a block may have {} frames at most", self.max_frames);
        self.queue(block.events, frames)?;
        let sources = [block.input, block.sidechain];
        for (port, source) in
            self.inputs.iter_mut().zip(&sources[usize::from(!self.has_main_input)..])
        {
            fill(port, source, frames);
        }
        self.output.iter_mut().for_each(|channel| channel.resize(frames, 0.0));

        let inputs = self.input_ports.with_input_buffers(self.inputs.iter_mut().map(|port| {
            let channels = port.iter_mut().map(InputChannel::variable);
            AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_input_only(channels) }
        }));
        let channels = self.output.iter_mut().map(Vec::as_mut_slice);
        let mut outputs = self.output_ports.with_output_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_output_only(channels),
        }]);
        let transport = block.transport.map(Transport::clap);
        let (events, replies) = (&self.events.as_input(), &mut OutputEvents::void());
        let status =
            self.clap.process(&inputs, &mut outputs, events, replies, None, transport.as_ref());
        status.context("the plugin failed to render a block")
    }

    /// The last block's output, one list per channel.
    pub fn output(&self) -> &[Vec<f32>] {
        &self.output
    }

    /// Clears everything that sounds, as a host does before it jumps.
    pub fn reset(&mut self) {
        self.clap.reset();
    }

    /// The tail, as of the last block.
    pub fn tail(&mut self) -> Tail {
        match self.tail.map(|tail| tail.get(&self.clap.plugin_handle())) {
            Some(TailLength::Infinite) => Tail::Endless,
            Some(TailLength::Finite(frames)) => Tail::Frames(frames),
            None => Tail::Frames(0),
        }
    }

    pub(crate) fn flush(&mut self, params: PluginParams, change: Event) {
        self.events.clear();
        change.push_to(&mut self.events, 0);
        let events = self.events.as_input();
        params.flush_active(&mut self.clap.plugin_handle(), &events, &mut OutputEvents::void());
    }

    pub(crate) fn stop(self) -> StoppedPluginAudioProcessor<Callbacks> {
        self.clap.stop_processing()
    }

    fn queue(&mut self, events: &[Timed], frames: usize) -> Result<()> {
        ensure!(events.is_sorted_by_key(|timed| timed.frame), "a block's events are out of order");
        self.events.clear();
        for timed in events {
            ensure!(timed.frame < frames.max(1) as u64, "an event lies beyond its block");
            timed.event.push_to(&mut self.events, timed.frame as u32);
        }
        Ok(())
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
