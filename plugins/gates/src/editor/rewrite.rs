//! The ways in which the editor writes a new network.

use super::draft::{BLANK, Draft};
use crate::params::{self, DAMAGE, NETWORK, PAINT, PROBE, TOUCH, VARIATION};
use bitloam_dsp::gates::{Element, Fault, Network, Paint};
use bitloam_shell::InputError;
use bitloam_ui::Model;
use std::path::Path;

/// Edits are made to the variation that is heard, so that becomes the written network.
fn write(model: &Model, network: Result<Network, Fault>) {
    match network {
        Ok(network) => {
            model.set_text(&NETWORK, &network.to_string());
            let was_varied = model.value(&VARIATION) != 0.0;
            model.set(&VARIATION, 0.0);
            if model.is_on(&VARIATION) {
                model.notify("Adapt moves Variation, so notes play other versions of this network");
            } else if was_varied {
                model.notify("This is the written network now, so Variation is back at 0");
            }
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
        mutant => {
            let differs = |&number: &usize| mutant.element(number) != network.element(number);
            let changed = (0..network.gates().len()).find(differs).unwrap_or(0);
            model.notify(format!("Gate {} has changed", changed + 1));
            write(model, Ok(mutant));
        }
    }
}

pub fn randomise(model: &Model, network: &Network) {
    let widths: Vec<_> = network.layers().iter().map(ExactSizeIterator::len).collect();
    grow(model, network.inputs(), &widths);
}

/// Paint belongs to the gates that it was put on, so it goes with them.
pub fn grow(model: &Model, inputs: usize, widths: &[usize]) {
    write(model, Network::grown(inputs, widths, model.fresh_seed()));
    model.set_text(&PAINT, "");
}
