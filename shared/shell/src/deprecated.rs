//! Released names, for the programs that were written with them.

use crate::error::InputError;

#[doc(hidden)]
#[deprecated(note = "use `InputError`")]
pub type Mistake = InputError;
