//! Reading and setting a plugin's parameters.

use crate::{Event, Param, ParamId, Plugin};
use anyhow::{Context, Result, ensure};

impl Plugin {
    /// Every parameter that is not hidden, in the plugin's order.
    pub fn params(&mut self) -> Vec<Param> {
        self.instance.params()
    }

    /// A parameter's present value.
    pub fn value(&mut self, id: ParamId) -> Option<f64> {
        self.instance.value(id)
    }

    /// How the plugin shows a value.
    pub fn text_of(&mut self, id: ParamId, value: f64) -> Option<String> {
        self.instance.text_of(id, value)
    }

    /// How the plugin reads typed text.
    pub fn value_of(&mut self, id: ParamId, text: &str) -> Option<f64> {
        self.instance.value_of(id, text)
    }

    /// The event that sets a parameter to a typed value.
    pub fn change(&mut self, id: &str, text: &str) -> Result<Event> {
        let number = ParamId::of(id);
        self.value(number).with_context(|| format!("there is no parameter {id}"))?;
        let value =
            self.value_of(number, text).with_context(|| format!("{id} cannot be {text}"))?;
        Ok(Event::Param(number, value))
    }

    /// Sets a parameter to a typed value, between blocks or before activation.
    pub fn set(&mut self, id: &str, text: &str) -> Result<()> {
        let change = self.change(id, text)?;
        self.flush(&[change])
    }

    /// Hands over changes of parameters without rendering.
    #[doc(hidden)]
    pub fn flush(&mut self, changes: &[Event]) -> Result<()> {
        if let Some(processor) = &mut self.processor {
            return processor.flush(changes);
        }
        ensure!(self.setup().is_err(), "the plugin is playing");
        self.instance.flush_inactive(changes)
    }
}
