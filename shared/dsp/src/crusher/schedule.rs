//! When the stream takes new settings, changes lanes, sleeps and wakes.
//!
//! Each of these happens at a frame that the sound and the settings fix, never at a block's edge.

use super::lane::Route;
use super::level::Follower;
use super::{Crusher, HoldPhase, Settings};
use crate::grid_frames;
use crate::math::frames_from_seconds;
use crate::phrase::{Origin, Phrase};
use crate::ramp::Ramp;
use std::ops::Range;

const ROUTE_FADE_S: f64 = 0.01;
/// The crossfade over a loop's seam starts on a tick, and ends before the seam itself.
const SEAM_LEAD_S: f64 = ROUTE_FADE_S + 0.002;
/// Two lanes cost twice as much, so above this clock crossfades are kept some way apart.
const COSTLY_CLOCK_HZ: f64 = 6_144_000.0;
const COSTLY_FADES_APART_S: f64 = 0.05;
/// The stream stops this long after the last sound has left the delay line.
const SLEEP_AFTER_S: f64 = 0.5;

impl Crusher {
    pub(super) fn take(&mut self, settings: Settings) {
        self.settings = settings;
        self.clock.set_rate(settings.clock_hz);
        let lane_count = self.lane_count();
        self.encoder.set(&settings, lane_count);
        self.channels.iter_mut().for_each(|channel| channel.set(&settings, lane_count));
    }

    pub(super) fn tick(&mut self, grid: usize) {
        self.hold.age(&self.settings, grid as f64 / self.rate_hz);
        self.is_loop_audible = self.hold.is_audible();
        if self.is_asleep {
            return;
        }
        self.follower.tick(self.settings.follow, grid as u32);
        let patience_frames = (self.settings.delay_s + SLEEP_AFTER_S) * self.rate_hz;
        let is_needed = self.frame < self.lead_frames
            || !self.fade.is_settled()
            || self.hold.phase == HoldPhase::Looping
            || self.port.as_ref().is_some_and(|port| port.forbids_sleep(&self.settings));
        if self.gate.is_shut() && !is_needed && self.gate.silent_frames > patience_frames as u64 {
            self.is_asleep = true;
            self.channels.iter_mut().for_each(|channel| channel.line.forget());
        }
    }

    /// Makes the decisions that are due at this frame, and returns the frame of the next one.
    pub(super) fn decide(
        &mut self,
        frames: Range<usize>,
        is_sound: impl Fn(usize) -> bool,
        room: Option<&Phrase>,
    ) -> usize {
        if self.fade.is_settled() {
            // Sleep has emptied the line, however far back a longer delay now reaches.
            let silent_frames = if self.is_asleep { u64::MAX } else { self.gate.silent_frames };
            self.hold.decide(&self.settings, silent_frames, self.rate_hz);
            self.reroute(room);
        }
        let mut end = frames.end;
        if self.is_asleep || self.hold.phase == HoldPhase::Waiting {
            let first_sound = frames.clone().find(|&frame| is_sound(frame));
            let sounds_now = first_sound == Some(frames.start);
            if sounds_now {
                self.hold.hear_sound(&self.settings, self.lead_frames, self.rate_hz);
            }
            if self.is_asleep && (sounds_now || self.settings.runs_idle) {
                self.is_asleep = false;
                self.follower = Follower::new(self.rate_hz);
                self.clear_filters();
            }
            end = first_sound.filter(|_| !sounds_now).unwrap_or(end);
        }
        let filling = if let HoldPhase::Filling(left) = self.hold.phase { left } else { 0 };
        let next_change = self.queue.front().map_or(0, |(due, _)| due - self.frame);
        let waits = [
            filling,
            next_change,
            self.fade.frames_left().into(),
            self.rested_frame.saturating_sub(self.frame),
            self.lead_frames.saturating_sub(self.frame),
        ];
        waits
            .into_iter()
            .filter(|&wait| wait > 0)
            .fold(end, |end, wait| end.min(frames.start + wait as usize))
    }

    fn reroute(&mut self, room: Option<&Phrase>) {
        let route = Route::new(&self.settings, self.hold.looped_order());
        let length_bits = self.hold.length_bits(&self.settings);
        let before = self.channels[0].lanes[0].route;
        let head = match (before.looped_order, route.looped_order) {
            (None, Some(_)) => {
                self.channels.iter_mut().for_each(|channel| channel.line.close_loop());
                room.inspect(|room| self.keep_loop(room));
                Some(self.channels[0].line.loop_start(length_bits))
            }
            (Some(_), Some(_)) if self.frame.is_multiple_of(grid_frames(self.rate_hz) as u64) => {
                let (first, lead_bits) = (&self.channels[0], SEAM_LEAD_S * self.settings.clock_hz);
                first.line.relief(first.lanes[0].head, length_bits, lead_bits as u64)
            }
            (Some(_), None) => {
                room.inspect(|room| room.mark(Origin::Nothing));
                None
            }
            _ => None,
        };
        let may_wait = route.looped_order == before.looped_order && self.frame < self.rested_frame;
        if head.is_none() && (route == before || may_wait) {
            return;
        }
        self.encoder.reroute(route, false);
        self.channels.iter_mut().for_each(|channel| channel.reroute(route, head));
        if !self.is_asleep {
            self.fade = Ramp::at(0.0);
            self.fade.aim(1.0, frames_from_seconds(ROUTE_FADE_S, self.rate_hz));
            if self.settings.clock_hz > COSTLY_CLOCK_HZ {
                self.rested_frame = self.frame + (COSTLY_FADES_APART_S * self.rate_hz) as u64;
            }
        }
        self.take(self.settings);
    }
}
