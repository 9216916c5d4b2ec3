//! The audio thread's calls.

use super::callbacks::Callbacks;
use super::events::{self, Replies};
use crate::backend::{self, Call, Ports};
use crate::journal::Journal;
use crate::{Event, Status, Tail};
use anyhow::{Context, Result};
use clack_extensions::params::PluginParams;
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::prelude::{
    AudioPortBuffer, AudioPortBufferType, AudioPorts, EventBuffer, InputChannel, OutputEvents,
    PluginAudioProcessor,
};
use std::sync::Arc;

pub(super) struct Renderer {
    plugin: PluginAudioProcessor<Callbacks>,
    journal: Arc<Journal>,
    params: PluginParams,
    tail: Option<PluginTail>,
    input_ports: AudioPorts,
    output_ports: AudioPorts,
    events: EventBuffer,
}

impl Renderer {
    pub fn new(
        plugin: PluginAudioProcessor<Callbacks>,
        journal: Arc<Journal>,
        params: PluginParams,
        ports: &Ports,
    ) -> Self {
        let inputs = &ports.input_channels;
        Self {
            tail: plugin.shared_plugin_handle().get_extension(),
            plugin,
            journal,
            params,
            input_ports: AudioPorts::with_capacity(inputs.iter().sum(), inputs.len()),
            output_ports: AudioPorts::with_capacity(ports.layout.outputs, 1),
            events: EventBuffer::with_capacity(1024),
        }
    }
}

impl backend::Renderer for Renderer {
    fn start(&mut self) -> Result<()> {
        Ok(self.plugin.start_processing().map(drop)?)
    }

    fn stop(&mut self) {
        self.plugin.ensure_processing_stopped();
    }

    fn reset(&mut self, _: bool) {
        self.plugin.reset();
    }

    fn process(&mut self, call: Call) -> Result<Status> {
        self.events.clear();
        for timed in call.events {
            events::push(&mut self.events, timed.frame as u32, timed.event);
        }
        let inputs = self.input_ports.with_input_buffers(call.inputs.iter_mut().map(|port| {
            let channels = port.iter_mut().map(InputChannel::variable);
            AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_input_only(channels) }
        }));
        let channels = call.output.iter_mut().map(Vec::as_mut_slice);
        let mut outputs = self.output_ports.with_output_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_output_only(channels),
        }]);
        let transport = call.song.map(|(song, bar)| events::transport(0, song, bar));
        let mut replies = Replies(&self.journal);
        let (events, replies) =
            (&self.events.as_input(), &mut OutputEvents::from_buffer(&mut replies));
        let plugin = self.plugin.as_started_mut()?;
        let status =
            plugin.process(&inputs, &mut outputs, events, replies, None, transport.as_ref());
        status.context("the plugin failed to render a block")
    }

    fn flush(&mut self, changes: &[Event]) -> Result<()> {
        self.events.clear();
        changes.iter().for_each(|&change| events::push(&mut self.events, 0, change));
        let mut replies = Replies(&self.journal);
        let (events, replies) =
            (&self.events.as_input(), &mut OutputEvents::from_buffer(&mut replies));
        self.params.flush_active(&mut self.plugin.plugin_handle(), events, replies);
        Ok(())
    }

    fn tail(&mut self) -> Tail {
        match self.tail.map(|tail| tail.get(&self.plugin.plugin_handle())) {
            Some(TailLength::Infinite) => Tail::Endless,
            Some(TailLength::Finite(frames)) => Tail::Frames(frames),
            None => Tail::Frames(0),
        }
    }
}
