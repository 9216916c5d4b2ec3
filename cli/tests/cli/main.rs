//! The `bitloam` command, run as a user would run it.

mod audio_files;
mod fit;
mod listing;
mod manual;
mod midi_files;
mod mistakes;
mod render;
mod sandbox;
mod search;
