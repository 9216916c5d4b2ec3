//! A fit that runs beside the editor, on a thread of its own.

use crate::fitting::{FitOptions, Fitted};
use bitloam_shell::InputError;
use bitloam_wav::Sound;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::thread::{Builder, JoinHandle};

#[derive(Default)]
struct Link {
    /// The bits of the share that is done.
    progress: AtomicU32,
    is_cancelled: AtomicBool,
}

/// Dropping it cancels the fit.
pub struct FitJob {
    link: Arc<Link>,
    thread: Option<JoinHandle<Result<Fitted, InputError>>>,
}

impl FitJob {
    pub fn start(sound: Arc<Sound>, options: FitOptions) -> Result<Self, InputError> {
        let link = Arc::<Link>::default();
        let far_end = link.clone();
        let report = move |share: f32| {
            far_end.progress.store(share.to_bits(), Relaxed);
            match far_end.is_cancelled.load(Relaxed) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        let work = move || options.fit(&sound.samples, sound.rate_hz, report);
        let thread =
            Builder::new().name("Bitloam fit".into()).spawn(work).map_err(InputError::new)?;
        Ok(Self { link, thread: Some(thread) })
    }

    /// The share that is done.
    pub fn progress(&self) -> f32 {
        f32::from_bits(self.link.progress.load(Relaxed))
    }

    /// The result, once there is one.
    pub fn finish(&mut self) -> Option<Result<Fitted, InputError>> {
        let result = self.thread.take_if(|thread| thread.is_finished())?.join();
        Some(result.unwrap_or_else(|_| Err(InputError::new("the fit failed"))))
    }
}

impl Drop for FitJob {
    /// It waits, for milliseconds, since the host may be about to unload the thread's code.
    fn drop(&mut self) {
        self.link.is_cancelled.store(true, Relaxed);
        drop(self.thread.take().map(JoinHandle::join));
    }
}
