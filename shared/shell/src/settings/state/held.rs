//! Held audio among a state's fields.
//!
//! `held.audio` is the phrase's words, little-endian, in Base64. `held.rate`, `held.length` and
//! `held.order` are its extent. `held.crc32` covers those three numbers, as 64 bits each, and then
//! the words.

use super::Fields;
use crate::settings::error::InputError;
use crate::settings::info::Info;
use base64::prelude::{BASE64_STANDARD, Engine as _};
use bitloam_dsp::phrase::{Extent, Phrase};

const PREFIX: &str = "held.";

pub(super) fn fields(phrase: &Phrase) -> impl Iterator<Item = (String, String)> + use<> {
    let extent = phrase.extent();
    let bytes: Vec<u8> = phrase.words().flat_map(u64::to_le_bytes).collect();
    let fields = [
        ("rate", extent.rate_hz.to_string()),
        ("length", extent.length.to_string()),
        ("order", extent.order.to_string()),
        ("crc32", checksum(extent, &bytes).to_string()),
        ("audio", BASE64_STANDARD.encode(&bytes)),
    ];
    fields.into_iter().map(|(name, text)| (format!("{PREFIX}{name}"), text))
}

pub(super) fn read(info: &Info, fields: &Fields) -> Result<Option<Phrase>, InputError> {
    if !fields.keys().any(|key| key.starts_with(PREFIX)) {
        return Ok(None);
    }
    read_phrase(info, fields).map(Some).map_err(|cause| InputError::new(cause).within("held audio"))
}

fn read_phrase(info: &Info, fields: &Fields) -> Result<Phrase, &'static str> {
    const DAMAGED: &str = "it is damaged";
    fn number<T: std::str::FromStr>(fields: &Fields, name: &str) -> Result<T, &'static str> {
        fields.get(&format!("{PREFIX}{name}")).and_then(|text| text.parse().ok()).ok_or(DAMAGED)
    }
    let medium = info.engine.holding.ok_or("this plugin holds none")?.medium;
    let extent =
        Extent::new(number(fields, "rate")?, number(fields, "length")?, number(fields, "order")?);
    extent.check(medium)?;
    let audio = fields.get(&format!("{PREFIX}audio")).ok_or(DAMAGED)?;
    if audio.len() > (8 * medium.words_for(extent.length)).div_ceil(3) * 4 {
        return Err("it is too long");
    }
    let bytes = BASE64_STANDARD.decode(audio).map_err(|_| DAMAGED)?;
    let (words, rest) = bytes.as_chunks();
    if !rest.is_empty() || checksum(extent, &bytes) != number::<u32>(fields, "crc32")? {
        return Err(DAMAGED);
    }
    Phrase::from_words(medium, extent, words.iter().map(|&word| u64::from_le_bytes(word)))
}

fn checksum(extent: Extent, bytes: &[u8]) -> u32 {
    let mut sum = crc32fast::Hasher::new();
    for number in [extent.rate_hz.to_bits(), extent.length, extent.order.into()] {
        sum.update(&number.to_le_bytes());
    }
    sum.update(bytes);
    sum.finalize()
}
