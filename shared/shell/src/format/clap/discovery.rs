//! Shows the factory's and the user's presets to a CLAP host's own browser.

use super::super::guard::shielded;
use super::{c_str, c_string};
use crate::settings::{Info, InputError, Library, Preset};
use clap_sys::factory::preset_discovery::*;
use clap_sys::plugin_features::{CLAP_PLUGIN_FEATURE_AUDIO_EFFECT, CLAP_PLUGIN_FEATURE_INSTRUMENT};
use clap_sys::universal_plugin_id::clap_universal_plugin_id;
use std::ffi::{CStr, CString, c_char, c_void};
use std::path::{Path, PathBuf};
use std::ptr::{null, null_mut};

const VENDOR: &CStr = c"Bitloam";

/// What the host sees comes first, so that a pointer to it also leads to the rest.
#[repr(C)]
pub(super) struct Factory {
    raw: clap_preset_discovery_factory,
    providers: Vec<Provider>,
}

/// The presets of one plugin.
pub(super) struct Provider {
    info: &'static Info,
    descriptor: clap_preset_discovery_provider_descriptor,
    id: CString,
    _name: CString,
}

/// A provider that an indexer is going through. What the host sees comes first here too.
#[repr(C)]
struct Visit {
    raw: clap_preset_discovery_provider,
    info: &'static Info,
    indexer: *const clap_preset_discovery_indexer,
}

impl Provider {
    pub fn new(info: &'static Info) -> Self {
        let id = c_string(format!("{}.presets", info.about.clap_id));
        let name = c_string(format!("{} presets", info.about.name));
        let descriptor = clap_preset_discovery_provider_descriptor {
            clap_version: clap_sys::version::CLAP_VERSION,
            id: id.as_ptr(),
            name: name.as_ptr(),
            vendor: VENDOR.as_ptr(),
        };
        Self { info, descriptor, id, _name: name }
    }
}

impl Factory {
    pub fn new(providers: Vec<Provider>) -> Self {
        let raw = clap_preset_discovery_factory {
            count: Some(count),
            get_descriptor: Some(descriptor),
            create: Some(create),
        };
        Self { raw, providers }
    }
}

/// A path as a host gives it: any bytes on Unix, and UTF-8 elsewhere.
pub(super) fn path_of(location: &CStr) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(location.to_bytes())
        .into();
    #[cfg(not(unix))]
    return location.to_string_lossy().into_owned().into();
}

/// # Safety
/// `factory` is null, or the start of a static [`Factory`].
unsafe fn providers(factory: *const clap_preset_discovery_factory) -> &'static [Provider] {
    // SAFETY: as the caller promises.
    unsafe { factory.cast::<Factory>().as_ref() }.map_or(&[], |factory| &factory.providers)
}

unsafe extern "C" fn count(factory: *const clap_preset_discovery_factory) -> u32 {
    // SAFETY: the host passes our factory.
    unsafe { providers(factory) }.len() as u32
}

unsafe extern "C" fn descriptor(
    factory: *const clap_preset_discovery_factory,
    index: u32,
) -> *const clap_preset_discovery_provider_descriptor {
    // SAFETY: the host passes our factory.
    unsafe { providers(factory) }
        .get(index as usize)
        .map_or(null(), |provider| &provider.descriptor)
}

unsafe extern "C" fn create(
    factory: *const clap_preset_discovery_factory,
    indexer: *const clap_preset_discovery_indexer,
    id: *const c_char,
) -> *const clap_preset_discovery_provider {
    // SAFETY: the host passes our factory, and an ID.
    let provider = unsafe { providers(factory).iter().find(|it| Some(&*it.id) == c_str(id)) };
    let Some(provider) = provider.filter(|_| !indexer.is_null()) else { return null() };
    let raw = clap_preset_discovery_provider {
        desc: &provider.descriptor,
        provider_data: null_mut(),
        init: Some(declare),
        destroy: Some(destroy),
        get_metadata: Some(get_metadata),
        get_extension: Some(get_extension),
    };
    Box::into_raw(Box::new(Visit { raw, info: provider.info, indexer })).cast()
}

unsafe extern "C" fn destroy(visit: *const clap_preset_discovery_provider) {
    if !visit.is_null() {
        // SAFETY: it came from `create`, and the host never uses it again.
        drop(unsafe { Box::from_raw(visit.cast::<Visit>().cast_mut()) });
    }
}

