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
        pub struct $name;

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

            fn new(_: Setup) -> Self {
                Self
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
pub mod meter {
    use super::*;

    engine!(Meter, "meter");
    plugin!(instrument Meter, ());

    impl Instrument for Meter {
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
