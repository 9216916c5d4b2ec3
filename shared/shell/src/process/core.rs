//! Hides an engine's types, so that the process loop is compiled once for all plugins.

use super::voices::{Mixer, VoiceState, Voices};
use crate::engine::{
    Audio, Cue, Effect, Engine, Instrument, Restart, Setup, SongTime, VOICE_SLOTS, Voice,
};
use crate::settings::info::{EngineInfo, ParsedTexts};
use crate::settings::{Info, Param, Patch, Values};
use bitloam_dsp::phrase::Phrase;
use std::any::Any;
use std::sync::Arc;

/// A [`Cue`] without the engine's types.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub texts: &'a ParsedTexts,
    pub song: SongTime,
    pub frame: u64,
    pub on_tick: bool,
    pub changed: bool,
    pub texts_changed: bool,
    pub watched: bool,
    pub newest_slot: Option<usize>,
    pub phrase: Option<&'a Phrase>,
    pub phrase_room: Option<&'a Phrase>,
}

pub trait Core: Send {
    fn latency_frames(&self) -> usize;
    /// Takes the values of one voice, or else of the whole plugin.
    fn set(&mut self, slot: Option<usize>, values: &Values);
    fn restart(&mut self, kind: Restart, moment: &Moment);
    fn render(&mut self, moment: &Moment, audio: Audio, voices: &Voices, mixer: &mut Mixer);
    fn tail_s(&self, moment: &Moment) -> f64;
    fn holds_audio(&self, moment: &Moment) -> bool;
    fn draw(&mut self, moment: &Moment, picture: &mut dyn Any);
}

/// An engine together with its kind.
pub trait Kinded {
    /// The engine.
    type Engine: Engine;
    /// Its kind.
    const IS_INSTRUMENT: bool;
    /// See [`Instrument::RENDERS_VOICES_APART`].
    const RENDERS_VOICES_APART: bool = false;
    /// See [`Instrument::SHARED_PARAMS`].
    const SHARED_PARAMS: &'static [Param] = &[];
    /// A running engine.
    fn new_core(setup: Setup, values: &Values) -> Box<dyn Core>;
}

type Factory = fn(Setup, &Values) -> Box<dyn Core>;

impl Info {
    #[doc(hidden)]
    pub fn new<K: Kinded>() -> Self {
        let engine = EngineInfo {
            groups: K::Engine::GROUPS,
            pages: K::Engine::PAGES,
            holding: K::Engine::HOLDING,
            renders_voices_apart: K::RENDERS_VOICES_APART,
            shared_params: K::SHARED_PARAMS,
            parse_texts: |info, texts| {
                let mut patch = Patch::new(info);
                patch.texts = texts.into();
                Ok(Arc::new(K::Engine::texts(&patch)?))
            },
            blank_picture: || Box::new(<K::Engine as Engine>::Picture::default()),
            factory: Box::new(K::new_core as Factory),
        };
        Self::describe(K::Engine::ABOUT, K::IS_INSTRUMENT, engine)
    }

    pub(super) fn new_core(&self, setup: Setup, values: &Values) -> Box<dyn Core> {
        let factory = self.engine.factory.downcast_ref::<Factory>();
        factory.expect("only `Info::new` makes an `Info`")(setup, values)
    }
}

/// Runs an [`Effect`].
pub struct AsEffect<E>(E);
/// Runs an [`Instrument`].
pub struct AsInstrument<E>(E);

impl<E: Effect> Kinded for AsEffect<E> {
    type Engine = E;
    const IS_INSTRUMENT: bool = false;

    fn new_core(setup: Setup, values: &Values) -> Box<dyn Core> {
        Running::<E>::boxed(setup, values, 0, |engine, cue, audio, _, _, _| {
            engine.render(cue, audio)
        })
    }
}

impl<E: Instrument> Kinded for AsInstrument<E> {
    type Engine = E;
    const IS_INSTRUMENT: bool = true;
    const RENDERS_VOICES_APART: bool = E::RENDERS_VOICES_APART;
    const SHARED_PARAMS: &'static [Param] = E::SHARED_PARAMS;

