//! A plugin under test, and the material that it is played with.

use crate::Settings;
use crate::audible::Audible;
use crate::measure::sine;
use bitloam_host::{Audio, ChannelLayout, Event, Format, Job, Library, Plugin, Setup, phrase};
use bitloam_shell::common::ROUTES;
use bitloam_shell::{Info, Param, Patch, Preset};
use std::path::Path;

/// The sample rate of a test that names none.
pub const RATE_HZ: f64 = 48_000.0;

/// Through VST3, one preset in so many is played.
const VST3_PRESET_STRIDE: usize = 5;

/// Four routes that use a listener, the song, the seed and each kind of target.
const ADAPT: Settings = &[
    ("adapt1_source", "level"),
    ("adapt1_from", "output"),
    ("adapt1_target", "gain"),
    ("adapt1_depth", "-10 %"),
    ("adapt1_time", "30 ms"),
    ("adapt2_source", "lfo"),
    ("adapt2_sync", "1/16"),
    ("adapt2_depth", "-20 %"),
    ("adapt3_source", "random"),
    ("adapt3_time", "70 ms"),
    ("adapt3_curve", "hysteresis"),
    ("adapt3_depth", "30 %"),
    ("adapt4_source", "brightness"),
    ("adapt4_depth", "15 %"),
];

/// All of an instrument's voice stage at work, with two signals.
const VOICE: Settings = &[
    ("filter", "low24"),
    ("cutoff", "700 Hz"),
    ("resonance", "40 %"),
    ("key_track", "60 %"),
    ("sweep", "30"),
    ("attack2", "20 ms"),
    ("unison", "3"),
    ("unison_spread", "70 %"),
    ("tuning", "Pythagorean pentatonic\n5\n9/8\n81/64\n3/2\n27/16\n2/1"),
    ("adapt1_signal", "chance"),
    ("adapt1_target", "resonance"),
    ("adapt1_depth", "30 %"),
    ("adapt2_signal", "rungler"),
    ("adapt2_sync", "1/32"),
    ("adapt2_target", "cutoff"),
    ("adapt2_depth", "15 %"),
];

/// A plugin under test. [`suite!`](crate::suite) makes one.
pub struct Subject {
    /// Its description.
    pub info: &'static Info,
    /// Its CLAP entry or its VST3 factory.
    pub library: Library,
    /// Its crate's folder.
    pub folder: &'static Path,
    /// Settings under which its output is a steady, smooth tone.
    pub steady: Settings<'static>,
    /// Where to hear the parameters that do nothing in that tone.
    pub audible: &'static [Audible],
    /// Parameters that take longer than a second to be heard, and have tests of their own.
    pub slow: &'static [&'static str],
}

impl Subject {
    /// The same plugin through VST3.
    ///
    /// # Safety
    /// `factory` is what [`bitloam_shell::vst3_factory`] has just returned.
    #[doc(hidden)]
    pub unsafe fn through_vst3(self, factory: *mut std::ffi::c_void) -> Self {
        // SAFETY: as the caller promises.
        Self { library: unsafe { Library::from_vst3_factory(factory) }.unwrap(), ..self }
    }

    /// The format that it is played through.
    pub fn format(&self) -> Format {
        self.library.format()
    }

    /// An instance that is not active, and has loaded no state.
    pub fn create(&self) -> Plugin {
        create(&self.library, self.info)
    }

    /// The defaults with some settings changed.
    pub fn patch(&self, settings: Settings) -> Patch {
        changed(Patch::new(self.info), settings)
    }

    /// An active stereo instance at 48 kHz. An effect has a sidechain.
    pub fn with(&self, settings: Settings) -> Plugin {
        self.load(&self.patch(settings), self.setup(RATE_HZ))
    }

    /// Stereo at a sample rate, with a sidechain for an effect.
    pub fn setup(&self, rate_hz: f64) -> Setup {
        let layout = ChannelLayout { sidechain: !self.info.is_instrument, ..ChannelLayout::STEREO };
        Setup { rate_hz, max_frames: 8192, layout, offline: true }
    }

    /// An active instance.
    pub fn load(&self, patch: &Patch, setup: Setup) -> Plugin {
        let mut plugin = self.create();
        plugin.load_state_json(&patch.to_state_json()).unwrap();
        plugin.activate(setup).unwrap();
        plugin
    }

    /// Renders a job through a fresh instance at 48 kHz.
    pub fn render(&self, patch: &Patch, job: Job) -> Audio {
        let output = run(&mut self.load(patch, self.setup(RATE_HZ)), job);
        assert_eq!(self.info.unlisted_read(), None, "a parameter is read, and not listed");
        output
    }

    /// The factory presets.
    pub fn presets(&self) -> Vec<Preset> {
        self.info.factory_presets().map(Result::unwrap).collect()
    }

