//! CLAP's audio ports, their layouts, the port for notes, and the voices behind it.

use super::super::layouts::{self, BusLayout};
use super::plugin::{Plugin, with};
use super::{answer, text_array};
use crate::process::voices::VOICE_COUNT;
use clap_sys::ext::audio_ports::*;
use clap_sys::ext::audio_ports_config::{clap_audio_ports_config, clap_plugin_audio_ports_config};
use clap_sys::ext::note_ports::*;
use clap_sys::ext::voice_info::*;
use clap_sys::id::{CLAP_INVALID_ID, clap_id};
use clap_sys::plugin::clap_plugin;
use std::ffi::c_char;
use std::sync::atomic::Ordering;

pub(super) static AUDIO: clap_plugin_audio_ports =
    clap_plugin_audio_ports { count: Some(port_count), get: Some(get_port) };
pub(super) static LAYOUTS: clap_plugin_audio_ports_config = clap_plugin_audio_ports_config {
    count: Some(layout_count),
    get: Some(get_layout),
    select: Some(select_layout),
};
pub(super) static NOTES: clap_plugin_note_ports =
    clap_plugin_note_ports { count: Some(note_port_count), get: Some(get_note_port) };
pub(super) static VOICES: clap_plugin_voice_info = clap_plugin_voice_info { get: Some(get_voices) };

fn input_port_count(layout: &BusLayout) -> u32 {
    u32::from(layout.channels.inputs > 0) + u32::from(layout.sidechain > 0)
}

fn port_type(channels: usize) -> *const c_char {
    match channels {
        1 => CLAP_PORT_MONO.as_ptr(),
        2 => CLAP_PORT_STEREO.as_ptr(),
        _ => std::ptr::null(),
    }
}

unsafe extern "C" fn port_count(plugin: *const clap_plugin, is_input: bool) -> u32 {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| if is_input { input_port_count(&plugin.layout()) } else { 1 }) }
}

/// The inputs are numbered from 0, and the output follows them.
unsafe extern "C" fn get_port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    place: *mut clap_audio_port_info,
) -> bool {
    let describe = |plugin: &Plugin| {
        let layout @ BusLayout { channels, sidechain, .. } = plugin.layout();
        let output_id = input_port_count(&layout);
        let pair = |id| if channels.inputs == channels.outputs { id } else { CLAP_INVALID_ID };
        let (id, name, count, in_place_pair) = match (is_input, index) {
            (true, 0) => (0, "Input", channels.inputs, pair(output_id)),
            (true, 1) => (1, "Sidechain", sidechain, CLAP_INVALID_ID),
            (false, 0) => (output_id, "Output", channels.outputs, pair(0)),
            _ => return None,
        };
        (count > 0).then(|| clap_audio_port_info {
            id,
            name: text_array(name),
            flags: if index == 0 { CLAP_AUDIO_PORT_IS_MAIN } else { 0 },
            channel_count: count as u32,
            port_type: port_type(count),
            in_place_pair,
        })
    };
    // SAFETY: the host passes our plugin, and room for the answer.
    unsafe { answer(place, with(plugin, describe)) }
}

unsafe extern "C" fn layout_count(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| layouts::of(plugin.instance.info()).len() as u32) }
}

unsafe extern "C" fn get_layout(
    plugin: *const clap_plugin,
    index: u32,
    place: *mut clap_audio_ports_config,
) -> bool {
    let describe = |plugin: &Plugin| {
        let layout @ BusLayout { channels, .. } =
            layouts::of(plugin.instance.info()).get(index as usize)?;
        Some(clap_audio_ports_config {
            id: index,
            name: text_array(layout.name),
            input_port_count: input_port_count(layout),
            output_port_count: 1,
            has_main_input: channels.inputs > 0,
            main_input_channel_count: channels.inputs as u32,
            main_input_port_type: port_type(channels.inputs),
            has_main_output: true,
            main_output_channel_count: channels.outputs as u32,
            main_output_port_type: port_type(channels.outputs),
        })
    };
    // SAFETY: the host passes our plugin, and room for the answer.
    unsafe { answer(place, with(plugin, describe)) }
}

unsafe extern "C" fn select_layout(plugin: *const clap_plugin, id: clap_id) -> bool {
    let select = |plugin: &Plugin| {
        let is_known = (id as usize) < layouts::of(plugin.instance.info()).len();
        let can_select = is_known && !plugin.instance.is_active();
        if can_select {
            plugin.layout_index.store(id as usize, Ordering::Relaxed);
        }
        can_select
    };
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, select) }
}

extern "C" fn note_port_count(_: *const clap_plugin, is_input: bool) -> u32 {
    is_input.into()
}

unsafe extern "C" fn get_note_port(
    _: *const clap_plugin,
    index: u32,
    is_input: bool,
    place: *mut clap_note_port_info,
) -> bool {
    let port = (is_input && index == 0).then(|| clap_note_port_info {
        id: 0,
        supported_dialects: CLAP_NOTE_DIALECT_CLAP
            | CLAP_NOTE_DIALECT_MIDI
            | CLAP_NOTE_DIALECT_MIDI_MPE,
        preferred_dialect: CLAP_NOTE_DIALECT_CLAP,
        name: text_array("Note Input"),
    });
    // SAFETY: the host passes room for the answer.
    unsafe { answer(place, port) }
}

/// It is the same in mono, where the one note can be modulated like any other.
unsafe extern "C" fn get_voices(_: *const clap_plugin, place: *mut clap_voice_info) -> bool {
    let (count, flags) = (VOICE_COUNT as u32, CLAP_VOICE_INFO_SUPPORTS_OVERLAPPING_NOTES);
    // SAFETY: the host passes room for the answer.
    unsafe {
        answer(place, Some(clap_voice_info { voice_count: count, voice_capacity: count, flags }))
    }
}
