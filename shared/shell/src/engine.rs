//! What a plugin implements. An engine sees no type of the plugin framework.

use crate::settings::{About, Holding, InputError, Param, ParamGroup, Patch, Values};
use bitloam_dsp::Frames;
use bitloam_dsp::phrase::Phrase;
use bitloam_dsp::song::{Period, Song};

/// Sixteen voices sound at once, and as many again can be fading out after being stolen.
pub const VOICE_SLOTS: usize = 32;

/// What effects and instruments have in common.
///
/// The shell cuts time into *spans*, which end at every tick of a control grid (see
/// [`grid_frames`](bitloam_dsp::grid_frames)), at events, and at the ends of the host's blocks.
/// Settings change at ticks and events only. An engine must give the same samples however the
/// time between them is cut. Only [`Self::new`], [`Self::texts`] and the picture's `default` may
/// allocate.
///
/// A plugin runs two of its engine, so that one can fade out while the other starts the song.
pub trait Engine: Sized + Send + 'static {
    /// Its names, settings and presets.
    const ABOUT: About;
    /// Its own parameters, as its editor groups them.
    const GROUPS: &'static [ParamGroup] = &[];
    /// Pages of up to eight parameters, for a controller's knobs. The shell adds its own.
    const PAGES: &'static [ParamGroup] = &[];
    /// How it holds audio, if it does. See [`Cue::phrase`] and [`Cue::phrase_room`].
    const HOLDING: Option<Holding> = None;
    /// The parameters in the form that suits it.
    type Settings: Copy + Send;
    /// The text fields, parsed.
    type Texts: Send + Sync + 'static;
    /// What the editor draws.
    type Picture: Clone + Default + Send + 'static;

    /// Parses the text fields, away from the audio thread. It must not look at parameters.
    fn texts(patch: &Patch) -> Result<Self::Texts, InputError>;

    /// Gathers the parameters. It may be called for every voice at every tick, so it is cheap.
    fn settings(values: &Values) -> Self::Settings;

    /// Prepares for a sample rate. [`Self::restart`] follows before anything is rendered.
    fn new(setup: Setup) -> Self;

    /// How late its sound is. This depends on the sample rate alone.
    fn latency_frames(&self) -> usize;

    /// Forgets the past, restarts clocks and random streams, and takes the settings with no fade.
    fn restart(&mut self, kind: Restart, cue: &Cue<Self>);

    /// How long it can sound after its input or its last voice has ended, latency aside.
    /// Infinite if it can sound unprompted.
    fn tail_s(&self, cue: &Cue<Self>) -> f64;

    /// Whether an effect may hold audio that it has not put in [`Cue::phrase_room`]. The song then
    /// restarts this very engine, so that the audio stays, and there is no crossfade.
    fn holds_audio(&self, cue: &Cue<Self>) -> bool {
        Self::HOLDING.is_none() && self.tail_s(cue).is_infinite()
    }

    /// Overwrites a stale picture, some 60 times a second while an editor shows something moving.
    /// Drawing must not change the sound.
    fn draw(&mut self, cue: &Cue<Self>, picture: &mut Self::Picture);
}

/// An engine that changes audio.
pub trait Effect: Engine {
    /// Writes one span of the wet signal.
    fn render(&mut self, cue: &Cue<Self>, audio: Audio);
}

/// An engine that plays notes.
pub trait Instrument: Engine {
    /// Whether it has [`Self::render_voice`]. The shell then gives it a filter and a pan for each
    /// voice, a second envelope, unison and tunings.
    const RENDERS_VOICES_APART: bool = false;
    /// Those of its own parameters that it takes from [`Cue::settings`], for all voices alike.
    const SHARED_PARAMS: &'static [Param] = &[];

    /// Comes first in each span.
    fn begin_span(&mut self, _cue: &Cue<Self>) {}

    /// Comes for every voice before any is rendered, so that they can be worked out together.
    fn announce_voice(&mut self, _cue: &Cue<Self>, _voice: Voice<Self::Settings>) {}

    /// Writes `frames` of one voice alone, in stereo, as late as [`Self::render`] would and
    /// without its gains. This comes next, for each voice that is filtered or panned.
    ///
    /// A voice can move here from [`Self::render`] while it sounds, but never back.
    fn render_voice(
        &mut self,
        _cue: &Cue<Self>,
        _voice: Voice<Self::Settings>,
        _output: &mut [Frames; 2],
        _frames: usize,
    ) {
    }

