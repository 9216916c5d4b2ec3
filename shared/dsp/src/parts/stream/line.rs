//! The bit delay, which can also loop what it holds and let it decay in place.

use super::logic::follow_on;
use super::{BitRing, Chunk, Damage, Damaged, MAX_CLOCK_HZ, RotKind, SILENCE, low_bits};
use std::ops::Range;

/// The longest delay at the fastest clock.
pub const MAX_DELAY_S: f64 = 4.0;
/// Recording starts this far in, so that no position in the past is negative.
const START: u64 = 1 << 32;

/// A stream's past. Positions here count recorded bits, and stand still while nothing records.
#[derive(Clone, Debug)]
pub struct BitLine {
    ring: BitRing,
    written: u64,
    /// Whatever lies before this has been forgotten, and reads as silence.
    known_from: u64,
    loop_end: u64,
}

/// A reader's place in a [`BitLine`]'s loop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LoopHead {
    /// Where this pass began.
    start: u64,
    position: u64,
}

impl LoopHead {
    fn at(position: u64) -> Self {
        Self { start: position, position }
    }
}

impl Default for BitLine {
    fn default() -> Self {
        let ring =
            BitRing::new((MAX_DELAY_S * MAX_CLOCK_HZ) as usize, crate::pages::filler(SILENCE));
        Self { ring, written: START, known_from: START, loop_end: START }
    }
}

impl BitLine {
    /// Makes the whole past silent, in constant time.
    pub fn forget(&mut self) {
        self.written = self.written.next_multiple_of(64);
        self.known_from = self.written;
    }

    /// Appends `count` (1..=64) bits.
    #[inline(always)]
    pub fn record(&mut self, bits: u64, count: u32) {
        self.ring.write_at(self.written, count, bits);
        self.written += u64::from(count);
    }

    /// [`Self::record`] for each chunk of some positions.
    #[inline(always)]
    pub fn record_chunks(&mut self, positions: Range<u64>, next_bits: impl FnMut() -> u64) {
        let count = positions.end - positions.start;
        self.ring.write_chunks_at(self.written, positions, next_bits);
        self.written += count;
    }

    /// The 64 bits that start `age_bits` before the end of the recording.
    #[inline]
    pub fn past(&self, age_bits: u64) -> u64 {
        self.read(self.written - age_bits)
    }

    #[inline]
    fn read(&self, position: u64) -> u64 {
        let forgotten = low_bits(self.known_from.saturating_sub(position).min(64) as u32);
        self.ring.read(position) & !forgotten
            | SILENCE.rotate_right(position as u32 % 2) & forgotten
    }

    /// Makes the end of the recording the end of the loop.
    pub fn close_loop(&mut self) {
        self.loop_end = self.written;
    }

    /// How many of the latest bits, up to `most_bits`, hold all that is known. They start on a
    /// whole word, so that silence keeps its phase when they are restored.
    pub(crate) fn known_bits(&self, most_bits: u64) -> u64 {
        let first = (self.known_from & !63).max((self.written - most_bits).next_multiple_of(64));
        self.written - first
    }

    /// Reads the words of those bits by their place. Only the first can hold forgotten ones.
    pub(crate) fn latest_words(&self, length_bits: u64) -> impl Fn(usize) -> u64 {
        let (first_word, ring) = (self.past(length_bits), self.ring.bits());
        let first_index = ((self.written - length_bits) / 64) as usize;
        move |index| if index == 0 { first_word } else { ring.word(first_index + index) }
    }

    /// Replaces the past with `length_bits` of the words that `word_at` gives, and closes the loop there.
    pub(crate) fn restore_loop(&mut self, word_at: impl Fn(usize) -> u64, length_bits: u64) {
        self.forget();
        self.ring.write_words(
            (self.written / 64) as usize,
            length_bits.div_ceil(64) as usize,
            word_at,
        );
        self.written += length_bits;
        self.close_loop();
    }

    /// The start of a loop of `length_bits`.
    pub fn loop_start(&self, length_bits: u64) -> LoopHead {
        LoopHead::at(self.loop_end - length_bits)
    }

    /// Where a second head should take over, if `head` is within `lead_bits` of the loop's end,
    /// or has been left outside by a loop that became shorter.
    pub fn relief(&self, head: LoopHead, length_bits: u64, lead_bits: u64) -> Option<LoopHead> {
        match self.loop_end - head.position {
            left if left > length_bits + lead_bits => Some(self.loop_start(length_bits)),
            // A very short loop is a tone, and its seam is part of the waveform.
            _ if length_bits < 3 * lead_bits => None,
            left => (left <= lead_bits).then(|| LoopHead::at(head.position - length_bits)),
        }
    }

    /// Plays a chunk of the loop through `damage`, whose result takes its place if `keep` is set.
    pub fn play_loop(
        &mut self,
        chunk: Chunk,
        head: &mut LoopHead,
        length_bits: u64,
        keep: bool,
        mut damage: impl FnMut(Chunk, u64) -> Damaged,
    ) -> Damaged {
        let mut whole = Damaged::default();
        let mut done = 0;
        while done < chunk.count {
            if head.position == self.loop_end {
                *head = self.loop_start(length_bits);
            }
            let count = (self.loop_end - head.position).min(u64::from(chunk.count - done)) as u32;
            let part = Chunk { position: chunk.position + u64::from(done), count };
            let Damaged { bits, rotten } = damage(part, self.read(head.position));
            if keep {
                self.store(*head, count, bits);
            }
            whole.bits |= (bits & low_bits(count)) << done;
            whole.rotten |= rotten << done;
            head.position += u64::from(count);
            done += count;
        }
        whole
    }

    /// [`Self::play_loop`] for a loop that is shorter than a word, in one step for all its passes.
    /// Does nothing unless the loop is such a one, all of it is known, and the head is within it.
    pub fn play_short_loop(
        &mut self,
        chunk: Chunk,
        head: &mut LoopHead,
        length_bits: u64,
        keep: bool,
        damage: &mut Damage,
        kind: RotKind,
    ) -> Option<Damaged> {
        let start = self.loop_end - length_bits;
        if length_bits >= 64 || head.start != start || self.known_from > start {
            return None;
        }
        let (length, passed) = (length_bits as u32, (head.position - start) as u32);
        let turned = |bits: u64, by: u32| (bits >> by | bits << (length - by)) & low_bits(length);
        let coming = turned(self.ring.read(start) & low_bits(length), passed);
        // A head waits at the end, where the next chunk's length decides on the way back.
        let passed = (passed + chunk.count - 1) % length + 1;
        head.position = start + u64::from(passed);
        if !keep {
            return Some(damage.apply(chunk, follow_on(coming, u64::MAX, length), kind));
        }
        let played = damage.apply_in_loop(chunk, coming, length, kind);
        let stream = u128::from(played.bits) << length | u128::from(coming);
        let coming = (stream >> chunk.count) as u64 & low_bits(length);
        self.ring.write_at(start, length, turned(coming, length - passed));
        Some(played)
    }

    fn store(&mut self, head: LoopHead, count: u32, bits: u64) {
        self.ring.write_at(head.position, count, bits);
        // A head that entered forgotten time has rewritten all of it on arriving here.
        if (head.position..=head.position + u64::from(count)).contains(&self.known_from) {
            self.known_from = self.known_from.min(head.start);
        }
    }
}
