//! A plugin that shows in its output what the host gave it.

use nice_plug::midi::Key;
use nice_plug::prelude::*;
use std::sync::Arc;

pub const LATENCY: usize = 3;
pub const TAIL: u32 = 100;

/// Left is `level` times the input, plus the sidechain, plus the key at each note's first frame.
/// Right is the song position, or the bar's start or number. Both are late by [`LATENCY`].
#[derive(Default)]
pub struct Probe {
    params: Arc<Controls>,
    line: [[f32; 2]; LATENCY],
}

#[derive(Params)]
struct Controls {
    #[id = "level"]
    level: FloatParam,
    #[id = "endless"]
    endless: BoolParam,
    #[id = "show"]
    show: IntParam,
}

impl Default for Controls {
    fn default() -> Self {
        Self {
            level: FloatParam::new("Level", 1.0, FloatRange::Linear { min: 0.0, max: 2.0 }),
            endless: BoolParam::new("Endless", false),
            show: IntParam::new("Show", 0, IntRange::Linear { min: 0, max: 2 }),
        }
    }
}

const STEREO: AudioIOLayout = AudioIOLayout {
    main_input_channels: NonZeroU32::new(2),
    main_output_channels: NonZeroU32::new(2),
    ..AudioIOLayout::const_default()
};

impl Plugin for Probe {
    const NAME: &str = "Probe";
    const VENDOR: &str = "Bitloam";
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = "1";
    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] =
        &[AudioIOLayout { aux_input_ports: &[new_nonzero_u32(2)], ..STEREO }, STEREO];
    const MIDI_INPUT: MidiConfig = MidiConfig::Basic;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    type Editor = ();
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        _: &BufferConfig,
        host: &mut impl ActivateContext<Self>,
    ) -> bool {
        host.set_latency_samples(LATENCY as u32);
        true
    }

    /// The framework's logger would complain of every empty block.
    fn setup_logger() -> Option<bool> {
        Some(false)
    }

    fn reset(&mut self) {
        self.line = Default::default();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        host: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let [left, right] = buffer.as_slice() else { return ProcessStatus::Error("not stereo") };
        left.iter_mut().for_each(|sample| *sample *= self.params.level.value());
        while let Some(event) = host.next_event() {
            if let NoteEvent::NoteOn { timing, key: Key::Number(key), .. } = event {
                left[timing as usize] += f32::from(key);
            }
        }
        let song = host.transport();
        let beats_per_frame = song.tempo.unwrap() / 60.0 / f64::from(song.sample_rate);
        for frame in 0..left.len() {
            let side = aux.inputs.first().map_or(0.0, |side| side.as_slice_immutable()[0][frame]);
            let beats = song.pos_beats().unwrap() + frame as f64 * beats_per_frame;
            let shown = match self.params.show.value() {
                0 => beats,
                1 => song.bar_start_pos_beats().unwrap(),
                _ => song.bar_number().unwrap().into(),
            };
            let now = [left[frame] + side, shown as f32];
            [left[frame], right[frame]] = std::mem::replace(&mut self.line[0], now);
            self.line.rotate_left(1);
        }
        if self.params.endless.value() {
            ProcessStatus::KeepAlive
        } else {
            ProcessStatus::Tail(TAIL)
        }
    }
}

impl ClapPlugin for Probe {
    const CLAP_ID: &str = "probe";
    const CLAP_DESCRIPTION: Option<&str> = None;
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] = &[ClapFeature::AudioEffect];
}

impl Vst3Plugin for Probe {
    const VST3_CLASS_ID: [u8; 16] = *b"probe probe prob";
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] = &[Vst3SubCategory::Fx, Vst3SubCategory::Tools];
}

nice_export_clap!(Probe);
nice_export_vst3!(Probe);