    /// Writes `frames` of the sum of the other voices, in stereo. It is called with none too, and
    /// must then come to exact zeros.
    fn render<'a>(
        &mut self,
        cue: &Cue<Self>,
        voices: impl Iterator<Item = Voice<'a, Self::Settings>> + Clone,
        output: &mut [Frames; 2],
        frames: usize,
    );
}

/// The conditions that an engine runs under.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setup {
    /// From 1 to 768 kHz, and not always whole.
    pub rate_hz: f64,
    /// The channels of an effect's input and of its sidechain: 1 if the output is mono, else 2.
    /// An instrument has none.
    pub inputs: usize,
    /// 1, 2 or 4 for an effect, and 2 for an instrument.
    pub outputs: usize,
}

/// Why an engine restarts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restart {
    /// The song has started. Audio that the user holds or freezes stays.
    Transport,
    /// The host has reset the plugin or loaded a state. It must become as new, but for
    /// [`Cue::phrase`].
    Full,
}

/// What holds for one span.
#[non_exhaustive]
pub struct Cue<'a, E: Engine> {
    /// The parameters, after gliding and Adapt.
    pub settings: &'a E::Settings,
    /// The text fields.
    pub texts: &'a E::Texts,
    /// The song at the span's first frame.
    pub song: Song,
    /// Frames since the last restart.
    pub frame: u64,
    /// Whether the span starts on a tick. Decisions that are not tied to a frame belong there.
    pub on_tick: bool,
    /// Whether settings, texts or tempo may differ from those of the span before.
    pub changed: bool,
    /// Whether the texts may differ from those of the span before.
    pub texts_changed: bool,
    /// Whether an editor is open. Work for [`Engine::draw`] is skipped otherwise.
    pub watched: bool,
    /// The slot of the voice that was started last, and so is the one to draw, while any sounds.
    pub newest_slot: Option<usize>,
    /// On a restart, the held audio to go on with.
    pub phrase: Option<&'a Phrase>,
    /// Where to keep audio from the moment that it is held. An engine that fades out has none.
    pub phrase_room: Option<&'a Phrase>,
    pub(crate) bar_offset_beats: f64,
}

impl<E: Engine> Cue<'_, E> {
    /// The song as a period should count it. For bars, its position follows the host's bar lines.
    #[inline]
    pub fn song_for(&self, period: Period) -> Song {
        SongTime { song: self.song, bar_offset_beats: self.bar_offset_beats }.for_period(period)
    }
}

/// A [`Song`], and how far its bars have been moved by pickups and changes of metre.
#[derive(Clone, Copy)]
pub struct SongTime {
    pub song: Song,
    /// Added to the position, this gives the count of bars times the present bar's length.
    pub bar_offset_beats: f64,
}

impl SongTime {
    /// The song as a period should count it.
    #[inline]
    pub fn for_period(&self, period: Period) -> Song {
        match period {
            Period::Bars(_) => Song {
                position_beats: self.song.position_beats + self.bar_offset_beats,
                ..self.song
            },
            _ => self.song,
        }
    }
}

/// One span of an effect's audio.
#[non_exhaustive]
pub struct Audio<'a> {
    /// The span's length, at least one.
    pub frames: usize,
    /// Finite, within ±128, and zero where it was below 1e-30.
    pub input: &'a [Frames],
    /// Like the input. Silent if there is none.
    pub sidechain: &'a [Frames],
    /// To be overwritten.
    pub output: &'a mut [Frames],
}

/// One span of one voice.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Voice<'a, Settings> {
    /// Its place among the [`VOICE_SLOTS`], for as long as it sounds.
    pub slot: usize,
    /// Whether it starts with this span. Whatever the slot held must be forgotten.
    pub is_new: bool,
    /// Its pitch as a MIDI note in -128..=255, with tuning, bend and glide.
    pub note: f64,
    /// The key's own pitch in the scale, with its glide. `note - key` is transposition and bend.
    pub key: f64,
    /// Its own settings, since Adapt can move each voice apart.
    pub settings: &'a Settings,
    /// Its envelope times its velocity, for each frame. Exactly 1 when both are full.
    pub gains: &'a [f32],
}
