//! Moves rendered audio into the file, and shows how far it has come.

use anyhow::{Result, ensure};
use bitloam_host::{Audio, Render, Source, WavFile};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use signal_hook::consts::TERM_SIGNALS;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const CHUNK_FRAMES: usize = 4096;
/// A render that is over sooner shows no bar.
const QUIET_TIME: Duration = Duration::from_millis(500);

/// Writes the renders side by side, until the longest has ended. The file is not yet in its place.
pub fn write(
    renders: &mut [Render],
    create: impl FnOnce() -> Result<WavFile>,
    expected_frames: Option<u64>,
) -> Result<WavFile> {
    // Leaving by an error, unlike being killed, removes the draft. A second signal kills.
    let interrupted = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register_conditional_default(signal, interrupted.clone())?;
        signal_hook::flag::register(signal, interrupted.clone())?;
    }
    let mut file = create()?;
    let (bar, began) = (progress_bar(expected_frames)?, Instant::now());
    let mut blocks = vec![Audio::new(); renders.len()];
    let mut written = 0;
    loop {
        ensure!(!interrupted.load(Ordering::Relaxed), "interrupted; nothing was written");
        for (render, block) in renders.iter_mut().zip(&mut blocks) {
            render.read(CHUNK_FRAMES, block)?;
        }
        let frames = blocks.iter().flatten().map(Vec::len).max().unwrap_or(0);
        if frames == 0 {
            return file.flush().map(|()| file);
        }
        blocks.iter_mut().flatten().for_each(|channel| channel.resize(frames, 0.0));
        file.write(&blocks.iter().flatten().map(Vec::as_slice).collect::<Vec<_>>())?;
        written += frames as u64;
        if began.elapsed() > QUIET_TIME {
            bar.set_position(written);
        }
    }
}

/// It draws on standard error, and only if that is a terminal.
fn progress_bar(expected_frames: Option<u64>) -> Result<ProgressBar> {
    let (bar, template) = match expected_frames {
        Some(frames) => (ProgressBar::new(frames), "{wide_bar} {percent:>3} %, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {human_pos} frames"),
    };
    Ok(bar
        .with_style(ProgressStyle::with_template(template)?)
        .with_finish(ProgressFinish::AndClear))
}
