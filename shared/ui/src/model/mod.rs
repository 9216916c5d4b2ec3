//! What an editor reads and changes.

mod categories;
mod dice;
mod dock;
mod edit;
mod files;
mod history;
mod sound;
mod source;
mod tuning;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::Arc;

use bitloam_dsp::random::Random;
use bitloam_shell::common::{BYPASS, GAIN, MIX, OUTPUT, ROUTES};
use bitloam_shell::{
    Engine, Entry, Info, Library, Listing, Param, Patch, Remote, RouteReading, TextField, Values,
};

pub(crate) use self::categories::categories;
use self::dock::Dock;
pub(crate) use self::dock::Tab;
use self::edit::Edit;
pub(crate) use self::files::{FileAction, Request};
use self::history::{History, Snapshot};
use self::sound::Sound;
pub(crate) use self::source::Source;
pub(crate) use self::tuning::Tuner;
use crate::widgets::dial::Ring;

/// A line that is shown for a moment.
pub(crate) struct Toast {
    pub text: String,
    /// Set when it is first shown.
    pub until_seconds: Option<f64>,
}

/// An editor's hold on its plugin.
///
/// Changes need no bookkeeping. All that is set between a press of the mouse and its release is one
/// host gesture for each parameter and one step to undo; anything else is over when the frame ends.
pub struct Model {
    pub(crate) remote: Remote,
    pub(crate) library: Library,
    pub(crate) history: RefCell<History>,
    pub(crate) sound: RefCell<Sound>,
    pub(crate) dock: RefCell<Dock>,
    /// The dialog to open at the end of this frame.
    pub(crate) request: RefCell<Option<Request>>,
    pub(crate) toast: RefCell<Option<Toast>>,
    pub(crate) last_folder: RefCell<Option<PathBuf>>,
    /// As of the start of this frame. Targets come from the settings, so they need no audio.
    pub(crate) routes: [RouteReading; ROUTES.len()],
    edit: RefCell<Edit>,
    listing: RefCell<Option<Arc<Listing>>>,
    pub(crate) dice: Cell<Random>,
    /// What the dice gave, as far back as undo goes.
    pub(crate) thrown: RefCell<VecDeque<Snapshot>>,
    /// [`View::keep_through_dice`](crate::View::keep_through_dice).
    keep_through_dice: fn(&Patch, &mut Patch),
}

impl Model {
    pub(crate) fn new(remote: Remote, keep_through_dice: fn(&Patch, &mut Patch)) -> Self {
        Self {
            library: Library::usual(remote.info()),
            remote,
            keep_through_dice,
            history: RefCell::default(),
            sound: RefCell::default(),
            dock: RefCell::default(),
            request: RefCell::default(),
            toast: RefCell::default(),
            last_folder: RefCell::default(),
            routes: Default::default(),
            edit: RefCell::default(),
            listing: RefCell::default(),
            thrown: RefCell::default(),
            dice: Cell::new(Random::new(RandomState::new().hash_one(0), 0)),
        }
    }

    pub(crate) fn begin_frame(&mut self, ctx: &egui::Context) {
        self.sound.get_mut().listen(&self.remote, ctx);
        self.routes = self.remote.routes();
        for (index, route) in ROUTES.iter().enumerate() {
            let target =
                self.info().param(&self.text(&route.target)).filter(|_| self.has_source(route));
            let target = target.and_then(|param| self.info().index_of(param));
            let reading = &mut self.routes[index];
            if reading.target != target {
                (reading.target, reading.offset) = (target, 0.0);
            }
        }
        let is_running = self.sound.get_mut().is_fresh;
        self.dock.get_mut().follow(&self.routes, is_running, ctx.input(|input| input.time));
    }