    fn new_core(setup: Setup, values: &Values) -> Box<dyn Core> {
        Running::<E>::boxed(setup, values, VOICE_SLOTS, render_voices)
    }
}

fn render_voices<'a, E: Instrument>(
    engine: &mut E,
    cue: &'a Cue<E>,
    Audio { frames, output, .. }: Audio,
    voices: &'a Voices,
    mixer: &mut Mixer,
    own_settings: &'a [E::Settings],
) {
    let Some(output) = output.first_chunk_mut() else { return };
    let span_of = |(slot, voice): (usize, &'a VoiceState)| Voice {
        slot,
        is_new: voice.is_new,
        note: voice.note,
        key: voice.key,
        settings: if voice.has_own_values { &own_settings[slot] } else { cue.settings },
        gains: &voice.gains[..frames],
    };
    engine.begin_span(cue);
    voices.sounding().for_each(|voice| engine.announce_voice(cue, span_of(voice)));
    mixer.begin();
    for (slot, voice) in voices.sounding().filter(|(_, voice)| voice.is_apart) {
        engine.render_voice(cue, span_of((slot, voice)), &mut mixer.source, frames);
        mixer.add(slot, voice, frames);
    }
    let others = voices.sounding().filter(|(_, voice)| !voice.is_apart);
    engine.render(cue, others.map(span_of), output, frames);
    mixer.finish(output, frames);
}

type Render<E> =
    for<'a> fn(&mut E, &'a Cue<E>, Audio, &'a Voices, &mut Mixer, &'a [<E as Engine>::Settings]);

struct Running<E: Engine> {
    engine: E,
    settings: E::Settings,
    voice_settings: Vec<E::Settings>,
    render: Render<E>,
}

impl<E: Engine> Running<E> {
    fn boxed(setup: Setup, values: &Values, slots: usize, render: Render<E>) -> Box<dyn Core> {
        let settings = E::settings(values);
        Box::new(Self {
            engine: E::new(setup),
            settings,
            voice_settings: vec![settings; slots],
            render,
        })
    }
}

/// The texts always come from `E::texts`, so there always is a cue.
fn cue<'a, E: Engine>(settings: &'a E::Settings, moment: &Moment<'a>) -> Option<Cue<'a, E>> {
    Some(Cue {
        settings,
        texts: moment.texts.downcast_ref()?,
        song: moment.song.song,
        frame: moment.frame,
        on_tick: moment.on_tick,
        changed: moment.changed,
        texts_changed: moment.texts_changed,
        watched: moment.watched,
        newest_slot: moment.newest_slot,
        phrase: moment.phrase,
        phrase_room: moment.phrase_room,
        bar_offset_beats: moment.song.bar_offset_beats,
    })
}

impl<E: Engine> Core for Running<E> {
    fn latency_frames(&self) -> usize {
        self.engine.latency_frames()
    }

    fn set(&mut self, slot: Option<usize>, values: &Values) {
        *slot.map_or(&mut self.settings, |slot| &mut self.voice_settings[slot]) =
            E::settings(values);
    }

    fn restart(&mut self, kind: Restart, moment: &Moment) {
        if let Some(cue) = cue(&self.settings, moment) {
            self.engine.restart(kind, &cue);
        }
    }

    fn render(&mut self, moment: &Moment, audio: Audio, voices: &Voices, mixer: &mut Mixer) {
        if let Some(cue) = cue(&self.settings, moment) {
            (self.render)(&mut self.engine, &cue, audio, voices, mixer, &self.voice_settings);
        }
    }

    fn tail_s(&self, moment: &Moment) -> f64 {
        cue(&self.settings, moment).map_or(0.0, |cue| self.engine.tail_s(&cue))
    }

    fn holds_audio(&self, moment: &Moment) -> bool {
        let is_effect = self.voice_settings.is_empty();
        is_effect && cue(&self.settings, moment).is_some_and(|cue| self.engine.holds_audio(&cue))
    }

    fn draw(&mut self, moment: &Moment, picture: &mut dyn Any) {
        if let (Some(cue), Some(picture)) = (cue(&self.settings, moment), picture.downcast_mut()) {
            self.engine.draw(&cue, picture);
        }
    }
}
