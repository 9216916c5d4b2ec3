//! A parameter's course over time.

use crate::{Event, ParamId, Timed};
use std::ops::Range;

/// Points that one parameter passes through. Before the first and after the last, it stays.
#[derive(Clone, Debug)]
pub struct Lane {
    id: ParamId,
    points: Vec<(u64, f64)>,
    glides: bool,
    sent: Option<f64>,
}

impl Lane {
    /// Straight lines between `(frame, value)` points, with values as hosts see them. Two points
    /// at one frame make a jump.
    pub fn gliding(id: ParamId, mut points: Vec<(u64, f64)>) -> Self {
        points.sort_by_key(|&(frame, _)| frame);
        Self { id, points, glides: true, sent: None }
    }

    /// Each value holds until the next point.
    pub fn stepping(id: ParamId, points: Vec<(u64, f64)>) -> Self {
        Self { glides: false, ..Self::gliding(id, points) }
    }

    /// Appends the changes within `frames`, timed from its start. They fall on the points and on
    /// a grid, so that they do not depend on where blocks begin.
    pub(crate) fn emit(&mut self, frames: Range<u64>, grid_frames: u64, events: &mut Vec<Timed>) {
        let mut frame = frames.start;
        while frame < frames.end && !self.points.is_empty() {
            let passed = self.points.partition_point(|&(at, _)| at <= frame);
            let (from_frame, _) = self.points[passed.saturating_sub(1)];
            let (next, value) = (self.points.get(passed).copied(), self.value_at(frame));
            let due = frame == from_frame || frame.is_multiple_of(grid_frames);
            if due && self.sent.replace(value) != Some(value) {
                events.push(Event::Param(self.id, value).at(frame - frames.start));
            }
            let next_tick = (frame + 1).next_multiple_of(grid_frames);
            frame = next.map_or(next_tick, |(to_frame, _)| to_frame.min(next_tick));
        }
    }

    /// The parameter, if it glides.
    pub(crate) fn gliding_id(&self) -> Option<ParamId> {
        self.glides.then_some(self.id)
    }

    /// Appends the corners within `frames`, and the last frame if the line is under way there, for
    /// a format that draws the line itself.
    pub(crate) fn emit_corners(&mut self, frames: Range<u64>, events: &mut Vec<Timed>) {
        if frames.is_empty() || self.points.is_empty() {
            return;
        }
        let mut send = |lane: &mut Self, frame: u64, is_corner: bool| {
            let value = lane.value_at(frame);
            if frames.contains(&frame) && (lane.sent.replace(value) != Some(value) || is_corner) {
                events.push(Event::Ramp(lane.id, value).at(frame - frames.start));
            }
        };
        if self.sent.is_none() {
            send(self, frames.start, true);
        }
        let within = |end| self.points.partition_point(|&(at, _)| at < end);
        for index in within(frames.start)..within(frames.end) {
            let (frame, _) = self.points[index];
            match self.points.get(index + 1) {
                Some(&(next, _)) if next == frame => send(self, frame.saturating_sub(1), true),
                _ => send(self, frame, true),
            }
        }
        send(self, frames.end - 1, false);
    }

    fn value_at(&self, frame: u64) -> f64 {
        let passed = self.points.partition_point(|&(at, _)| at <= frame);
        let (from_frame, from) = self.points[passed.saturating_sub(1)];
        match self.points.get(passed) {
            Some(&(to_frame, to)) if self.glides && passed > 0 => {
                from + (to - from) * (frame - from_frame) as f64 / (to_frame - from_frame) as f64
            }
            _ => from,
        }
    }
}
