//! Letters that our typeface lacks come from the system's fonts.
//!
//! egui asks for one while it lays text out. Searching a disk there would stall the window, so the
//! letter is a box until a thread has found its font, and then all text is laid out again.

mod finder;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

use egui::Context;
use egui::epaint::text::{FallbackRequest, FontInsert, FontProvider};

use self::finder::Finder;

const POLL_SECONDS: f32 = 0.03;

#[derive(Default)]
struct Letters {
    /// Each that has been asked for, with its font once one is found.
    fonts: BTreeMap<char, Option<FontInsert>>,
    unsought: Vec<char>,
}

#[derive(Clone, Default)]
struct Provider(Arc<Mutex<Letters>>);

impl Provider {
    fn letters(&self) -> MutexGuard<'_, Letters> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FontProvider for Provider {
    fn font_for(&self, request: &FallbackRequest<'_>) -> Option<FontInsert> {
        let letter = request.cluster.chars().next()?;
        let Letters { fonts, unsought } = &mut *self.letters();
        let font = fonts.entry(letter).or_insert_with(|| {
            unsought.push(letter);
            None
        });
        font.clone()
    }
}

/// It outlives windows, so closing one never waits for a search.
#[derive(Default)]
pub(crate) struct SystemFonts {
    provider: Provider,
    /// Made by the first search, and lent to each.
    finder: Option<Finder>,
    search: Option<JoinHandle<Finder>>,
}

impl SystemFonts {
    pub fn provider(&self) -> Arc<dyn FontProvider> {
        Arc::new(self.provider.clone())
    }

    /// Takes what a search has found, and starts one for the letters that this frame lacked.
    pub fn end_frame(&mut self, ctx: &Context) {
        if let Some(search) = self.search.take_if(|search| search.is_finished()) {
            self.finder = search.join().ok();
            // This makes egui forget its misses.
            ctx.set_font_providers(vec![self.provider()]);
            ctx.request_repaint();
        }
        if self.search.is_none() {
            self.search = self.start_search();
        }
        if self.search.is_some() {
            ctx.request_repaint_after_secs(POLL_SECONDS);
        }
    }

    fn start_search(&mut self) -> Option<JoinHandle<Finder>> {
        let letters = std::mem::take(&mut self.provider.letters().unsought);
        if letters.is_empty() {
            return None;
        }
        let (finder, provider) = (self.finder.take(), self.provider.clone());
        let search = move || {
            let mut finder = finder.unwrap_or_else(Finder::new);
            for letter in letters {
                let font = finder.font_for(letter);
                provider.letters().fonts.insert(letter, font);
            }
            finder
        };
        std::thread::Builder::new().name("bitloam-fonts".into()).spawn(search).ok()
    }
}

impl Drop for SystemFonts {
    /// The host may unload our code next.
    fn drop(&mut self) {
        _ = self.search.take().map(JoinHandle::join);
    }
}
