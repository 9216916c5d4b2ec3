//! What the pointer does to the network.

use super::draft::{Draft, fed_layer_and_place};
use super::placement::Placement;
use super::rewrite::write_draft;
use super::scene::{Node, Scene};
use crate::params::{PAINT, PROBE, TOUCH, TOUCH_X, TOUCH_Y};
use bitloam_dsp::gates::Paint;
use bitloam_ui::Model;
use egui::{PointerButton, Pos2, Response};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Paint,
    Touch,
    Probe,
    Edit,
}

impl Tool {
    pub fn hint(self) -> &'static str {
        match self {
            Self::Paint => "Drag over gates to hold them. The right button wipes latched paint.",
            Self::Touch => "Drag the finger. Your host can record it as automation.",
            Self::Probe => "Click a gate to hear it alone, and again to hear them all.",
            Self::Edit => {
                "Click a gate to change it, or drag a wire: forwards, or back for feedback."
            }
        }
    }
}

/// A press that is under way, with what is needed to end it.
enum Stroke {
    Paint { before: String, wipes: bool, last: Pos2 },
    Touch,
    Wire { from: Node, to: Pos2 },
}

#[derive(Default)]
pub struct Hand {
    pub tool: Tool,
    /// What paint and the finger hold gates at.
    pub bit: bool,
    /// Whether they stay when the button is released.
    pub latches: bool,
    /// The gate that the inspector and the analyser show.
    pub selected: Option<usize>,
    stroke: Option<Stroke>,
}

impl Hand {
    pub fn act(
        &mut self,
        response: &Response,
        model: &Model,
        scene: &Scene,
        placement: &Placement,
        paint: &Paint,
    ) {
        let pointer = response.interact_pointer_pos();
        if let Some(pointer) = pointer {
            match self.tool {
                Tool::Paint => {
                    let secondary = |input: &egui::InputState| {
                        input.pointer.button_down(PointerButton::Secondary)
                    };
                    let wipes = response.ctx.input(secondary) || response.secondary_clicked();
                    self.paint(model, placement, paint, pointer, wipes);
                }
                Tool::Touch => self.touch(model, placement, pointer),
                Tool::Edit => self.pull_wire(placement, pointer),
                Tool::Probe if response.clicked() => {
                    let gate = placement.gate_at(pointer).filter(|&gate| scene.probe != Some(gate));
                    model.set(&PROBE, gate.map_or(0.0, |number| number as f64 + 1.0));
                    self.selected = gate;
                }
                Tool::Probe => {}
            }
        }
        if !response.is_pointer_button_down_on() {
            self.lift(model, scene, placement, response.ctx.input(|input| input.modifiers.shift));
        }
    }

    /// The ends of a wire that is being dragged.
    pub fn loose_wire(&self, placement: &Placement) -> Option<(Node, Pos2)> {
        match self.stroke {
            Some(Stroke::Wire { from, to }) if placement.nodes().any(|node| node == from) => {
                (placement.node_at(to) != Some(from)).then_some((from, to))
            }
            _ => None,
        }
    }

    fn paint(
        &mut self,
        model: &Model,
        placement: &Placement,
        paint: &Paint,
        pointer: Pos2,
        wipes: bool,
    ) {
        let begin = || Stroke::Paint { before: model.text(&PAINT), wipes, last: pointer };
        if let Stroke::Paint { wipes, last, .. } = self.stroke.get_or_insert_with(begin) {
            let mut painted = paint.clone();
            for number in placement.gates_along(std::mem::replace(last, pointer), pointer) {
                painted.set(number, (!*wipes).then_some(self.bit));
            }
            if painted != *paint {
                model.set_text(&PAINT, &painted.to_string());
            }
        }
    }

    fn touch(&mut self, model: &Model, placement: &Placement, pointer: Pos2) {
        let share = (pointer - placement.rect.min) / placement.rect.size();
        model.set_position(&TOUCH_X, share.x);
        model.set_position(&TOUCH_Y, 1.0 - share.y);
        model.choose(&TOUCH, if self.bit { "one" } else { "zero" });
        self.stroke = Some(Stroke::Touch);
    }

    fn pull_wire(&mut self, placement: &Placement, pointer: Pos2) {
        if let Some(Stroke::Wire { to, .. }) = &mut self.stroke {
            *to = pointer;
        } else if placement.rect.contains(pointer) {
            let node = placement.node_at(pointer);
            if !matches!(node, Some(Node::Input(_))) {
                self.selected = placement.gate_at(pointer);
            }
            self.stroke = node.map(|from| Stroke::Wire { from, to: pointer });
        }
    }

    /// With `carries`, a wire that skips layers gets a buffer in each.
    fn lift(&mut self, model: &Model, scene: &Scene, placement: &Placement, carries: bool) {
        let wire = self.loose_wire(placement);
        match self.stroke.take() {
            Some(Stroke::Paint { before, wipes: false, .. }) if !self.latches => {
                model.set_text(&PAINT, &before)
            }
            Some(Stroke::Touch) if !self.latches => model.choose(&TOUCH, "off"),
            _ => {}
        }
        let Some((from, to)) = wire else { return };
        let Some((number, side)) = placement.operand_at(to) else { return };
        if fed_layer_and_place(&scene.network, from).0 < scene.network.locate(number).0 && !carries
        {
            return model
                .notify("A wire runs from one layer to the next. Hold Shift to carry it further");
        }
        let mut draft = Draft::new(&scene.network);
        draft.connect(from, number, side);
        let Some(network) = write_draft(model, &draft) else { return };
        self.selected = draft.renumbering()[number];
        let gate = self.selected.map(|number| network.element(number));
        if gate
            .is_some_and(|it| it.function.reads() != [true; 2] && it.operands[0] != it.operands[1])
        {
            model.notify(
                "This gate hears one of its wires. For both, choose a Function such as xor",
            );
        }
    }
}
