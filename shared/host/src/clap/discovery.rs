//! An indexer of presets, such as a host's browser has.

use super::text_at;
use anyhow::{Context, Result, ensure};
use clack_host::prelude::PluginEntry;
use clap_sys::factory::preset_discovery::{
    clap_preset_discovery_filetype as FileType, clap_preset_discovery_indexer as Indexer,
    clap_preset_discovery_metadata_receiver as Receiver,
    clap_preset_discovery_provider as Provider, *,
};
use clap_sys::universal_plugin_id::clap_universal_plugin_id;
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::path::PathBuf;

/// All that a library's providers have declared and found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Discovery {
    pub extensions: Vec<String>,
    pub locations: Vec<Location>,
    pub presets: Vec<FoundPreset>,
    pub errors: Vec<String>,
}

/// A place to look for presets.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Location {
    /// A folder, or with none the plugin itself.
    pub path: Option<PathBuf>,
    pub is_factory: bool,
    pub is_user: bool,
}

/// A preset, and how to load it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FoundPreset {
    pub name: String,
    pub description: String,
    pub file: Option<PathBuf>,
    pub load_key: Option<String>,
    /// Each as its format and its ID.
    pub plugins: Vec<(String, String)>,
}

pub(crate) fn discover(entry: &PluginEntry) -> Result<Discovery> {
    let found = RefCell::new(Discovery::default());
    let indexer = Indexer {
        clap_version: clap_sys::version::CLAP_VERSION,
        name: c"Bitloam".as_ptr(),
        vendor: c"Bitloam".as_ptr(),
        url: c"".as_ptr(),
        version: c"1".as_ptr(),
        indexer_data: (&raw const found).cast_mut().cast(),
        declare_filetype: Some(declare_filetype),
        declare_location: Some(declare_location),
        declare_soundpack: Some(accept_soundpack),
        get_extension: Some(no_extension),
    };
    // SAFETY: the entry is initialised, the ID names this factory, and each provider is destroyed
    // before the indexer goes.
    unsafe {
        let get = entry.raw_entry().get_factory.context("the library has no factories")?;
        let pointer = get(CLAP_PRESET_DISCOVERY_FACTORY_ID.as_ptr()).cast();
        let factory: &clap_preset_discovery_factory =
            <*const _>::as_ref(pointer).context("the library has no preset discovery")?;
        let functions = factory.count.zip(factory.get_descriptor).zip(factory.create);
        let ((count, describe), create) = functions.context("a function is missing")?;
        for index in 0..count(pointer) {
            let descriptor = describe(pointer, index).as_ref().context("a provider is missing")?;
            let provider = create(pointer, &indexer, descriptor.id);
            let destroy =
                provider.as_ref().and_then(|it| it.destroy).context("no provider came")?;
            let crawled = crawl(provider, &found);
            destroy(provider);
            crawled?;
        }
    }
    Ok(found.into_inner())
}

/// # Safety
/// The provider is new, and its indexer writes into `found`.
unsafe fn crawl(provider: *const Provider, found: &RefCell<Discovery>) -> Result<()> {
    let known = found.borrow().locations.len();
    // SAFETY: as the caller promises.
    let Provider { init, get_metadata, .. } = unsafe { *provider };
    let (init, read) = init.zip(get_metadata).context("a function is missing")?;
    // SAFETY: a new provider is initialised once.
    ensure!(unsafe { init(provider) }, "a provider does not start");
    let receiver = receiver(found);
    let Discovery { locations, extensions, .. } = found.borrow().clone();
    let is_preset = |path: &PathBuf| {
        path.extension().is_some_and(|it| extensions.iter().any(|known| it == known.as_str()))
    };
    let mut places = Vec::new();
    for location in &locations[known..] {
        let Some(folder) = &location.path else {
            places.push(None);
            continue;
        };
        let files =
            folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))?;
        places.extend(files.flatten().map(|file| file.path()).filter(is_preset).map(Some));
    }
    for file in places {
        let path =
            file.as_ref().map(|it| CString::new(it.as_os_str().as_encoded_bytes())).transpose()?;
        let (kind, path) = match path.as_deref().map(CStr::as_ptr) {
            Some(path) => (CLAP_PRESET_DISCOVERY_LOCATION_FILE, path),
            None => (CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, std::ptr::null()),
        };
        let before = found.borrow().presets.len();
        // SAFETY: the provider is initialised, and the path and the receiver outlive the call.
        let is_read = unsafe { read(provider, kind, path, &receiver) };
        let presets = &mut found.borrow_mut().presets;
        if !is_read {
            presets.truncate(before);
        }
        presets[before..].iter_mut().for_each(|preset| preset.file.clone_from(&file));
    }
    Ok(())
}

