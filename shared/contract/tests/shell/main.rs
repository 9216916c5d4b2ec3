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
mod edits;
mod expression;
mod files;
mod fixtures;
mod framework;
mod jumps;
mod refusals;
mod rescue;
mod song;
mod tails;
mod timing;
mod toys;
mod typed;
mod voices;

use bitloam_contract::Subject;
use bitloam_host::{Format, Library};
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

fn meter_in(format: Format) -> Subject {
    match format {
        Format::Clap => meter(),
        // SAFETY: the shell has just made this factory.
        _ => unsafe { meter().through_vst3(vst3_factory::<toys::meter::Plugin>()) },
    }
}
