//! A VST3 plugin's parameters, as the host's interface sees them.

use super::super::guard::shielded;
use super::super::number_of;
use super::component::Component;
use super::units::unit_id;
use super::view::View;
use super::{answer, normalised, read_wide_text, wide_text};
use crate::link::param_cell::{host_position, step_count};
use crate::settings::{Param, Range, common};
use std::ptr::null_mut;
use std::sync::atomic::Ordering::Relaxed;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

impl Component {
    fn describe(&self, param: &Param) -> ParameterInfo {
        use ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsBypass, kIsList};
        let flags = [
            (true, kCanAutomate),
            (matches!(param.range, Range::Choice(_)), kIsList),
            (param.key == common::BYPASS.key, kIsBypass),
        ];
        ParameterInfo {
            id: number_of(param.id),
            title: wide_text(param.name),
            shortTitle: wide_text(param.name),
            // A value's text has its own unit, which changes along the range.
            units: wide_text(""),
            stepCount: step_count(param).unwrap_or(0) as i32,
            defaultNormalizedValue: normalised(param, param.default_position()),
            unitId: self.instance.info().group_of(param).map_or(kRootUnitId, unit_id),
            flags: flags.into_iter().filter(|(is_so, _)| *is_so).map(|(_, flag)| flag).sum(),
        }
    }

    fn stepped(&self, number: ParamID) -> Option<&'static Param> {
        self.instance.find(number).map(|(_, param)| param).filter(|param| param.range.is_stepped())
    }
}

impl IEditControllerTrait for Component {
    /// The component is this object, and has had the state already.
    unsafe fn setComponentState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn setState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getParameterCount(&self) -> i32 {
        (self.instance.info().params.len() + self.midi_values.count()) as i32
    }

    unsafe fn getParameterInfo(&self, index: i32, place: *mut ParameterInfo) -> tresult {
        let (params, index) = (&self.instance.info().params, index as usize);
        let own = params.get(index).map(|param| self.describe(param));
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, own.or_else(|| self.midi_values.describe(index - params.len()))) }
    }

    unsafe fn getParamStringByValue(
        &self,
        number: ParamID,
        value: ParamValue,
        place: *mut String128,
    ) -> tresult {
        let show = || match self.instance.find(number) {
            _ if value.is_nan() => None,
            Some((_, param)) => Some(param.show(host_position(param, value as f32))),
            None => self.midi_values.get(number).map(|_| format!("{value:.4}")),
        };
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, shielded(None, show).as_deref().map(wide_text)) }
    }

    unsafe fn getParamValueByString(
        &self,
        number: ParamID,
        text: *mut TChar,
        place: *mut ParamValue,
    ) -> tresult {
        // SAFETY: the host passes a text, and room for the answer.
        shielded(kInternalError, || unsafe {
            let Some(text) = read_wide_text(text) else { return kInvalidArgument };
            let position = match (self.instance.find(number), self.midi_values.get(number)) {
                (Some((_, param)), _) => {
                    param.read_nearest(&text).ok().map(|at| normalised(param, at))
                }
                (_, Some(_)) => {
                    text.trim().parse().ok().filter(|value| (0.0..=1.0).contains(value))
                }
                _ => return kInvalidArgument,
            };
            position.map_or(kResultFalse, |position| answer(place, Some(position)))
        })
    }

    /// Hosts have stored a stepped parameter's whole value, and the position of any other.
    unsafe fn normalizedParamToPlain(&self, number: ParamID, value: ParamValue) -> ParamValue {
        self.stepped(number)
            .map_or(value, |param| param.value_at(host_position(param, value as f32)))
    }

    unsafe fn plainParamToNormalized(&self, number: ParamID, plain: ParamValue) -> ParamValue {
        self.stepped(number).map_or(plain, |param| normalised(param, param.position_of(plain)))
    }

    unsafe fn getParamNormalized(&self, number: ParamID) -> ParamValue {
        match self.instance.find(number) {
            Some((index, param)) => normalised(param, self.instance.store.position(index)),
            None => self.midi_values.get(number).unwrap_or(0.0).into(),
        }
    }

    /// While blocks come, the sound takes its values from them, at their own frames.
    unsafe fn setParamNormalized(&self, number: ParamID, value: ParamValue) -> tresult {
        let (store, position) = (&self.instance.store, value as f32);
        match self.instance.find(number) {
            _ if value.is_nan() => return kInvalidArgument,
            Some((index, _)) if self.is_processing.load(Relaxed) => {
                store.note_edit(index, position)
            }
            Some((index, _)) => {
                store.params[index].forget_edit();
                store.set(index, position);
            }
            None if self.midi_values.set(number, position) => {}
            None => return kInvalidArgument,
        }
        kResultOk
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host passes its handler, or null.
        self.edits.set_handler(unsafe { ComRef::from_raw(handler) }.map(|it| it.to_com_ptr()));
        kResultOk
    }

    unsafe fn createView(&self, name: FIDString) -> *mut IPlugView {
        // SAFETY: both are texts.
        let is_editor = name.is_null() || unsafe { super::view::is_named(name, ViewType::kEditor) };
        let editor = self.editor.clone().filter(|_| is_editor);
        editor
            .and_then(|editor| View::create(editor, self.edits.clone()))
            .map_or(null_mut(), |view| view.into_raw())
    }
}

impl IMidiMappingTrait for Component {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: i32,
        channel: i16,
        controller: CtrlNumber,
        place: *mut ParamID,
    ) -> tresult {
        match self.midi_values.number_of(channel as u32, controller as u32).filter(|_| bus == 0) {
            // SAFETY: the host passes room for the answer.
            number @ Some(_) => unsafe { answer(place, number) },
            None => kResultFalse,
        }
    }
}
