//! Released names, for the programs that were written with them.

use crate::process::HostlessPlugin;
use crate::settings::{InputError, Param, Values};

#[doc(hidden)]
#[deprecated(note = "use `InputError`")]
pub type Mistake = InputError;

#[doc(hidden)]
#[deprecated(note = "use `HostlessPlugin`")]
pub type Rig = HostlessPlugin;

impl Values {
    #[doc(hidden)]
    #[deprecated(note = "use `pick!`, which checks the words")]
    pub fn pick<T: Copy, const N: usize>(&self, param: &Param, meanings: [T; N]) -> T {
        meanings[(self.get(param) as usize).min(N - 1)]
    }
}
