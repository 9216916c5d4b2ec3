//! Setting up an Adapt route. What it follows is kept in two settings, and shown as one.

use bitloam_shell::common::{GAIN, RouteParams};
use bitloam_shell::{Param, Signal};

use super::Model;

/// The depth of a new route, so that it is heard at once.
const FIRST_DEPTH: f64 = 0.25;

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
        self.give_depth(route);
    }

    /// Aims a route at the parameter with this ID, or at none. One that has no source gets one.
    pub(crate) fn set_target(&self, route: &RouteParams, id: &str) {
        self.set_text(&route.target, id);
        if !id.is_empty() && !self.has_source(route) {
            self.choose(&route.source, if self.info().is_instrument { "lfo" } else { "level" });
        }
        self.give_depth(route);
    }

    /// Sets a route's target so that it swings evenly round the middle of its travel.
    pub(crate) fn centre_swing(&self, route: &RouteParams, target: &Param) {
        self.set_position(target, (0.5 - self.value(&route.depth) / 2.0) as f32);
    }

    /// A whole route of no depth gets some, towards the side on which its target has room.
    fn give_depth(&self, route: &RouteParams) {
        let Some(target) = self.info().param(&self.text(&route.target)) else { return };
        if !self.has_source(route) || self.is_on(&route.depth) {
            return;
        }
        let (min, max) = target.range.bounds();
        let step = if target.range.is_continuous() { 0.0 } else { 1.0 / (max - min) };
        let depth = FIRST_DEPTH.max(step);
        // More is what people expect, so half the room will do. A surprise in level is not.
        let needed = if target.id == GAIN.id { depth } else { step.max(depth / 2.0) };
        let has_room = f64::from(self.position(target)) + needed <= 1.0;
        self.set(&route.depth, if has_room { depth } else { -depth });
    }
}
