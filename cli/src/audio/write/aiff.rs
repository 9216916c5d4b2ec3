//! AIFF, or for floats AIFF-C.

use super::spec::Spec;
use anyhow::{Result, ensure};
use bitloam_host::Draft;
use std::io::{Seek, Write};

const AIFC_VERSION: u32 = 0xA280_5140;
/// Core Audio's tag for a layout that is given as a mask.
const MASK_LAYOUT: u32 = 0x1_0000;
/// Lengths have 32 bits, and readers take those near the top for a pipe's.
const MAX_DATA_BYTES: u64 = 0xFFFE_0000;

pub struct Aiff<'a> {
    draft: &'a mut Draft,
    spec: Spec,
    frames: u64,
}

impl<'a> Aiff<'a> {
    pub fn check_length(spec: &Spec, frames: u64) -> Result<()> {
        let most_frames = MAX_DATA_BYTES / spec.frame_bytes();
        ensure!(
            frames <= most_frames,
            "too long: an AIFF file holds 4 GB, which is {} seconds here; write WAV or FLAC",
            most_frames / u64::from(spec.rate_hz)
        );
        Ok(())
    }

    pub fn start(draft: &'a mut Draft, spec: Spec) -> Result<Self> {
        draft.writer.write_all(&header(&spec, 0))?;
        Ok(Self { draft, spec, frames: 0 })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.frames += bytes.len() as u64 / self.spec.frame_bytes();
        Self::check_length(&self.spec, self.frames)?;
        Ok(self.draft.append(bytes)?)
    }

    pub fn finish(self) -> Result<()> {
        let writer = &mut self.draft.writer;
        writer.write_all(&[0][..(self.frames * self.spec.frame_bytes() % 2) as usize])?;
        writer.rewind()?;
        Ok(writer.write_all(&header(&self.spec, self.frames as u32))?)
    }
}

fn header(spec: &Spec, frames: u32) -> Vec<u8> {
    let chunk = |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_be_bytes(), body].concat();
    let longs =
        |numbers: &[u32]| numbers.iter().flat_map(|it| it.to_be_bytes()).collect::<Vec<_>>();
    // The rate is a float of 80 bits.
    let power = spec.rate_hz.ilog2();
    let (exponent, mantissa) = (16_383 + power as u16, u64::from(spec.rate_hz) << (63 - power));
    let common: [&[u8]; 6] = [
        &(spec.speakers.channels() as u16).to_be_bytes(),
        &frames.to_be_bytes(),
        &(spec.bits as u16).to_be_bytes(),
        &exponent.to_be_bytes(),
        &mantissa.to_be_bytes(),
        if spec.is_float() { b"fl32\0\0" } else { b"" },
    ];
    let mut form = match spec.is_float() {
        true => [b"AIFC".to_vec(), chunk(b"FVER", &longs(&[AIFC_VERSION]))].concat(),
        false => b"AIFF".into(),
    };
    form.extend(chunk(b"COMM", &common.concat()));
    if spec.speakers.mask() != 0 {
        form.extend(chunk(b"CHAN", &longs(&[MASK_LAYOUT, spec.speakers.mask(), 0])));
    }
    let data_bytes = frames * spec.frame_bytes() as u32;
    form.extend([b"SSND".to_vec(), longs(&[8 + data_bytes, 0, 0])].concat());
    [b"FORM".to_vec(), longs(&[form.len() as u32 + data_bytes.next_multiple_of(2)]), form].concat()
}
