//! Where the host wants each parameter, frame by frame.
//!
//! A line is read at each tick, and at once where it leaves rest, comes to rest or turns sharply.
//! That depends on the line alone, and not on the points at which the host's blocks cut it.

use crate::link::store::Store;

/// Of a knob's travel for each frame. Far more than hosts' rounding, and less than any real leap.
const SHARP_TURN: f64 = 1e-4;

#[derive(Clone, Copy)]
struct Line {
    end_position: f64,
    /// Counted from the start of the block.
    end_frame: i64,
    slope: f64,
    is_due: bool,
}

impl Line {
    fn at(&self, frame: i64) -> f64 {
        self.end_position - self.slope * (self.end_frame - frame).max(0) as f64
    }
}

pub(super) struct Automation {
    seen_changes: u32,
    /// What the store held when it was last looked at.
    seen: Box<[f32]>,
    pub targets: Box<[f32]>,
    /// The same without the host's modulation, for notes that have their own.
    pub unmodulated: Box<[f32]>,
    /// The parameters whose target is new, each once.
    pub moved: Vec<usize>,
    lines: Box<[Line]>,
    /// The parameters that are on a line, each once.
    on_lines: Vec<usize>,
}

impl Automation {
    pub fn new(store: &Store) -> Self {
        let seen_changes = store.param_changes();
        let seen: Box<[f32]> = store.params.iter().map(|param| param.heard()).collect();
        let resting = Line { end_position: f64::NAN, end_frame: 0, slope: 0.0, is_due: false };
        Self {
            seen_changes,
            targets: seen.clone(),
            unmodulated: store.params.iter().map(|param| param.stored()).collect(),
            moved: Vec::with_capacity(seen.len()),
            lines: vec![resting; seen.len()].into(),
            on_lines: Vec::with_capacity(seen.len()),
            seen,
        }
    }

    /// Takes up what has changed in the store.
    pub fn follow(&mut self, store: &Store) {
        let changes = store.param_changes();
        if std::mem::replace(&mut self.seen_changes, changes) == changes {
            return;
        }
        for (index, param) in store.params.iter().enumerate() {
            self.unmodulated[index] = param.stored();
            if param.heard() != self.seen[index] {
                self.jump(store, index);
            }
        }
    }

    /// Ends a parameter's line, and aims at what the store holds.
    pub fn jump(&mut self, store: &Store, index: usize) {
        self.seen[index] = store.params[index].heard();
        self.unmodulated[index] = store.params[index].stored();
        self.lines[index].slope = 0.0;
        self.on_lines.retain(|&other| other != index);
        self.aim(index, self.seen[index]);
    }

    /// The store takes the line's end at once, since the host may save before the next block.
    pub fn begin_line(&mut self, store: &Store, index: usize, to: f64, frames: u32, frame: usize) {
        let (before, stored) = (self.lines[index], store.params[index].stored());
        let from = match before.end_position as f32 == stored {
            true => before.at(frame as i64 - 1),
            false if to as f32 == stored => to,
            false => stored.into(),
        };
        let slope = (to - from) / f64::from(frames);
        let is_due =
            before.slope == 0.0 || slope == 0.0 || (slope - before.slope).abs() > SHARP_TURN;
        let end_frame = frame as i64 + i64::from(frames) - 1;
        self.lines[index] = Line { end_position: to, end_frame, slope, is_due };
        store.set(index, to as f32);
        self.seen[index] = store.params[index].heard();
        if !self.on_lines.contains(&index) {
            self.on_lines.push(index);
        }
    }

    /// Reads the lines that are due at a frame of the block.
    #[inline]
    pub fn read_lines(&mut self, frame: usize, on_tick: bool) {
        for place in (0..self.on_lines.len()).rev() {
            let index = self.on_lines[place];
            let line = &mut self.lines[index];
            if frame as i64 > line.end_frame {
                (line.slope, line.is_due) = (0.0, true);
                self.on_lines.swap_remove(place);
            }
            if std::mem::take(&mut line.is_due) || on_tick {
                let position = line.at(frame as i64);
                self.aim(index, position as f32);
            }
        }
    }

    /// The frame at which the next line comes to rest, unless another follows it.
    #[inline]
    pub fn next_rest(&self) -> Option<usize> {
        self.on_lines.iter().map(|&index| (self.lines[index].end_frame + 1) as usize).min()
    }

    /// Counts from the start of the next block.
    pub fn end_block(&mut self, frames: usize) {
        for &index in &self.on_lines {
            self.lines[index].end_frame = (self.lines[index].end_frame - frames as i64).max(-1);
        }
    }

    fn aim(&mut self, index: usize, target: f32) {
        if std::mem::replace(&mut self.targets[index], target) != target
            && !self.moved.contains(&index)
        {
            self.moved.push(index);
        }
    }
}
