//! The groups of parameters, as VST3's units. There are no programs.

use super::super::number_of;
use super::component::Component;
use super::{answer, wide_text};
use crate::settings::ParamGroup;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{IBStream, kInvalidArgument, kNotImplemented, kResultFalse, tresult};

/// From the name, so that it stays when groups are added.
pub(super) fn unit_id(group: &ParamGroup) -> UnitID {
    number_of(group.name) as UnitID
}

impl IUnitInfoTrait for Component {
    unsafe fn getUnitCount(&self) -> i32 {
        1 + self.instance.info().groups.len() as i32
    }

    unsafe fn getUnitInfo(&self, index: i32, place: *mut UnitInfo) -> tresult {
        let groups =
            self.instance.info().groups.iter().map(|it| (unit_id(it), kRootUnitId, it.name));
        let unit =
            [(kRootUnitId, kNoParentUnitId, "Root")].into_iter().chain(groups).nth(index as usize);
        let info = unit.map(|(id, parent, name)| UnitInfo {
            id,
            parentUnitId: parent,
            name: wide_text(name),
            programListId: kNoProgramListId,
        });
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, info) }
    }

    unsafe fn getProgramListCount(&self) -> i32 {
        0
    }

    unsafe fn getProgramListInfo(&self, _: i32, _: *mut ProgramListInfo) -> tresult {
        kInvalidArgument
    }

    unsafe fn getProgramName(&self, _: ProgramListID, _: i32, _: *mut String128) -> tresult {
        kInvalidArgument
    }

    unsafe fn getProgramInfo(
        &self,
        _: ProgramListID,
        _: i32,
        _: CString,
        _: *mut String128,
    ) -> tresult {
        kInvalidArgument
    }

    unsafe fn hasProgramPitchNames(&self, _: ProgramListID, _: i32) -> tresult {
        kResultFalse
    }

    unsafe fn getProgramPitchName(
        &self,
        _: ProgramListID,
        _: i32,
        _: i16,
        _: *mut String128,
    ) -> tresult {
        kInvalidArgument
    }

    unsafe fn getSelectedUnit(&self) -> UnitID {
        kRootUnitId
    }

    /// The editor shows all groups at once.
    unsafe fn selectUnit(&self, _: UnitID) -> tresult {
        kResultFalse
    }

    unsafe fn getUnitByBus(
        &self,
        _: MediaType,
        _: BusDirection,
        _: i32,
        _: i32,
        _: *mut UnitID,
    ) -> tresult {
        kResultFalse
    }

    unsafe fn setUnitProgramData(&self, _: i32, _: i32, _: *mut IBStream) -> tresult {
        kNotImplemented
    }
}
