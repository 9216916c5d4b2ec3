//! One span: Adapt, voices, the engine, the output stage and the editor's feed, in that order.

use super::{Block, FAULTS, Processor};
use crate::adapt::Heard;
use crate::glide::Time;
use crate::store::Link;
use crate::{Audio, Restart};
use std::ops::Range;
use std::sync::atomic::Ordering;

impl Processor {
    /// Runs after the span's events, so that Adapt sees the notes that start with it.
    fn step_adapt(&mut self, time: Time) {
        if time.on_tick && self.adapt.is_active() {
            let (song, newest) = (self.song.at(time.frame), self.voices.newest_touch(time));
            if self.adapt.tick(&self.values, &song, newest, time) {
                self.adapt.apply(&self.controls, None, &mut self.values);
                self.changed = true;
            }
        }
    }

    fn step_voices(&mut self, time: Time, frames: usize) {
        let mut changed = false;
        for (slot, voice) in self.voices.sounding_mut() {
            if time.on_tick || self.changed || voice.is_new {
                let had_own =
                    std::mem::replace(&mut voice.has_own_values, self.adapt.moves_voices());
                if voice.has_own_values {
                    let offsets = self.adapt.voice_offsets(voice, time);
                    self.adapt.apply(&self.controls, Some(offsets), &mut self.voice_values);
                    self.core.set(Some(slot), &self.voice_values);
                    voice.set(&self.voice_values, &self.values, time);
                } else if had_own || self.changed || voice.is_new {
                    voice.set(&self.values, &self.values, time);
                }
                changed |= had_own || voice.has_own_values;
            }
            voice.advance(time, frames);
        }
        self.changed |= changed;
    }

    pub(super) fn render(
        &mut self,
        link: &mut Link,
        block: &mut Block,
        span: Range<usize>,
        restart: Option<Restart>,
    ) {
        let (time, frames) = (self.time(), span.len());
        self.step_adapt(time);
        if self.changed {
            self.core.set(None, &self.values);
            self.output.set(&self.values, time);
        }
        self.step_voices(time, frames);
        let moment = self.moment(&link.handover, time);
        if let Some(kind) = restart {
            self.core.restart(kind, &moment);
            self.output.restart(kind == Restart::Transport);
        }

        let ports = &mut self.ports;
        let (inputs, outputs) = (ports.setup.inputs, ports.channels.outputs);
        ports.read(block.main, block.sidechain, span.clone());
        let (input, sidechain) = (&ports.input[..inputs], &ports.sidechain[..inputs]);
        let output = &mut ports.wet[..ports.setup.outputs];
        self.core.render(&moment, Audio { frames, input, sidechain, output }, &self.voices);
        if !ports.finish_wet(frames) {
            FAULTS.fetch_add(1, Ordering::Relaxed);
            ports.wet = [[0.0; _]; _];
            self.restart = Some(Restart::Full);
        }
        let is_silent =
            self.output.prepare(&mut ports.wet[..outputs], &mut ports.dry[..outputs], frames);
        // Unless all is silent, `dry` has been through its delay.
        ports.is_blank &= is_silent || inputs == 0;
        for ((wet, dry), output) in ports.wet.iter().zip(&ports.dry).zip(&mut *block.main) {
            match &mut output[span.clone()] {
                output if is_silent => output.fill(0.0),
                output => self.output.mix(wet, dry, output),
            }
        }

        if self.adapt.is_active() {
            let input = if inputs == 0 { &ports.wet[..outputs] } else { &ports.input[..inputs] };
            let sidechain = &ports.sidechain[..inputs];
            self.adapt.hear(&Heard { input, sidechain, output: block.main, span: span.clone() });
        }
        let is_still = is_silent && !self.changed && self.voices.sounding().next().is_none();
        if self.viewer.feed(&mut link.feed, &ports.dry, block.main, span, is_still) {
            let snapshot = link.feed.snapshots.input_buffer_mut();
            self.core.draw(&moment, &mut *snapshot.picture);
            (snapshot.routes, snapshot.rate_hz) = (self.adapt.readings(), time.rate_hz);
            link.feed.snapshots.publish();
            link.store.monitor.touch();
        }
        self.frame += frames as u64;
        self.voices.retire(self.frame == time.next_tick);
        (self.changed, self.texts_changed) = (false, false);
    }
}
