//! Bitloam Granulator: grains through a filter bank whose bands an automaton opens and closes.

mod editor;
mod engine;
mod groups;
mod params;

bitloam_shell::plugin!(effect engine::Granulator, bitloam_ui::Editor<editor::GranulatorView>);
