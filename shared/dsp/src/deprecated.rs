//! Released names, for the programs that were written with them.

#![allow(deprecated)]

#[doc(hidden)]
#[deprecated(note = "use `crusher`")]
pub mod crush {
    pub use crate::crusher::*;

    #[deprecated(note = "use `crusher::StreamSnapshot`")]
    pub type Glimpse = StreamSnapshot;

    impl Crusher {
        #[doc(hidden)]
        #[deprecated(note = "use `snapshot`")]
        pub fn glimpse(&self) -> StreamSnapshot {
            self.snapshot()
        }
    }
}

#[doc(hidden)]
#[deprecated(note = "use `oscillator`")]
pub mod pattern {
    pub use crate::oscillator::*;

    #[deprecated(note = "use `oscillator::TruthTable`")]
    pub type Gate = TruthTable;
    #[deprecated(note = "use `oscillator::VoiceSnapshot`")]
    pub type Glimpse = VoiceSnapshot;
    #[deprecated(note = "use `oscillator::VoiceSettings`")]
    pub type Patch = VoiceSettings;
    #[deprecated(note = "use `oscillator::CycleFinder`")]
    pub type Survey = CycleFinder;
    #[deprecated(note = "use `oscillator::NodeGraph`")]
    pub type Wiring = NodeGraph;

    impl Ensemble {
        #[doc(hidden)]
        #[deprecated(note = "use `snapshot`")]
        pub fn glimpse(&self, slot: usize) -> Option<VoiceSnapshot> {
            self.snapshot(slot)
        }
    }
}

#[doc(hidden)]
#[deprecated(note = "use `granulator`")]
pub mod granular {
    pub use crate::granulator::*;

    #[deprecated(note = "use `granulator::BandLayout`")]
    pub type Layout = BandLayout;
}

#[doc(hidden)]
#[deprecated(note = "use the crate `bitloam-wav`")]
pub mod riff {
    pub use bitloam_wav::{Header as Audio, is_wav, seek_audio};
}
