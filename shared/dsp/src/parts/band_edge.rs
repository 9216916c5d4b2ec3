//! Where our steep low-pass filters end the audible band.

/// The same edges at every rate from 44.1 kHz up, so that all of them sound alike.
const PASS_HZ: f64 = 20_000.0;
const STOP_HZ: f64 = 22_050.0;
/// Low rates give up rejection rather than half of their band.
const WIDEST_TRANSITION_SHARE: f64 = 0.28;

pub(crate) struct BandEdge {
    stop_hz: f64,
    transition_hz: f64,
}

impl BandEdge {
    /// The edge for sound that has to fit into this sample rate.
    pub fn at_rate(rate_hz: f64) -> Self {
        let stop_hz = STOP_HZ.min(rate_hz / 2.0);
        Self { stop_hz, transition_hz: (STOP_HZ - PASS_HZ).min(stop_hz * WIDEST_TRANSITION_SHARE) }
    }

    /// Kaiser's estimate, for a window that reaches so many taps each way at this rate of taps.
    pub fn rejection_db(&self, reach: f64, tap_rate_hz: f64) -> f64 {
        8.0 + 14.36 * 2.0 * reach * self.transition_hz / tap_rate_hz
    }

    /// The middle of the transition.
    pub fn cutoff_hz(&self) -> f64 {
        self.stop_hz - self.transition_hz / 2.0
    }
}
