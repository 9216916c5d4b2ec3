//! Compares renders byte for byte, and says how they differ.

use super::take::Take;
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;

/// Of the files that `WavFile` writes.
const HEADER_BYTES: usize = 58;

/// Prints each take that fails and a sum, and returns how many did.
pub fn report(title: &str, takes: &[Take], reference: &Path, folder: &Path) -> usize {
    let mut faults = 0;
    for take in takes {
        let name = take.file_name();
        if let Err(fault) = check_same(&reference.join(&name), &folder.join(&name)) {
            println!("{title}: {take}: {fault:#}");
            faults += 1;
        }
    }
    println!(
        "{title}: {} of {} renders are the same as on Linux",
        takes.len() - faults,
        takes.len()
    );
    faults
}

fn check_same(reference: &Path, other: &Path) -> Result<()> {
    let read = |path| std::fs::read(path).context("a file is missing");
    let (wanted, found) = (read(reference)?, read(other)?);
    ensure!(samples(&wanted).any(|it| it != 0.0), "it is silent on Linux, which proves nothing");
    ensure!(found.len() == wanted.len(), "it has {} bytes, not {}", found.len(), wanted.len());
    ensure!(found[..HEADER_BYTES] == wanted[..HEADER_BYTES], "the header differs");
    let pairs = || samples(&wanted).zip(samples(&found));
    let Some(first) = pairs().position(|(a, b)| a.to_bits() != b.to_bits()) else { return Ok(()) };
    let most = pairs().map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    bail!("it differs from sample {first} on, by up to {most:.1e}")
}

fn samples(file: &[u8]) -> impl Iterator<Item = f32> {
    let (words, _) = file.get(HEADER_BYTES..).unwrap_or_default().as_chunks();
    words.iter().map(|&word| f32::from_le_bytes(word))
}

#[cfg(test)]
mod tests {
    use super::super::take::save;
    use super::*;

    #[test]
    fn only_the_same_sound_passes() {
        let folder = tempfile::tempdir().unwrap();
        let [reference, other] = ["a.wav", "b.wav"].map(|name| folder.path().join(name));
        let verdict = |samples: &[f32], rate_hz| {
            save(&other, &vec![samples.to_vec()], rate_hz).unwrap();
            check_same(&reference, &other).map_err(|fault| fault.to_string())
        };
        assert_eq!(verdict(&[0.0, 0.5], 8000).unwrap_err(), "a file is missing");
        save(&reference, &vec![vec![0.0, 0.5]], 8000).unwrap();
        assert_eq!(verdict(&[0.0, 0.5], 8000), Ok(()));
        let one_bit = verdict(&[0.0, 0.5_f32.next_up()], 8000).unwrap_err();
        assert_eq!(one_bit, "it differs from sample 1 on, by up to 6.0e-8");
        assert!(verdict(&[-0.0, 0.5], 8000).unwrap_err().contains("sample 0"));
        assert!(verdict(&[0.0], 8000).unwrap_err().contains("bytes"));
        assert!(verdict(&[0.0, 0.5], 9000).unwrap_err().contains("header"));
        save(&reference, &vec![vec![0.0]], 8000).unwrap();
        assert!(verdict(&[0.0], 8000).unwrap_err().contains("silent"));
    }
}
