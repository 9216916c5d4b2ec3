//! Puts a loop aside before it rots, and plays it from there again.

use super::hold::Hold;
use super::{Crusher, Settings};
use crate::phrase::{Extent, Medium, Phrase};

impl Crusher {
    /// Starts afresh, with a phrase of bits as the held loop. A mono crusher takes its left side.
    pub fn restart_holding(&mut self, settings: &Settings, phrase: &Phrase) {
        if !settings.hold || phrase.medium() != Medium::Bits {
            return self.restart(settings, false);
        }
        let Extent { rate_hz, length, order } = phrase.extent();
        self.hold = Hold::looping(rate_hz, order);
        for (side, channel) in self.channels.iter_mut().enumerate() {
            channel.line.restore_loop(phrase.side(side), length);
        }
        self.start(settings);
    }

    /// Keeps all that a longer `delay` could reach, since that may be turned while the loop plays.
    pub(super) fn keep_loop(&self, room: &Phrase) {
        let (origin, clock_hz, order) = self.hold.capture();
        let lines = [0, self.channels.len() - 1].map(|side| &self.channels[side].line);
        let length = lines[0].known_bits(Medium::Bits.most_length(clock_hz));
        let [left, right] = lines.map(|line| line.latest_words(length));
        room.write(origin, Extent::new(clock_hz, length, order), |index| {
            [left(index), right(index)]
        });
    }
}
