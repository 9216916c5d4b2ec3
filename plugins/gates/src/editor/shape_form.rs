//! The form that grows a network of a chosen shape.

use super::rewrite::grow;
use bitloam_dsp::gates::{MAX_GATES, MAX_INPUTS, MAX_OUTPUT_BITS, Network};
use bitloam_shell::{Param, Range, Unit};
use bitloam_ui::widgets::region;
use bitloam_ui::{Figure, Model, theme};
use egui::{Button, Grid, Layout, Ui, Vec2, vec2};

const FIELD_SIZE: Vec2 = vec2(64.0, 22.0);

const INPUTS: Param = count("Counter bits", 1, MAX_INPUTS, 16, "More bits make a longer pattern");
const WIDE_LAYERS: Param = count("Wide layers", 0, MAX_GATES, 6, "More layers make a busier sound");
const WIDTH: Param = count("Gates in each", 1, MAX_GATES, 32, "The width of the wide layers");
const NARROW_WIDTH: Param = count(
    "Gates in the layer after",
    0,
    MAX_GATES,
    16,
    "A last layer before the output, or 0 for none",
);
const OUTPUT_BITS: Param = count("Output bits", 1, MAX_OUTPUT_BITS, 8, "The sound's bit depth");

const fn count(
    name: &'static str,
    least: u32,
    most: usize,
    usual: u32,
    tip: &'static str,
) -> Param {
    Param::new(name, name, Range::Count(least, most as u32), Unit::None, usual as f64, tip)
}

/// A shape of the usual kind: some wide layers, one that narrows, and the output.
#[derive(Default)]
pub struct ShapeForm {
    inputs: usize,
    wide_layers: usize,
    width: usize,
    narrow_width: usize,
    output_bits: usize,
    has_just_opened: bool,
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
            has_just_opened: true,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, model: &Model) {
        Grid::new("shape").spacing([16.0, 6.0]).show(ui, |ui| {
            for (scale, value) in [
                (INPUTS, &mut self.inputs),
                (WIDE_LAYERS, &mut self.wide_layers),
                (WIDTH, &mut self.width),
                (NARROW_WIDTH, &mut self.narrow_width),
                (OUTPUT_BITS, &mut self.output_bits),
            ] {
                ui.label(scale.name);
                let is_first = !ui.is_sizing_pass() && std::mem::take(&mut self.has_just_opened);
                let (_, field) = ui.allocate_space(FIELD_SIZE);
                let figure = Figure::new(scale, *value as f64).starts_typing(is_first);
                // The field for typing is placed by hand, and must not move the grid on.
                *value =
                    figure.value(&mut region(ui, field, Layout::default()), field, model) as usize;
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
