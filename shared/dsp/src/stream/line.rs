//! The bit delay, which can also loop what it holds and let it decay in place.

use super::{BitRing, Chunk, Damage, Damaged, MAX_CLOCK_HZ, RotKind, SILENCE, low_bits};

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
    held: Loop,
}

#[derive(Clone, Copy, Debug, Default)]
struct Loop {
    end: u64,
    head: u64,
    /// Bits played since the head last jumped back.
    played: u64,
    /// Where the head jumped from. The seam fades out what follows there.
    jumped_from: u64,
    longest_seam: u64,
    seam: u64,
    seam_error: u64,
}

impl Default for BitLine {
    fn default() -> Self {
        // Filling with a pattern makes the system map every page now, off the audio thread.
        let ring = BitRing::new((MAX_DELAY_S * MAX_CLOCK_HZ) as usize, SILENCE);
        Self { ring, written: START, known_from: START, held: Loop::default() }
    }
}

impl BitLine {
    /// Makes the whole past silent, in constant time.
    pub fn forget(&mut self) {
        self.written = self.written.next_multiple_of(64);
        self.known_from = self.written;
    }

    /// Appends `count` (0..=64) bits.
    #[inline]
    pub fn record(&mut self, bits: u64, count: u32) {
        self.ring.write_at(self.written, count, bits);
        self.written += u64::from(count);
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

    /// Ends a loop here. Its seam is smoothed over at most `seam_bits`.
    pub fn close_loop(&mut self, seam_bits: u64) {
        let end = self.written;
        self.held = Loop { end, head: end, longest_seam: seam_bits, ..Loop::default() };
    }

    /// Plays the loop from its start again.
    pub fn rewind_loop(&mut self) {
        self.held.head = self.held.end;
    }

    /// How many more bits should be recorded, because the loop's seam needs what follows its end.
    pub fn seam_room(&self) -> u64 {
        (self.held.end + self.held.longest_seam).saturating_sub(self.written)
    }

    /// Plays a chunk of the loop's last `length_bits`, and stores the damage that it comes to.
    pub fn play_loop(
        &mut self,
        chunk: Chunk,
        length_bits: u64,
        damage: &mut Damage,
        kind: RotKind,
    ) -> Damaged {
        let mut whole = Damaged::default();
        let mut done = 0;
        while done < chunk.count {
            if self.held.played >= length_bits || self.held.head == self.held.end {
                self.jump_back(length_bits);
            }
            let Loop { end, head, played, .. } = self.held;
            let room = (end - head).min(length_bits - played);
            let count = room.min(u64::from(chunk.count - done)) as u32;
            let part = Chunk { position: chunk.position + u64::from(done), count };
            let damaged = damage.apply(part, self.read(head), kind);
            self.store(head, count, damaged.bits);
            whole.bits |= (self.smooth_seam(damaged, count, kind) & low_bits(count)) << done;
            whole.rotten |= damaged.rotten << done;
            self.held.head += u64::from(count);
            self.held.played += u64::from(count);
            done += count;
        }
        whole
    }

    fn jump_back(&mut self, length_bits: u64) {
        let seam = self.held.longest_seam.min(length_bits / 8);
        let head = self.held.end - length_bits;
        let jumped_from = self.held.head;
        self.held = Loop { head, played: 0, jumped_from, seam, seam_error: seam / 2, ..self.held };
    }

    fn store(&mut self, position: u64, count: u32, bits: u64) {
        self.ring.write_at(position, count, bits);
        // A head that entered forgotten time has rewritten all of it on arriving here.
        if (position..=position + u64::from(count)).contains(&self.known_from) {
            self.known_from = self.known_from.min(position - self.held.played);
        }
    }

    /// A crossfade in one bit: the weighted mean of two streams, modulated again at first order.
    fn smooth_seam(&mut self, entering: Damaged, count: u32, kind: RotKind) -> u64 {
        let Damaged { mut bits, rotten } = entering;
        let Loop { played, seam, jumped_from, .. } = self.held;
        let count = seam.saturating_sub(played).min(u64::from(count)) as u32;
        if count == 0 {
            return bits;
        }
        // What fades out must age with the loop, or the seam would stay fresh for ever.
        let leaving = kind.apply(self.read(jumped_from + played), rotten);
        self.ring.write_at(jumped_from + played, count, leaving);
        for index in 0..count {
            let weight = played + u64::from(index);
            self.held.seam_error +=
                (bits >> index & 1) * weight + (leaving >> index & 1) * (seam - weight);
            let bit = u64::from(self.held.seam_error >= seam);
            self.held.seam_error -= bit * seam;
            bits = bits & !(1 << index) | bit << index;
        }
        bits
    }
}
