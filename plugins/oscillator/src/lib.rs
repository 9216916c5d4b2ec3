//! Bitloam Oscillator: shift registers, Boolean networks and automata, played from the keyboard.

mod editor;
mod engine;
mod groups;
mod params;
mod settings;
mod texts;

bitloam_shell::plugin!(instrument engine::Oscillator, bitloam_ui::Editor<editor::OscillatorView>);
