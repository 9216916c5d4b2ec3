//! What a plugin adds to a CLAP host's own menu on a parameter.

use super::c_string;
use super::plugin::{Plugin, with};
use crate::link::remote::Remote;
use crate::settings::Param;
use crate::settings::routes::ROUTES;
use clap_sys::ext::context_menu::*;
use clap_sys::id::clap_id;
use clap_sys::plugin::clap_plugin;
use std::ptr::from_ref;

pub(super) static MENU: clap_plugin_context_menu =
    clap_plugin_context_menu { populate: Some(populate), perform: Some(perform) };

/// Any other action is the number of an Adapt route, from 1, that is to let go.
const RESET: clap_id = 0;

fn actions(remote: &Remote, param: &Param) -> Vec<(clap_id, String)> {
    let routes = (1..)
        .zip(&ROUTES)
        .filter(|(_, route)| remote.text(&route.target).eq_ignore_ascii_case(param.id));
    let releases = routes.map(|(number, _)| (number, format!("Stop Adapt {number} moving it")));
    [(RESET, "Reset to default".into())].into_iter().chain(releases).collect()
}

/// # Safety
/// `target` is null, or the host's.
unsafe fn param_of(
    plugin: &Plugin,
    target: *const clap_context_menu_target,
) -> Option<&'static Param> {
    // SAFETY: as the caller promises.
    let target =
        unsafe { target.as_ref() }.filter(|it| it.kind == CLAP_CONTEXT_MENU_TARGET_KIND_PARAM)?;
    plugin.instance.find(target.id).map(|(_, param)| param)
}

unsafe extern "C" fn populate(
    plugin: *const clap_plugin,
    target: *const clap_context_menu_target,
    builder: *const clap_context_menu_builder,
) -> bool {
    // SAFETY: the host passes our plugin, a target and its builder, which copies each entry.
    unsafe {
        let Some(add_item) = builder.as_ref().and_then(|builder| builder.add_item) else {
            return false;
        };
        let add = |(action_id, label): (clap_id, String)| {
            let label = c_string(label);
            let entry =
                clap_context_menu_entry { label: label.as_ptr(), is_enabled: true, action_id };
            add_item(builder, CLAP_CONTEXT_MENU_ITEM_ENTRY, from_ref(&entry).cast())
        };
        with(plugin, |plugin| {
            param_of(plugin, target)
                .into_iter()
                .flat_map(|param| actions(&plugin.remote, param))
                .all(add)
        })
    }
}

unsafe extern "C" fn perform(
    plugin: *const clap_plugin,
    target: *const clap_context_menu_target,
    action: clap_id,
) -> bool {
    let perform = |plugin: &Plugin| {
        // SAFETY: the host passes a target.
        let param = unsafe { param_of(plugin, target) }?;
        actions(&plugin.remote, param).iter().find(|(offered, _)| *offered == action)?;
        match action {
            RESET => plugin.remote.set_position(param, param.default_position()),
            number => plugin.remote.set_text(&ROUTES[number as usize - 1].target, "").ok()?,
        }
        Some(())
    };
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, perform) }.is_some()
}
