//! Where the bar lines fall.

use crate::Transport;

/// A position that misses a line by less than this has only been rounded.
const ROUNDING_BEATS: f64 = 1e-9;

/// One bar of the song. The first is number 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bar {
    pub start_beats: f64,
    pub number: i32,
}

impl Bar {
    const FIRST: Self = Self { start_beats: 0.0, number: 0 };

    /// The present bar of a song that has had one signature throughout.
    pub fn of(song: Transport) -> Self {
        Self::FIRST.counted_to(song.position_beats, song.bar_beats())
    }

    /// The bar around a position, among bars of one length of which this is one.
    fn counted_to(self, position_beats: f64, bar_beats: f64) -> Self {
        let bars = ((position_beats - self.start_beats) / bar_beats).floor();
        let start_beats = self.start_beats + bars * bar_beats;
        let number = self.number.saturating_add(bars as i32);
        // A signature such as 0/0 has no bars to count.
        if start_beats.is_finite() { Self { start_beats, number } } else { self }
    }
}

/// A stretch of the song with one signature.
#[derive(Clone, Copy)]
struct Section {
    first_bar: Bar,
    from: Transport,
}

/// The bars of a job, learnt as it plays.
pub(crate) struct Bars {
    lines_beats: Vec<f64>,
    /// In the song's order. The first reaches back to the start and beyond.
    sections: Vec<Section>,
    rate_hz: f64,
}

impl Bars {
    /// With no explicit lines, they follow from the changes of signature.
    pub fn new(mut lines_beats: Vec<f64>, rate_hz: f64) -> Self {
        lines_beats.retain(|line| line.is_finite());
        lines_beats.sort_by(f64::total_cmp);
        Self { lines_beats, sections: Vec::new(), rate_hz }
    }

    /// The bar at `now`, which the song has reached by running on from `change`.
    pub fn at(&mut self, change: Transport, now: Transport) -> Bar {
        if self.lines_beats.is_empty() {
            let (first_bar, from_beats) = self.section_of(change);
            return first_bar.counted_to(now.position_beats.max(from_beats), now.bar_beats());
        }
        let passed = self.lines_passed(now);
        let index = passed.saturating_sub(1);
        let bar = Bar { start_beats: self.lines_beats[index], number: index as i32 };
        if (1..self.lines_beats.len()).contains(&passed) {
            return bar;
        }
        bar.counted_to(now.position_beats + 2.0 * ROUNDING_BEATS, now.bar_beats())
    }

    /// How far it is to the first frame at or after the next explicit line. At least 1.
    pub fn frames_to_line(&self, now: Transport) -> u64 {
        let next = self.lines_beats.get(self.lines_passed(now));
        next.filter(|_| now.playing && now.tempo_bpm > 0.0).map_or(u64::MAX, |line| {
            let beats = line - ROUNDING_BEATS / 2.0 - now.position_beats;
            ((beats / self.frame_beats(now)).ceil() as u64).max(1)
        })
    }

    fn lines_passed(&self, now: Transport) -> usize {
        self.lines_beats.partition_point(|&line| line <= now.position_beats + ROUNDING_BEATS)
    }

    fn frame_beats(&self, song: Transport) -> f64 {
        song.tempo_bpm / 60.0 / self.rate_hz
    }

    /// The first bar of the section that a change lies in or begins, and where that section starts.
    fn section_of(&mut self, change: Transport) -> (Bar, f64) {
        if self.sections.is_empty() {
            let from = Transport { position_beats: f64::NEG_INFINITY, ..change };
            self.sections.push(Section { first_bar: Bar::FIRST, from });
        }
        let position_beats = change.position_beats;
        let begun = self.sections.partition_point(|it| it.from.position_beats <= position_beats);
        let index = begun.saturating_sub(1);
        let Section { mut first_bar, from } = self.sections[index];
        if from.signature != change.signature {
            // A change falls on a whole frame, and so may miss by a little the line that it means.
            let slack_beats = self.frame_beats(change).max(self.frame_beats(from));
            first_bar = first_bar.counted_to(position_beats + slack_beats, from.bar_beats());
            if position_beats - first_bar.start_beats > slack_beats {
                let number = first_bar.number.saturating_add(1);
                first_bar = Bar { start_beats: position_beats, number };
            }
            self.sections.truncate(index + 1);
            self.sections.push(Section { first_bar, from: change });
        } else if index == 0 {
            return (first_bar, f64::NEG_INFINITY);
        }
        (first_bar, first_bar.start_beats)
    }
}
