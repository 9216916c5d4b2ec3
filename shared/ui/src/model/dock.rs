//! The state of the bottom row.

use std::collections::VecDeque;

use bitloam_shell::RouteReading;
use bitloam_shell::common::ROUTES;

/// A page of an instrument's bottom row. An effect has only Adapt.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Tab {
    #[default]
    Voice,
    Filter,
    Keys,
    Tuning,
    Adapt,
}

/// What the bottom row shows.
#[derive(Default)]
pub(crate) struct Dock {
    pub tab: Tab,
    pub route: usize,
    /// What each route's source has given lately, oldest first.
    pub traces: [VecDeque<f32>; ROUTES.len()],
    /// The time of their last point, in points.
    traced: usize,
}

impl Dock {
    const TRACE_POINTS: usize = 100;
    const POINTS_PER_SECOND: f64 = 40.0;

    /// Traces scroll with the clock, whatever the frame rate, and stand still when nothing runs.
    pub fn follow(&mut self, routes: &[RouteReading], is_running: bool, seconds: f64) {
        let due = (seconds * Self::POINTS_PER_SECOND) as usize;
        let steps = due.abs_diff(self.traced).min(Self::TRACE_POINTS / 10);
        let has_moved =
            |(trace, route): (&VecDeque<f32>, &RouteReading)| trace.back() != Some(&route.source);
        if !is_running && !self.traces.iter().zip(routes).any(has_moved) {
            return;
        }
        self.traced = due;
        for (trace, route) in self.traces.iter_mut().zip(routes) {
            trace.resize(Self::TRACE_POINTS, 0.0);
            trace.drain(..steps);
            trace.resize(Self::TRACE_POINTS, route.source);
        }
    }
}
