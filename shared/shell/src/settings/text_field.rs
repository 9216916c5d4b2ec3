//! Settings that are text.

use super::error::InputError;
use bitloam_dsp::quote;

/// The most that one text field holds.
pub const MAX_TEXT_BYTES: usize = 1 << 20;

/// A setting that is saved with the state but cannot be automated.
#[derive(Clone, Copy, Debug)]
pub struct TextField {
    /// The word by which scripts and presets know it.
    pub id: &'static str,
    /// What people see.
    pub name: &'static str,
    /// What a fresh plugin has.
    pub default: &'static str,
    /// One line on what it does, in a musician's words.
    pub tip: &'static str,
}

impl TextField {
    /// A field from its parts.
    pub const fn new(
        id: &'static str,
        name: &'static str,
        default: &'static str,
        tip: &'static str,
    ) -> Self {
        Self { id, name, default, tip }
    }
}

/// Reads a 32-bit number in hexadecimal (`0x`), binary (`0b`, or all 32 digits) or decimal.
pub fn parse_mask(text: &str) -> Result<u32, InputError> {
    let squashed = text.to_lowercase().replace(|it: char| it.is_whitespace() || it == '_', "");
    let (digits, radix) = match squashed.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ if squashed.len() == 32 => (&*squashed, 2),
        _ => (&*squashed, 10),
    };
    u32::from_str_radix(digits, radix).map_err(|_| {
        InputError::new(format!(
            "cannot read {}; expected up to 32 bits, such as 0xFF00FF00, 0b1011 or 255",
            quote(text)
        ))
    })
}
