//! What an Adapt route follows. It is kept in two settings, and shown as one.

use bitloam_shell::Signal;
use bitloam_shell::common::RouteParams;

use super::Model;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    /// A word of the route's `_source`.
    Listed(&'static str),
    Signal(Signal),
}

impl Source {
    pub const OFF: Self = Self::Listed("off");
}

impl Model {
    pub(crate) fn source(&self, route: &RouteParams) -> Source {
        match Signal::read(&self.text(&route.signal), self.info().is_instrument) {
            Ok(Some(signal)) => Source::Signal(signal),
            _ => {
                let words = self.own(&route.source).range.words().unwrap_or_default();
                let word = words.get(self.value(&route.source) as usize);
                word.copied().map_or(Source::OFF, Source::Listed)
            }
        }
    }

    pub(crate) fn has_source(&self, route: &RouteParams) -> bool {
        self.source(route) != Source::OFF
    }

    pub(crate) fn set_source(&self, route: &RouteParams, source: Source) {
        match source {
            Source::Listed(word) => {
                self.choose(&route.source, word);
                self.set_text(&route.signal, "");
            }
            Source::Signal(signal) => self.set_text(&route.signal, &signal.to_string()),
        }
    }
}
