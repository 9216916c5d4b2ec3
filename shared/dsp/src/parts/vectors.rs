//! Which vector instructions carry out the hot loops. All give the same samples.

use fearless_simd::Level;
use std::sync::OnceLock;

/// Set to `avx2` or `128`, this holds a process to narrower vectors than its processor has, so
/// that one machine can be timed and tested as three.
const VARIABLE: &str = "BITLOAM_VECTORS";

/// The widest vectors that may be used. The first call allocates, and is a constructor's.
pub(crate) fn level() -> Level {
    static LEVEL: OnceLock<Level> = OnceLock::new();
    *LEVEL.get_or_init(|| held_to(&std::env::var(VARIABLE).unwrap_or_default()))
}

/// The processor's best, unless it has the narrower kind that `limit` names.
fn held_to(limit: &str) -> Level {
    let best = Level::new();
    let narrower = match limit {
        #[cfg(target_arch = "x86_64")]
        "avx2" => best.as_avx2().map(Level::Avx2),
        #[cfg(target_arch = "x86_64")]
        "128" => best.as_sse4_2().map(Level::Sse4_2),
        _ => None,
    };
    narrower.unwrap_or(best)
}

/// Each kind that this processor can run, for tests to compare.
#[cfg(test)]
pub(crate) fn every_level() -> [Level; 4] {
    [Level::baseline(), held_to("128"), held_to("avx2"), Level::new()]
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn a_limit_hides_the_wider_vectors_and_keeps_its_own() {
        assert!(held_to("avx2").as_avx512().is_none());
        assert!(held_to("128").as_avx2().is_none());
        assert_eq!(held_to("avx2").as_avx2().is_some(), Level::new().as_avx2().is_some());
        assert_eq!(held_to("").as_avx512().is_some(), Level::new().as_avx512().is_some());
    }
}
