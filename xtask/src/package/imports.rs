//! Holds the DLLs that a program imports against those that come with Windows 10.

use anyhow::{Context, Result, ensure};
use std::path::Path;

const PART_OF_WINDOWS: &str = "advapi32 avrt bcrypt bcryptprimitives combase comctl32 comdlg32 \
    dwmapi gdi32 imm32 kernel32 msvcrt ntdll ole32 oleaut32 opengl32 rpcrt4 shcore shell32 shlwapi \
    ucrtbase user32 userenv uxtheme winmm ws2_32";
/// Names that Windows' loader resolves by itself.
const API_SETS: [&str; 3] = ["api-ms-win-core-", "api-ms-win-crt-", "api-ms-win-shcore-"];

const MAGIC_64_BIT: usize = 0x20B;
const SECTION_BYTES: usize = 40;

/// One of the two lists of DLLs in a PE file.
struct Table {
    /// Its place among the data directories.
    directory: usize,
    entry_bytes: usize,
    name_offset_bytes: usize,
}

const IMPORTS: Table = Table { directory: 1, entry_bytes: 20, name_offset_bytes: 12 };
const DELAYED_IMPORTS: Table = Table { directory: 13, entry_bytes: 32, name_offset_bytes: 4 };

pub fn check(program: &Path) -> Result<()> {
    let shown = program.display();
    let bytes = std::fs::read(program).with_context(|| format!("cannot read {shown}"))?;
    let mut names = dlls(&bytes).with_context(|| format!("{shown} is no Windows program"))?;
    names.retain(|name| !is_part_of_windows(name));
    ensure!(names.is_empty(), "{shown} needs {}, which Windows may lack", names.join(" and "));
    Ok(())
}

fn is_part_of_windows(dll: &str) -> bool {
    let dll = dll.to_lowercase();
    let stem = dll.trim_end_matches(".dll");
    PART_OF_WINDOWS.split(' ').any(|known| known == stem)
        || API_SETS.iter().any(|set| stem.starts_with(set))
}

fn dlls(file: &[u8]) -> Option<Vec<String>> {
    let number = |offset: usize, bytes: usize| {
        let digits = file.get(offset..offset + bytes)?;
        Some(digits.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    };
    let header = number(0x3C, 4).filter(|&at| file.get(at..at + 4) == Some(b"PE\0\0"))?;
    let optional_header = header + 24;
    let is_64_bit = number(optional_header, 2)? == MAGIC_64_BIT;
    let directories = optional_header + if is_64_bit { 112 } else { 96 };
    let sections = optional_header + number(header + 20, 2)?;
    let section_count = number(header + 6, 2)?;
    // The tables give addresses in memory, and each section lies elsewhere in the file.
    let offset_of = |address: usize| {
        (0..section_count).map(|index| sections + index * SECTION_BYTES).find_map(|section| {
            let within = address.checked_sub(number(section + 12, 4)?)?;
            (within < number(section + 16, 4)?).then_some(number(section + 20, 4)? + within)
        })
    };

    let mut names = Vec::new();
    for table in [IMPORTS, DELAYED_IMPORTS] {
        let address = number(directories + 8 * table.directory, 4)?;
        if address == 0 {
            continue;
        }
        for entry in (offset_of(address)?..).step_by(table.entry_bytes) {
            let name_address = number(entry + table.name_offset_bytes, 4)?;
            if name_address == 0 {
                break;
            }
            let name = file.get(offset_of(name_address)?..)?.split(|&byte| byte == 0).next()?;
            names.push(String::from_utf8_lossy(name).into());
        }
    }
    Some(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A 64-bit file whose one section lies at 0x200 in the file and at 0x1000 in memory.
    fn program(first: &str, second: &str, delayed: &str) -> Vec<u8> {
        let mut file = vec![0; 0x400];
        let mut put = |at: usize, bytes: &[u8]| file[at..][..bytes.len()].copy_from_slice(bytes);
        put(0x40, b"PE\0\0");
        let header = [(0x3C, 0x40), (0x46, 1), (0x54, 240), (0x58, 0x20B)];
        let directories = [(0xD0, 0x1000), (0x130, 0x1040)];
        let section = [(0x154, 0x1000), (0x158, 0x200), (0x15C, 0x200)];
        let entries = [(0x20C, 0x1100), (0x220, 0x1140), (0x244, 0x1180)];
        for (at, number) in [&header[..], &directories, &section, &entries].concat() {
            put(at, &u32::to_le_bytes(number));
        }
        for (at, name) in [(0x300, first), (0x340, second), (0x380, delayed)] {
            put(at, name.as_bytes());
        }
        file
    }

    fn refusal(bytes: &[u8]) -> Option<String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        check(file.path()).err().map(|error| error.to_string())
    }

    #[test]
    fn only_the_dlls_of_windows_pass() {
        let own = program("KERNEL32.dll", "api-ms-win-core-synch-l1-2-0.dll", "user32.dll");
        assert_eq!(refusal(&own), None);
        let foreign = program("KERNEL32.dll", "libgcc_s_seh-1.dll", "VCRUNTIME140.dll");
        assert!(refusal(&foreign).unwrap().contains("needs libgcc_s_seh-1.dll and VCRUNTIME140"));
    }

    #[test]
    fn a_file_that_is_cut_short_is_refused() {
        let whole = program("kernel32.dll", "gdi32.dll", "user32.dll");
        for length in [0, 0x42, 0x150, 0x210, 0x310] {
            assert!(refusal(&whole[..length]).unwrap().contains("no Windows program"));
        }
    }
}
