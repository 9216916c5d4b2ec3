//! Bitloam Feedback: a self-regulating feedback network, grown from one seed.

mod editor;
mod engine;
mod groups;
mod params;

bitloam_shell::plugin!(effect engine::Feedback, bitloam_ui::Editor<editor::FeedbackView>);
