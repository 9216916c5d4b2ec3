//! Starting afresh: on a reset, on a loaded state, and when the song starts.
//!
//! When the song starts amid sound, the spare chain takes over and does exactly what a bounce
//! does. The one that was heard plays on beside it until it has faded out.

use super::chain::{Chain, Context};
use super::song_clock::Transport;
use super::{Channels, Processor};
use crate::engine::Restart;
use crate::link::store::{Handover, Link, Store};
use bitloam_dsp::phrase::Origin;
use std::sync::atomic::Ordering;

impl Processor {
    /// Becomes as new with the next block, but for held audio. Hosts set parameters after they reset.
    pub fn reset(&mut self) {
        (self.is_reset_due, self.tail_changes) = (true, None);
        self.early_events.clear();
    }

    /// The host has not called for a while. All goes on, unless the song has moved meanwhile.
    pub fn resume(&mut self) {
        self.was_suspended = true;
    }

    /// Takes up new texts, and a loaded state with its held audio.
    pub(super) fn take_handover(&mut self, link: &mut Link) {
        if link.handover.update() {
            self.tail_changes = None;
            for chain in [&mut self.chain, &mut self.spare] {
                (chain.texts_changed, chain.changed) = (true, true);
            }
        }
        let handover = link.handover.output_buffer();
        if self.loads.replace(handover.loads) != Some(handover.loads) {
            self.is_reset_due = true;
            if let Some(room) = &self.phrase_room {
                room.mark(if handover.phrase.is_some() { Origin::Loaded } else { Origin::Nothing });
            }
            link.store.loads_taken.store(handover.loads, Ordering::Release);
        }
    }

    /// Takes up the transport, and begins a restart if one is due. Says whether one has begun.
    pub(super) fn follow_song(&mut self, handover: &Handover) -> bool {
        let (transport, frame) = (self.transport, self.chain.time().frame);
        let has_started = transport.playing && !self.chain.song.is_playing();
        let has_moved_unheard = std::mem::take(&mut self.was_suspended)
            && (has_started || self.chain.song.leaps_to(&transport, frame));
        let is_reset = std::mem::take(&mut self.is_reset_due);
        let restarts = is_reset || has_moved_unheard || has_started;
        // A switch that waited for its phrase waits again, so that each render has its own.
        if let Some(room) =
            self.phrase_room.as_ref().filter(|it| is_reset && it.origin() == Origin::Awaited)
        {
            room.mark(Origin::Nothing);
        }
        if is_reset || has_moved_unheard {
            self.crossfade.clear();
            self.chain.voices.clear();
            self.chain.restart(if is_reset { Restart::Full } else { Restart::Transport }, false);
        } else if has_started {
            self.start_song(handover);
        }
        let frame = self.chain.time().frame;
        self.chain.changed |= self.chain.song.follow(&transport, frame);
        restarts
    }

    fn start_song(&mut self, handover: &Handover) {
        let (chain, frame) = (&self.chain, self.chain.time().frame);
        let is_sounding = self.crossfade.has_heard_sound() || chain.voices.holds_a_note();
        let must_stay = chain.core.holds_audio(&chain.moment(&Context::plain(handover, false)));
        if !is_sounding || must_stay {
            self.crossfade.clear();
        } else {
            // There is no third chain, so of two that are fading the quieter one gives way.
            if !self.crossfade.has_just_begun() {
                std::mem::swap(&mut self.chain, &mut self.spare);
                self.chain.voices.copy_from(&self.spare.voices);
            }
            self.crossfade.begin();
        }
        self.chain.voices.carry_on(frame);
        self.chain.restart(Restart::Transport, must_stay);
    }

    /// A phrase only outlasts a restart if the switch itself is on, whatever Adapt makes of it.
    pub(super) fn let_go_of_phrase(&self) {
        if let (Some(room), Some(holding)) = (&self.phrase_room, self.info.engine.holding)
            && !self.chain.controls.values.is_on(&holding.switch)
        {
            room.mark(Origin::Nothing);
        }
    }

    /// The tail under settings that no block has been played with yet.
    pub(super) fn forecast_tail(&mut self, handover: &Handover) -> Option<u32> {
        if self.is_reset_due {
            self.crossfade.clear();
        }
        if self.crossfade.frames_left() > 0 {
            return self.chain.tail_frames(handover, &self.chain.voices);
        }
        rehearse(&mut self.spare, &self.automation.targets, handover, &self.transport);
        let fresh_frames = self.spare.tail_frames(handover, &self.spare.voices)?;
        let voices = if self.is_reset_due { &self.spare.voices } else { &self.chain.voices };
        Some(self.spare.tail_frames(handover, voices)?.max(fresh_frames))
    }
}

/// Brings a chain that is not heard to where it would render its first frame.
fn rehearse(chain: &mut Chain, positions: &[f32], handover: &Handover, transport: &Transport) {
    chain.voices.clear();
    chain.restart(Restart::Full, false);
    chain.controls.settle(positions);
    chain.song.follow(transport, 0);
    chain.step_controls(handover);
    chain.prepare_engine(&Context::plain(handover, false), 1);
}

/// The latency and the tail, in frames, of a plugin as it stands. This builds an engine of its
/// own, so that the one that plays is left alone.
pub(crate) fn forecast(store: &Store, channels: Channels, rate_hz: f64) -> (usize, Option<u32>) {
    let positions: Vec<f32> = store.params.iter().map(|param| param.heard()).collect();
    let handover = store.main_state().handed.clone();
    let mut chain = Chain::new(store.info, &positions, channels, rate_hz);
    rehearse(&mut chain, &positions, &handover, &Transport::default());
    (chain.core.latency_frames(), chain.tail_frames(&handover, &chain.voices))
}
