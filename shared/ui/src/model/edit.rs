//! Changes, and their gathering into host gestures and steps to undo.

use bitloam_shell::{Gesture, InputError, Param, Patch, Range, TextField};

use super::Model;
use super::history::{History, Snapshot};

/// Notches of the wheel or of an arrow key that come this close together are undone together.
const RUN_SECONDS: f64 = 0.6;

/// The edit that is under way.
#[derive(Default)]
pub(super) struct Edit {
    before: Option<Snapshot>,
    held: Vec<Param>,
    /// The ID of a figure that is turned, and is no parameter.
    turned: Option<&'static str>,
    /// What the last edit without a click moved, and when.
    run: Option<(&'static str, f64)>,
}

impl Model {
    /// Sets a parameter to a value in plain units, or to the nearest that it has.
    pub fn set(&self, param: &Param, value: f64) {
        self.set_position(param, self.own(param).position_of(value));
    }

    /// Sets a choice to one of its words.
    pub fn choose(&self, param: &Param, word: &str) {
        match self.own(param).read(word) {
            Ok(position) => self.set_position(param, position),
            Err(error) => self.remote.set_notice(Some(error)),
        }
    }

    /// Moves a knob, 0..=1.
    pub fn set_position(&self, param: &Param, position: f32) {
        let (param, position) = (self.own(param), position.clamp(0.0, 1.0));
        if param.value_at(position) == self.value(param) {
            return;
        }
        self.begin_edit();
        let mut edit = self.edit.borrow_mut();
        if !edit.held.iter().any(|held| held.id == param.id) {
            edit.held.push(*param);
            self.remote.gesture(param, Gesture::Begin);
        }
        self.remote.gesture(param, Gesture::Move(position));
    }

    /// Moves a knob on by a share of its travel. No share is no edit.
    pub(crate) fn nudge(&self, param: &Param, share: f32) {
        if share != 0.0 {
            self.set_position(param, self.position(param) + share);
        }
    }

    /// Moves a knob by hand: a clock stops at four digits, since a hand means no more.
    pub fn turn_to(&self, param: &Param, position: f32) {
        match param.range {
            Range::Clock(_) if (0.0..1.0).contains(&position) => {
                let hz = param.value_at(position);
                let step = 10.0_f64.powi(hz.log10() as i32 - 3);
                self.set(param, (hz / step).round() * step);
            }
            _ => self.set_position(param, position),
        }
    }

    /// Sets a text field. If the text is refused the user is told why, and nothing changes.
    pub fn set_text(&self, field: &TextField, text: &str) {
        if let Err(error) = self.try_text(field, text) {
            self.remote.set_notice(Some(error));
        }
    }

    /// Sets a text field, and leaves the telling to the caller.
    pub fn try_text(&self, field: &TextField, text: &str) -> Result<(), InputError> {
        if self.text(field) == text {
            return Ok(());
        }
        self.begin_edit();
        self.remote.set_text(field, text)
    }

    pub(crate) fn reset(&self, param: &Param) {
        self.set_position(param, self.own(param).default_position());
    }

    /// Takes a preset, but for what is locked.
    pub(crate) fn load(&self, patch: &Patch, name: &str) {
        // What was refused belongs to the sound that goes.
        self.remote.set_notice(None);
        self.begin_edit();
        self.restore(&Snapshot { patch: self.remote.keeping_locks(patch), name: name.into() });
    }

    /// Moves through the history: `step` is given the present, and returns where to go.
    pub(crate) fn travel(&self, step: impl FnOnce(&mut History, Snapshot) -> Option<Snapshot>) {
        self.finish_edit(None);
        let reached = step(&mut self.history.borrow_mut(), self.snapshot());
        if let Some(snapshot) = reached {
            self.restore(&snapshot);
        }
    }

    /// Ends the edit unless the mouse still holds it.
    pub(crate) fn end_frame(&self, ctx: &egui::Context) {
        if self.edit.borrow().before.is_none() {
            return;
        }
        let (down, released, seconds) =
            ctx.input(|input| (input.pointer.any_down(), input.pointer.any_released(), input.time));
        if !down {
            self.finish_edit((!released).then_some(seconds));
            // What was drawn before the change, the undo button included, is out of date.
            ctx.request_repaint();
        }
    }

    /// `unclicked_at` is the time of an edit that was made without the mouse's buttons.
    pub(crate) fn finish_edit(&self, unclicked_at: Option<f64>) {
        let Edit { before, held, turned, run: last_run } = self.edit.take();
        held.iter().for_each(|param| self.remote.gesture(param, Gesture::End));
        let run = held.first().map(|param| param.id).or(turned).zip(unclicked_at);
        let continues = run.zip(last_run).is_some_and(|((id, now), (last_id, then))| {
            id == last_id && (0.0..RUN_SECONDS).contains(&(now - then))
        });
        self.edit.borrow_mut().run = run;
        if let Some(before) = before.filter(|before| !continues && *before != self.snapshot()) {
            self.history.borrow_mut().record(before);
        }
    }

    /// Lets the notches of a figure that is no parameter be undone together.
    pub(crate) fn begin_turn(&self, id: &'static str) {
        self.begin_edit();
        self.edit.borrow_mut().turned = Some(id);
    }

    fn begin_edit(&self) {
        self.edit.borrow_mut().before.get_or_insert_with(|| self.snapshot());
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot { patch: self.patch(), name: self.remote.preset_name() }
    }

    fn restore(&self, snapshot: &Snapshot) {
        // Applying makes gestures of its own, which must not lie inside these.
        for param in self.edit.borrow_mut().held.drain(..) {
            self.remote.gesture(&param, Gesture::End);
        }
        self.remote.apply(&snapshot.patch);
        self.remote.set_preset_name(&snapshot.name);
    }
}