extern "C" fn get_extension(
    _: *const clap_preset_discovery_provider,
    _: *const c_char,
) -> *const c_void {
    null()
}

unsafe extern "C" fn declare(visit: *const clap_preset_discovery_provider) -> bool {
    // SAFETY: the host passes what `create` made, and the indexer outlives that.
    let declare = || unsafe {
        let Visit { info, indexer, .. } = *visit.cast::<Visit>().as_ref()?;
        let (declare_filetype, declare_location) =
            ((*indexer).declare_filetype?, (*indexer).declare_location?);
        let filetype = clap_preset_discovery_filetype {
            name: c"Bitloam preset".as_ptr(),
            description: null(),
            file_extension: c"toml".as_ptr(),
        };
        declare_filetype(indexer, &filetype);
        let declare = |flags, name: &CStr, folder: Option<CString>| {
            let (kind, location) = match &folder {
                Some(folder) => (CLAP_PRESET_DISCOVERY_LOCATION_FILE, folder.as_ptr()),
                None => (CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, null()),
            };
            declare_location(
                indexer,
                &clap_preset_discovery_location { flags, name: name.as_ptr(), kind, location },
            )
        };
        // The plugin itself is the place only if no files can be written: clap-validator 0.4.1 hangs
        // on any place that holds more than one preset.
        let library = Library::usual(info);
        let copies = library.copy_factory_presets().and_then(|folder| location_of(&folder));
        declare(CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT, c"Factory", copies);
        // Hosts ask once and then watch the folder, so it must be there before the first preset is.
        let own = library.folder().filter(|folder| std::fs::create_dir_all(folder).is_ok());
        if let Some(folder) = own.and_then(location_of) {
            declare(CLAP_PRESET_DISCOVERY_IS_USER_CONTENT, c"User", Some(folder));
        }
        Some(())
    };
    shielded(None, declare).is_some()
}

fn location_of(folder: &Path) -> Option<CString> {
    CString::new(std::path::absolute(folder).ok()?.into_os_string().into_encoded_bytes()).ok()
}

unsafe extern "C" fn get_metadata(
    visit: *const clap_preset_discovery_provider,
    kind: clap_preset_discovery_location_kind,
    location: *const c_char,
    receiver: *const clap_preset_discovery_metadata_receiver,
) -> bool {
    // SAFETY: the host passes what `create` made, a path or null, and its receiver.
    shielded(false, || unsafe {
        let (Some(visit), Some(receiver)) = (visit.cast::<Visit>().as_ref(), receiver.as_ref())
        else {
            return false;
        };
        let is_built_in = kind == CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN;
        let presets: Result<Vec<_>, _> = match c_str(location) {
            _ if is_built_in => visit.info.factory_presets().collect(),
            Some(path) => Preset::from_file(visit.info, &path_of(path)).map(|preset| vec![preset]),
            None => Err(InputError::new("the host named no preset")),
        };
        match presets {
            Ok(presets) => {
                _ = presets.iter().try_for_each(|preset| describe(receiver, preset, is_built_in))
            }
            Err(error) => {
                receiver.on_error.inspect(|tell| tell(receiver, 0, c_string(&error).as_ptr()));
                return false;
            }
        }
        true
    })
}

/// Returns nothing once the host wants no more.
///
/// # Safety
/// The receiver is the host's, for this call.
unsafe fn describe(
    receiver: &clap_preset_discovery_metadata_receiver,
    preset: &Preset,
    is_built_in: bool,
) -> Option<()> {
    let info = preset.patch.info();
    let [name, description, id] =
        [&preset.name, &preset.description, info.about.clap_id].map(c_string);
    let plugin_id = clap_universal_plugin_id { abi: c"clap".as_ptr(), id: id.as_ptr() };
    let kind = if info.is_instrument {
        CLAP_PLUGIN_FEATURE_INSTRUMENT
    } else {
        CLAP_PLUGIN_FEATURE_AUDIO_EFFECT
    };
    let key = if is_built_in { name.as_ptr() } else { null() };
    // SAFETY: as the caller promises, and the texts outlive each call.
    unsafe {
        receiver.begin_preset?(receiver, name.as_ptr(), key).then_some(())?;
        receiver.add_plugin_id?(receiver, &plugin_id);
        receiver.add_feature.inspect(|add| add(receiver, kind.as_ptr()));
        receiver
            .set_description
            .filter(|_| !description.is_empty())
            .inspect(|set| set(receiver, description.as_ptr()));
    }
    Some(())
}
