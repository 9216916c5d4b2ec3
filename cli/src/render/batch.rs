//! Several inputs into a folder, on all cores.

use super::interrupt;
use super::take::{Recipe, Take};
use super::target::Target;
use crate::report;
use anyhow::{Context, Result, ensure};
use std::num::NonZero;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, thread};

/// One input that fails does not stop the others.
pub fn render(recipe: &Recipe, folder: &Path, targets: &[Target]) -> Result<()> {
    let is_new = !folder.is_dir();
    if is_new {
        fs::create_dir(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    }
    let result = match targets {
        [only] => recipe.render(only).and_then(Take::finish),
        _ => render_side_by_side(recipe, targets),
    };
    if is_new && result.is_err() {
        // This only removes a folder that has stayed empty.
        _ = fs::remove_dir(folder);
    }
    result
}

fn render_side_by_side(recipe: &Recipe, targets: &[Target]) -> Result<()> {
    let (next, written) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        while let Some(target) = targets.get(next.fetch_add(1, Ordering::Relaxed))
            && !interrupt::has_come()
        {
            match recipe.render(target).and_then(Take::finish) {
                Ok(()) => _ = written.fetch_add(1, Ordering::Relaxed),
                Err(_) if interrupt::has_come() => {}
                Err(error) => {
                    let input = target.input.unwrap_or(&target.output).display();
                    report::error(&error.context(format!("skipped {input}")));
                }
            }
        }
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    thread::scope(|scope| (0..cores.min(targets.len())).for_each(|_| _ = scope.spawn(work)));
    let (written, all) = (written.into_inner(), targets.len());
    let how = if interrupt::has_come() { "interrupted; " } else { "" };
    ensure!(written == all, "{how}only {written} of the {all} files were written");
    Ok(())
}