    /// The plugin's description.
    pub fn info(&self) -> &'static Info {
        self.remote.info()
    }

    /// Where a knob stands, 0..=1.
    pub fn position(&self, param: &Param) -> f32 {
        self.remote.position(param)
    }

    /// A parameter's value in plain units, or the index of a choice.
    pub fn value(&self, param: &Param) -> f64 {
        self.own(param).value_at(self.position(param))
    }

    /// The same with Adapt's part in it: what is heard.
    pub fn heard(&self, param: &Param) -> f64 {
        self.own(param).value_at(self.ring(param).map_or(self.position(param), |ring| ring.now))
    }

    /// Whether a toggle is on, a choice is any but its first, or a number is not zero. A number
    /// that Adapt moves counts as on.
    pub fn is_on(&self, param: &Param) -> bool {
        self.value(param) != 0.0 || (param.range.words().is_none() && self.ring(param).is_some())
    }

    /// Whether a choice stands on `word`.
    pub fn is(&self, param: &Param, word: &str) -> bool {
        let words = param.range.words().unwrap_or_default();
        debug_assert!(words.contains(&word), "{} has no choice {word}", param.id);
        words.get(self.value(param) as usize) == Some(&word)
    }

    /// Whether `output` is `clean`, without which filters do nothing.
    pub fn is_clean(&self) -> bool {
        !self.is_on(&OUTPUT)
    }

    /// What a text field holds.
    pub fn text(&self, field: &TextField) -> String {
        self.remote.text(field)
    }

    /// The text fields as the engine has parsed them.
    pub fn parsed_texts<E: Engine>(&self) -> Option<Arc<E::Texts>> {
        self.remote.parsed_texts::<E>()
    }

    /// All settings. The bypass is the host's and no part of a sound, so it reads as off.
    pub fn patch(&self) -> Patch {
        let mut patch = self.remote.patch();
        patch.set_position(&BYPASS, 0.0);
        patch
    }

    /// The values of all parameters, without Adapt.
    pub fn values(&self) -> Values {
        self.remote.values()
    }

    /// The same, gathered as the engine would.
    pub fn settings<E: Engine>(&self) -> E::Settings {
        E::settings(&self.values())
    }

    /// A new throw of the dice, to draw something from that is then stored whole.
    pub fn fresh_seed(&self) -> u64 {
        let mut random = self.dice.get();
        let seed = random.word();
        self.dice.set(random);
        seed
    }

    /// The host's sample rate.
    pub fn rate_hz(&self) -> f64 {
        self.remote.rate_hz()
    }

    /// Shows a line for a few seconds.
    pub fn notify(&self, text: impl Into<String>) {
        self.toast.replace(Some(Toast { text: text.into(), until_seconds: None }));
    }

    /// This plugin's version of a common parameter, whose default or choices may be its own.
    pub(crate) fn own<'a>(&self, param: &'a Param) -> &'a Param {
        self.info().index_of(param).map_or(param, |index| &self.info().params[index])
    }

    pub(crate) fn ring(&self, param: &Param) -> Option<Ring> {
        let index = self.info().index_of(param)?;
        let mut ring = None;
        for (reading, route) in self.routes.iter().zip(&ROUTES) {
            if reading.target == Some(index) {
                let at = self.position(param);
                let ring = ring.get_or_insert(Ring { low: at, high: at, now: at });
                let depth = self.value(&route.depth) as f32;
                ring.low = (ring.low + depth.min(0.0)).max(0.0);
                ring.high = (ring.high + depth.max(0.0)).min(1.0);
                ring.now += reading.offset;
            }
        }
        ring.map(|ring| Ring { now: ring.now.clamp(0.0, 1.0), ..ring })
    }

    pub(crate) fn listing(&self) -> Arc<Listing> {
        self.listing.borrow_mut().get_or_insert_with(|| Arc::new(self.library.list())).clone()
    }

    /// Which entry the sound came from. Of two with its name it is the one that it equals, or else the user's.
    pub(crate) fn present_preset(&self, entries: &[Entry]) -> Option<usize> {
        let (name, patch) = (self.remote.preset_name(), self.patch());
        let exact =
            entries.iter().position(|it| it.preset.name == name && it.preset.patch == patch);
        exact.or_else(|| entries.iter().rposition(|it| it.preset.name == name))
    }

    pub(crate) fn forget_listing(&self) {
        self.listing.take();
    }

    pub(crate) fn roll_dice(&self) {
        let listing = self.listing();
        let factory = listing.entries.iter().filter(|entry| entry.path.is_none());
        let defaults = Patch::new(self.info());
        let parents: Vec<_> = factory.map(|entry| &entry.preset.patch).chain([&defaults]).collect();
        let mut random = self.dice.get();
        if let Some(mut child) = dice::roll(&parents, &mut random) {
            let present = self.patch();
            // These fit the sound into the song, whatever it is.
            for param in [&GAIN, &MIX] {
                child.set_position(param, present.position(param));
            }
            (self.keep_through_dice)(&present, &mut child);
            let child = self.remote.keeping_locks(&child);
            self.load(&child, &format!("Dice {}", child.values().seed()));
            let name = self.remote.preset_name();
            let mut thrown = self.thrown.borrow_mut();
            thrown.push_back(Snapshot { patch: self.patch(), name });
            if thrown.len() > history::MAX_STEPS {
                thrown.pop_front();
            }
        }
        self.dice.set(random);
    }
}
