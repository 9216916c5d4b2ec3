//! The plugin formats.

/// A way for hosts and plugins to talk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// CLAP.
    Clap,
    /// VST3.
    Vst3,
}
