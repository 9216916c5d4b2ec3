//! One span: the chain, the old sound if that is fading out, the host's output and the editor's feed.

use super::chain::Context;
use super::output::MOST_CHANNELS;
use super::{Buffers, Processor, count_fault};
use crate::link::store::Link;
use bitloam_dsp::phrase::Origin;
use std::ops::Range;

impl Processor {
    pub(super) fn render(
        &mut self,
        link: &mut Link,
        buffers: &mut Buffers,
        span: Range<usize>,
        is_block_silent: bool,
        restarts: bool,
    ) {
        let (handover, room) = (link.handover.output_buffer(), self.phrase_room.as_deref());
        let phrase = room.filter(|_| restarts).and_then(|room| match room.origin() {
            Origin::Nothing => None,
            Origin::Loaded => handover.phrase.as_deref(),
            _ => Some(room),
        });
        let unmodulated = &self.automation.unmodulated;
        let plain = Context { unmodulated, ..Context::plain(handover, is_block_silent) };
        let context =
            Context { is_watched: self.viewer.is_watched, phrase, phrase_room: room, ..plain };
        let (chain, old, frames) = (&mut *self.chain, &mut *self.spare, span.len());
        let outputs = chain.ports.channels.outputs;
        let mut is_finite = chain.render(&context, buffers, span.clone());
        let mut heard = &chain.heard[..outputs];
        let is_fading = self.crossfade.frames_left() > 0;
        if is_fading {
            is_finite &= old.render(&plain, buffers, span.clone());
            old.end_span(frames);
            self.crossfade.blend(&mut old.heard[..outputs], heard, frames);
            heard = &old.heard[..outputs];
        }
        if !is_finite {
            count_fault();
            self.is_reset_due = true;
        }
        for channel in 0..MOST_CHANNELS {
            match (buffers.output(channel), heard.get(channel)) {
                (Some(output), Some(heard)) => {
                    output[span.clone()].copy_from_slice(&heard[..frames])
                }
                (Some(output), None) => output[span.clone()].fill(0.0),
                (None, _) => break,
            }
        }

        let is_silent = chain.is_silent && !is_fading;
        match is_silent {
            true => self.crossfade.hear(&[], &[], frames),
            false => {
                self.crossfade.hear(&chain.ports.input[..chain.ports.setup.inputs], heard, frames)
            }
        }
        let is_still = is_silent && !chain.changed && chain.voices.sounding().next().is_none();
        if self.viewer.feed(&mut link.feed, &chain.ports.dry, heard, frames, is_still) {
            let snapshot = link.feed.snapshots.input_buffer_mut();
            let moment = chain.moment(&context);
            chain.core.draw(&moment, &mut *snapshot.picture);
            (snapshot.routes, snapshot.rate_hz) =
                (chain.adapt.readings(), chain.ports.setup.rate_hz);
            snapshot.keys = chain.voices.sounding_keys();
            link.feed.snapshots.publish();
            link.store.monitor.touch();
        }
        chain.end_span(frames);
    }
}
