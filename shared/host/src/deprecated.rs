//! Released names, for the programs that were written with them.

use crate::channel_layout::ChannelLayout;
use crate::processor::BlockInput;

#[doc(hidden)]
#[deprecated(note = "use `ChannelLayout`")]
pub type Layout = ChannelLayout;

#[doc(hidden)]
#[deprecated(note = "use `BlockInput`")]
pub type Block<'a> = BlockInput<'a>;
