//! The `bitloam` command, run as a user would run it.

mod audio_files;
mod batch;
mod doubts;
mod dsd;
mod ffmpeg;
mod fit;
mod limits;
mod listing;
mod manual;
mod midi_files;
mod mistakes;
mod outputs;
mod render;
mod sandbox;
mod search;
