//! Everything that is known of a plugin without running it.

use super::error::InputError;
use super::group::ParamGroup;
use super::holding::Holding;
use super::param::Param;
use super::routes::{self, ROUTES};
use super::text_field::TextField;
use super::{common, group};
use std::any::Any;
use std::sync::{Arc, OnceLock};

/// Over twice as many as any plugin has parameters, so that a search ends at once.
const SLOTS: usize = 256;

/// An engine's parsed texts.
pub type ParsedTexts = Arc<dyn Any + Send + Sync>;

/// What a plugin says of itself. Fill the fields that it does not need from [`About::BLANK`].
#[derive(Clone, Copy, Debug)]
pub struct About {
    /// Its word on the command line and in files: `crusher`.
    pub id: &'static str,
    /// What hosts show: `Bitloam Crusher`.
    pub name: &'static str,
    /// `org.bitloam.crusher`.
    pub clap_id: &'static str,
    /// One line on what it does.
    pub summary: &'static str,
    /// Its own parameters, in the order of the sound. The shell adds the [`common`] ones.
    pub params: &'static [Param],
    /// Its own text fields.
    pub texts: &'static [TextField],
    /// Its own defaults for [`common`] parameters.
    pub defaults: &'static [(Param, f64)],
    /// The texts of its factory presets; see [`presets!`](crate::presets).
    pub presets: &'static [&'static str],
    /// Whether it also offers four output channels.
    pub has_quad_output: bool,
    /// Whether the guard stays on with `output=raw`.
    pub guards_raw_output: bool,
}

impl About {
    /// No names, no settings and no options.
    pub const BLANK: Self = Self {
        id: "",
        name: "",
        clap_id: "",
        summary: "",
        params: &[],
        texts: &[],
        defaults: &[],
        presets: &[],
        has_quad_output: false,
        guards_raw_output: false,
    };
}

/// A plugin's own description, joined with what the shell gives it.
pub struct Info {
    /// What the plugin says of itself.
    pub about: About,
    /// Whether it plays notes. Otherwise it is an effect.
    pub is_instrument: bool,
    /// All its parameters: its own, the common ones, then Adapt.
    pub params: Vec<Param>,
    /// All its text fields.
    pub texts: Vec<TextField>,
    /// Its parameters as the editor and hosts group them. A group may name some that it lacks.
    pub groups: Vec<ParamGroup>,
    /// Its pages of remote controls.
    pub pages: Vec<ParamGroup>,
    pub(crate) engine: EngineInfo,
    slots: [Option<u8>; SLOTS],
    unlisted: OnceLock<&'static str>,
}

/// What is known of a plugin's engine, with its types forgotten.
pub(crate) struct EngineInfo {
    pub groups: &'static [ParamGroup],
    pub pages: &'static [ParamGroup],
    pub holding: Option<Holding>,
    pub renders_voices_apart: bool,
    /// Those of an instrument's own parameters that no voice has to itself.
    pub shared_params: &'static [Param],
    /// Takes a text for each of [`Info::texts`].
    pub parse_texts: fn(&'static Info, &[String]) -> Result<ParsedTexts, InputError>,
    pub blank_picture: fn() -> Box<dyn Any + Send>,
    /// What makes one. Only the process loop knows its type.
    pub factory: Box<dyn Any + Send + Sync>,
}

impl Info {
    pub(crate) fn describe(about: About, is_instrument: bool, engine: EngineInfo) -> Self {
        let shared = if is_instrument { common::OF_INSTRUMENTS } else { common::OF_EFFECTS };
        let (stage, stage_texts) = match engine.renders_voices_apart {
            true => (common::OF_VOICE_STAGE, common::TEXTS_OF_VOICE_STAGE),
            false => Default::default(),
        };
        let mut params = [about.params, shared, stage, &routes::all(is_instrument)].concat();
        let (targets, signals) = (ROUTES.map(|it| it.target), ROUTES.map(|it| it.signal));
        for (wanted, default) in about.defaults {
            let same = params.iter_mut().filter(|param| param.key == wanted.key);
            same.for_each(|param| param.default = *default);
        }
        let mut slots = [None; SLOTS];
        for (param, index) in params.iter().zip(0..=u8::MAX) {
            if let Some(slot) = probe(param).find(|&slot| slots[slot].is_none()) {
                slots[slot] = Some(index);
            }
        }
        Self {
            about,
            is_instrument,
            params,
            texts: [about.texts, &targets, &signals, stage_texts].concat(),
            groups: group::groups(engine.groups, is_instrument, engine.renders_voices_apart),
            pages: group::pages(engine.pages, is_instrument, engine.renders_voices_apart),
            engine,
            slots,
            unlisted: OnceLock::new(),
        }
    }

    /// The place of a parameter in [`Self::params`].
    #[inline]
    pub fn index_of(&self, param: &Param) -> Option<usize> {
        let indices = probe(param).map_while(|slot| self.slots[slot].map(usize::from));
        indices.into_iter().find(|&index| self.params[index].key == param.key)
    }

    /// Gives the default of a parameter that was read though it is not listed.
    #[cold]
    pub(crate) fn note_unlisted(&self, param: &Param) -> f64 {
        _ = self.unlisted.set(param.id);
        param.default
    }

    /// The first parameter whose value was read though the plugin does not list it.
    #[doc(hidden)]
    pub fn unlisted_read(&self) -> Option<&'static str> {
        self.unlisted.get().copied()
    }

    /// The parameter with an ID, in any case.
    pub fn param(&self, id: &str) -> Option<&Param> {
        self.params.iter().find(|param| param.id.eq_ignore_ascii_case(id))
    }

    /// The group that a parameter is in.
    pub fn group_of(&self, param: &Param) -> Option<&ParamGroup> {
        self.groups.iter().find(|group| group.params.iter().any(|member| member.key == param.key))
    }

    /// The text field with an ID, in any case.
    pub fn text_field(&self, id: &str) -> Option<&TextField> {
        self.texts.iter().find(|field| field.id.eq_ignore_ascii_case(id))
    }

    /// The error of naming neither a parameter nor a text field.
    pub fn unknown_id(&self, id: &str) -> InputError {
        let known = self.params.iter().map(|param| param.id);
        InputError::unknown("parameter", id, known.chain(self.texts.iter().map(|field| field.id)))
    }

    /// Whether it is an instrument with the shell's filter, second envelope, unison and tunings.
    pub fn has_voice_stage(&self) -> bool {
        self.engine.renders_voices_apart
    }

    /// Whether each voice can have a value of its own for a parameter.
    pub fn is_per_voice(&self, param: &Param) -> bool {
        let is_in = |list: &[Param]| list.iter().any(|member| member.key == param.key);
        let is_own = is_in(self.about.params) && !is_in(self.engine.shared_params);
        self.has_voice_stage() && (is_own || is_in(common::OF_EACH_VOICE))
    }

    /// The parameters that an Adapt route can move.
    pub fn adapt_targets(&self) -> impl Iterator<Item = &Param> {
        self.params.iter().filter(|param| common::adapt_can_move(param))
    }
}

fn probe(param: &Param) -> impl Iterator<Item = usize> + use<> {
    let first = (param.key >> 32) as u8;
    (0..=u8::MAX).map(move |distance| usize::from(first.wrapping_add(distance)))
}