fn receiver(found: &RefCell<Discovery>) -> Receiver {
    extern "C" fn ignore<T>(_: *const Receiver, _: T) {}
    extern "C" fn ignore_both<T>(_: *const Receiver, _: T, _: T) {}
    Receiver {
        receiver_data: std::ptr::from_ref(found).cast_mut().cast(),
        on_error: Some(on_error),
        begin_preset: Some(begin_preset),
        add_plugin_id: Some(add_plugin_id),
        set_description: Some(set_description),
        set_soundpack_id: Some(ignore),
        set_flags: Some(ignore),
        add_creator: Some(ignore),
        add_feature: Some(ignore),
        set_timestamps: Some(ignore_both),
        add_extra_info: Some(ignore_both),
    }
}

/// # Safety
/// `data` is that of the indexer or the receiver above.
unsafe fn found<'a>(data: *mut c_void) -> std::cell::RefMut<'a, Discovery> {
    // SAFETY: as the caller promises.
    unsafe { &*data.cast::<RefCell<Discovery>>() }.borrow_mut()
}

unsafe extern "C" fn declare_filetype(indexer: *const Indexer, kind: *const FileType) -> bool {
    // SAFETY: the provider passes our indexer and a whole description.
    unsafe { found((*indexer).indexer_data).extensions.extend(text_at((*kind).file_extension)) };
    true
}

unsafe extern "C" fn declare_location(
    indexer: *const Indexer,
    location: *const clap_preset_discovery_location,
) -> bool {
    // SAFETY: the provider passes our indexer and a whole description.
    let (mut found, place, path) =
        unsafe { (found((*indexer).indexer_data), *location, text_at((*location).location)) };
    if path.is_some() != (place.kind == CLAP_PRESET_DISCOVERY_LOCATION_FILE) {
        found.errors.push(format!("a location of kind {} has the path {path:?}", place.kind));
        return false;
    }
    found.locations.push(Location {
        path: path.map(PathBuf::from),
        is_factory: place.flags & CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT != 0,
        is_user: place.flags & CLAP_PRESET_DISCOVERY_IS_USER_CONTENT != 0,
    });
    true
}

extern "C" fn accept_soundpack(
    _: *const Indexer,
    _: *const clap_preset_discovery_soundpack,
) -> bool {
    true
}

extern "C" fn no_extension(_: *const Indexer, _: *const c_char) -> *const c_void {
    std::ptr::null()
}

unsafe extern "C" fn on_error(receiver: *const Receiver, _: i32, message: *const c_char) {
    // SAFETY: the provider passes our receiver and a C string.
    unsafe { found((*receiver).receiver_data).errors.push(text_at(message).unwrap_or_default()) };
}

unsafe extern "C" fn begin_preset(
    receiver: *const Receiver,
    name: *const c_char,
    load_key: *const c_char,
) -> bool {
    // SAFETY: the provider passes our receiver, and C strings or null.
    unsafe {
        let (name, load_key) = (text_at(name).unwrap_or_default(), text_at(load_key));
        let preset = FoundPreset { name, load_key, ..FoundPreset::default() };
        found((*receiver).receiver_data).presets.push(preset);
    }
    true
}

unsafe extern "C" fn add_plugin_id(receiver: *const Receiver, id: *const clap_universal_plugin_id) {
    // SAFETY: the provider passes our receiver and a pair of C strings.
    unsafe {
        if let Some(preset) = found((*receiver).receiver_data).presets.last_mut() {
            preset.plugins.extend(text_at((*id).abi).zip(text_at((*id).id)));
        }
    }
}

unsafe extern "C" fn set_description(receiver: *const Receiver, description: *const c_char) {
    // SAFETY: the provider passes our receiver and a C string.
    unsafe {
        if let Some(preset) = found((*receiver).receiver_data).presets.last_mut() {
            preset.description = text_at(description).unwrap_or_default();
        }
    }
}
