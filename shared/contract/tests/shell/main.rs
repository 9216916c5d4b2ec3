//! The shell, through two engines so plain that their output is known.

/// Makes two tests of each function that takes a format.
macro_rules! in_each_format {
    ($($name:ident),* $(,)?) => {
        mod clap {
            $(#[test] fn $name() { super::$name(bitloam_host::Format::Clap) })*
        }
        mod vst3 {
            $(#[test] fn $name() { super::$name(bitloam_host::Format::Vst3) })*
        }
    };
}

mod adapt;
mod automation;
mod bars;
mod editors;
mod edits;
mod expression;
mod files;
mod filter;
mod fixtures;
mod framework;
mod jumps;
mod keyboard;
mod library;
#[cfg(unix)]
mod mts;
mod note_ends;
mod refusals;
mod rescue;
mod scala;
mod signals;
mod song;
mod tails;
mod timing;
mod toys;
mod typed;
mod unison;
mod voices;

use bitloam_contract::{Settings, Subject, frames};
use bitloam_host::{Event, Format, Job, Library, Note};
use bitloam_shell::{Info, vst3_factory};

#[allow(missing_docs)]
mod entry {
    bitloam_shell::export_clap!(crate::toys::probe::Plugin, crate::toys::meter::Plugin);
}

fn subject(info: &'static Info) -> Subject {
    // SAFETY: the framework wrote this entry.
    let library = unsafe { Library::from_entry(&entry::clap_entry) }.unwrap();
    Subject { info, library, folder: ".".as_ref(), steady: &[], audible: &[], slow: &[] }
}

fn probe() -> Subject {
    subject(toys::probe::info())
}

fn meter() -> Subject {
    subject(toys::meter::info())
}

fn probe_in(format: Format) -> Subject {
    match format {
        Format::Clap => probe(),
        // SAFETY: the shell has just made this factory.
        _ => unsafe { probe().through_vst3(vst3_factory::<toys::probe::Plugin>()) },
    }
}

/// Plays the meter for a second, and gives its two outputs at any time in seconds.
fn play_meter(
    format: Format,
    settings: Settings,
    events: &[(f64, Event)],
) -> impl Fn(f64) -> (f32, f32) + use<> {
    let events = events.iter().map(|(seconds, event)| event.at(frames(*seconds) as u64));
    let subject = meter_in(format);
    let output = subject.render(&subject.patch(settings), Job::frames(frames(1.0)).events(events));
    move |seconds| (output[0][frames(seconds)], output[1][frames(seconds)])
}

fn on(key: u8) -> Event {
    Event::NoteOn(Note::key(key), 1.0)
}

fn off(key: u8) -> Event {
    Event::NoteOff(Note::key(key))
}

#[track_caller]
fn assert_near(value: f32, expected: f32, within: f32) {
    assert!((value - expected).abs() <= within, "{value} is not {expected}");
}

fn meter_in(format: Format) -> Subject {
    match format {
        Format::Clap => meter(),
        // SAFETY: the shell has just made this factory.
        _ => unsafe { meter().through_vst3(vst3_factory::<toys::meter::Plugin>()) },
    }
}
