//! The one way in which text files are read and written.

use super::error::InputError;
use std::io::{Read, Write};
use std::path::{Component, Path, Prefix};

/// The largest text file or preset that is read.
const MAX_FILE_BYTES: usize = 8 << 20;

pub(crate) fn check_file_size(bytes: usize) -> Result<(), InputError> {
    match bytes {
        ..=MAX_FILE_BYTES => Ok(()),
        _ => Err(InputError::new(format!("larger than the limit of {} MiB", MAX_FILE_BYTES >> 20))),
    }
}

/// Decodes UTF-8, UTF-16 or Windows-1252, with any line ends and with or without a byte-order mark.
pub fn decode_text(bytes: &[u8]) -> Result<String, InputError> {
    check_file_size(bytes.len())?;
    let encoding = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => encoding_rs::UTF_16LE,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => encoding_rs::UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    let (text, _, damaged) = encoding.decode(bytes);
    // Old editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1A}');
    if damaged || text.chars().any(|letter| letter.is_ascii_control() && !letter.is_whitespace()) {
        return Err(InputError::new("not a text file"));
    }
    Ok(tidy_text(text))
}

/// Text without byte-order marks, and with plain line ends.
pub(crate) fn tidy_text(text: &str) -> String {
    text.replace('\u{FEFF}', "").replace("\r\n", "\n").replace('\r', "\n")
}

/// Reads a file through [`decode_text`]. An error names the file.
pub fn read_text_file(path: &Path) -> Result<String, InputError> {
    check_not_a_device(path)?;
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(InputError::new)
        .and_then(|_| decode_text(&bytes))
        .map_err(|error| error.within(path.display()))
}

/// Refuses what Windows takes for a device, such as `CON` or `nul.txt`. Reading one may wait for
/// ever, and what is written to one is lost.
pub fn check_not_a_device(path: &Path) -> Result<(), InputError> {
    // Which names those are depends on the version of Windows, so it is asked.
    let whole = std::path::absolute(path).unwrap_or_default();
    match whole.components().next() {
        Some(Component::Prefix(prefix))
            if matches!(prefix.kind(), Prefix::DeviceNS(_)) && whole.file_name().is_none() =>
        {
            Err(InputError::new("Windows keeps that name for a device").within(path.display()))
        }
        _ => Ok(()),
    }
}

/// Writes a file whole or not at all. One that exists is kept unless `replace` is set.
pub fn write_text_file(path: &Path, text: &str, replace: bool) -> Result<(), InputError> {
    write_file(path, text.as_bytes(), replace)
}

/// The same for a file that need not be text.
pub fn write_file(path: &Path, bytes: &[u8], replace: bool) -> Result<(), InputError> {
    check_not_a_device(path)?;
    let write = || -> std::io::Result<()> {
        if replace && path.metadata().is_ok_and(|existing| existing.permissions().readonly()) {
            return Err(std::io::Error::other("it is read-only"));
        }
        // Writing through a link keeps the link.
        let path = if path.is_symlink() { path.canonicalize() } else { std::path::absolute(path) }?;
        let folder = path.parent().unwrap_or(&path);
        // Created the ordinary way, so that it has the user's usual permissions.
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut file = tempfile::Builder::new().make_in(folder, create)?;
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        if replace { file.persist(path) } else { file.persist_noclobber(path) }?;
        Ok(())
    };
    write()
        .map_err(|error| InputError::new(error).within(format!("cannot write {}", path.display())))
}
