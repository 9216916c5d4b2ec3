//! What stands round every call from a host.

use crate::process::count_fault;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A panic that reached the host would end it, and the user's unsaved song with it.
pub(super) fn shielded<T>(fallback: T, work: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        count_fault();
        fallback
    })
}

/// Work on the audio thread. Denormal results become zero, and in the tests an allocation aborts.
pub(super) fn in_real_time<T>(work: impl FnOnce() -> T) -> T {
    let _flushing = FlushToZero::begin();
    nice_assert_no_alloc::assert_no_alloc(work)
}

/// Holds the processor's settings as the host had them.
struct FlushToZero(control::Word);

impl FlushToZero {
    fn begin() -> Self {
        let before = control::read();
        control::write(before | control::FLUSH_TO_ZERO);
        Self(before)
    }
}

impl Drop for FlushToZero {
    fn drop(&mut self) {
        control::write(self.0);
    }
}

#[cfg(target_feature = "sse")]
mod control {
    pub type Word = u32;
    pub const FLUSH_TO_ZERO: Word = 1 << 15;

    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: this only writes the four bytes of `word`.
        unsafe { std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: the word comes from `read`, and at most changes what becomes of denormal results.
        unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    pub type Word = u64;
    pub const FLUSH_TO_ZERO: Word = 1 << 24;

    pub fn read() -> Word {
        let word;
        // SAFETY: this only reads a register.
        unsafe { std::arch::asm!("mrs {}, fpcr", out(reg) word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: the word comes from `read`, and at most changes what becomes of denormal numbers.
        unsafe { std::arch::asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}

#[cfg(not(any(target_feature = "sse", target_arch = "aarch64")))]
mod control {
    pub type Word = u32;
    pub const FLUSH_TO_ZERO: Word = 0;

    pub fn read() -> Word {
        0
    }

    pub fn write(_: Word) {}
}
