//! A CLAP plugin's life, its blocks, and its list of extensions.

use super::super::Blueprint;
use super::super::editor::Editor;
use super::super::guard::shielded;
use super::super::instance::Instance;
use super::edits::Edits;
use super::host::Host;
use super::note_ends::NoteEnds;
use super::plugin::{Plugin, with};
use super::{c_str, gui, menu, params, ports, state};
use crate::link::remote::Remote;
use crate::process::{Buffers, Bus};
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::ext::latency::clap_plugin_latency;
use clap_sys::ext::render::{clap_plugin_render, clap_plugin_render_mode};
use clap_sys::ext::tail::clap_plugin_tail;
use clap_sys::ext::*;
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::process::{
    CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process, clap_process_status,
};
use nice_plug::context::PluginApi;
use std::ffi::{c_char, c_void};
use std::ptr::{from_ref, null, null_mut};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// # Safety
/// The descriptor and the host outlive the plugin.
pub(super) unsafe fn create(
    blueprint: Blueprint,
    desc: *const clap_plugin_descriptor,
    host: *const clap_host,
) -> *const clap_plugin {
    let instance = Instance::new((blueprint.info)());
    // SAFETY: as the caller promises, and `destroy` forgets it.
    let host = Arc::new(unsafe { Host::new(host) });
    let edits = Arc::new(Edits::new(instance.store.clone(), host.clone()));
    let remote = Remote::reporting_to(instance.store.clone(), edits.clone());
    let plugin = Box::into_raw(Box::new(Plugin {
        raw: clap_plugin {
            desc,
            plugin_data: null_mut(),
            init: Some(init),
            destroy: Some(destroy),
            activate: Some(activate),
            deactivate: Some(deactivate),
            start_processing: Some(start_processing),
            stop_processing: Some(stop_processing),
            reset: Some(reset),
            process: Some(process),
            get_extension: Some(get_extension),
            on_main_thread: Some(on_main_thread),
        },
        editor: Editor::new(blueprint, &remote, instance.store.clone(), PluginApi::Clap),
        note_ends: NoteEnds::new(instance.info()),
        instance,
        host,
        edits,
        remote,
        layout_index: 0.into(),
        told_latency_frames: 0.into(),
        told_tail_frames: 0.into(),
    }));
    // SAFETY: nothing else knows the box yet.
    unsafe {
        (*plugin).raw.plugin_data = plugin.cast();
        &raw const (*plugin).raw
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| plugin.host.find_extensions()) };
    true
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes our plugin, and never uses it again.
    shielded((), || unsafe {
        let Some(data) = plugin.as_ref().map(|raw| raw.plugin_data) else { return };
        let plugin = Box::from_raw(data.cast::<Plugin>());
        plugin.editor.iter().for_each(Editor::close);
        plugin.host.forget();
    });
}

unsafe extern "C" fn activate(plugin: *const clap_plugin, rate_hz: f64, _: u32, _: u32) -> bool {
    let activate = |plugin: &Plugin| {
        if !plugin.instance.set_rate(rate_hz) {
            return false;
        }
        plugin.instance.activate(plugin.layout().channels);
        plugin.told_tail_frames.store(plugin.instance.tail_frames(), Relaxed);
        let latency_frames = plugin.instance.latency_frames();
        if plugin.told_latency_frames.swap(latency_frames, Relaxed) != latency_frames {
            plugin.host.latency_changed();
        }
        true
    };
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, activate) }
}

unsafe extern "C" fn deactivate(plugin: *const clap_plugin) {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| plugin.instance.deactivate()) }
}

unsafe extern "C" fn start_processing(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| plugin.instance.resume()) };
    true
}

extern "C" fn stop_processing(_: *const clap_plugin) {}

unsafe extern "C" fn reset(plugin: *const clap_plugin) {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| plugin.instance.reset()) }
}

