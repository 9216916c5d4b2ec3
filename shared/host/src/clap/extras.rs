//! The extensions that only the tests use, called as the headers declare them.

use super::{Instance, text_at};
use crate::backend::text_in;
use crate::{ParamId, Tail};
use anyhow::{Context, Result, ensure};
use clap_sys::ext::context_menu::*;
use clap_sys::ext::params::*;
use clap_sys::ext::preset_load::{CLAP_EXT_PRESET_LOAD, clap_plugin_preset_load};
use clap_sys::ext::remote_controls::*;
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::ext::voice_info::*;
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_LOCATION_FILE, CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN,
};
use clap_sys::id::CLAP_INVALID_ID;
use clap_sys::plugin::clap_plugin;
use std::ffi::{CStr, CString, c_void};
use std::path::Path;

/// Eight knobs of a controller.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RemotePage {
    pub id: u32,
    pub name: String,
    pub knobs: [Option<ParamId>; 8],
}

/// A line that a plugin adds to the host's menu.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MenuEntry {
    pub label: String,
    pub is_enabled: bool,
    pub action: u32,
}

impl Instance {
    /// The remote-control pages.
    pub fn remote_pages(&mut self) -> Result<Vec<RemotePage>> {
        // SAFETY: the ID names this table, and the plugin fills a page for which zeros are valid.
        unsafe {
            let table: clap_plugin_remote_controls = self.extension(CLAP_EXT_REMOTE_CONTROLS)?;
            let (count, get) = table.count.zip(table.get).context("a function is missing")?;
            let read = |index| {
                let mut page: clap_remote_controls_page = std::mem::zeroed();
                ensure!(get(self.raw(), index, &mut page), "page {index} is missing");
                let knobs = page.param_ids.map(|id| (id != CLAP_INVALID_ID).then_some(ParamId(id)));
                Ok(RemotePage { id: page.page_id, name: text_in(&page.page_name), knobs })
            };
            (0..count(self.raw())).map(read).collect()
        }
    }

    /// The plain entries of a parameter's context menu, which are all that this host can show.
    pub fn menu(&mut self, id: ParamId) -> Result<Vec<MenuEntry>> {
        let mut entries: Vec<MenuEntry> = Vec::new();
        let ctx = (&raw mut entries).cast();
        let builder =
            clap_context_menu_builder { ctx, add_item: Some(add_item), supports: Some(supports) };
        // SAFETY: the ID names this table, and the builder's list outlives the call.
        let is_filled = unsafe {
            let table: clap_plugin_context_menu = self.extension(CLAP_EXT_CONTEXT_MENU)?;
            table.populate.is_some_and(|populate| populate(self.raw(), &target(id), &builder))
        };
        ensure!(is_filled, "the plugin gives no menu");
        Ok(entries)
    }

    /// Picks an entry of a parameter's context menu.
    pub fn pick(&mut self, id: ParamId, entry: &MenuEntry) -> Result<()> {
        // SAFETY: the ID names this table, and the target outlives the call.
        let is_done = unsafe {
            let table: clap_plugin_context_menu = self.extension(CLAP_EXT_CONTEXT_MENU)?;
            table.perform.is_some_and(|perform| perform(self.raw(), &target(id), entry.action))
        };
        ensure!(is_done, "the plugin does not perform {}", entry.label);
        Ok(())
    }

    /// Loads a preset from a file, or with none from inside the plugin.
    pub fn load_preset(&mut self, file: Option<&Path>, load_key: Option<&str>) -> Result<()> {
        let path = file.map(|it| CString::new(it.as_os_str().as_encoded_bytes())).transpose()?;
        let key = load_key.map(CString::new).transpose()?;
        let [path, key] =
            [&path, &key].map(|it| it.as_deref().map_or(std::ptr::null(), CStr::as_ptr));
        let kind = match file {
            Some(_) => CLAP_PRESET_DISCOVERY_LOCATION_FILE,
            None => CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN,
        };
        // SAFETY: the ID names this table, and the strings outlive the call.
        let is_loaded = unsafe {
            let table: clap_plugin_preset_load = self.extension(CLAP_EXT_PRESET_LOAD)?;
            table.from_location.is_some_and(|load| load(self.raw(), kind, path, key))
        };
        ensure!(is_loaded, "the plugin refuses the preset");
        Ok(())
    }

