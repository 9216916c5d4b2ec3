//! The settings that stay as they are when another preset is loaded.

use super::info::Info;
use super::patch::Patch;
use std::collections::BTreeSet;

/// IDs of parameters and text fields.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Locks(BTreeSet<&'static str>);

impl Locks {
    /// Words that name nothing are passed over, since a song must open without them.
    pub fn read(info: &Info, text: &str) -> Self {
        let mut locks = Self::default();
        text.split_whitespace().for_each(|id| locks.set(info, id, true));
        locks
    }

    pub fn ids(&self) -> Vec<&'static str> {
        self.0.iter().copied().collect()
    }

    pub fn set(&mut self, info: &Info, id: &str, is_locked: bool) {
        let known = info.param(id).map(|it| it.id).or(info.text_field(id).map(|it| it.id));
        match known {
            Some(id) if is_locked => self.0.insert(id),
            Some(id) => self.0.remove(id),
            None => false,
        };
    }

    /// `wanted`, with what is locked as it is in `present`. A text of `wanted` that would be
    /// refused beside a locked one stays out too.
    pub fn keep(&self, present: &Patch, wanted: &Patch) -> Patch {
        let (info, mut kept) = (wanted.info(), wanted.clone());
        for param in info.params.iter().filter(|param| self.0.contains(param.id)) {
            kept.set_position(param, present.position(param));
        }
        for (index, field) in info.texts.iter().enumerate() {
            if self.0.contains(field.id) {
                kept.texts[index].clone_from(&present.texts[index]);
            }
        }
        if kept.texts != wanted.texts && kept.parse_texts().is_err() {
            let texts = std::mem::replace(&mut kept.texts, present.texts.clone());
            // Twice, since one text may only be accepted once a later one has changed.
            for (field, text) in (0..2).flat_map(|_| info.texts.iter().zip(&texts)) {
                kept.set(field.id, text).ok();
            }
        }
        kept
    }
}
