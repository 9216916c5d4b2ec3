//! All that a host sends with a block, in the order in which it acts.

use super::song_clock::Transport;
use super::voices::Event;

/// So many inputs are sorted at a time. A block with more is gone through again for the rest.
const ROOM: usize = 8192;

/// One thing that a host says at a frame.
#[derive(Clone, Copy)]
pub(crate) enum Input {
    /// A parameter, by its place, jumps to a position.
    Set(usize, f32),
    /// It sets out on a straight line, and reaches `position` on the last of `frames`.
    Line {
        index: usize,
        position: f64,
        frames: u32,
    },
    /// The host's own offset on its position.
    Modulate(usize, f32),
    Song(Transport),
    Note(Event),
}

/// Hands each input of a block to its argument, with its frame, and the same ones every time.
pub(crate) type Source<'a> = &'a dyn Fn(&mut dyn FnMut(usize, Input));

/// The frame, then whether it is a note, since those go by the settings of their frame, then the
/// host's own order.
type Rank = (u32, bool, u32);

pub(super) struct Timeline {
    /// The next to act is the last.
    waiting: Vec<(Rank, Input)>,
    /// The first rank that found no room.
    rest: Option<Rank>,
    last_frame: usize,
}

impl Timeline {
    pub fn new() -> Self {
        Self { waiting: Vec::with_capacity(ROOM), rest: None, last_frame: 0 }
    }

    /// Inputs that are timed past the block's end act on its last frame.
    pub fn begin(&mut self, source: Source, frames: usize) {
        self.last_frame = frames.saturating_sub(1);
        self.gather(source, Rank::default());
    }

    fn gather(&mut self, source: Source, from: Rank) {
        self.waiting.clear();
        self.rest = None;
        let mut count = 0;
        source(&mut |frame, input| {
            count += 1;
            let rank = (frame.min(self.last_frame) as u32, matches!(input, Input::Note(_)), count);
            if rank >= from && self.rest.is_none_or(|rest| rank < rest) {
                self.waiting.push((rank, input));
            }
            if self.waiting.len() == ROOM {
                self.rest = Some(self.waiting.select_nth_unstable_by_key(ROOM / 2, |it| it.0).1.0);
                self.waiting.truncate(ROOM / 2);
            }
        });
        self.waiting.sort_unstable_by_key(|&(rank, _)| std::cmp::Reverse(rank));
    }

    /// The frame of the next input.
    #[inline]
    pub fn next_frame(&self) -> Option<usize> {
        self.waiting.last().map(|((frame, ..), _)| *frame as usize)
    }

    /// The next input, if it is due at `frame` and is of the kind asked for.
    #[inline]
    pub fn take(&mut self, source: Source, frame: usize, is_note: bool) -> Option<Input> {
        let is_due =
            |((at, kind, _), _): &mut (Rank, Input)| *at as usize <= frame && *kind == is_note;
        let (_, input) = self.waiting.pop_if(is_due)?;
        if let Some(rest) = self.rest.filter(|_| self.waiting.is_empty()) {
            self.gather(source, rest);
        }
        Some(input)
    }
}
