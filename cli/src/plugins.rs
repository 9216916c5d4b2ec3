//! The plugins that are linked in.

use anyhow::Result;
use bitloam_host::Library;
use bitloam_shell::{Info, InputError};

macro_rules! link {
    ($($plugin:ident),+) => {
        bitloam_shell::export_clap!($($plugin::Plugin),+);

        pub fn all() -> Vec<&'static Info> {
            vec![$($plugin::info()),+]
        }
    };
}

link!(
    bitloam_crusher,
    bitloam_oscillator,
    bitloam_gates,
    bitloam_additive,
    bitloam_granulator,
    bitloam_feedback
);

/// A plugin by its word, its name or its CLAP id, in any case.
pub fn find(name: &str) -> Result<&'static Info, InputError> {
    let is_named = |info: &&Info| {
        let names = [info.about.id, info.about.name, info.about.clap_id];
        names.iter().any(|known| known.eq_ignore_ascii_case(name.trim()))
    };
    let known = all().into_iter().map(|info| info.about.id);
    all().into_iter().find(is_named).ok_or_else(|| InputError::unknown("plugin", name, known))
}

pub fn library() -> Result<Library> {
    // SAFETY: the framework's own macro made the entry.
    unsafe { Library::from_entry(&clap_entry) }
}
