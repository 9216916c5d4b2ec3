//! A VST3 host's own menu on a parameter.

use super::super::host_menu::MenuRequest;
use vst3::Steinberg::IPlugView;
use vst3::Steinberg::Vst::{IComponentHandler3, IComponentHandler3Trait, IContextMenuTrait};
use vst3::{ComPtr, ComRef};

/// Returns when the menu has closed.
///
/// # Safety
/// This is the main thread, and `view` is null or alive.
pub(super) unsafe fn pop_up(
    handler: &ComPtr<IComponentHandler3>,
    view: *mut IPlugView,
    MenuRequest { number, at: [x, y] }: MenuRequest,
) {
    // SAFETY: as the caller promises. The host answers with null or an owned reference.
    unsafe {
        // The host may let go of the view while its menu is open.
        let Some(view) = ComRef::from_raw(view).map(|view| view.to_com_ptr()) else { return };
        if let Some(menu) = ComPtr::from_raw(handler.createContextMenu(view.as_ptr(), &number)) {
            menu.popup(x, y);
        }
    }
}
