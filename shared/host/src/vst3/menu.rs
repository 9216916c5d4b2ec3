//! A menu on parameters, which shows nothing but calls the plugin while it is open.

use super::callbacks::Handler;
use super::{Instance, RunLoop, lend};
use crate::{ParamId, Told};
use std::ptr::null_mut;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{IPlugView, IPlugViewTrait, kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

impl Instance {
    pub(crate) fn offer_menu(&self, closes_editor: bool) {
        let (plain, run_loop) = (self.handler.clone(), self.run_loop());
        let handler = ComWrapper::new(HandlerWithMenu { plain, run_loop, closes_editor });
        // SAFETY: the controller is initialised, and takes a reference of its own.
        unsafe { self.controller.setComponentHandler(lend(&handler)) };
    }
}

/// A plugin learns of the menu from the handler's interfaces, so the plain one cannot have it.
#[derive(Clone)]
struct HandlerWithMenu {
    plain: ComWrapper<Handler>,
    run_loop: RunLoop,
    closes_editor: bool,
}

impl Class for HandlerWithMenu {
    type Interfaces = (IComponentHandler, IComponentHandler3);
}

impl IComponentHandlerTrait for HandlerWithMenu {
    unsafe fn beginEdit(&self, id: u32) -> tresult {
        // SAFETY: the call is only passed on.
        unsafe { self.plain.beginEdit(id) }
    }

    unsafe fn performEdit(&self, id: u32, normalised: f64) -> tresult {
        // SAFETY: the call is only passed on.
        unsafe { self.plain.performEdit(id, normalised) }
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        // SAFETY: the call is only passed on.
        unsafe { self.plain.endEdit(id) }
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        // SAFETY: the call is only passed on.
        unsafe { self.plain.restartComponent(flags) }
    }
}

impl IComponentHandler3Trait for HandlerWithMenu {
    unsafe fn createContextMenu(&self, view: *mut IPlugView, id: *const u32) -> *mut IContextMenu {
        // SAFETY: the plugin passes its view and an ID, or null.
        let Some((view, &id)) = (unsafe { ComRef::from_raw(view).zip(id.as_ref()) }) else {
            return null_mut();
        };
        let menu = Menu { host: self.clone(), view: view.to_com_ptr(), id: ParamId(id) };
        ComWrapper::new(menu).to_com_ptr::<IContextMenu>().map_or(null_mut(), ComPtr::into_raw)
    }
}

/// It has no entries, and takes none.
struct Menu {
    host: HandlerWithMenu,
    view: ComPtr<IPlugView>,
    id: ParamId,
}

impl Class for Menu {
    type Interfaces = (IContextMenu,);
}

type Target = *mut IContextMenuTarget;

impl IContextMenuTrait for Menu {
    unsafe fn getItemCount(&self) -> i32 {
        0
    }

    unsafe fn getItem(&self, _: i32, _: *mut IContextMenuItem, _: *mut Target) -> tresult {
        kNotImplemented
    }

    unsafe fn addItem(&self, _: *const IContextMenuItem, _: Target) -> tresult {
        kNotImplemented
    }

    unsafe fn removeItem(&self, _: *const IContextMenuItem, _: Target) -> tresult {
        kNotImplemented
    }

    unsafe fn popup(&self, x: i32, y: i32) -> tresult {
        self.host.plain.journal.note(Told::Menu(self.id, x, y));
        self.host.run_loop.serve();
        if self.host.closes_editor {
            // SAFETY: this holds a reference to the view.
            unsafe { self.view.removed() };
        }
        kResultOk
    }
}
