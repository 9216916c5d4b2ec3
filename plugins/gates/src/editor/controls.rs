//! The row of knobs, in the order of the sound.

use super::rewrite::{mutate, randomise};
use super::scene::Scene;
use super::shape_form::ShapeForm;
use crate::export::Format;
use crate::params::*;
use bitloam_dsp::gates::Network;
use bitloam_ui::{Control, Model, Row, choice, custom, group, knob, number, text};
use egui::{Button, Direction, Id, Layout, Popup, PopupCloseBehavior, Response, Ui, UiBuilder};
use std::rc::Rc;

/// The row is full, so buttons and short figures take no more than they need.
const BUTTON_WIDTH: f32 = 60.0;
const NUMBER_WIDTH: f32 = 56.0;

pub fn row<'a>(model: &'a Model, scene: Scene, form: &'a mut ShapeForm) -> Row<'a> {
    let scene = Rc::new(scene);
    let action = |name, tip, act: Action<'a>| button(name, tip, scene.clone(), act);
    let narrow = |param| number(param).width(NUMBER_WIDTH);
    let is_touching = model.is_on(&TOUCH);
    let network = [
        knob(&VARIATION),
        action(
            "Randomise",
            "Grows a new network of the same shape",
            Box::new(|button, scene| {
                if button.clicked() {
                    randomise(model, &scene.network);
                }
            }),
        )
        .width(74.0),
        action(
            "Mutate",
            "Changes one gate or wire that can be heard",
            Box::new(|button, scene| {
                if button.clicked() {
                    mutate(model, &scene.network);
                }
            }),
        ),
        action(
            "Shape…",
            "Sets the numbers of layers and gates",
            Box::new(|button, scene| {
                if button.clicked() {
                    *form = ShapeForm::like(&scene.network);
                }
                let popup = Popup::from_toggle_button_response(button);
                popup
                    .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
                    .show(|ui| form.show(ui, model));
            }),
        ),
        action(
            "Export…",
            "Writes the network as Verilog, C, Pure Data, Faust or WebAssembly",
            Box::new(|button, scene| {
                Popup::menu(button).show(|ui| export_menu(ui, model, &scene.heard));
            }),
        ),
        text(&NETWORK).caption("Text").width(152.0),
        text(&PAINT).width(152.0),
    ];
    vec![
        group(
            "Counter",
            [
                number(&CLOCK),
                choice(&TUNE),
                narrow(&START),
                narrow(&SPLIT).caption("Beat bit").when(model.is_on(&RHYTHM)),
                choice(&RHYTHM),
                choice(&STEP).when(model.is(&RHYTHM, "tempo")),
            ],
        ),
        group("Network", network),
        group(
            "Bend",
            [
                knob(&DAMAGE),
                choice(&TOUCH),
                narrow(&TOUCH_SIZE).caption("Size").when(is_touching),
                narrow(&TOUCH_X).when(is_touching),
                narrow(&TOUCH_Y).when(is_touching),
            ],
        ),
        group(
            "Sound",
            [
                narrow(&PROBE).caption("Solo gate"),
                narrow(&SPREAD),
                knob(&TONE).when(model.is_clean()),
            ],
        ),
    ]
}

type Action<'a> = Box<dyn FnOnce(&Response, &Scene) + 'a>;

/// A button in line with the fields beside it, whose response can carry a menu.
fn button<'a>(name: &'a str, tip: &'a str, scene: Rc<Scene>, act: Action<'a>) -> Control<'a> {
    custom(" ", BUTTON_WIDTH, move |ui: &mut Ui, rect| {
        let layout = Layout::centered_and_justified(Direction::LeftToRight);
        let scope = UiBuilder::new().scope_id(Id::unique(name));
        let mut field = ui.new_child(scope.max_rect(rect).layout(layout));
        field.spacing_mut().button_padding.x = 4.0;
        act(&field.add(Button::new(name)).on_hover_text(tip), &scene);
    })
}

/// Everything is exported as it is heard, with the forced gates built in.
fn export_menu(ui: &mut Ui, model: &Model, heard: &Network) {
    if ui.button("Copy for glitchgate").clicked() {
        ui.ctx().copy_text(heard.to_string());
        model.notify(match heard.has_memory() {
            true => "Copied the network as it is heard, but glitchgate cannot read its memory",
            false => "Copied the network as it is heard",
        });
    }
    ui.separator();
    for format in Format::ALL_WITH_BINARY {
        let name = format.title();
        if ui.button(format!("{name}…")).clicked() {
            match format.export_bytes(&model.patch()) {
                Ok(file) => {
                    let warning = format.warning(&file);
                    let title = warning.unwrap_or_else(|| format!("Export: {name}"));
                    model.save_bytes(&title, &format!("gates.{}", format.extension()), file);
                }
                Err(error) => model.notify(error.to_string()),
            }
        }
    }
}
