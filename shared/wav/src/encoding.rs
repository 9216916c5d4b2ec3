//! Samples that each have bytes of their own, as WAV, AIFF and CAF files hold them.

/// What a sample's bytes mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleKind {
    /// A whole number in two's complement. Bits that are not used are the lowest.
    Signed,
    /// A whole number for which half of the range is zero.
    Unsigned,
    /// An IEEE float.
    Float,
    /// G.711's A-law.
    ALaw,
    /// G.711's µ-law.
    MuLaw,
}

/// How a file stores one sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub(crate) kind: SampleKind,
    bytes: usize,
    is_big_endian: bool,
}

impl Encoding {
    /// Little-endian floats of 32 bits.
    pub const FLOAT: Self = Self { kind: SampleKind::Float, bytes: 4, is_big_endian: false };

    /// Nothing, if that kind does not come in so many bytes.
    pub fn new(kind: SampleKind, bytes: usize, is_big_endian: bool) -> Option<Self> {
        let exists = match kind {
            SampleKind::Signed | SampleKind::Unsigned => (1..=8).contains(&bytes),
            SampleKind::Float => bytes == 4 || bytes == 8,
            SampleKind::ALaw | SampleKind::MuLaw => bytes == 1,
        };
        exists.then_some(Self { kind, bytes, is_big_endian })
    }

    /// The size of one sample.
    pub fn bytes(self) -> usize {
        self.bytes
    }

    /// Hands over each whole sample in `data`. Full scale is 1.
    #[inline]
    pub fn decode(self, data: &[u8], take: impl FnMut(f64)) {
        match self.bytes {
            1 => self.decode_sized::<1>(data, take),
            2 => self.decode_sized::<2>(data, take),
            3 => self.decode_sized::<3>(data, take),
            4 => self.decode_sized::<4>(data, take),
            5 => self.decode_sized::<5>(data, take),
            6 => self.decode_sized::<6>(data, take),
            7 => self.decode_sized::<7>(data, take),
            _ => self.decode_sized::<8>(data, take),
        }
    }

    #[inline]
    fn decode_sized<const BYTES: usize>(self, data: &[u8], take: impl FnMut(f64)) {
        const SIGN: u64 = 1 << 63;
        // Each sample fills the top of a word.
        let words = data.as_chunks::<BYTES>().0.iter().map(|sample| {
            let mut word = [0; 8];
            word[..BYTES].copy_from_slice(sample);
            match self.is_big_endian {
                true => u64::from_be_bytes(word),
                false => u64::from_le_bytes(word) << (64 - 8 * BYTES),
            }
        });
        let share = |word: u64| word as i64 as f64 / SIGN as f64;
        match (self.kind, BYTES) {
            (SampleKind::Signed, _) => words.map(share).for_each(take),
            (SampleKind::Unsigned, _) => words.map(|word| share(word ^ SIGN)).for_each(take),
            (SampleKind::Float, 4) => {
                words.map(|word| f32::from_bits((word >> 32) as u32).into()).for_each(take)
            }
            (SampleKind::Float, _) => words.map(f64::from_bits).for_each(take),
            (SampleKind::ALaw, _) => words.map(|word| a_law((word >> 56) as u8)).for_each(take),
            (SampleKind::MuLaw, _) => words.map(|word| mu_law((word >> 56) as u8)).for_each(take),
        }
    }
}

fn a_law(byte: u8) -> f64 {
    let code = i32::from(byte ^ 0x55);
    let (segment, step) = (code >> 4 & 7, 16 * (code & 15) + 8);
    let size = if segment == 0 { step } else { (step + 256) << (segment - 1) };
    f64::from(if code >= 128 { size } else { -size }) / 32_768.0
}

fn mu_law(byte: u8) -> f64 {
    const BIAS: i32 = 132;
    let code = i32::from(!byte);
    let size = ((8 * (code & 15) + BIAS) << (code >> 4 & 7)) - BIAS;
    f64::from(if code >= 128 { -size } else { size }) / 32_768.0
}
