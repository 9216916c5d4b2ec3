//! The `bitloam` command, run as a user would run it.

mod audio_files;
mod desk;
mod listing;
mod midi_files;
mod mistakes;
mod render;
