//! The VST3 side of the host, for plugins whose component and controller are one object.

// The bindings' constants are signed on Windows and unsigned elsewhere, so each is cast.
#![allow(clippy::unnecessary_cast)]

mod buses;
mod callbacks;
mod editor;
mod events;
mod instance;
mod lists;
mod menu;
mod module;
mod params;
mod renderer;
mod run_loop;
mod stream;
mod view;

pub(crate) use module::Module;
pub use module::{ClassInfo, FactoryInfo};
#[doc(hidden)]
pub use {buses::Bus, instance::Instance, run_loop::RunLoop, view::View};

use anyhow::{Result, ensure};
use vst3::Steinberg::{ViewRect, kResultOk, tresult};
use vst3::{Class, ComWrapper, Interface};

fn check(result: tresult, call: &str) -> Result<()> {
    ensure!(result == kResultOk, "{call} failed with {result}");
    Ok(())
}

/// One of our objects as an argument. The plugin takes a reference of its own if it keeps it.
fn lend<I: Interface, C: Class>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref::<I>().map_or(std::ptr::null_mut(), |it| it.as_ptr())
}

/// The text in a UTF-16 array, up to its first zero.
fn wide_text_in(array: &[u16]) -> String {
    String::from_utf16_lossy(array.split(|&unit| unit == 0).next().unwrap_or_default())
}

/// What a call writes into a C struct, if it succeeds.
///
/// # Safety
/// Zeros are a valid `T`.
unsafe fn ask<T>(call: impl FnOnce(*mut T) -> tresult) -> Option<T> {
    // SAFETY: as the caller promises.
    let mut answer = unsafe { std::mem::zeroed() };
    (call(&raw mut answer) == kResultOk).then_some(answer)
}

fn size_of(rect: ViewRect) -> (u32, u32) {
    (rect.right.abs_diff(rect.left), rect.bottom.abs_diff(rect.top))
}
