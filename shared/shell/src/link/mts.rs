//! A client of MTS-ESP, ODDSound's way for one program to tune all others.
//!
//! A master installs one small library, which holds the tuning. With no library there is no master.

use bitloam_dsp::math::note_from_hz;
use libloading::Library;
use std::ffi::c_schar;
use std::path::PathBuf;
use std::sync::OnceLock;

type Table = *const f64;

/// The library's functions. Those that are called for a note only read its memory.
pub(crate) struct Mts {
    register: extern "C" fn(),
    deregister: extern "C" fn(),
    has_master: extern "C" fn() -> bool,
    table: extern "C" fn() -> Table,
    is_unmapped: extern "C" fn(c_schar, c_schar) -> bool,
    channel_has_table: extern "C" fn(c_schar) -> bool,
    channel_table: extern "C" fn(c_schar) -> Table,
    is_unmapped_on_channel: extern "C" fn(c_schar, c_schar) -> bool,
    /// Never unloaded, since the audio thread may be inside it.
    _library: Library,
}

static MTS: OnceLock<Option<Mts>> = OnceLock::new();

fn library_path() -> Option<PathBuf> {
    let usual = || {
        Some(if cfg!(windows) {
            PathBuf::from(std::env::var_os("CommonProgramFiles")?).join(r"MTS-ESP\LIBMTS.dll")
        } else if cfg!(target_os = "macos") {
            "/Library/Application Support/MTS-ESP/libMTS.dylib".into()
        } else {
            "/usr/local/lib/libMTS.so".into()
        })
    };
    std::env::var_os("BITLOAM_MTS_LIBRARY").map(PathBuf::from).or_else(usual)
}

impl Mts {
    fn load() -> Option<Self> {
        // SAFETY: the library is the user's own installation, and these are its published functions.
        unsafe {
            let library = Library::new(library_path()?).ok()?;
            Some(Self {
                register: *library.get(b"MTS_RegisterClient").ok()?,
                deregister: *library.get(b"MTS_DeregisterClient").ok()?,
                has_master: *library.get(b"MTS_HasMaster").ok()?,
                table: *library.get(b"MTS_GetTuningTable").ok()?,
                is_unmapped: *library.get(b"MTS_ShouldFilterNote").ok()?,
                channel_has_table: *library.get(b"MTS_UseMultiChannelTuning").ok()?,
                channel_table: *library.get(b"MTS_GetMultiChannelTuningTable").ok()?,
                is_unmapped_on_channel: *library.get(b"MTS_ShouldFilterNoteMultiChannel").ok()?,
                _library: library,
            })
        }
    }

    /// The library, while it has a master. This never waits, and never loads it.
    pub fn with_master() -> Option<&'static Self> {
        MTS.get()?.as_ref().filter(|mts| (mts.has_master)())
    }

    /// A key's pitch as a MIDI note, unless the master has left it out.
    pub fn note(&self, channel: u8, key: u8) -> Option<f64> {
        let (channel, key) = ((channel % 16) as c_schar, (key % 128) as c_schar);
        let (table, is_unmapped) = match (self.channel_has_table)(channel) {
            true => ((self.channel_table)(channel), (self.is_unmapped_on_channel)(key, channel)),
            false => ((self.table)(), (self.is_unmapped)(key, channel)),
        };
        // SAFETY: a table has 128 frequencies, and lasts as long as the library. The master writes
        // them at any time, so the read is volatile, and its result is checked.
        let hz = (!table.is_null()).then(|| unsafe { table.add(key as usize).read_volatile() })?;
        (!is_unmapped && hz.is_normal() && hz > 0.0).then(|| note_from_hz(hz))
    }
}

/// While this lives, the master counts one more client.
pub(crate) struct Client(&'static Mts);

impl Client {
    pub fn register() -> Option<Self> {
        let mts = MTS.get_or_init(Mts::load).as_ref()?;
        (mts.register)();
        Some(Self(mts))
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        (self.0.deregister)();
    }
}
