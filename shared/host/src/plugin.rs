//! The main thread's half of a plugin: parameters, state and activation.

use crate::callbacks::Callbacks;
use crate::{Event, Layout, ParamId, Processor};
use anyhow::{Context, Result, anyhow};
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

/// What a plugin is activated for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    /// The sample rate.
    pub rate_hz: f64,
    /// The longest block.
    pub max_frames: usize,
    /// The channels.
    pub layout: Layout,
    /// Whether the plugin is told that this is a bounce.
    pub offline: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self { rate_hz: 48_000.0, max_frames: 8192, layout: Layout::STEREO, offline: false }
    }
}

/// A parameter as hosts see it. Its values run from 0 to `max`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Param {
    /// Its number.
    pub id: ParamId,
    /// The name that hosts show.
    pub name: String,
    /// 1, or the last step's index.
    pub max: f64,
    /// The value in a fresh instance.
    pub default: f64,
    /// Whether only whole values count.
    pub stepped: bool,
    /// Whether hosts offer it for automation.
    pub automatable: bool,
    /// Whether it is the host's bypass switch.
    pub bypass: bool,
}

/// One instance. It stays on the thread that created it.
pub struct Plugin {
    pub(crate) instance: PluginInstance<Callbacks>,
    params: PluginParams,
    pub(crate) state: PluginState,
    configs: PluginAudioPortsConfig,
    ports: PluginAudioPorts,
    latency: PluginLatency,
    render: PluginRender,
    setup: Option<Setup>,
    processor: Option<Processor>,
}

impl Plugin {
    pub(crate) fn new(entry: &PluginEntry, clap_id: &str) -> Result<Self> {
        let host = HostInfo::new("Bitloam", "Bitloam", "", env!("CARGO_PKG_VERSION"))?;
        let instance = PluginInstance::new(
            |_| Callbacks,
            |_| Callbacks,
            entry,
            &CString::new(clap_id)?,
            &host,
        )?;
        let handle = instance.plugin_shared_handle();
        Ok(Self {
            params: handle.get_extension().context("it has no parameters")?,
            state: handle.get_extension().context("it has no state")?,
            configs: handle.get_extension().context("it has no choice of layouts")?,
            ports: handle.get_extension().context("it has no audio ports")?,
            latency: handle.get_extension().context("it reports no latency")?,
            render: handle.get_extension().context("it has no offline mode")?,
            instance,
            setup: None,
            processor: None,
        })
    }

    /// Every parameter, in the plugin's order.
    pub fn params(&mut self) -> Vec<Param> {
        let handle = self.instance.plugin_handle();
        let mut buffer = ParamInfoBuffer::new();
        let describe = |index| {
            let info = self.params.get_info(&handle, index, &mut buffer)?;
            Some(Param {
                id: ParamId(info.id.get()),
                name: String::from_utf8_lossy(info.name).into_owned(),
                max: info.max_value,
                default: info.default_value,
                stepped: info.flags.contains(ParamInfoFlags::IS_STEPPED),
                automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
                bypass: info.flags.contains(ParamInfoFlags::IS_BYPASS),
            })
        };
        (0..self.params.count(&handle)).filter_map(describe).collect()
    }

    /// A parameter's present value.
    pub fn value(&mut self, id: ParamId) -> Option<f64> {
        self.params.get_value(&self.instance.plugin_handle(), id.clap())
    }

    /// How the plugin shows a value.
    pub fn text_of(&mut self, id: ParamId, value: f64) -> Option<String> {
        let (handle, mut buffer) = (self.instance.plugin_handle(), [0; 256]);
        let text = self.params.value_to_text(&handle, id.clap(), value, &mut buffer).ok()?;
        Some(String::from_utf8_lossy(text).into_owned())
    }

    /// How the plugin reads typed text.
    pub fn value_of(&mut self, id: ParamId, text: &str) -> Option<f64> {
        let text = CString::new(text).ok()?;
        self.params.text_to_value(&self.instance.plugin_handle(), id.clap(), &text)
    }

    /// The event that sets a parameter to a typed value.
    pub fn change(&mut self, id: &str, text: &str) -> Result<Event> {
        let number = ParamId::of(id);
        self.value(number).with_context(|| format!("there is no parameter {id}"))?;
        let value =
            self.value_of(number, text).with_context(|| format!("{id} cannot be {text}"))?;
        Ok(Event::Param(number, value))
    }

