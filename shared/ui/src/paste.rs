//! Gives pasted text plain line ends.

use egui::{Context, Event, RawInput};

/// The window passes the clipboard on as if it were typed. A one-line field would keep its
/// line ends, and any field the carriage returns that Windows puts before them.
pub(crate) struct Paste;

impl egui::Plugin for Paste {
    fn debug_name(&self) -> &'static str {
        "Paste"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        for event in &mut input.events {
            if let Event::Text(text) = event
                && text.contains(['\r', '\n'])
            {
                *event = Event::Paste(with_plain_line_ends(text));
            }
        }
    }
}

pub(crate) fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
