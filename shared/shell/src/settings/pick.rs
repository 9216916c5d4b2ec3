//! Reading a choice by its words.

/// What a choice stands for. It does not compile unless it names the parameter's words, all of them
/// and in their order.
///
/// ```
/// # use bitloam_shell::*;
/// const SIZE: Param = Param::choice("size", "Size", &["small", "large"], "small", "How big");
///
/// fn frames(values: &Values) -> usize {
///     pick!(values, SIZE, { "small" => 64, "large" => 4096 })
/// }
/// ```
///
/// ```compile_fail
/// # use bitloam_shell::*;
/// # const SIZE: Param = Param::choice("size", "Size", &["small", "large"], "small", "How big");
/// fn frames(values: &Values) -> usize {
///     pick!(values, SIZE, { "large" => 4096, "small" => 64 })
/// }
/// ```
#[macro_export]
macro_rules! pick {
    (@at $index:expr, $param:expr, { $($word:literal => $meaning:expr),+ $(,)? }) => {{
        const _: () = $param.assert_words(&[$($word),+]);
        let meanings = [$($meaning),+];
        meanings[($index as usize).min(meanings.len() - 1)]
    }};
    ($values:expr, $param:expr, $meanings:tt) => {
        $crate::pick!(@at $values.whole(&$param), $param, $meanings)
    };
}