    pub(super) fn tail_on_main_thread(&mut self) -> Tail {
        // SAFETY: the ID names this table, whose function the main thread may call.
        let frames = unsafe {
            let table = self.extension::<clap_plugin_tail>(CLAP_EXT_TAIL).ok();
            table.and_then(|table| table.get).map_or(0, |get| get(self.raw()))
        };
        if frames >= i32::MAX as u32 { Tail::Endless } else { Tail::Frames(frames) }
    }

    /// How many voices it has, and whether one key can hold several notes.
    pub fn voice_info(&mut self) -> Result<(u32, bool)> {
        // SAFETY: the ID names this table, and the plugin fills a record for which zeros are valid.
        unsafe {
            let table: clap_plugin_voice_info = self.extension(CLAP_EXT_VOICE_INFO)?;
            let mut info: clap_voice_info = std::mem::zeroed();
            ensure!(table.get.is_some_and(|get| get(self.raw(), &mut info)), "it does not say");
            Ok((info.voice_count, info.flags & CLAP_VOICE_INFO_SUPPORTS_OVERLAPPING_NOTES != 0))
        }
    }

    /// The parameters that it offers for the modulation of single notes.
    pub fn per_note_params(&mut self) -> Result<Vec<ParamId>> {
        // SAFETY: as above.
        unsafe {
            let table: clap_plugin_params = self.extension(CLAP_EXT_PARAMS)?;
            let (count, get) = table.count.zip(table.get_info).context("a function is missing")?;
            let offered = |index| {
                let mut info: clap_param_info = std::mem::zeroed();
                (get(self.raw(), index, &mut info)
                    && info.flags & CLAP_PARAM_IS_MODULATABLE_PER_NOTE_ID != 0)
                    .then_some(ParamId(info.id))
            };
            Ok((0..count(self.raw())).filter_map(offered).collect())
        }
    }

    fn raw(&self) -> *const clap_plugin {
        self.plugin.raw_instance()
    }

    /// # Safety
    /// `T` is the table that the ID names.
    unsafe fn extension<T: Copy>(&self, id: &CStr) -> Result<T> {
        let get = self.plugin.raw_instance().get_extension.context("it has no extensions")?;
        // SAFETY: the plugin is alive, and answers with null or with that table.
        let table = unsafe { get(self.raw(), id.as_ptr()).cast::<T>().as_ref() };
        table.copied().with_context(|| format!("the plugin lacks {id:?}"))
    }
}

fn target(id: ParamId) -> clap_context_menu_target {
    clap_context_menu_target { kind: CLAP_CONTEXT_MENU_TARGET_KIND_PARAM, id: id.0 }
}

extern "C" fn supports(_: *const clap_context_menu_builder, kind: u32) -> bool {
    kind == CLAP_CONTEXT_MENU_ITEM_ENTRY
}

unsafe extern "C" fn add_item(
    builder: *const clap_context_menu_builder,
    kind: u32,
    item: *const c_void,
) -> bool {
    if !supports(builder, kind) {
        return false;
    }
    // SAFETY: the builder is the one that `menu` made, and the kind says what the item is.
    unsafe {
        let Some(item) = item.cast::<clap_context_menu_entry>().as_ref() else { return false };
        let label = text_at(item.label).unwrap_or_default();
        let entry = MenuEntry { label, is_enabled: item.is_enabled, action: item.action_id };
        (*(*builder).ctx.cast::<Vec<MenuEntry>>()).push(entry);
    }
    true
}