    /// All parameters but those of the Adapt routes.
    pub(crate) fn params_outside_adapt(&self) -> impl Iterator<Item = &'static Param> + use<> {
        let is_of_route =
            |id: &str| (1..=ROUTES.len()).any(|it| id.starts_with(&format!("adapt{it}_")));
        self.info.params.iter().filter(move |param| !is_of_route(param.id))
    }

    /// The steady settings with some more.
    pub(crate) fn steady_with(&self, settings: Settings) -> Patch {
        changed(self.patch(self.steady), settings)
    }

    /// A patch with all four routes on, aimed at the plugin's own parameters.
    pub(crate) fn adapted(&self, patch: Patch) -> Patch {
        let own = self.info.about.params;
        let mut smooth =
            own.iter().filter(|param| param.range.is_continuous()).map(|it| it.id).cycle();
        let [second, third, fourth] = [(); 3].map(|()| smooth.next().unwrap());
        let targets =
            [("adapt2_target", second), ("adapt3_target", third), ("adapt4_target", fourth)];
        let per_voice = [("adapt4_source", "envelope"), ("adapt4_target", "fine")];
        let patch = changed(changed(patch, ADAPT), &targets);
        changed(patch, if self.info.is_instrument { &per_voice } else { &[] })
    }

    /// The defaults, the same with Adapt and with the voice stage, and the presets, each with a name. VST3 gets a spread of
    /// them, since the format is what it tests.
    pub(crate) fn cases(&self) -> Vec<(String, Patch)> {
        let basic = [("defaults", self.patch(&[])), ("Adapt", self.adapted(self.patch(&[])))];
        let stride = if self.format() == Format::Vst3 { VST3_PRESET_STRIDE } else { 1 };
        let presets = self.presets().into_iter().step_by(stride).map(|it| (it.name, it.patch));
        let voice = self.info.has_voice_stage().then(|| ("Voice", self.patch(VOICE)));
        basic
            .into_iter()
            .chain(voice)
            .map(|(name, patch)| (name.into(), patch))
            .chain(presets)
            .collect()
    }

    /// Ordinary material at 48 kHz: the built-in phrase, or a chord.
    pub fn music(&self, seconds: f64) -> Job<'static> {
        static PHRASE: std::sync::LazyLock<Audio> =
            std::sync::LazyLock::new(|| phrase::audio(RATE_HZ));
        let job = Job::frames(frames(seconds));
        match self.info.is_instrument {
            true => job.hold(&[57, 64, 72]),
            false => job.input(
                PHRASE.iter().map(|it| it[..frames(seconds).min(it.len())].to_vec()).collect(),
            ),
        }
    }

    /// A 220 Hz sine, or the note of that pitch.
    pub(crate) fn tone(&self, seconds: f64, rate_hz: f64) -> Job<'static> {
        let length = (seconds * rate_hz) as usize;
        match self.info.is_instrument {
            true => Job::frames(length).hold(&[57]),
            false => Job::frames(length).input(vec![sine(220.0, 0.25, rate_hz, 2 * length)]),
        }
    }

    /// The event that moves a parameter to a position.
    pub(crate) fn move_to(&self, param: &bitloam_shell::Param, position: f32) -> Event {
        let (min, _) = param.range.bounds();
        let value =
            if param.range.is_stepped() { param.value_at(position) - min } else { position.into() };
        Event::Param(bitloam_host::ParamId::of(param.id), value)
    }

    /// The event that sets a parameter to a typed value.
    pub fn change(&self, id: &str, typed: &str) -> Event {
        let param = self.info.param(id).unwrap();
        self.move_to(param, param.read(typed).unwrap())
    }
}

/// Renders a job, and fails if any engine has had to be rescued by the shell.
pub fn run(plugin: &mut Plugin, job: Job) -> Audio {
    let output = job.render(plugin).unwrap();
    assert_eq!(bitloam_shell::engine_faults(), 0, "an engine panicked or lost its numbers");
    output
}

/// A time in frames at 48 kHz.
pub fn frames(seconds: f64) -> usize {
    (seconds * RATE_HZ).round() as usize
}

pub(crate) fn create(library: &Library, info: &Info) -> Plugin {
    match library.format() {
        Format::Clap => library.create(info.about.clap_id).unwrap(),
        _ => library.create(&library.ids()[0]).unwrap(),
    }
}

/// The settings that a plugin would save now.
pub fn saved_patch(info: &'static Info, plugin: &mut Plugin) -> Patch {
    Patch::from_state_json(info, &plugin.state_json().unwrap()).unwrap()
}

pub(crate) fn changed(mut patch: Patch, settings: Settings) -> Patch {
    patch.set_all(settings.iter().copied()).unwrap();
    patch
}
