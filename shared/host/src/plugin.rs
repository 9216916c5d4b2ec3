//! The main thread's half of a plugin, and its activation.

use crate::backend::Instance;
use crate::journal::Journal;
use crate::{ChannelLayout, Format, Processor, Setup, Tail, Thread, Told, clap, vst3};
use anyhow::{Context, Result};
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

/// One instance. It stays on the thread that created it.
pub struct Plugin {
    pub(crate) processor: Option<Processor>,
    pub(crate) instance: Box<dyn Instance>,
    journal: Arc<Journal>,
    setup: Option<Setup>,
}

impl Plugin {
    pub(crate) fn new(instance: Box<dyn Instance>, journal: Arc<Journal>) -> Self {
        Self { processor: None, instance, journal, setup: None }
    }

    /// The format that it is hosted in.
    pub fn format(&self) -> Format {
        self.instance.format()
    }

    /// The layouts on offer, the plugin's favourite first.
    pub fn layouts(&mut self) -> Vec<ChannelLayout> {
        self.instance.layouts()
    }

    /// Makes the plugin ready to render, deactivating it first if need be.
    pub fn activate(&mut self, setup: Setup) -> Result<()> {
        self.deactivate();
        let ports = self.instance.prepare(setup)?;
        let renderer = self.instance.activate(setup, &ports);
        let renderer =
            renderer.with_context(|| format!("the plugin cannot run at {} Hz", setup.rate_hz))?;
        let started =
            self.processor.insert(Processor::new(renderer, &ports, setup.max_frames)).start();
        self.setup = Some(Setup { layout: ports.layout, ..setup });
        started.inspect_err(|_| self.deactivate())
    }

    /// Makes the calls that come before activation, up to VST3's `setupProcessing`.
    #[doc(hidden)]
    pub fn prepare(&mut self, setup: Setup) -> Result<()> {
        self.deactivate();
        self.instance.prepare(setup).map(drop)
    }

    /// Stops rendering. Parameters and text stay.
    pub fn deactivate(&mut self) {
        self.setup = None;
        if let Some(mut processor) = self.processor.take() {
            processor.stop();
            drop(processor);
            self.instance.deactivate();
        }
    }

    /// Tells an active plugin that a bounce begins or ends. VST3 must be activated anew for that.
    pub fn set_offline(&mut self, offline: bool) -> Result<()> {
        let setup = Setup { offline, ..self.setup()? };
        let Some(clap) = self.clap() else { return self.activate(setup) };
        clap.set_offline(offline)?;
        self.setup = Some(setup);
        Ok(())
    }

    /// What the plugin is active for, with the layout that it really has.
    pub fn setup(&self) -> Result<Setup> {
        self.setup.context("the plugin is not active")
    }

    /// How many frames late the output is. It is known once the plugin is active.
    pub fn latency(&mut self) -> usize {
        self.instance.latency()
    }

    /// The tail, asked for on the main thread.
    #[doc(hidden)]
    pub fn tail(&mut self) -> Tail {
        self.instance.tail()
    }

    /// The half that renders.
    pub fn processor(&mut self) -> Result<&mut Processor> {
        self.processor.as_mut().context("the plugin is not active")
    }

    /// Runs `audio` on a thread of its own while `main` runs on this one, as in a real host.
    pub fn in_parallel<A: Send, M>(
        &mut self,
        audio: impl FnOnce(&mut Processor) -> A + Send,
        main: impl FnOnce(&mut Self) -> M,
    ) -> Result<(A, M)> {
        let mut processor = self.processor.take().context("the plugin is not active")?;
        let (from_audio, from_main) = std::thread::scope(|scope| {
            let thread = scope.spawn(|| audio(&mut processor));
            // The processor must come back after a panic too, or the plugin could never be deactivated.
            let from_main = catch_unwind(AssertUnwindSafe(|| main(self)));
            (thread.join(), from_main)
        });
        self.processor = Some(processor);
        let from_main = from_main.unwrap_or_else(|panic| resume_unwind(panic));
        self.idle();
        Ok((from_audio.unwrap_or_else(|panic| resume_unwind(panic)), from_main))
    }

    /// What the plugin has told the host since the last call, and from where.
    #[doc(hidden)]
    pub fn take_told(&mut self) -> Vec<(Told, Thread)> {
        self.journal.take()
    }

    /// The notes that a CLAP plugin has said are over, since the last call.
    #[doc(hidden)]
    pub fn take_ended_notes(&mut self) -> Vec<crate::Note> {
        self.journal.take_ended_notes()
    }

    /// The calls that only CLAP has.
    #[doc(hidden)]
    pub fn clap(&mut self) -> Option<&mut clap::Instance> {
        (&mut *self.instance as &mut dyn Any).downcast_mut()
    }

    /// The calls that only VST3 has.
    #[doc(hidden)]
    pub fn vst3(&mut self) -> Option<&mut vst3::Instance> {
        (&mut *self.instance as &mut dyn Any).downcast_mut()
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        self.deactivate();
    }
}
