//! Lets a drag go on beyond the window's edge.

use egui::{Context, Event, RawInput};

/// egui drops a drag when it hears that the pointer has left, so while a button is down it is not
/// told. Knobs in the bottom row and the resizing corner are dragged outside all the time.
#[derive(Default)]
pub(crate) struct Grab {
    is_held: bool,
}

impl egui::Plugin for Grab {
    fn debug_name(&self) -> &'static str {
        "Grab"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        input.events.retain(|event| {
            if let Event::PointerButton { pressed, .. } = event {
                self.is_held = *pressed;
            }
            !(self.is_held && matches!(event, Event::PointerGone))
        });
    }
}
