//! CLAP's parameters and pages of remote controls.

use super::super::{number_of, write_text};
use super::plugin::{Plugin, with};
use super::scale::{position_of, value_at};
use super::{answer, c_str, text_array};
use crate::link::param_cell::host_position;
use crate::process::Buffers;
use crate::settings::group::PAGE_KNOBS;
use crate::settings::{Range, common};
use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::params::*;
use clap_sys::ext::remote_controls::{clap_plugin_remote_controls, clap_remote_controls_page};
use clap_sys::id::{CLAP_INVALID_ID, clap_id};
use clap_sys::plugin::clap_plugin;
use std::ffi::c_char;

/// With one note port, modulation for a port is modulation for all.
const PER_NOTE: clap_param_info_flags = CLAP_PARAM_IS_MODULATABLE_PER_NOTE_ID
    | CLAP_PARAM_IS_MODULATABLE_PER_KEY
    | CLAP_PARAM_IS_MODULATABLE_PER_CHANNEL;

pub(super) static PARAMS: clap_plugin_params = clap_plugin_params {
    count: Some(count),
    get_info: Some(get_info),
    get_value: Some(get_value),
    value_to_text: Some(value_to_text),
    text_to_value: Some(text_to_value),
    flush: Some(flush),
};
pub(super) static PAGES: clap_plugin_remote_controls =
    clap_plugin_remote_controls { count: Some(page_count), get: Some(get_page) };

unsafe extern "C" fn count(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| plugin.instance.info().params.len() as u32) }
}

unsafe extern "C" fn get_info(
    plugin: *const clap_plugin,
    index: u32,
    place: *mut clap_param_info,
) -> bool {
    let describe = |plugin: &Plugin| {
        let info = plugin.instance.info();
        let param = info.params.get(index as usize)?;
        let flags = [
            (true, CLAP_PARAM_IS_AUTOMATABLE | CLAP_PARAM_IS_MODULATABLE),
            (info.is_per_voice(param), PER_NOTE),
            (param.range.is_stepped(), CLAP_PARAM_IS_STEPPED),
            (matches!(param.range, Range::Choice(_)), CLAP_PARAM_IS_ENUM),
            (param.key == common::BYPASS.key, CLAP_PARAM_IS_BYPASS),
        ];
        Some(clap_param_info {
            id: number_of(param.id),
            flags: flags.into_iter().filter(|(is_so, _)| *is_so).map(|(_, flag)| flag).sum(),
            cookie: std::ptr::null_mut(),
            name: text_array(param.name),
            module: text_array(info.group_of(param).map_or("", |group| group.name)),
            min_value: 0.0,
            max_value: value_at(param, 1.0),
            default_value: value_at(param, param.default_position()),
        })
    };
    // SAFETY: the host passes our plugin, and room for the answer.
    unsafe { answer(place, with(plugin, describe)) }
}

/// The value is the user's own, without the host's modulation.
unsafe extern "C" fn get_value(plugin: *const clap_plugin, id: clap_id, place: *mut f64) -> bool {
    let value = |plugin: &Plugin| {
        let (index, param) = plugin.instance.find(id)?;
        Some(value_at(param, plugin.instance.store.params[index].stored()))
    };
    // SAFETY: the host passes our plugin, and room for the answer.
    unsafe { answer(place, with(plugin, value)) }
}

unsafe extern "C" fn value_to_text(
    plugin: *const clap_plugin,
    id: clap_id,
    value: f64,
    place: *mut c_char,
    room: u32,
) -> bool {
    let show = |plugin: &Plugin| {
        let (_, param) = plugin.instance.find(id).filter(|_| !value.is_nan())?;
        Some(param.show(host_position(param, position_of(param, value))))
    };
    // SAFETY: the host passes our plugin, and so much room.
    unsafe {
        let text = with(plugin, show).filter(|_| !place.is_null() && room > 0);
        text.map(|text| write_text(std::slice::from_raw_parts_mut(place, room as usize), &text))
            .is_some()
    }
}

unsafe extern "C" fn text_to_value(
    plugin: *const clap_plugin,
    id: clap_id,
    text: *const c_char,
    place: *mut f64,
) -> bool {
    // SAFETY: the host passes our plugin, a text, and room for the answer.
    unsafe {
        let read = |plugin: &Plugin| {
            let (_, param) = plugin.instance.find(id)?;
            Some(value_at(param, param.read_nearest(c_str(text)?.to_str().ok()?).ok()?))
        };
        answer(place, with(plugin, read))
    }
}

unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    inputs: *const clap_input_events,
    outputs: *const clap_output_events,
) {
    // SAFETY: the host passes our plugin and its lists.
    unsafe { with(plugin, |plugin| plugin.run(Buffers::EMPTY, None, (inputs, outputs))) }
}

unsafe extern "C" fn page_count(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| plugin.instance.info().pages.len() as u32) }
}

unsafe extern "C" fn get_page(
    plugin: *const clap_plugin,
    index: u32,
    place: *mut clap_remote_controls_page,
) -> bool {
    let describe = |plugin: &Plugin| {
        let page = plugin.instance.info().pages.get(index as usize)?;
        let knob =
            |knob: usize| page.params.get(knob).map_or(CLAP_INVALID_ID, |it| number_of(it.id));
        Some(clap_remote_controls_page {
            section_name: text_array(page.name),
            page_id: number_of(page.name),
            page_name: text_array(page.name),
            param_ids: std::array::from_fn::<_, PAGE_KNOBS, _>(knob),
            is_for_preset: false,
        })
    };
    // SAFETY: the host passes our plugin, and room for the answer.
    unsafe { answer(place, with(plugin, describe)) }
}
