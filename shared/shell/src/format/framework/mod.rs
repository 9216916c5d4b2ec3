//! A plugin under the framework's traits.
//!
//! Both formats take their names and IDs from here. Our bundles run through nothing else in it: the
//! rest serves programs that hand a plugin to the framework's own wrappers, such as its standalone.

mod params;

use super::instance::Instance;
use super::layouts::{self, BusLayout};
use super::{Face, Parts, notes};
use crate::engine::Engine;
use crate::link::remote::Remote;
use crate::process::core::Kinded;
use crate::process::voices::Event;
use crate::process::{Buffers, Channels, Input, MOST_EARLY_EVENTS, Transport};
use crate::settings::About;
use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::*;
use params::{Edits, HostParams};
use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

/// An engine as a VST3 and CLAP plugin.
pub struct Plugin<P: Parts> {
    instance: Instance,
    params: Arc<HostParams>,
    events: Vec<(usize, Event)>,
    parts: PhantomData<P>,
}

impl<P: Parts> Plugin<P> {
    const ABOUT: About = <P::Kind as Kinded>::Engine::ABOUT;
    const IS_INSTRUMENT: bool = P::Kind::IS_INSTRUMENT;
}

impl<P: Parts> Default for Plugin<P> {
    fn default() -> Self {
        let instance = Instance::new(P::info());
        let params = Arc::new(HostParams::new(instance.store.clone()));
        Self { instance, params, events: Vec::with_capacity(MOST_EARLY_EVENTS), parts: PhantomData }
    }
}

const OF_INSTRUMENTS: &[AudioIOLayout] = &io_layouts(layouts::OF_INSTRUMENTS);
const OF_QUAD_EFFECTS: &[AudioIOLayout] = &io_layouts(layouts::OF_QUAD_EFFECTS);

const fn io_layouts<const N: usize>(layouts: [BusLayout; N]) -> [AudioIOLayout; N] {
    const SIDECHAINS: [&[NonZeroU32]; 3] = [&[], &[new_nonzero_u32(1)], &[new_nonzero_u32(2)]];
    let (mut converted, mut index) = ([AudioIOLayout::const_default(); N], 0);
    while index < N {
        let (BusLayout { name, channels, sidechain }, io) = (layouts[index], &mut converted[index]);
        io.main_input_channels = NonZeroU32::new(channels.inputs as u32);
        io.main_output_channels = NonZeroU32::new(channels.outputs as u32);
        io.aux_input_ports = SIDECHAINS[sidechain];
        (io.names.layout, io.names.aux_inputs) = (Some(name), &["Sidechain"]);
        index += 1;
    }
    converted
}

impl<P: Parts> nice_plug::prelude::Plugin for Plugin<P> {
    const NAME: &'static str = Self::ABOUT.name;
    const VENDOR: &'static str = "Bitloam";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        match (Self::IS_INSTRUMENT, Self::ABOUT.has_quad_output) {
            (true, _) => OF_INSTRUMENTS,
            (false, true) => OF_QUAD_EFFECTS,
            (false, false) => OF_QUAD_EFFECTS.split_at(layouts::COUNT_WITHOUT_QUAD).0,
        };
    // VST3 only passes the sustain pedal on to plugins that take all controllers.
    const MIDI_INPUT: MidiConfig =
        if Self::IS_INSTRUMENT { MidiConfig::MidiCCs } else { MidiConfig::None };
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    const INPUT_EVENT_CAPACITY: usize = MOST_EARLY_EVENTS;

    type Editor = <P::Face as Face>::Editor;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Self::Editor> {
        let params = self.params.clone();
        let connect = move |host: &dyn Any| {
            let host = host.downcast_ref::<GuiContext>()?.clone();
            Some(Arc::new(Edits { params: params.clone(), host }) as _)
        };
        P::Face::editor(Remote::new(self.instance.store.clone(), Arc::new(connect)))
    }

    fn filter_state(state: &mut PluginState) {
        params::filter(P::info(), state);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let count = |channels: Option<NonZeroU32>| channels.map_or(0, |count| count.get() as usize);
        let channels = Channels {
            inputs: count(layout.main_input_channels),
            outputs: count(layout.main_output_channels),
        };
        let can_run = self.instance.set_rate(config.sample_rate.into());
        if can_run {
            self.instance.activate(channels);
            context.set_latency_samples(self.instance.latency_frames());
        }
        can_run
    }

    fn reset(&mut self) {
        self.instance.reset();
        self.events.clear();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let host = context.transport();
        let metre = host.time_sig_numerator.zip(host.time_sig_denominator);
        let transport = Transport {
            playing: host.playing,
            tempo_bpm: host.tempo,
            bar_beats: metre.map(|(count, unit)| Transport::bar_beats_of(count, unit)),
            position_beats: host.pos_beats(),
            ..Transport::default()
        };
        let (frames, room) = (buffer.samples(), self.events.capacity() - self.events.len());
        let events = std::iter::from_fn(|| context.next_event());
        self.events
            .extend(events.filter_map(|it| Some((it.timing() as usize, event(it)?))).take(room));
        let source = |take: &mut dyn FnMut(usize, Input)| {
            take(0, Input::Song(transport));
            let due = self.events.iter().filter(|(frame, _)| *frame < frames);
            due.for_each(|&(frame, event)| take(frame, Input::Note(event)));
        };
        let sidechain = aux.inputs.first().map_or(&[][..], |it| it.as_slice_immutable());
        self.instance.process(Buffers::in_place(buffer.as_slice(), sidechain), &source);
        // The framework cuts a block where a parameter changes, and hands the notes that were listed
        // first at that frame to the part before it.
        self.events.retain_mut(|(frame, _)| std::mem::take(frame) >= frames);
        // `Normal` would let a CLAP host put the plugin to sleep in the middle of a tail.
        match self.instance.tail_frames() {
            u32::MAX => ProcessStatus::KeepAlive,
            frames => ProcessStatus::Tail(frames),
        }
    }

    /// The host's panic hook and standard error are not ours to take.
    fn setup_logger() -> Option<bool> {
        Some(false)
    }
}

