//! CLAP's saved state, which is the JSON with its length in front, and the loading of presets.

use super::discovery::path_of;
use super::plugin::{Plugin, with};
use super::{c_str, c_string};
use crate::settings::state::check_state_size;
use crate::settings::{Info, InputError, Preset};
use clap_sys::ext::preset_load::clap_plugin_preset_load;
use clap_sys::ext::state::clap_plugin_state;
use clap_sys::ext::state_context::*;
use clap_sys::factory::preset_discovery::*;
use clap_sys::plugin::clap_plugin;
use clap_sys::stream::{clap_istream, clap_ostream};
use std::ffi::c_char;
use std::io::{self, Read, Write};

pub(super) static STATE: clap_plugin_state =
    clap_plugin_state { save: Some(save), load: Some(load) };
pub(super) static STATE_CONTEXT: clap_plugin_state_context =
    clap_plugin_state_context { save: Some(save_for), load: Some(load_for) };
pub(super) static PRESET_LOAD: clap_plugin_preset_load =
    clap_plugin_preset_load { from_location: Some(load_preset) };

/// One of the host's, which may move fewer bytes at a time than it is asked to.
struct Stream<'a, T>(&'a T);

fn moved_bytes(count: Option<i64>, room: usize) -> io::Result<usize> {
    let count = count.and_then(|count| usize::try_from(count).ok()).filter(|&count| count <= room);
    count.ok_or_else(|| io::Error::other("the host's stream failed"))
}

impl Read for Stream<'_, clap_istream> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let (place, room) = (bytes.as_mut_ptr().cast(), bytes.len());
        // SAFETY: the host gave the stream, and there is that much room.
        moved_bytes(self.0.read.map(|read| unsafe { read(self.0, place, room as u64) }), room)
    }
}

impl Write for Stream<'_, clap_ostream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (place, count) = (bytes.as_ptr().cast(), bytes.len());
        // SAFETY: the host gave the stream, and there are that many bytes.
        moved_bytes(self.0.write.map(|write| unsafe { write(self.0, place, count as u64) }), count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn read_json(mut stream: impl Read) -> Result<Vec<u8>, InputError> {
    let (mut length, mut json) = ([0; 8], Vec::new());
    stream.read_exact(&mut length).map_err(|_| InputError::new("they are cut short"))?;
    let length = u64::from_le_bytes(length);
    check_state_size(length)?;
    stream.take(length).read_to_end(&mut json).map_err(InputError::new)?;
    if json.len() as u64 == length { Ok(json) } else { Err(InputError::new("they are cut short")) }
}

unsafe extern "C" fn save(plugin: *const clap_plugin, stream: *const clap_ostream) -> bool {
    // SAFETY: the host's arguments are passed on.
    unsafe { save_for(plugin, stream, CLAP_STATE_CONTEXT_FOR_PROJECT) }
}

unsafe extern "C" fn save_for(
    plugin: *const clap_plugin,
    stream: *const clap_ostream,
    purpose: u32,
) -> bool {
    // SAFETY: the host passes our plugin and its stream.
    unsafe {
        let Some(mut stream) = stream.as_ref().map(Stream) else { return false };
        with(plugin, |plugin| {
            let json = plugin.instance.store.save_json(purpose != CLAP_STATE_CONTEXT_FOR_PRESET);
            let length = (json.len() as u64).to_le_bytes();
            stream.write_all(&length).and_then(|()| stream.write_all(&json)).is_ok()
        })
    }
}

unsafe extern "C" fn load(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    // SAFETY: the host's arguments are passed on.
    unsafe { load_for(plugin, stream, CLAP_STATE_CONTEXT_FOR_PROJECT) }
}

unsafe extern "C" fn load_for(
    plugin: *const clap_plugin,
    stream: *const clap_istream,
    purpose: u32,
) -> bool {
    // SAFETY: the host passes our plugin and its stream.
    unsafe {
        let Some(stream) = stream.as_ref().map(Stream) else { return false };
        with(plugin, |plugin| {
            let json = read_json(stream).map_err(|error| plugin.instance.store.refuse(error));
            let is_loaded = json.is_ok_and(|json| {
                plugin.instance.load_json(&json, purpose != CLAP_STATE_CONTEXT_FOR_PRESET)
            });
            if is_loaded {
                plugin.follow_load();
            }
            is_loaded
        })
    }
}

unsafe extern "C" fn load_preset(
    plugin: *const clap_plugin,
    kind: u32,
    location: *const c_char,
    key: *const c_char,
) -> bool {
    // SAFETY: the host passes texts, or null.
    let (location, key) = unsafe { (c_str(location), c_str(key)) };
    let load = |plugin: &Plugin| {
        let info = plugin.instance.info();
        let preset = match (kind, location, key) {
            (CLAP_PRESET_DISCOVERY_LOCATION_FILE, Some(path), _) => {
                Preset::from_file(info, &path_of(path))
            }
            (CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, _, Some(name)) => {
                factory_preset(info, &name.to_string_lossy())
            }
            _ => Err(InputError::new("the host named no preset")),
        };
        let loaded = preset.and_then(|preset| plugin.instance.store.load_preset(&preset));
        if loaded.is_ok() {
            plugin.instance.follow_load();
            plugin.follow_load();
            plugin.host.mark_dirty();
        }
        let error = loaded.err().map(c_string);
        plugin.host.report_preset((kind, location, key), error.as_deref());
        error.is_none()
    };
    // SAFETY: the host passes our plugin.
    unsafe { with(plugin, load) }
}

fn factory_preset(info: &'static Info, name: &str) -> Result<Preset, InputError> {
    let presets: Vec<Preset> = info.factory_presets().flatten().collect();
    let unknown = || InputError::unknown("preset", name, presets.iter().map(|it| it.name.as_str()));
    presets.iter().find(|preset| preset.name == name).cloned().ok_or_else(unknown)
}
