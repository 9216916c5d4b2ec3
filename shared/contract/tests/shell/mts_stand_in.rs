//! As much of MTS-ESP's library as a client and `mts.rs` call. That test compiles it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64};

static HAS_MASTER: AtomicBool = AtomicBool::new(false);
static CLIENTS: AtomicI32 = AtomicI32::new(0);
/// One for each channel, then the one for all.
static TABLES: [[AtomicU64; 128]; 17] = [const { [const { AtomicU64::new(0) }; 128] }; 17];
static HAS_TABLE: [AtomicBool; 16] = [const { AtomicBool::new(false) }; 16];
static IS_UNMAPPED: [AtomicBool; 128] = [const { AtomicBool::new(false) }; 128];

macro_rules! export {
    ($($name:ident($($arg:ident: $kind:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name($($arg: $kind),*) $(-> $result)? $body
    )*};
}

export! {
    MTS_RegisterMaster(_callback: usize) { HAS_MASTER.store(true, Relaxed) }
    MTS_DeregisterMaster() { HAS_MASTER.store(false, Relaxed) }
    MTS_HasMaster() -> bool { HAS_MASTER.load(Relaxed) }
    MTS_RegisterClient() { CLIENTS.fetch_add(1, Relaxed); }
    MTS_DeregisterClient() { CLIENTS.fetch_sub(1, Relaxed); }
    MTS_GetNumClients() -> i32 { CLIENTS.load(Relaxed) }
    MTS_GetTuningTable() -> *const AtomicU64 { TABLES[16].as_ptr() }
    MTS_GetMultiChannelTuningTable(channel: i8) -> *const AtomicU64 { TABLES[channel as usize].as_ptr() }
    MTS_SetNoteTuning(hz: f64, key: i8) { TABLES[16][key as usize].store(hz.to_bits(), Relaxed) }
    MTS_SetMultiChannelNoteTuning(hz: f64, key: i8, channel: i8) {
        TABLES[channel as usize][key as usize].store(hz.to_bits(), Relaxed)
    }
    MTS_SetMultiChannel(has_table: bool, channel: i8) { HAS_TABLE[channel as usize].store(has_table, Relaxed) }
    MTS_UseMultiChannelTuning(channel: i8) -> bool { HAS_TABLE[channel as usize].load(Relaxed) }
    MTS_FilterNote(is_unmapped: bool, key: i8, _channel: i8) { IS_UNMAPPED[key as usize].store(is_unmapped, Relaxed) }
    MTS_ShouldFilterNote(key: i8, _channel: i8) -> bool { IS_UNMAPPED[key as usize].load(Relaxed) }
    MTS_ShouldFilterNoteMultiChannel(_key: i8, _channel: i8) -> bool { false }
}
