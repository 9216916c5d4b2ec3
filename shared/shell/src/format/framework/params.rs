//! A plugin's settings as the framework's own wrappers want them.

use crate::link::remote::{Gesture, Reporter};
use crate::link::store::Store;
use crate::settings::state::{self, Fields, Saved};
use crate::settings::{Info, InputError, Param, Range, common};
use nice_plug::context::gui::GuiContext;
use nice_plug::plugin::PluginState;
use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr, Params,
};
use std::sync::Arc;

/// The only field of a state that [`filter`] has refused: the reason.
const REFUSAL_FIELD: &str = "refused";

enum HostParam {
    /// Holds the position itself, since the framework's own curves lack precision.
    Smooth(FloatParam),
    Stepped(IntParam),
    Toggle(BoolParam),
}

impl HostParam {
    /// It passes each change on to the store.
    fn new(store: Arc<Store>, index: usize, param: &'static Param) -> Self {
        let read = |text: &str| param.read_nearest(text).ok();
        let (min, max) = param.range.bounds();
        match param.range {
            Range::Toggle => {
                let toggle = BoolParam::new(param.name, param.default != 0.0)
                    .with_value_to_string(Arc::new(|on| param.show(on.into())))
                    .with_string_to_value(Arc::new(move |text| read(text).map(|at| at > 0.5)))
                    .with_callback(Arc::new(move |on| store.set(index, on.into())));
                Self::Toggle(if param.key == common::BYPASS.key {
                    toggle.make_bypass()
                } else {
                    toggle
                })
            }
            range if range.is_stepped() => {
                let range = IntRange::Linear { min: min as i32, max: max as i32 };
                let position = |value: i32| param.position_of(value.into());
                let read = move |text: &str| read(text).map(|at| param.value_at(at) as i32);
                Self::Stepped(
                    IntParam::new(param.name, param.default as i32, range)
                        .with_value_to_string(Arc::new(move |value| param.show(position(value))))
                        .with_string_to_value(Arc::new(read))
                        .with_callback(Arc::new(move |value| store.set(index, position(value)))),
                )
            }
            _ => Self::Smooth(
                FloatParam::new(
                    param.name,
                    param.default_position(),
                    FloatRange::Linear { min: 0.0, max: 1.0 },
                )
                .with_value_to_string(Arc::new(|position| param.show(position)))
                .with_string_to_value(Arc::new(read))
                .with_callback(Arc::new(move |position| store.set(index, position))),
            ),
        }
    }

    fn pointer(&self) -> ParamPtr {
        match self {
            Self::Smooth(param) => param.as_ptr(),
            Self::Stepped(param) => param.as_ptr(),
            Self::Toggle(param) => param.as_ptr(),
        }
    }
}

pub(super) struct HostParams {
    store: Arc<Store>,
    params: Box<[HostParam]>,
}

impl HostParams {
    pub fn new(store: Arc<Store>) -> Self {
        let params = store.info.params.iter().enumerate();
        let params = params.map(|(index, param)| HostParam::new(store.clone(), index, param));
        Self { params: params.collect(), store }
    }
}

// SAFETY: the pointers lead into `self.params`, which is never moved or changed while `self` lives.
unsafe impl Params for HostParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let params = self.store.info.params.iter().zip(&self.params);
        params.map(|(param, host)| (param.id.into(), host.pointer(), String::new())).collect()
    }

    fn serialize_fields(&self) -> Fields {
        let params = self.store.info.params.iter().enumerate();
        let edits = params.filter_map(|(index, param)| {
            Some(state::edit_field(param, self.store.pending_edit(index)?))
        });
        edits.chain(self.store.saved(true).to_state().fields).collect()
    }

    /// The fields have been through [`filter`], and the parameters have been set.
    fn deserialize_fields(&self, fields: &Fields) {
        let state =
            PluginState { version: String::new(), params: [].into(), fields: fields.clone() };
        let load = |mut saved: Saved| {
            saved.patch.positions = self.store.params.iter().map(|param| param.stored()).collect();
            self.store.load(saved)
        };
        let loaded = match fields.get(REFUSAL_FIELD) {
            Some(reason) => Err(InputError::new(reason)),
            None => Saved::from_state(self.store.info, &state).and_then(load),
        };
        loaded.unwrap_or_else(|error| self.store.refuse(error));
    }
}

/// Makes a state whole and valid before the framework applies it, or else empties it.
pub(super) fn filter(info: &'static Info, state: &mut PluginState) {
    match Saved::from_state(info, state) {
        Ok(saved) => *state = saved.to_state(),
        Err(error) => {
            state.params.clear();
            state.fields = [(REFUSAL_FIELD.into(), error.to_string())].into();
        }
    }
}

pub(super) struct Edits {
    pub params: Arc<HostParams>,
    pub host: GuiContext,
}

impl Reporter for Edits {
    fn gesture(&self, index: usize, gesture: Gesture) {
        let param = self.params.params[index].pointer();
        // SAFETY: the pointer leads into `self.params`, which is kept alive.
        unsafe {
            match gesture {
                Gesture::Begin => self.host.raw_begin_set_parameter(param),
                Gesture::Move(position) => self.host.raw_set_parameter_normalized(param, position),
                Gesture::End => self.host.raw_end_set_parameter(param),
            }
        }
    }

    /// The framework can only say so by touching a parameter.
    fn mark_changed(&self) {
        let store = &self.params.store;
        if let Some(seed) = store.info.index_of(&common::SEED) {
            let gestures = [Gesture::Begin, Gesture::Move(store.position(seed)), Gesture::End];
            gestures.into_iter().for_each(|gesture| self.gesture(seed, gesture));
        }
    }
}
