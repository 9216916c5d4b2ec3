//! Holding a measurement to narrower vectors than the processor has.

use anyhow::{Result, ensure};
use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Vectors {
    /// The widest that the processor has
    Widest,
    /// 256 bits, as in most PCs
    Avx2,
    /// 128 bits, as in Apple silicon
    #[value(name = "128")]
    Bits128,
}

impl Vectors {
    /// Holds the plugins that are loaded from now on, and the commands that are started.
    ///
    /// # Safety
    /// No other thread may be running, since this changes the environment.
    pub unsafe fn hold(self) -> Result<()> {
        ensure!(self != Self::Avx2 || has_avx2(), "this processor has no AVX2");
        // SAFETY: as the caller promises.
        unsafe { std::env::set_var("BITLOAM_VECTORS", self.word()) };
        Ok(())
    }

    pub fn word(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    /// What holds a baseline's compiler to the same.
    pub fn compiler_flag(self) -> Option<&'static str> {
        match self {
            Self::Avx2 => Some("-mno-avx512f"),
            Self::Bits128 if cfg!(target_arch = "x86_64") => Some("-mno-avx"),
            _ => None,
        }
    }
}

fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
