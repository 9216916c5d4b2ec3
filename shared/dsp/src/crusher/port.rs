//! The crusher's stream itself, from a DSD file or to one. Only an offline render has a port.

use super::Settings;
use crate::stream::{Logic, Span, WordQueue, chunks};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A stream for each channel, where there is one.
#[derive(Debug, Default)]
pub struct PortQueues {
    /// Takes the modulator's place.
    pub input: Vec<WordQueue>,
    /// What is left after logic, rot and jitter.
    pub output: Vec<WordQueue>,
}

/// Shared by a crusher and the program that renders with it.
#[derive(Clone, Debug)]
pub struct Port {
    clock_hz: f64,
    has_input: bool,
    queues: Arc<Mutex<PortQueues>>,
}

impl Port {
    /// A port at a fixed clock. Each count is the crusher's channels, or 0. The crusher
    /// allocates nothing while an output holds no more than `waiting_bits`.
    pub fn new(clock_hz: f64, inputs: usize, outputs: usize, waiting_bits: u64) -> Self {
        let queues = |count| (0..count).map(|_| WordQueue::with_room(waiting_bits)).collect();
        let queues = PortQueues { input: queues(inputs), output: queues(outputs) };
        Self { clock_hz, has_input: inputs > 0, queues: Arc::new(Mutex::new(queues)) }
    }

    /// Its streams.
    pub fn queues(&self) -> MutexGuard<'_, PortQueues> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn overrule(&self, settings: &Settings) -> Settings {
        // Order 2 has no make-up gain, so all ones stay full scale.
        let order = if self.has_input { 2 } else { settings.order };
        Settings { clock_hz: self.clock_hz, order, ..*settings }
    }

    /// A sleeping crusher writes the pattern for silence. The seam is a tick, which is only worth
    /// it to end a noise.
    pub(super) fn forbids_sleep(&self, settings: &Settings) -> bool {
        let is_harmless = settings.rot_share == 0.0
            && settings.jitter_chance == 0.0
            && settings.logic == Logic::Off;
        self.has_input || is_harmless
    }

    /// Appends a span to the output, given each channel's 64 bits from a position on.
    pub(super) fn write(&self, span: &Span, bits_at: impl Fn(usize, u64) -> u64) {
        for (channel, queue) in self.queues().output.iter_mut().enumerate() {
            chunks(span.positions())
                .for_each(|chunk| queue.put(chunk, bits_at(channel, chunk.position)));
        }
    }
}
