//! What the host knows of a plugin's parameters. VST3 has them all in 0..1.

use super::{ask, wide_text_in};
use crate::{Param, ParamId};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use vst3::ComPtr;
use vst3::Steinberg::Vst::ControllerNumbers_::kPitchBend;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{
    kCanAutomate, kIsBypass, kIsHidden, kIsList,
};
use vst3::Steinberg::Vst::{
    IEditController, IEditControllerTrait, IMidiMapping, IMidiMappingTrait, IUnitInfo,
    IUnitInfoTrait, UnitInfo, kRootUnitId,
};

/// The 128 of MIDI, then channel pressure and pitch bend.
const CONTROLLERS: usize = kPitchBend as usize + 1;

/// Shared by the main thread and the audio thread, neither of which waits for the other.
pub(super) struct Table {
    pub params: Vec<Param>,
    slots: BTreeMap<u32, Slot>,
    /// For each MIDI channel in turn.
    controllers: Vec<Option<ParamId>>,
    has_posts: AtomicBool,
}

#[derive(Default)]
struct Slot {
    steps: f64,
    /// Where the plugin's line stands, and so where a jump starts from.
    last: AtomicU64,
    /// A value from the main thread, which waits for the next block.
    post: AtomicU64,
    is_posted: AtomicBool,
}

impl Table {
    pub fn read(controller: &ComPtr<IEditController>) -> Self {
        let units = units(controller);
        // SAFETY: the controller is initialised, and the answers are plain C structs.
        let infos = unsafe {
            (0..controller.getParameterCount())
                .filter_map(|index| ask(|it| controller.getParameterInfo(index, it)))
        };
        let visible = infos.filter(|info| info.flags & kIsHidden == 0);
        let describe = |info: vst3::Steinberg::Vst::ParameterInfo| {
            let (stepped, max) = (info.stepCount > 0, f64::from(info.stepCount.max(1)));
            let default = info.defaultNormalizedValue;
            Param {
                id: ParamId(info.id),
                name: wide_text_in(&info.title),
                max,
                default: if stepped { step_at(default, max) } else { default },
                stepped,
                automatable: info.flags & kCanAutomate != 0,
                bypass: info.flags & kIsBypass != 0,
                choice: info.flags & kIsList != 0,
                group: path_of(info.unitId, &units).unwrap_or_default(),
            }
        };
        let params: Vec<Param> = visible.map(describe).collect();
        let slot = |param: &Param| {
            (
                param.id.0,
                Slot { steps: if param.stepped { param.max } else { 0.0 }, ..Slot::default() },
            )
        };
        let table = Self {
            slots: params.iter().map(slot).collect(),
            params,
            controllers: controllers(controller),
            has_posts: AtomicBool::new(false),
        };
        table.reread(controller);
        table
    }

    /// Takes the plugin's word for every value, as after it has loaded a state.
    pub fn reread(&self, controller: &ComPtr<IEditController>) {
        for (&id, slot) in &self.slots {
            slot.is_posted.store(false, Ordering::Release);
            // SAFETY: the controller is initialised, and has named this ID.
            let value = unsafe { controller.getParamNormalized(id) };
            slot.last.store(value.to_bits(), Ordering::Relaxed);
        }
    }

    pub fn has(&self, id: ParamId) -> bool {
        self.slots.contains_key(&id.0)
    }

    pub fn normalised(&self, id: ParamId, plain: f64) -> f64 {
        self.steps(id).map_or(plain, |steps| plain / steps)
    }

    pub fn plain(&self, id: ParamId, normalised: f64) -> f64 {
        self.steps(id).map_or(normalised, |steps| step_at(normalised, steps))
    }

    fn steps(&self, id: ParamId) -> Option<f64> {
        self.slots.get(&id.0).map(|slot| slot.steps).filter(|&steps| steps > 0.0)
    }

    /// Notes a value that goes to the plugin, and returns the one before.
    pub fn advance(&self, id: ParamId, normalised: f64) -> Option<f64> {
        let slot = self.slots.get(&id.0).filter(|_| normalised.is_finite())?;
        Some(f64::from_bits(slot.last.swap(normalised.to_bits(), Ordering::Relaxed)))
    }

    /// Leaves a value for the processor, since a host must carry the controller's edits to it.
    pub fn post(&self, id: ParamId, normalised: f64) {
        if let Some(slot) = self.slots.get(&id.0) {
            slot.post.store(normalised.to_bits(), Ordering::Relaxed);
            slot.is_posted.store(true, Ordering::Release);
            self.has_posts.store(true, Ordering::Release);
        }
    }

    pub fn has_posts(&self) -> bool {
        self.has_posts.load(Ordering::Acquire)
    }

    pub fn take_posts(&self) -> impl Iterator<Item = (ParamId, f64)> {
        let slots = self.has_posts.swap(false, Ordering::AcqRel).then_some(&self.slots);
        let posted = slots
            .into_iter()
            .flatten()
            .filter(|(_, it)| it.is_posted.swap(false, Ordering::AcqRel));
        posted.map(|(&id, slot)| (ParamId(id), f64::from_bits(slot.post.load(Ordering::Relaxed))))
    }

    /// The parameter that stands for a MIDI controller.
    pub fn controller(&self, channel: u8, number: u8) -> Option<ParamId> {
        *self.controllers.get(usize::from(channel) * CONTROLLERS + usize::from(number))?
    }
}

/// The specification gives each step an equal share of 0..1.
fn step_at(normalised: f64, steps: f64) -> f64 {
    (normalised * (steps + 1.0)).floor().min(steps)
}

fn units(controller: &ComPtr<IEditController>) -> Vec<UnitInfo> {
    let Some(units) = controller.cast::<IUnitInfo>() else { return Vec::new() };
    // SAFETY: the controller is initialised, and the answers are plain C structs.
    unsafe {
        (0..units.getUnitCount())
            .filter_map(|index| ask(|it| units.getUnitInfo(index, it)))
            .collect()
    }
}

/// The names from the root down to a unit, unless it does not descend from the root.
fn path_of(mut id: i32, units: &[UnitInfo]) -> Option<String> {
    let mut names = Vec::new();
    while id != kRootUnitId {
        let unit = units.iter().find(|unit| unit.id == id).filter(|_| names.len() < units.len())?;
        names.insert(0, wide_text_in(&unit.name));
        id = unit.parentUnitId;
    }
    Some(names.join("/"))
}

fn controllers(controller: &ComPtr<IEditController>) -> Vec<Option<ParamId>> {
    let Some(mapping) = controller.cast::<IMidiMapping>() else { return Vec::new() };
    let assigned = |index: usize| {
        let (channel, number) = ((index / CONTROLLERS) as i16, (index % CONTROLLERS) as i16);
        // SAFETY: the controller is initialised, and the answer is a number.
        unsafe { ask(|it| mapping.getMidiControllerAssignment(0, channel, number, it)) }
            .map(ParamId)
    };
    (0..16 * CONTROLLERS).map(assigned).collect()
}