fn event(event: NoteEvent<()>) -> Option<Event> {
    let number = |number: Option<u8>| number.map_or(-1, i16::from);
    let id = event.voice_id().and_then(|id| id.id()).unwrap_or(-1);
    let channel = number(event.channel().and_then(|channel| channel.number()));
    let meant = |key: nice_plug::midi::Key| notes::notes(id, channel, number(key.number()));
    match event {
        NoteEvent::NoteOn { key, velocity, .. } => notes::note_on(meant(key), velocity),
        NoteEvent::NoteOff { key, .. } => Some(Event::Off(meant(key))),
        NoteEvent::Choke { key, .. } => Some(Event::Choke(meant(key))),
        NoteEvent::PolyTuning { key, tuning, .. } => {
            Some(Event::Tuning(meant(key), notes::semitones(tuning)?))
        }
        NoteEvent::PolyVolume { key, gain, .. } => {
            Some(Event::Volume(meant(key), notes::volume(gain)?))
        }
        NoteEvent::PolyPan { key, pan, .. } => {
            Some(Event::Pan(meant(key), notes::share(0.5 + 0.5 * pan)?))
        }
        NoteEvent::PolyPressure { key, pressure, .. } => {
            Some(Event::Pressure(meant(key), notes::share(pressure)?))
        }
        NoteEvent::PolyBrightness { key, brightness, .. } => {
            Some(Event::Slide(meant(key), notes::share(brightness)?))
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
            notes::channel_pressure(channel % 16, pressure)
        }
        NoteEvent::MidiPitchBend { channel, value, .. } => notes::pitch_bend(channel % 16, value),
        NoteEvent::MidiCC { channel, cc, value, .. } => {
            notes::control_change(channel % 16, cc, value)
        }
        _ => None,
    }
}

impl<P: Parts> ClapPlugin for Plugin<P> {
    const CLAP_ID: &'static str = Self::ABOUT.clap_id;
    const CLAP_DESCRIPTION: Option<&'static str> = Some(Self::ABOUT.summary);
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = match Self::IS_INSTRUMENT {
        true => &[
            ClapFeature::Instrument,
            ClapFeature::Synthesizer,
            ClapFeature::Stereo,
            ClapFeature::Mono,
        ],
        false => {
            &[ClapFeature::AudioEffect, ClapFeature::Glitch, ClapFeature::Stereo, ClapFeature::Mono]
        }
    };
}

impl<P: Parts> Vst3Plugin for Plugin<P> {
    const VST3_CLASS_ID: [u8; 16] = vst3_class_id(Self::ABOUT.id);
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = match Self::IS_INSTRUMENT {
        true => &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth],
        false => &[Vst3SubCategory::Fx],
    };
}

/// `Bitloam.` and the first eight letters of the plugin's ID, padded with dots.
const fn vst3_class_id(id: &str) -> [u8; 16] {
    let mut class = *b"Bitloam.........";
    let mut index = 0;
    while index < 8 && index < id.len() {
        class[8 + index] = id.as_bytes()[index];
        index += 1;
    }
    class
}
