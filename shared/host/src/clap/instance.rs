//! The main thread's calls.

use super::callbacks::Callbacks;
use super::events::{self, Replies};
use super::renderer::Renderer;
use crate::backend::{self, Ports};
use crate::journal::Journal;
use crate::{ChannelLayout, Event, Format, Param, ParamId, Setup, Tail};
use anyhow::{Context, Result};
use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_host::prelude::{
    ClapId, EventBuffer, HostInfo, OutputEvents, PluginAudioConfiguration, PluginEntry,
    PluginInstance,
};
use std::ffi::CString;
use std::sync::Arc;

/// A CLAP plugin.
pub struct Instance {
    pub(super) plugin: PluginInstance<Callbacks>,
    pub(super) callbacks: Callbacks,
    params: PluginParams,
    state: PluginState,
    configs: PluginAudioPortsConfig,
    ports: PluginAudioPorts,
    latency: PluginLatency,
    render: PluginRender,
}

impl Instance {
    pub(crate) fn new(entry: &PluginEntry, id: &str, journal: Arc<Journal>) -> Result<Self> {
        let host = HostInfo::new("Bitloam", "Bitloam", "", env!("CARGO_PKG_VERSION"))?;
        let (wants_callback, wants_flush, menu) = Default::default();
        let callbacks = Callbacks { journal, wants_callback, wants_flush, menu };
        let id = CString::new(id)?;
        let plugin =
            PluginInstance::new(|_| callbacks.clone(), |_| callbacks.clone(), entry, &id, &host)?;
        let handle = plugin.plugin_shared_handle();
        Ok(Self {
            params: handle.get_extension().context("it has no parameters")?,
            state: handle.get_extension().context("it has no state")?,
            configs: handle.get_extension().context("it has no choice of layouts")?,
            ports: handle.get_extension().context("it has no audio ports")?,
            latency: handle.get_extension().context("it reports no latency")?,
            render: handle.get_extension().context("it has no offline mode")?,
            plugin,
            callbacks,
        })
    }

    pub(crate) fn set_offline(&mut self, offline: bool) -> Result<()> {
        let mode = if offline { RenderMode::Offline } else { RenderMode::Realtime };
        Ok(self.render.set(&self.plugin.plugin_handle(), mode)?)
    }

    fn offers(&mut self) -> Vec<(ClapId, ChannelLayout)> {
        let handle = self.plugin.plugin_handle();
        let mut buffer = AudioPortsConfigBuffer::new();
        let describe = |index| {
            let config = self.configs.get(&handle, index, &mut buffer)?;
            let inputs = config.main_input.map_or(0, |port| port.channel_count as usize);
            let outputs = config.main_output?.channel_count as usize;
            let sidechain = config.input_port_count > u32::from(inputs > 0);
            Some((config.id, ChannelLayout { inputs, outputs, sidechain }))
        };
        (0..self.configs.count(&handle)).filter_map(describe).collect()
    }
}

impl backend::Instance for Instance {
    fn format(&self) -> Format {
        Format::Clap
    }

    fn params(&mut self) -> Vec<Param> {
        let handle = self.plugin.plugin_handle();
        let mut buffer = ParamInfoBuffer::new();
        let describe = |index| {
            let info = self.params.get_info(&handle, index, &mut buffer)?;
            (!info.flags.contains(ParamInfoFlags::IS_HIDDEN)).then(|| Param {
                id: ParamId(info.id.get()),
                name: String::from_utf8_lossy(info.name).into_owned(),
                max: info.max_value,
                default: info.default_value,
                stepped: info.flags.contains(ParamInfoFlags::IS_STEPPED),
                automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
                bypass: info.flags.contains(ParamInfoFlags::IS_BYPASS),
                choice: info.flags.contains(ParamInfoFlags::IS_ENUM),
                group: String::from_utf8_lossy(info.module).into_owned(),
            })
        };
        (0..self.params.count(&handle)).filter_map(describe).collect()
    }

    fn value(&mut self, id: ParamId) -> Option<f64> {
        self.params.get_value(&self.plugin.plugin_handle(), ClapId::new(id.0))
    }

    fn text_of(&mut self, id: ParamId, value: f64) -> Option<String> {
        let (handle, mut buffer) = (self.plugin.plugin_handle(), [0; 256]);
        let text =
            self.params.value_to_text(&handle, ClapId::new(id.0), value, &mut buffer).ok()?;
        Some(String::from_utf8_lossy(text).into_owned())
    }

    fn value_of(&mut self, id: ParamId, text: &str) -> Option<f64> {
        let text = CString::new(text).ok()?;
        self.params.text_to_value(&self.plugin.plugin_handle(), ClapId::new(id.0), &text)
    }

    fn flush_inactive(&mut self, changes: &[Event]) -> Result<()> {
        let (mut events, mut replies) = (EventBuffer::new(), Replies(&self.callbacks.journal));
        changes.iter().for_each(|&change| events::push(&mut events, 0, change));
        let mut handle = self.plugin.inactive_plugin_handle().context("the plugin is playing")?;
        self.params.flush(
            &mut handle,
            &events.as_input(),
            &mut OutputEvents::from_buffer(&mut replies),
        );
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.state.save(&self.plugin.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    fn load(&mut self, mut bytes: &[u8]) -> Result<()> {
        Ok(self.state.load(&self.plugin.plugin_handle(), &mut bytes)?)
    }

    fn layouts(&mut self) -> Vec<ChannelLayout> {
        self.offers().into_iter().map(|(_, layout)| layout).collect()
    }

    fn prepare(&mut self, setup: Setup) -> Result<Ports> {
        let (ids, layouts): (Vec<_>, Vec<_>) = self.offers().into_iter().unzip();
        let best = setup.layout.best_of(&layouts);
        let best = best.with_context(|| format!("the plugin cannot run with {}", setup.layout))?;
        self.configs.select(&self.plugin.plugin_handle(), ids[best])?;
        self.set_offline(setup.offline)?;
        let (handle, mut buffer) = (self.plugin.plugin_handle(), AudioPortInfoBuffer::new());
        let width =
            |port| Some(self.ports.get(&handle, port, true, &mut buffer)?.channel_count as usize);
        let input_channels = (0..self.ports.count(&handle, true)).filter_map(width).collect();
        Ok(Ports { layout: layouts[best], input_channels })
    }

    fn activate(&mut self, setup: Setup, ports: &Ports) -> Result<Box<dyn backend::Renderer>> {
        let configuration = PluginAudioConfiguration {
            sample_rate: setup.rate_hz,
            min_frames_count: 1,
            max_frames_count: u32::try_from(setup.max_frames.max(1))?,
        };
        let stopped = self.plugin.activate(|shared, _| shared.clone(), configuration)?;
        let journal = self.callbacks.journal.clone();
        Ok(Box::new(Renderer::new(stopped.into(), journal, self.params, ports)))
    }

    fn deactivate(&mut self) {
        self.plugin.try_deactivate().expect("the renderer is gone");
    }

    fn latency(&mut self) -> usize {
        self.latency.get(&self.plugin.plugin_handle()) as usize
    }

    fn tail(&mut self) -> Tail {
        self.tail_on_main_thread()
    }
}
