//! The shell, through two engines so plain that their output is known.

mod adapt;
mod edits;
mod files;
mod fixtures;
mod rescue;
mod song;
mod toys;
mod typed;
mod voices;

use bitloam_contract::Subject;
use bitloam_host::Library;
use bitloam_shell::Info;

#[allow(missing_docs)]
mod entry {
    bitloam_shell::export_clap!(crate::toys::probe::Plugin, crate::toys::meter::Plugin);
}

fn subject(info: &'static Info) -> Subject {
    // SAFETY: the framework wrote this entry.
    let library = unsafe { Library::from_entry(&entry::clap_entry) }.unwrap();
    Subject { info, library, folder: ".".as_ref(), steady: &[], may_click: &[], slow: &[] }
}

fn probe() -> Subject {
    subject(toys::probe::info())
}

fn meter() -> Subject {
    subject(toys::meter::info())
}
