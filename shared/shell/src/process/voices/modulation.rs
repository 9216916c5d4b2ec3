//! A CLAP host's modulation of one note.

use crate::process::controls::Controls;
use crate::process::glide::Glide;
use crate::process::time::Time;

/// More than a voice of any instrument has parameters.
const ROOM: usize = 64;

#[derive(Clone, Copy, Default)]
struct Modulation {
    /// The parameter's place.
    index: usize,
    /// It has none once the voice has carried on as another note.
    offset: Option<f32>,
    position: Option<Glide>,
}

#[derive(Clone, Copy)]
pub(crate) struct Modulations {
    list: [Modulation; ROOM],
    count: usize,
}

impl Modulations {
    pub fn new() -> Self {
        Self { list: [Modulation::default(); _], count: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn set(&mut self, index: usize, offset: f32) {
        if let Some(known) = self.list[..self.count].iter_mut().find(|it| it.index == index) {
            known.offset = Some(offset);
        } else if let Some(room) = self.list.get_mut(self.count) {
            *room = Modulation { index, offset: Some(offset), position: None };
            self.count += 1;
        }
    }

    pub(super) fn end(&mut self) {
        self.list[..self.count].iter_mut().for_each(|modulation| modulation.offset = None);
    }

    pub(super) fn count_from(&mut self, frame: u64) {
        let glides = self.list[..self.count].iter_mut().filter_map(|it| it.position.as_mut());
        glides.for_each(|glide| glide.count_from(frame));
    }

    /// Sets out for each parameter's own position plus its offset. A new note is there at once.
    pub fn aim(&mut self, controls: &Controls, unmodulated: &[f32], is_new: bool, time: Time) {
        for Modulation { index, offset, position } in &mut self.list[..self.count] {
            let shared = controls.positions[*index];
            let own = unmodulated.get(*index).zip(*offset);
            let target = own.map_or(shared, |(own, offset)| (own + offset).clamp(0.0, 1.0).into());
            let frames = if is_new { 0 } else { controls.glide_frames(*index, time) };
            position.get_or_insert(Glide::resting(shared)).aim(target, time.frame, frames);
        }
    }

    /// Each parameter's place and position.
    pub fn positions(&self, time: Time) -> impl Iterator<Item = (usize, f64)> + Clone {
        let list = self.list[..self.count].iter();
        list.filter_map(move |it| Some((it.index, it.position?.at(time.next_tick))))
    }
}
