//! One parameter of a running plugin. Any thread reads or writes it without a lock.

use crate::settings::{Param, Range};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64};

/// A host that has played this much since an edit, and has not passed it back, has dropped it.
const EDIT_PATIENCE_US: u64 = 500_000;
/// No position has these bits.
const NO_EDIT: u64 = u64::MAX;

pub(crate) struct ParamCell {
    param: &'static Param,
    position: AtomicU32,
    modulation: AtomicU32,
    changes: AtomicU32,
    /// The position that an edit wants, and the count of changes that it stands for.
    edit: AtomicU64,
    edited_at_us: AtomicU64,
}

impl ParamCell {
    pub fn new(param: &'static Param) -> Self {
        Self {
            param,
            position: param.default_position().to_bits().into(),
            modulation: 0.into(),
            changes: 0.into(),
            edit: NO_EDIT.into(),
            edited_at_us: 0.into(),
        }
    }

    /// The position that the user has set.
    pub fn stored(&self) -> f32 {
        f32::from_bits(self.position.load(Relaxed))
    }

    /// The position with the host's own modulation.
    #[inline]
    pub fn heard(&self) -> f32 {
        match f32::from_bits(self.modulation.load(Relaxed)) {
            0.0 => self.stored(),
            modulation => host_position(self.param, self.stored() + modulation),
        }
    }

    /// Says whether that changed it.
    pub fn set(&self, position: f32) -> bool {
        let bits = host_position(self.param, position).to_bits();
        let has_changed = !position.is_nan() && self.position.swap(bits, Relaxed) != bits;
        self.changes.fetch_add(has_changed.into(), Release);
        has_changed
    }

    /// Says whether that changed it.
    pub fn modulate(&self, offset: f32) -> bool {
        offset.is_finite() && self.modulation.swap(offset.to_bits(), Relaxed) != offset.to_bits()
    }

    pub fn note_edit(&self, wanted: f32, played_us: u64) {
        let wanted = u64::from(host_position(self.param, wanted).to_bits());
        self.edited_at_us.store(played_us, Relaxed);
        self.edit.store(wanted << 32 | u64::from(self.changes.load(Acquire)), Release);
    }

    pub fn forget_edit(&self) {
        self.edit.store(NO_EDIT, Release);
    }

    /// An edit stands until the host changes the parameter, or has played on without it.
    pub fn pending_edit(&self, played_us: u64) -> Option<f32> {
        let edit = self.edit.load(Acquire);
        let wanted = f32::from_bits((edit >> 32) as u32);
        let is_pending = !wanted.is_nan()
            && edit as u32 == self.changes.load(Acquire)
            && wanted != self.stored()
            && played_us.saturating_sub(self.edited_at_us.load(Relaxed)) < EDIT_PATIENCE_US;
        is_pending.then_some(wanted)
    }
}

/// How many steps hosts know of, if any.
pub(crate) fn step_count(param: &Param) -> Option<u32> {
    let (min, max) = param.range.bounds();
    param.range.is_stepped().then_some((max - min) as u32)
}

/// The position that a host means. Stored automation relies on this rounding, in single precision.
pub(crate) fn host_position(param: &Param, position: f32) -> f32 {
    let position = position.clamp(0.0, 1.0) + 0.0;
    match (param.range, step_count(param)) {
        (Range::Toggle, _) => (position > 0.5).into(),
        (_, Some(steps)) => (position * steps as f32).round() / steps.max(1) as f32,
        _ => position,
    }
}
