//! Engines that write what they are told into their output. Play them with `output=raw`.

// These have no `export` feature for `plugin!` to ask about.
#![allow(unexpected_cfgs)]

use bitloam_shell::*;

pub const KNOB: Param = Param::percent("knob", "Knob", 0.0, "");
pub const COUNT: Param = Param::new("count", "Count", Range::Count(0, 1000), Unit::None, 0.0, "");
pub const SHOW: Param = Param::choice("show", "Show", &["knob", "beats", "jumps"], "knob", "");
pub const FAULT: Param =
    Param::choice("fault", "Fault", &["none", "panic", "nan", "allocate"], "none", "");
pub const LABEL: TextField = TextField::new("label", "Label", "", "");

macro_rules! engine {
    ($name:ident, $id:literal) => {
        #[derive(Default)]
        pub struct $name {
            /// For each voice.
            #[allow(dead_code)]
            pub phases: [f64; VOICE_SLOTS],
            #[allow(dead_code)]
            pub rate_hz: f64,
        }

        impl Engine for $name {
            const ABOUT: About = About {
                id: $id,
                name: $id,
                clap_id: concat!("org.bitloam.", $id),
                params: &[KNOB, COUNT, SHOW, FAULT],
                texts: &[LABEL],
                defaults: &[(common::OUTPUT, 1.0), (common::ATTACK, 0.0), (common::RELEASE, 0.01)],
                presets: &[concat!(
                    "format = 1\nplugin = '",
                    $id,
                    "'\nname = 'Half'\n[values]\nknob = 50"
                )],
                ..About::BLANK
            };
            type Settings = [f32; 3];
            type Texts = ();
            type Picture = ();

            fn texts(_: &Patch) -> Result<(), InputError> {
                Ok(())
            }

            fn settings(values: &Values) -> [f32; 3] {
                let [knob, count, show, fault] =
                    [KNOB, COUNT, SHOW, FAULT].map(|param| values.get(&param) as f32);
                [knob + count / 1000.0, show, fault]
            }

            fn new(setup: Setup) -> Self {
                Self { rate_hz: setup.rate_hz, ..Self::default() }
            }

            fn latency_frames(&self) -> usize {
                0
            }

            fn restart(&mut self, _: Restart, _: &Cue<Self>) {}

            fn tail_s(&self, _: &Cue<Self>) -> f64 {
                0.0
            }

            fn draw(&mut self, _: &Cue<Self>, _: &mut ()) {}
        }
    };
}

/// Left is the knob plus a thousandth of the count, or else the song. Right is the input.
pub mod probe {
    use super::*;

    engine!(Probe, "probe");
    plugin!(effect Probe, ());

    impl Effect for Probe {
        fn render(&mut self, cue: &Cue<Self>, audio: Audio) {
            let [knob, show, fault] = *cue.settings;
            let shown =
                [knob, cue.song.position_beats as f32, cue.song.jumped.into()][show as usize];
            audio.output[0].fill(match fault as u32 {
                1 => panic!("asked to"),
                2 => f32::NAN,
                3 => *std::hint::black_box(Box::new(shown)),
                _ => shown,
            });
            audio.output[1] = audio.input[1];
        }
    }
}

/// Left is the newest voice's note plus its knob, and right is the sum of all voices' gains.
/// A voice that is filtered or panned is a sine at its pitch, or with `show=jumps` an impulse.
pub mod meter {
    use super::*;

    engine!(Meter, "meter");
    plugin!(instrument Meter, ());

    impl Instrument for Meter {
        const RENDERS_VOICES_APART: bool = true;

        fn render_voice(
            &mut self,
            _: &Cue<Self>,
            voice: Voice<[f32; 3]>,
            output: &mut [Frames; 2],
            frames: usize,
        ) {
            let phase = &mut self.phases[voice.slot];
            if voice.is_new {
                *phase = 0.0;
            }
            let step =
                std::f64::consts::TAU * 440.0 * ((voice.note - 69.0) / 12.0).exp2() / self.rate_hz;
            for sample in &mut output[0][..frames] {
                *sample = if voice.settings[1] == 2.0 {
                    (*phase == 0.0).into()
                } else {
                    phase.sin() as f32
                };
                *phase += step;
            }
            output[1] = output[0];
        }

        fn render<'a>(
            &mut self,
            cue: &Cue<Self>,
            voices: impl Iterator<Item = Voice<'a, [f32; 3]>> + Clone,
            [notes, gains]: &mut [Frames; 2],
            _: usize,
        ) {
            (*notes, *gains) = ([0.0; _], [0.0; _]);
            for voice in voices {
                gains.iter_mut().zip(voice.gains).for_each(|(sum, gain)| *sum += gain);
                if cue.newest_slot == Some(voice.slot) {
                    notes.fill(voice.note as f32 + voice.settings[0]);
                }
            }
        }
    }
}

/// An instrument that only sums its voices, as those of the first release do.
pub mod summer {
    use super::*;

    engine!(Summer, "summer");

    impl Instrument for Summer {
        fn render<'a>(
            &mut self,
            _: &Cue<Self>,
            voices: impl Iterator<Item = Voice<'a, [f32; 3]>> + Clone,
            output: &mut [Frames; 2],
            _: usize,
        ) {
            *output = [[voices.count() as f32; _]; 2];
        }
    }
}