    /// Sets a parameter to a typed value, between blocks or before activation.
    pub fn set(&mut self, id: &str, text: &str) -> Result<()> {
        let change = self.change(id, text)?;
        if let Some(processor) = &mut self.processor {
            processor.flush(self.params, change);
            return Ok(());
        }
        let mut events = EventBuffer::new();
        change.push_to(&mut events, 0);
        let mut handle = self.instance.inactive_plugin_handle().context("the plugin is playing")?;
        self.params.flush(&mut handle, &events.as_input(), &mut OutputEvents::void());
        Ok(())
    }

    /// The layouts on offer, the plugin's favourite first.
    pub fn layouts(&mut self) -> Vec<Layout> {
        self.offers().into_iter().map(|(_, layout)| layout).collect()
    }

    /// Makes the plugin ready to render, deactivating it first if need be.
    pub fn activate(&mut self, setup: Setup) -> Result<()> {
        self.deactivate();
        let (ids, layouts): (Vec<_>, Vec<_>) = self.offers().into_iter().unzip();
        let best = setup.layout.best_of(&layouts);
        let best = best.with_context(|| format!("the plugin cannot run with {}", setup.layout))?;
        let handle = self.instance.plugin_handle();
        self.configs.select(&handle, ids[best])?;
        let mode = if setup.offline { RenderMode::Offline } else { RenderMode::Realtime };
        self.render.set(&handle, mode)?;
        let mut buffer = AudioPortInfoBuffer::new();
        let input_channels: Vec<_> = (0..self.ports.count(&handle, true))
            .filter_map(|port| {
                Some(self.ports.get(&handle, port, true, &mut buffer)?.channel_count as usize)
            })
            .collect();

        let configuration = PluginAudioConfiguration {
            sample_rate: setup.rate_hz,
            min_frames_count: 1,
            max_frames_count: u32::try_from(setup.max_frames.max(1))?,
        };
        let stopped = self.instance.activate(|_, _| (), configuration);
        let stopped =
            stopped.with_context(|| format!("the plugin cannot run at {} Hz", setup.rate_hz))?;
        let started = stopped.start_processing().map_err(|error| anyhow!("{error}"))?;
        self.processor =
            Some(Processor::new(started, &input_channels, layouts[best], setup.max_frames));
        self.setup = Some(Setup { layout: layouts[best], ..setup });
        Ok(())
    }

    /// Stops rendering. Parameters and text stay.
    pub fn deactivate(&mut self) {
        self.setup = None;
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop());
        }
    }

    /// What the plugin is active for, with the layout that it really has.
    pub fn setup(&self) -> Result<Setup> {
        self.setup.context("the plugin is not active")
    }

    /// How many frames late the output is. It is known once the plugin is active.
    pub fn latency(&mut self) -> usize {
        self.latency.get(&self.instance.plugin_handle()) as usize
    }

    /// The half that renders.
    pub fn processor(&mut self) -> Result<&mut Processor> {
        self.processor.as_mut().context("the plugin is not active")
    }

    /// Runs `audio` on a thread of its own while `main` runs on this one, as in a real host.
    pub fn in_parallel<A: Send, M>(
        &mut self,
        audio: impl FnOnce(&mut Processor) -> A + Send,
        main: impl FnOnce(&mut Self) -> M,
    ) -> Result<(A, M)> {
        let mut processor = self.processor.take().context("the plugin is not active")?;
        let (from_audio, from_main) = std::thread::scope(|scope| {
            let thread = scope.spawn(|| audio(&mut processor));
            let from_main = main(self);
            (thread.join(), from_main)
        });
        self.processor = Some(processor);
        self.idle();
        Ok((from_audio.unwrap_or_else(|panic| std::panic::resume_unwind(panic)), from_main))
    }

    fn offers(&mut self) -> Vec<(ClapId, Layout)> {
        let handle = self.instance.plugin_handle();
        let mut buffer = AudioPortsConfigBuffer::new();
        let describe = |index| {
            let config = self.configs.get(&handle, index, &mut buffer)?;
            let inputs = config.main_input.map_or(0, |port| port.channel_count as usize);
            let outputs = config.main_output?.channel_count as usize;
            let sidechain = config.input_port_count > u32::from(inputs > 0);
            Some((config.id, Layout { inputs, outputs, sidechain }))
        };
        (0..self.configs.count(&handle)).filter_map(describe).collect()
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        self.deactivate();
    }
}
