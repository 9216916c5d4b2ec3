//! The shared editor round the toy instruments, which add nothing of their own to it.

// These have no `export` feature for `plugin!` to ask about.
#![allow(unexpected_cfgs)]

use bitloam_contract::editor::{Subject, User};

macro_rules! with_an_editor {
    ($module:ident, $engine:ident) => {
        #[allow(dead_code)]
        pub mod $module {
            use crate::toys::$module::$engine;
            use bitloam_ui::{Editor, Model, Row, View};

            #[derive(Default)]
            pub struct Blank;

            impl View for Blank {
                type Engine = $engine;
                const ACCENT: egui::Color32 = egui::Color32::WHITE;

                fn stage(&mut self, _: &mut egui::Ui, _: egui::Rect, _: &Model, _: &()) {}

                fn controls<'a>(&'a mut self, _: &'a Model, _: &'a ()) -> Vec<Row<'a>> {
                    Vec::new()
                }
            }

            bitloam_shell::plugin!(instrument $engine, Editor<Blank>);
        }
    };
}

with_an_editor!(meter, Meter);
with_an_editor!(summer, Summer);

#[test]
fn an_instrument_with_no_voice_stage_is_shown_none_of_it() {
    let mut user = User::new(Subject::of::<summer::Parts, _>());
    assert!(user.find("Attack").is_some());
    assert!(["Filter tab", "Tuning tab", "Unison"].iter().all(|name| user.find(name).is_none()));
    user.click("Keys tab");
    assert!(user.find("Glide").is_some() && !user.reads("Restrike"));
}
