//! Saves and loads a running plugin, held audio included, without waiting for the audio thread.

use super::store::{MainState, Store};
use crate::settings::common::BYPASS;
use crate::settings::state::{Refusal, Saved};
use crate::settings::{InputError, Preset};
use bitloam_dsp::phrase::{Origin, Phrase};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

/// A capture takes some milliseconds at most, so a copy succeeds long before these run out.
const COPY_ATTEMPTS: usize = 200;
const COPY_PAUSE: Duration = Duration::from_millis(1);

impl Store {
    /// What a host should keep. A preset of the host's own gets it without held audio or locks.
    pub fn save_json(&self, is_for_song: bool) -> Vec<u8> {
        let refused = self.main_state().refused_json.clone();
        refused.unwrap_or_else(|| self.saved(is_for_song).to_json())
    }

    pub fn saved(&self, is_for_song: bool) -> Saved {
        let patch = self.patch();
        let is_holding =
            self.info.engine.holding.is_some_and(|it| patch.values().is_on(&it.switch));
        let main = self.main_state();
        Saved {
            phrase: (is_for_song && is_holding).then(|| self.held_phrase(&main)).flatten(),
            preset_name: main.preset_name.clone(),
            window_size: main.window_size,
            locks: if is_for_song { main.locks.clone() } else { Default::default() },
            zoom_percent: main.zoom_percent,
            patch,
        }
    }

    /// Takes a whole state, or nothing of it. Says which.
    pub fn load_json(&self, json: &[u8], is_for_song: bool) -> bool {
        let loaded = Saved::from_json(self.info, json).and_then(|mut saved| {
            if !is_for_song {
                (saved.phrase, saved.patch) = (None, self.keeping_locks(&saved.patch));
                saved.locks = self.main_state().locks.clone();
            }
            Ok(self.load(saved)?)
        });
        let Err(Refusal { error, is_newer }) = loaded else { return true };
        let mut main = self.main_state();
        let keeps_it = is_newer && main.is_fresh;
        if keeps_it {
            main.refused_json = Some(json.into());
        }
        drop(main);
        self.refuse(match keeps_it {
            true => InputError::new(format!("{error}. They stay in the song until you edit here")),
            false => error,
        });
        false
    }

    /// Tells the user why a state was not loaded.
    pub fn refuse(&self, error: InputError) {
        self.main_state().notice = Some(error.within("The saved settings were not loaded"));
        self.monitor.touch();
    }

    pub fn load(&self, saved: Saved) -> Result<(), InputError> {
        let (texts, shell_texts) = saved.patch.parse_texts()?;
        let mut main = self.main_state();
        offer_phrase(&mut main, saved.phrase);
        (main.handed.texts, main.handed.shell_texts) = (texts, shell_texts);
        (main.texts, main.preset_name) = (saved.patch.texts, saved.preset_name);
        main.locks = saved.locks;
        main.window_size = saved.window_size.or(main.window_size);
        main.zoom_percent = saved.zoom_percent.or(main.zoom_percent);
        (main.is_fresh, main.refused_json, main.notice) = (false, None, None);
        main.replacements += 1;
        // The audio thread restarts when the texts arrive, and must find the parameters there.
        for (index, position) in saved.patch.positions.into_iter().enumerate() {
            self.params[index].forget_edit();
            self.set(index, position);
        }
        main.hand_over();
        self.monitor.touch();
        Ok(())
    }

    /// Takes a preset as the editor would, with no restart and leaving locks and the bypass alone.
    pub fn load_preset(&self, preset: &Preset) -> Result<(), InputError> {
        let patch = self.keeping_locks(&preset.patch);
        self.take_texts(&patch)?;
        self.adopt_settings();
        for (index, param) in self.info.params.iter().enumerate() {
            if param.key != BYPASS.key {
                self.params[index].forget_edit();
                self.set(index, patch.positions[index]);
            }
        }
        let mut main = self.main_state();
        (main.preset_name, main.notice) = (preset.name.clone(), None);
        main.replacements += 1;
        Ok(())
    }

    /// Carries held audio over to a new engine, and gives that room for its own. No engine may run.
    pub fn new_phrase_room(&self, rate_hz: f64) -> Option<Arc<Phrase>> {
        let medium = self.info.engine.holding?.medium;
        let mut main = self.main_state();
        let phrase = self.held_phrase(&main);
        // The old one goes first, so that its memory is not held twice.
        main.phrase_room = None;
        let room = Arc::new(Phrase::room(medium, rate_hz));
        main.phrase_room = Some((room.clone(), rate_hz));
        offer_phrase(&mut main, phrase);
        main.hand_over();
        Some(room)
    }

    /// The phrase that the user caught, or that came with the song and still plays.
    fn held_phrase(&self, main: &MainState) -> Option<Arc<Phrase>> {
        let is_taken = self.loads_taken.load(Ordering::Acquire) == main.handed.loads;
        let Some((room, _)) = main.phrase_room.as_ref().filter(|_| is_taken) else {
            return main.loaded_phrase.clone();
        };
        let pause = || std::thread::sleep(COPY_PAUSE);
        let copy = (0..COPY_ATTEMPTS).find_map(|_| room.try_copy().ok_or_else(pause).ok())?;
        match copy.origin() {
            Origin::Caught => Some(Arc::new(copy)),
            Origin::Loaded => main.loaded_phrase.clone(),
            _ => None,
        }
    }
}

/// The original stays, so that going through several rates wears nothing away.
fn offer_phrase(main: &mut MainState, phrase: Option<Arc<Phrase>>) {
    let rate_hz = main.phrase_room.as_ref().map(|&(_, rate_hz)| rate_hz);
    let resampled = phrase.as_ref().zip(rate_hz).and_then(|(it, rate_hz)| it.resampled(rate_hz));
    main.handed.phrase = resampled.map(Arc::new).or(phrase.clone());
    main.handed.loads = main.handed.loads.wrapping_add(1);
    main.loaded_phrase = phrase;
}
