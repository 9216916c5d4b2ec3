//! What a plugin says of its sound after a block.

/// Whether a plugin wants to go on being called.
pub use clack_host::prelude::ProcessStatus as Status;

/// How long a plugin may sound once its input has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    /// So many frames.
    Frames(u32),
    /// For ever.
    Endless,
}
