//! The ways in which the editor writes a new network.

use super::draft::{BLANK, Draft};
use crate::params::{self, DAMAGE, NETWORK, PAINT, PROBE, TOUCH, VARIATION};
use bitloam_dsp::gates::{Element, Fault, MAX_GATES, MAX_INPUTS, MAX_OUTPUT_BITS, Network, Paint};
use bitloam_shell::InputError;
use bitloam_ui::widgets::FirstField;
use bitloam_ui::{Model, theme};
use egui::{Button, DragValue, Grid, Ui};
use std::path::Path;

/// Edits are made to the variation that is heard, so that becomes the written network.
fn write(model: &Model, network: Result<Network, Fault>) {
    match network {
        Ok(network) => {
            model.set_text(&NETWORK, &network.to_string());
            model.set(&VARIATION, 0.0);
        }
        Err(fault) => model.notify(fault.to_string()),
    }
}

pub fn set_gate(model: &Model, network: &Network, number: usize, element: Element) {
    write(model, network.with_element(number, element));
}

/// Paint and probe stay on their gates, whose numbers may change. Returns what was written.
pub fn write_draft(model: &Model, draft: &Draft) -> Option<Network> {
    let result = draft.finish();
    write(model, result.clone());
    let (network, numbers) = (result.ok()?, draft.renumbering());
    let renumber = |old: usize| numbers.get(old).copied().flatten();
    let (paint, mut moved): (Paint, _) =
        (model.text(&PAINT).parse().unwrap_or_default(), Paint::default());
    for &(old, bit) in paint.forced() {
        renumber(old).into_iter().for_each(|new| moved.set(new, Some(bit)));
    }
    if moved != paint {
        model.set_text(&PAINT, &moved.to_string());
    }
    let probe = params::probe(&model.values()).and_then(renumber);
    model.set(&PROBE, probe.map_or(0.0, |number| number as f64 + 1.0));
    Some(network)
}

/// Lifts the paint, the damage, the finger and the probe.
pub fn restore(model: &Model) {
    model.set_text(&PAINT, "");
    [DAMAGE, TOUCH, PROBE].iter().for_each(|param| model.set(param, 0.0));
}

/// A file's network plays as it is written, without the bends of the last.
pub fn load(model: &Model, path: &Path) -> Result<(), InputError> {
    model.fill_from_file(&NETWORK, path)?;
    model.set(&VARIATION, 0.0);
    restore(model);
    Ok(())
}

pub fn clear(model: &Model) {
    write(model, Network::from_elements(&[vec![BLANK]]));
    restore(model);
}

pub fn mutate(model: &Model, network: &Network) {
    match network.mutated(model.fresh_seed()) {
        mutant if mutant == *network => {
            model.notify("No small change to this network can be heard")
        }
        mutant => write(model, Ok(mutant)),
    }
}

pub fn randomise(model: &Model, network: &Network) {
    let widths: Vec<_> = network.layers().iter().map(ExactSizeIterator::len).collect();
    grow(model, network.inputs(), &widths);
}

/// Paint belongs to the gates that it was put on, so it goes with them.
fn grow(model: &Model, inputs: usize, widths: &[usize]) {
    write(model, Network::grown(inputs, widths, model.fresh_seed()));
    model.set_text(&PAINT, "");
}

/// A shape of the usual kind: some wide layers, one that narrows, and the output.
#[derive(Default)]
pub struct ShapeForm {
    inputs: usize,
    wide_layers: usize,
    width: usize,
    narrow_width: usize,
    output_bits: usize,
    first_field: FirstField,
}

impl ShapeForm {
    pub fn like(network: &Network) -> Self {
        let layers = network.layers();
        let hidden: Vec<_> =
            layers[..layers.len() - 1].iter().map(ExactSizeIterator::len).collect();
        let width = hidden.first().copied().unwrap_or(32);
        let narrow_width = hidden.last().copied().filter(|&last| last != width).unwrap_or(0);
        Self {
            inputs: network.inputs(),
            wide_layers: hidden.len() - usize::from(narrow_width > 0),
            width,
            narrow_width,
            output_bits: network.outputs().len(),
            first_field: FirstField::default(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, model: &Model) {
        Grid::new("shape").spacing([16.0, 6.0]).show(ui, |ui| {
            for (name, value, range) in [
                ("Counter bits", &mut self.inputs, 1..=MAX_INPUTS),
                ("Wide layers", &mut self.wide_layers, 0..=MAX_GATES),
                ("Gates in each", &mut self.width, 1..=MAX_GATES),
                ("Gates in the layer after", &mut self.narrow_width, 0..=MAX_GATES),
                ("Output bits", &mut self.output_bits, 1..=MAX_OUTPUT_BITS),
            ] {
                let label = ui.label(name);
                self.first_field.focus_once(ui, ui.next_auto_id());
                ui.add(DragValue::new(value).range(range).speed(0.15)).labelled_by(label.id);
                ui.end_row();
            }
        });
        let mut widths = vec![self.width; self.wide_layers];
        widths.extend([self.narrow_width, self.output_bits].into_iter().filter(|&width| width > 0));
        let gates: usize = widths.iter().sum();
        let fits = gates <= MAX_GATES;
        ui.separator();
        ui.colored_label(
            if fits { theme::LABEL } else { theme::ALERT },
            format!("{gates} gates, of at most {MAX_GATES}"),
        );
        if ui.add_enabled(fits, Button::new("Grow a network of this shape")).clicked() {
            grow(model, self.inputs, &widths);
            ui.close();
        }
    }
}
