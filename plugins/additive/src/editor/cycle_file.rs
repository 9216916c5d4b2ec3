//! Opening a single-cycle WAV file.

use bitloam_dsp::additive::Wave;
use bitloam_shell::{MAX_FILE_BYTES, Mistake};
use std::{fs::File, io::Read, path::Path};

/// The harmonics of the cycle in a file. A mistake names the file.
pub fn read(path: &Path) -> Result<Wave, Mistake> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64).read_to_end(&mut bytes))
        .map_err(Mistake::new)
        .and_then(|_| Wave::from_wav(&bytes).map_err(Mistake::new))
        .map_err(|mistake| mistake.within(path.display()))
}
