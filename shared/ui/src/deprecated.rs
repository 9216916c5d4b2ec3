//! Released names, for the programs that were written with them.

use crate::model::Model;

#[doc(hidden)]
#[deprecated(note = "use `Model`")]
pub type Desk = Model;
