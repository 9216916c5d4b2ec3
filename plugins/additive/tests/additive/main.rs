//! The additive plugin, played through a CLAP host.

mod player;
mod sound;

bitloam_shell::export_clap!(bitloam_additive::Plugin);
