//! The adapter to the plugin framework.

use crate::process::core::Kinded;
use crate::process::{Block, Channels, MOST_EVENTS, Processor, RATES_HZ, Transport};
use crate::store::Link;
use crate::voices::Event;
use crate::{About, Engine, Info, Remote, layouts, state};
use nice_plug::prelude::*;
use std::marker::PhantomData;
use std::sync::Arc;

/// What gives a plugin its editor. `()` gives it none.
pub trait Face {
    /// The editor.
    type Editor: Editor;

    /// Prepares the editor. No window opens yet.
    fn editor(remote: Remote) -> Option<Self::Editor>;
}

impl Face for () {
    type Editor = ();

    fn editor(_: Remote) -> Option<()> {
        None
    }
}

/// The parts that [`plugin!`](crate::plugin) joins.
#[doc(hidden)]
pub trait Parts: Send + 'static {
    type Kind: Kinded;
    type Face: Face;
    fn info() -> &'static Info;
}

/// An engine as a VST3 and CLAP plugin.
pub struct Plugin<P: Parts> {
    link: Link,
    processor: Option<Box<Processor>>,
    parts: PhantomData<P>,
}

impl<P: Parts> Plugin<P> {
    const ABOUT: About = <P::Kind as Kinded>::Engine::ABOUT;
    const IS_INSTRUMENT: bool = P::Kind::IS_INSTRUMENT;
}

impl<P: Parts> Default for Plugin<P> {
    fn default() -> Self {
        Self { link: Link::new(P::info()), processor: None, parts: PhantomData }
    }
}

impl<P: Parts> nice_plug::prelude::Plugin for Plugin<P> {
    const NAME: &'static str = Self::ABOUT.name;
    const VENDOR: &'static str = "Bitloam";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        match (Self::IS_INSTRUMENT, Self::ABOUT.has_quad_output) {
            (true, _) => layouts::OF_INSTRUMENTS,
            (false, true) => layouts::OF_QUAD_EFFECTS,
            (false, false) => layouts::OF_EFFECTS,
        };
    // VST3 only passes the sustain pedal on to plugins that take all controllers.
    const MIDI_INPUT: MidiConfig =
        if Self::IS_INSTRUMENT { MidiConfig::MidiCCs } else { MidiConfig::None };
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    const INPUT_EVENT_CAPACITY: usize = MOST_EVENTS;

    type Editor = <P::Face as Face>::Editor;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.link.store.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Self::Editor> {
        P::Face::editor(Remote::new(self.link.store.clone(), None))
    }

    fn filter_state(state: &mut PluginState) {
        state::filter(P::info(), state);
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
        let rate_hz = config.sample_rate.into();
        // The old one goes first, so that its memory is not held twice.
        self.processor = None;
        self.processor =
            RATES_HZ.contains(&rate_hz).then(|| Processor::new(&self.link, channels, rate_hz));
        self.processor
            .as_ref()
            .map(|it| context.set_latency_samples(it.latency_frames() as u32))
            .is_some()
    }

    fn reset(&mut self) {
        if let Some(processor) = &mut self.processor {
            processor.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let Some(processor) = &mut self.processor else {
            return ProcessStatus::Error("not active");
        };
        let host = context.transport();
        let metre = host.time_sig_numerator.zip(host.time_sig_denominator);
        let transport = Transport {
            playing: host.playing,
            tempo_bpm: host.tempo,
            bar_beats: metre.map(|(count, unit)| 4.0 * f64::from(count) / f64::from(unit)),
            position_beats: host.pos_beats(),
        };
        let mut events = std::iter::from_fn(|| context.next_event())
            .filter_map(|event| Some((event.timing() as usize, Event::from_host(&event)?)));
        let sidechain = aux.inputs.first().map_or(&[][..], |it| it.as_slice_immutable());
        let block = Block { main: buffer.as_slice(), sidechain, transport, events: &mut events };
        // `Normal` would let a CLAP host put the plugin to sleep in the middle of a tail.
        processor
            .process(&mut self.link, block)
            .map_or(ProcessStatus::KeepAlive, ProcessStatus::Tail)
    }

    /// The host's panic hook and standard error are not ours to take.
    fn setup_logger() -> Option<bool> {
        Some(false)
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

/// Makes an engine a plugin: `plugin!(effect Crusher, Face)` or `plugin!(instrument Synth, Face)`.
///
/// It defines the type `Plugin` and the function `info()`. With the calling crate's `export`
/// feature it also exports the VST3 and CLAP entry points.
#[macro_export]
macro_rules! plugin {
    (effect $engine:ty, $face:ty) => { $crate::plugin!(@kind $crate::AsEffect<$engine>, $face); };
    (instrument $engine:ty, $face:ty) => { $crate::plugin!(@kind $crate::AsInstrument<$engine>, $face); };
    (@kind $kind:ty, $face:ty) => {
        #[doc(hidden)]
        pub struct Parts;

        impl $crate::Parts for Parts {
            type Kind = $kind;
            type Face = $face;

            fn info() -> &'static $crate::Info {
                info()
            }
        }

        /// The plugin, ready to be exported.
        pub type Plugin = $crate::Plugin<Parts>;

        /// The plugin's names, parameters and presets.
        pub fn info() -> &'static $crate::Info {
            static INFO: std::sync::LazyLock<$crate::Info> =
                std::sync::LazyLock::new($crate::Info::new::<$kind>);
            &INFO
        }

        #[cfg(feature = "export")]
        #[allow(missing_docs)]
        mod entry_points {
            use super::Plugin;
            $crate::export_clap!(Plugin);
            $crate::export_vst3!(Plugin);
        }
    };
}
