//! VST3, directly on the `vst3` crate. One object is the component and the controller.
//!
//! Every method here is called by a host that keeps to the specification: its pointers are null or
//! valid for the call.

// The bindings' constants are signed on Windows and unsigned elsewhere.
#![allow(clippy::unnecessary_cast)]

mod buses;
mod component;
mod controller;
mod edits;
mod expression;
pub(crate) mod factory;
mod inputs;
mod menu;
mod midi;
mod processor;
mod run_loop;
mod units;
mod view;

use crate::link::param_cell::step_count;
use crate::settings::Param;
use vst3::Steinberg::Vst::{String128, TChar};
use vst3::Steinberg::{kInvalidArgument, kResultFalse, kResultOk, tresult};

fn verdict(is_so: bool) -> tresult {
    if is_so { kResultOk } else { kResultFalse }
}

/// A position as hosts take it. A step is exact, since they find it again by rounding down.
fn normalised(param: &Param, position: f32) -> f64 {
    let steps = step_count(param).filter(|&steps| steps > 0).map(f64::from);
    steps.map_or(position.into(), |steps| (f64::from(position) * steps).round() / steps)
}

/// Gives the host an answer, if what it asked for exists.
///
/// # Safety
/// `place` is null, or may be written to.
unsafe fn answer<T>(place: *mut T, value: Option<T>) -> tresult {
    let Some(value) = value.filter(|_| !place.is_null()) else { return kInvalidArgument };
    // SAFETY: as the caller promises.
    unsafe { place.write(value) };
    kResultOk
}

/// As much of a text as fits.
fn wide_text(text: &str) -> String128 {
    let mut array = [0; 128];
    array[..127].iter_mut().zip(text.encode_utf16()).for_each(|(place, unit)| *place = unit as _);
    array
}

/// # Safety
/// `text` is null, or ends with a zero.
unsafe fn read_wide_text(text: *const TChar) -> Option<String> {
    // SAFETY: as the caller promises, and nothing past the zero is read.
    let unit_at =
        |index: usize| Some(unsafe { text.add(index).read() } as u16).filter(|&unit| unit != 0);
    let units: Vec<u16> = (!text.is_null()).then(|| (0..).map_while(unit_at).collect())?;
    String::from_utf16(&units).ok()
}
