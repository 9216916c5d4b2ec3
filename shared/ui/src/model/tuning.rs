//! The tuning that is heard.

use bitloam_shell::Tuning;
use bitloam_shell::common::{KEYMAP, MTS, TUNING};

use super::Model;

/// Where a tuning comes from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tuner {
    Scala,
    Master,
}

impl Model {
    /// There is none in plain equal temperament.
    pub(crate) fn tuning(&self) -> Option<(Tuner, Tuning)> {
        if !self.info().has_voice_stage() {
            return None;
        }
        let of_master = self.remote.master_tuning().filter(|_| self.is_on(&MTS));
        let has_file = [TUNING, KEYMAP].iter().any(|field| !self.text(field).is_empty());
        (of_master.map(|tuning| (Tuner::Master, tuning)))
            .or_else(|| has_file.then(|| (Tuner::Scala, self.remote.tuning())))
    }
}
