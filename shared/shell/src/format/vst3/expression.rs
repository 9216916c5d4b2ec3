//! What a VST3 host can say of one note, and which movement of a finger says it.

use super::super::notes;
use super::component::Component;
use super::{answer, read_wide_text, wide_text};
use crate::process::voices::Event as Played;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{kInvalidArgument, kResultFalse, kResultOk, tresult};

const VOLUME: NoteExpressionTypeID = NoteExpressionTypeIDs_::kVolumeTypeID as _;
const PAN: NoteExpressionTypeID = NoteExpressionTypeIDs_::kPanTypeID as _;
const TUNING: NoteExpressionTypeID = NoteExpressionTypeIDs_::kTuningTypeID as _;
const BRIGHTNESS: NoteExpressionTypeID = NoteExpressionTypeIDs_::kBrightnessTypeID as _;
/// VST3 has no type for it, and a physical UI can only be mapped to a type.
const PRESSURE: NoteExpressionTypeID = NoteExpressionTypeIDs_::kCustomStart as _;
const TUNING_SPAN_SEMITONES: f64 = 240.0;

struct Expression {
    id: NoteExpressionTypeID,
    title: &'static str,
    unit: &'static str,
    resting_value: f64,
    /// What is shown at either end of the range.
    shown: (f64, f64),
    movement: Option<PhysicalUITypeIDs>,
}

#[rustfmt::skip]
const EXPRESSIONS: [Expression; 5] = {
    use PhysicalUITypeIDs_::*;
    let (semitones, share) = ((-TUNING_SPAN_SEMITONES / 2.0, TUNING_SPAN_SEMITONES / 2.0), (0.0, 100.0));
    [
        Expression { id: TUNING, title: "Tuning", unit: "st", resting_value: 0.5, shown: semitones, movement: Some(kPUIXMovement) },
        Expression { id: BRIGHTNESS, title: "Brightness", unit: "%", resting_value: 0.0, shown: share, movement: Some(kPUIYMovement) },
        Expression { id: PRESSURE, title: "Pressure", unit: "%", resting_value: 0.0, shown: share, movement: Some(kPUIPressure) },
        Expression { id: VOLUME, title: "Volume", unit: "%", resting_value: 0.25, shown: (0.0, 400.0), movement: None },
        Expression { id: PAN, title: "Pan", unit: "%", resting_value: 0.5, shown: (-100.0, 100.0), movement: None },
    ]
};

pub(super) fn event(event: &NoteExpressionValueEvent) -> Option<Played> {
    let meant = Some(notes::notes(event.noteId, -1, -1)).filter(|meant| meant.id.is_some())?;
    let value = notes::share(event.value as f32)?;
    match event.typeId {
        TUNING => {
            let semitones = TUNING_SPAN_SEMITONES * (event.value - 0.5);
            Some(Played::Tuning(meant, notes::semitones(semitones as f32)?))
        }
        VOLUME => Some(Played::Volume(meant, notes::LOUDEST_VOLUME * value)),
        PAN => Some(Played::Pan(meant, value)),
        BRIGHTNESS => Some(Played::Slide(meant, value)),
        PRESSURE => Some(Played::Pressure(meant, value)),
        _ => None,
    }
}

impl Component {
    fn expressions(&self, bus: i32) -> &'static [Expression] {
        if self.instance.info().is_instrument && bus == 0 { &EXPRESSIONS } else { &[] }
    }

    fn expression(&self, bus: i32, id: NoteExpressionTypeID) -> Option<&'static Expression> {
        self.expressions(bus).iter().find(|expression| expression.id == id)
    }
}

impl INoteExpressionControllerTrait for Component {
    unsafe fn getNoteExpressionCount(&self, bus: i32, _: i16) -> i32 {
        self.expressions(bus).len() as i32
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        bus: i32,
        _: i16,
        index: i32,
        place: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        use NoteExpressionTypeInfo_::NoteExpressionTypeFlags_::{kIsAbsolute, kIsBipolar};
        let info = self.expressions(bus).get(index as usize).map(|it| NoteExpressionTypeInfo {
            typeId: it.id,
            title: wide_text(it.title),
            shortTitle: wide_text(it.title),
            units: wide_text(it.unit),
            unitId: kNoParentUnitId,
            valueDesc: NoteExpressionValueDescription {
                defaultValue: it.resting_value,
                minimum: 0.0,
                maximum: 1.0,
                stepCount: 0,
            },
            associatedParameterId: kNoParamId,
            flags: match it.id {
                TUNING | PAN => kIsBipolar as i32,
                VOLUME => 0,
                _ => kIsAbsolute as i32,
            },
        });
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, info) }
    }

    unsafe fn getNoteExpressionStringByValue(
        &self,
        bus: i32,
        _: i16,
        id: NoteExpressionTypeID,
        value: NoteExpressionValue,
        place: *mut String128,
    ) -> tresult {
        let text = self.expression(bus, id).map(|&Expression { shown: (low, high), .. }| {
            format!("{:.2}", low + value * (high - low))
        });
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, text.as_deref().map(wide_text)) }
    }

    unsafe fn getNoteExpressionValueByString(
        &self,
        bus: i32,
        _: i16,
        id: NoteExpressionTypeID,
        text: *const TChar,
        place: *mut NoteExpressionValue,
    ) -> tresult {
        // SAFETY: the host passes a text, and room for the answer.
        unsafe {
            let shown = read_wide_text(text).and_then(|text| text.trim().parse::<f64>().ok());
            let read = self.expression(bus, id).zip(shown.filter(|shown| shown.is_finite()));
            answer(
                place,
                read.map(|(&Expression { shown: (low, high), .. }, shown)| {
                    ((shown - low) / (high - low)).clamp(0.0, 1.0)
                }),
            )
        }
    }
}

impl INoteExpressionPhysicalUIMappingTrait for Component {
    unsafe fn getPhysicalUIMapping(
        &self,
        bus: i32,
        _: i16,
        list: *mut PhysicalUIMapList,
    ) -> tresult {
        // SAFETY: the host passes a list, with so many entries to fill.
        let maps = unsafe {
            let Some(list) = list.as_ref().filter(|list| !list.map.is_null()) else {
                return kInvalidArgument;
            };
            std::slice::from_raw_parts_mut(list.map, list.count as usize)
        };
        let expressions = self.expressions(bus);
        for map in maps {
            let moved = expressions.iter().find(|it| {
                it.movement.map(|it| it as PhysicalUITypeID) == Some(map.physicalUITypeID)
            });
            map.noteExpressionTypeID =
                moved.map_or(NoteExpressionTypeIDs_::kInvalidTypeID as _, |it| it.id);
        }
        if expressions.is_empty() { kResultFalse } else { kResultOk }
    }
}
