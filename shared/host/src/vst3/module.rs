//! A VST3 library and its factory.

use super::{ask, check};
use crate::backend::text_in;
use anyhow::{Context, Result, ensure};
use std::ffi::c_void;
use std::path::{Path, PathBuf};
use vst3::ComPtr;
use vst3::Steinberg::Vst::{IComponent, IComponent_iid};
use vst3::Steinberg::{
    IPluginFactory, IPluginFactory2, IPluginFactory2Trait, IPluginFactoryTrait, TUID,
};

const PLUGIN_CATEGORY: &str = "Audio Module Class";
const ENTRY_AND_EXIT: [&str; 2] = if cfg!(windows) {
    ["InitDll", "ExitDll"]
} else if cfg!(target_os = "macos") {
    ["bundleEntry", "bundleExit"]
} else {
    ["ModuleEntry", "ModuleExit"]
};

/// What a factory says of itself.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FactoryInfo {
    /// Who made it.
    pub vendor: String,
    /// Their web page.
    pub url: String,
    /// Their address.
    pub email: String,
    /// The bits of `PFactoryInfo::FactoryFlags`.
    pub flags: i32,
    /// What it can create.
    pub classes: Vec<ClassInfo>,
}

/// What a factory says of one class.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClassInfo {
    /// The class ID as 32 hexadecimal digits, as `moduleinfo.json` has it.
    pub id: String,
    /// The name that hosts show.
    pub name: String,
    /// `Audio Module Class` for a plugin.
    pub category: String,
    /// Such as `Instrument` and `Synth`.
    pub subcategories: Vec<String>,
    /// Who made it.
    pub vendor: String,
    /// Its version.
    pub version: String,
    /// The version of VST3 that it was built for.
    pub sdk_version: String,
    /// How many instances there may be.
    pub cardinality: i32,
    /// The bits of `ComponentFlags`.
    pub flags: u32,
    cid: TUID,
}

pub(crate) struct Module {
    pub info: FactoryInfo,
    factory: ComPtr<IPluginFactory>,
    /// Last, since the factory's code lies in it.
    _binary: Option<Binary>,
}

impl Module {
    /// # Safety
    /// The bundle holds a well-behaved plugin.
    pub unsafe fn load(bundle: &Path) -> Result<Self> {
        // SAFETY: the caller vouches for the code, and the specification gives this signature.
        unsafe {
            let binary = Binary::open(&binary_in(bundle)?)?;
            let get =
                binary.0.get::<unsafe extern "system" fn() -> *mut c_void>(b"GetPluginFactory")?;
            let module = Self::from_factory(get())?;
            Ok(Self { _binary: Some(binary), ..module })
        }
    }

    /// # Safety
    /// The pointer is null, or an owned reference to a well-behaved `IPluginFactory`.
    pub unsafe fn from_factory(pointer: *mut c_void) -> Result<Self> {
        // SAFETY: as the caller promises. The answers are plain C structs.
        unsafe {
            let factory = ComPtr::<IPluginFactory>::from_raw(pointer.cast())
                .context("there is no factory")?;
            let detailed = factory.cast::<IPluginFactory2>().context("the factory is too old")?;
            let own = ask(|it| factory.getFactoryInfo(it)).context("the factory has no info")?;
            let describe = |index| {
                let class =
                    ask(|it| detailed.getClassInfo2(index, it)).context("a class has no info")?;
                let subcategories = text_in(&class.subCategories);
                Ok(ClassInfo {
                    id: hexadecimal(class.cid),
                    name: text_in(&class.name),
                    category: text_in(&class.category),
                    subcategories: subcategories.split_terminator('|').map(Into::into).collect(),
                    vendor: text_in(&class.vendor),
                    version: text_in(&class.version),
                    sdk_version: text_in(&class.sdkVersion),
                    cardinality: class.cardinality,
                    flags: class.classFlags,
                    cid: class.cid,
                })
            };
            let info = FactoryInfo {
                vendor: text_in(&own.vendor),
                url: text_in(&own.url),
                email: text_in(&own.email),
                flags: own.flags,
                classes: (0..factory.countClasses()).map(describe).collect::<Result<_>>()?,
            };
            Ok(Self { info, factory, _binary: None })
        }
    }

    pub fn plugins(&self) -> impl Iterator<Item = &ClassInfo> {
        self.info.classes.iter().filter(|class| class.category == PLUGIN_CATEGORY)
    }

    /// A component that has not been initialised yet.
    pub fn create(&self, id: &str) -> Result<ComPtr<IComponent>> {
        let class =
            self.plugins().find(|class| class.id == id).context("there is no such class")?;
        let mut object = std::ptr::null_mut();
        // SAFETY: both IDs are 16 bytes, and the answer is an owned reference to that interface.
        unsafe {
            let result = self.factory.createInstance(
                class.cid.as_ptr(),
                IComponent_iid.as_ptr(),
                &mut object,
            );
            check(result, "createInstance")?;
            ComPtr::from_raw(object.cast()).context("no component came")
        }
    }
}

/// Windows keeps the first three fields of an ID with their low bytes first.
fn hexadecimal(mut cid: TUID) -> String {
    if cfg!(windows) {
        [0..4, 4..6, 6..8].into_iter().for_each(|field| cid[field].reverse());
    }
    cid.iter().map(|byte| format!("{byte:02X}")).collect()
}

fn binary_in(bundle: &Path) -> Result<PathBuf> {
    let name = bundle.file_stem().context("the bundle has no name")?.to_string_lossy();
    let processor = std::env::consts::ARCH;
    Ok(bundle.join("Contents").join(if cfg!(windows) {
        format!("{}-win/{name}.vst3", processor.replace("aarch64", "arm64"))
    } else if cfg!(target_os = "macos") {
        format!("MacOS/{name}")
    } else {
        format!("{processor}-linux/{name}.so")
    }))
}

/// Loaded code, between its entry and its exit.
struct Binary(libloading::Library);

impl Binary {
    /// # Safety
    /// The file holds a well-behaved plugin.
    unsafe fn open(path: &Path) -> Result<Self> {
        let name = ENTRY_AND_EXIT[0].as_bytes();
        // SAFETY: the caller vouches for the code, and the specification gives these signatures.
        // Bitloam's plugins make no use of the handle to their own library or bundle.
        unsafe {
            let library = libloading::Library::new(path)?;
            let has_started = if cfg!(windows) {
                library
                    .get::<unsafe extern "system" fn() -> bool>(name)
                    .map_or(true, |entry| entry())
            } else {
                library.get::<unsafe extern "system" fn(*mut c_void) -> bool>(name)?(
                    std::ptr::null_mut(),
                )
            };
            ensure!(has_started, "the library does not start");
            Ok(Self(library))
        }
    }
}

impl Drop for Binary {
    fn drop(&mut self) {
        // SAFETY: the specification gives this signature, and every object has been released.
        unsafe {
            let exit =
                self.0.get::<unsafe extern "system" fn() -> bool>(ENTRY_AND_EXIT[1].as_bytes());
            _ = exit.map(|exit| exit());
        }
    }
}
