//! Where a reader's bytes come from: part of a file, or a pipe.

use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read, Seek, SeekFrom};
use std::path::Path;

/// The name of standard input and output.
pub const PIPE_NAME: &str = "-";
/// A header of more chunks is damaged, and would take long to refuse.
pub const MAX_CHUNKS: usize = 10_000;
pub const HEADER_CUT: &str = "it is cut off or damaged before the audio starts";

pub enum Input {
    File(Section),
    WavPipe(Pipe),
}

impl Input {
    /// WAV streams through a pipe. Other kinds need to seek, so they wait in a temporary file.
    pub fn open(path: &Path) -> Result<Self> {
        let mut pipe: Box<dyn Read> = if path == PIPE_NAME {
            ensure!(!io::stdin().is_terminal(), "nothing is piped to the command");
            Box::new(io::stdin())
        } else if path.is_file() {
            return Section::whole(File::open(path)?).map(Self::File);
        } else {
            ensure!(
                !path.is_dir(),
                "it is a folder; name its files, as with {}",
                path.join("*.wav").display()
            );
            ensure!(is_named_pipe(path)?, "it is a device, not a file");
            Box::new(File::open(path)?)
        };
        let mut start = Vec::new();
        pipe.by_ref().take(12).read_to_end(&mut start)?;
        let is_wav = bitloam_wav::is_wav(&start);
        let mut bytes = io::Cursor::new(start).chain(pipe);
        if is_wav {
            return Ok(Self::WavPipe(Pipe { bytes: Box::new(bytes), position: 0 }));
        }
        let mut file = tempfile::tempfile().context("there is no room for a temporary file")?;
        io::copy(&mut bytes, &mut file)?;
        Section::whole(file).map(Self::File)
    }
}

fn is_named_pipe(path: &Path) -> io::Result<bool> {
    let kind = path.metadata()?.file_type();
    cfg_select! {
        unix => Ok(std::os::unix::fs::FileTypeExt::is_fifo(&kind)),
        _ => Ok(!kind.is_file()),
    }
}

/// A stretch of a file, which reads like a file of its own.
pub struct Section {
    file: BufReader<File>,
    start: u64,
    length: u64,
    position: u64,
}

impl Section {
    fn whole(mut file: File) -> Result<Self> {
        let length = file.seek(SeekFrom::End(0))?;
        ensure!(length > 0, "it is empty");
        file.rewind()?;
        Ok(Self { file: BufReader::new(file), start: 0, length, position: 0 })
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// What there is of a part of it, to be read from its start.
    pub fn part(mut self, start: u64, length: u64) -> Result<Self> {
        let start = self.seek(SeekFrom::Start(start))?;
        let length = length.min(self.length - start);
        Ok(Self { start: self.start + start, length, position: 0, ..self })
    }

    /// Up to `length` bytes from a position on.
    pub fn bytes_at(&mut self, position: u64, length: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.seek(SeekFrom::Start(position))?;
        self.take(length).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// So many bytes of a header, which must be there.
    pub fn header_at<const BYTES: usize>(&mut self, position: u64) -> Result<[u8; BYTES]> {
        self.bytes_at(position, BYTES as u64)?.try_into().ok().context(HEADER_CUT)
    }

    /// Goes to the next place where `is_mark` holds for four bytes, or to the end.
    pub fn find(&mut self, is_mark: impl Fn(&[u8; 4]) -> bool) -> Result<bool> {
        let (mut window, mut byte) = ([0; 4], [0]);
        while self.read(&mut byte)? == 1 {
            window = [window[1], window[2], window[3], byte[0]];
            if is_mark(&window) {
                self.seek(SeekFrom::Current(-4))?;
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Read for Section {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = (self.length - self.position).min(buffer.len() as u64) as usize;
        let count = self.file.read(&mut buffer[..wanted])?;
        self.position += count as u64;
        Ok(count)
    }
}

/// It stops at either end.
impl Seek for Section {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = self.length.min(match to {
            SeekFrom::Start(position) => position,
            SeekFrom::End(offset) => self.length.saturating_add_signed(offset),
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
        });
        self.file.seek_relative(position as i64 - self.position as i64)?;
        self.position = position;
        Ok(position)
    }
}

/// Bytes that can be skipped, but not read again.
pub struct Pipe {
    bytes: Box<dyn Read>,
    position: u64,
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer).inspect(|&count| self.position += count as u64)
    }
}

impl Seek for Pipe {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match to {
            SeekFrom::Start(position) if position >= self.position => {
                let skipped = position - self.position;
                io::copy(&mut self.take(skipped), &mut io::sink()).map(|_| position)
            }
            _ => Err(io::Error::other("its format comes after its audio; read it from a file")),
        }
    }
}

pub fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
