//! A state in memory, as an `IBStream`.

use crate::journal::lock;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::sync::Mutex;
use vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekCur, kIBSeekEnd, kIBSeekSet};
use vst3::Steinberg::{IBStream, IBStreamTrait, kInvalidArgument, kResultOk, tresult};
use vst3::{Class, ComWrapper};

pub(super) struct Stream(Mutex<Cursor<Vec<u8>>>);

impl Stream {
    pub fn new(bytes: &[u8]) -> ComWrapper<Self> {
        ComWrapper::new(Self(Mutex::new(Cursor::new(bytes.to_vec()))))
    }

    pub fn take(&self) -> Vec<u8> {
        std::mem::take(lock(&self.0).get_mut())
    }
}

impl Class for Stream {
    type Interfaces = (IBStream,);
}

/// # Safety
/// `place` is null, or may be written to.
unsafe fn answer<T>(place: *mut T, result: std::io::Result<T>) -> tresult {
    let Ok(value) = result else { return kInvalidArgument };
    if !place.is_null() {
        // SAFETY: as the caller promises.
        unsafe { place.write(value) };
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, bytes: i32, done: *mut i32) -> tresult {
        if buffer.is_null() || bytes < 0 {
            return kInvalidArgument;
        }
        // SAFETY: the plugin passes room for that many bytes, and for the count or null.
        unsafe {
            buffer.cast::<u8>().write_bytes(0, bytes as usize);
            let buffer = std::slice::from_raw_parts_mut(buffer.cast(), bytes as usize);
            answer(done, lock(&self.0).read(buffer).map(|count| count as i32))
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, bytes: i32, done: *mut i32) -> tresult {
        if buffer.is_null() || bytes < 0 {
            return kInvalidArgument;
        }
        // SAFETY: the plugin passes that many bytes, and room for the count or null.
        unsafe {
            let buffer = std::slice::from_raw_parts(buffer.cast(), bytes as usize);
            answer(done, lock(&self.0).write(buffer).map(|count| count as i32))
        }
    }

    unsafe fn seek(&self, offset: i64, mode: i32, position: *mut i64) -> tresult {
        let to = match mode {
            _ if mode == kIBSeekSet as i32 && offset >= 0 => SeekFrom::Start(offset as u64),
            _ if mode == kIBSeekCur as i32 => SeekFrom::Current(offset),
            _ if mode == kIBSeekEnd as i32 => SeekFrom::End(offset),
            _ => return kInvalidArgument,
        };
        // SAFETY: the plugin passes room for the position, or null.
        unsafe { answer(position, lock(&self.0).seek(to).map(|at| at as i64)) }
    }

    unsafe fn tell(&self, position: *mut i64) -> tresult {
        // SAFETY: the plugin passes room for the position.
        unsafe { answer(position, Ok(lock(&self.0).position() as i64)) }
    }
}