/// It never asks to sleep: a host would not wake it for a loop, a song's start or an Adapt route.
unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: the host passes our plugin, and a block whose ports and lists are as it says.
    unsafe {
        let Some(block) = block.as_ref() else { return CLAP_PROCESS_ERROR };
        let port = |ports: *const clap_audio_buffer, count: u32, index: usize| match ports.as_ref()
        {
            Some(_) if index < count as usize => {
                let port = &*ports.add(index);
                Bus::from_raw(port.data32, port.channel_count as usize)
            }
            _ => Bus::NONE,
        };
        let [input, sidechain] =
            [0, 1].map(|index| port(block.audio_inputs, block.audio_inputs_count, index));
        let output = port(block.audio_outputs, block.audio_outputs_count, 0);
        if let Some(port) = block.audio_outputs.as_mut().filter(|_| block.audio_outputs_count > 0) {
            port.constant_mask = 0;
        }
        let buffers = Buffers::new(block.frames_count as usize, input, sidechain, output);
        with(plugin, |plugin| {
            plugin.run(buffers, block.transport.as_ref(), (block.in_events, block.out_events));
            CLAP_PROCESS_CONTINUE
        })
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    let serve = |plugin: &Plugin| {
        plugin.editor.iter().filter_map(Editor::window).for_each(|window| window.serve());
        plugin.edits.serve();
        Some(plugin.edits.clone())
    };
    // SAFETY: the host passes our plugin.
    let edits = unsafe { with(plugin, serve) };
    // The plugin is no longer borrowed, since the host may destroy it while its menu is open.
    shielded((), || edits.iter().for_each(|edits| edits.serve_menu()));
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    fn table<T>(table: &'static T) -> *const c_void {
        from_ref(table).cast()
    }
    let find = |plugin: &Plugin| {
        let only = |has_it: bool, table| if has_it { table } else { null() };
        let is_instrument = plugin.instance.info().is_instrument;
        let extensions = [
            (audio_ports::CLAP_EXT_AUDIO_PORTS, table(&ports::AUDIO)),
            (audio_ports_config::CLAP_EXT_AUDIO_PORTS_CONFIG, table(&ports::LAYOUTS)),
            (context_menu::CLAP_EXT_CONTEXT_MENU, table(&menu::MENU)),
            (context_menu::CLAP_EXT_CONTEXT_MENU_COMPAT, table(&menu::MENU)),
            (clap_sys::ext::gui::CLAP_EXT_GUI, only(plugin.editor.is_some(), table(&gui::GUI))),
            (latency::CLAP_EXT_LATENCY, table(&LATENCY)),
            (note_ports::CLAP_EXT_NOTE_PORTS, only(is_instrument, table(&ports::NOTES))),
            (clap_sys::ext::params::CLAP_EXT_PARAMS, table(&params::PARAMS)),
            (preset_load::CLAP_EXT_PRESET_LOAD, table(&state::PRESET_LOAD)),
            (preset_load::CLAP_EXT_PRESET_LOAD_COMPAT, table(&state::PRESET_LOAD)),
            (remote_controls::CLAP_EXT_REMOTE_CONTROLS, table(&params::PAGES)),
            (remote_controls::CLAP_EXT_REMOTE_CONTROLS_COMPAT, table(&params::PAGES)),
            (render::CLAP_EXT_RENDER, table(&RENDER)),
            (clap_sys::ext::state::CLAP_EXT_STATE, table(&state::STATE)),
            (state_context::CLAP_EXT_STATE_CONTEXT, table(&state::STATE_CONTEXT)),
            (tail::CLAP_EXT_TAIL, table(&TAIL)),
            (voice_info::CLAP_EXT_VOICE_INFO, only(is_instrument, table(&ports::VOICES))),
        ];
        // SAFETY: the host passes an ID.
        let id = unsafe { c_str(id) };
        extensions.into_iter().find(|(known, _)| Some(*known) == id).map_or(null(), |it| it.1)
    };
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, find) }
}

static LATENCY: clap_plugin_latency = clap_plugin_latency { get: Some(latency_frames) };
static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail_frames) };
/// A bounce is the same as playback, so the mode changes nothing.
static RENDER: clap_plugin_render = clap_plugin_render {
    has_hard_realtime_requirement: Some(needs_real_time),
    set: Some(set_render_mode),
};

unsafe extern "C" fn latency_frames(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| plugin.instance.latency_frames()) }
}

unsafe extern "C" fn tail_frames(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, |plugin| plugin.instance.tail_frames()) }
}

extern "C" fn needs_real_time(_: *const clap_plugin) -> bool {
    false
}

extern "C" fn set_render_mode(_: *const clap_plugin, _: clap_plugin_render_mode) -> bool {
    true
}
