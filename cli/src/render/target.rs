//! Which file each input becomes. None may land on another, or on anything that is read.

use crate::args::Render as Args;
use crate::audio::PIPE_NAME;
use crate::audio::write::Kind;
use crate::paths;
use crate::sound::files_in;
use anyhow::{Context, Result, bail, ensure};
use bitloam_host::Draft;
use bitloam_shell::check_not_a_device;
use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, IsTerminal, Seek};
use std::path::{self, Path, PathBuf};

/// One file to be written, and what it is made from.
pub struct Target<'a> {
    pub input: Option<&'a Path>,
    pub output: PathBuf,
    pub kind: Kind,
}

pub enum Targets<'a> {
    File(Target<'a>),
    Folder(&'a Path, Vec<Target<'a>>),
}

impl<'a> Targets<'a> {
    /// There are none if only a preset is to be saved.
    pub fn plan(args: &'a Args) -> Result<Option<Self>> {
        let inputs = args.inputs()?;
        let audio = inputs.iter().copied().chain(args.sidechain.as_deref());
        let (pipes, audio): (Vec<_>, Vec<_>) = audio.partition(|&path| path == PIPE_NAME);
        ensure!(
            pipes.is_empty() || pipes.len() == 1 && inputs.len() < 2,
            "a pipe can be read only once, and for one output"
        );
        let media = audio.into_iter().chain(args.midi.as_deref());
        media.clone().chain(args.output.as_deref()).try_for_each(check_not_a_device)?;
        let targets = args
            .output
            .as_deref()
            .map(|output| Self::of(&inputs, output, args.format))
            .transpose()?;
        let outputs = targets.iter().flat_map(Self::all).map(|target| target.output.as_path());
        let outputs = outputs.filter(|&output| output != PIPE_NAME);

        let read = media.chain(files_in(&args.sound.set)).chain(files_in(&args.automate));
        if let Some(preset) = &args.save_preset {
            // A preset may be loaded, changed and saved in place.
            paths::check_apart(preset, read.clone().chain(outputs.clone()))?;
        }
        let read: HashSet<_> =
            read.chain(args.sound.preset.as_deref()).map(paths::identity).collect();
        outputs.into_iter().try_for_each(|output| paths::check_not_among(output, &read))?;
        Ok(targets)
    }

    fn of(inputs: &[&'a Path], output: &'a Path, format: Option<Kind>) -> Result<Self> {
        let is_folder = output != PIPE_NAME
            && (output.is_dir() || output.to_string_lossy().ends_with(path::is_separator));
        if inputs.len() > 1 || is_folder && inputs.first().is_some_and(|&input| input != PIPE_NAME)
        {
            let is_file = output == PIPE_NAME
                || output.exists()
                || !matches!(Kind::of_name(output), Ok(None));
            ensure!(
                is_folder || !is_file,
                "with several inputs the output is a folder, not {}",
                output.display()
            );
            return Self::in_folder(inputs, output, format.unwrap_or(Kind::Wav));
        }
        ensure!(!is_folder, "cannot write {}: it is a folder", output.display());
        let kind = match (Kind::of_name(output)?, format) {
            (Some(named), Some(format)) if named != format => {
                bail!(
                    "--format is {}, but the output's name says {}",
                    format.ending(),
                    named.ending()
                )
            }
            (named, format) => named.or(format).unwrap_or(Kind::Wav),
        };
        Ok(Self::File(Target { input: inputs.first().copied(), output: output.into(), kind }))
    }

    fn in_folder(inputs: &[&'a Path], folder: &'a Path, kind: Kind) -> Result<Self> {
        let (mut targets, mut sources) = (Vec::new(), HashMap::new());
        for &input in inputs {
            let output = folder
                .join(input.file_stem().unwrap_or("input".as_ref()))
                .with_added_extension(kind.ending());
            if let Some(other) = sources.insert(paths::identity(&output), input) {
                bail!(
                    "{} and {} would both become {}",
                    other.display(),
                    input.display(),
                    output.display()
                );
            }
            targets.push(Target { input: Some(input), output, kind });
        }
        Ok(Self::Folder(folder, targets))
    }

    fn all(&self) -> &[Target<'a>] {
        match self {
            Self::File(target) => std::slice::from_ref(target),
            Self::Folder(_, targets) => targets,
        }
    }
}

impl Target<'_> {
    /// The output, as messages call it.
    pub fn name(&self) -> String {
        if self.output == Path::new(PIPE_NAME) {
            "the pipe".into()
        } else {
            self.output.display().to_string()
        }
    }

    pub fn failure(&self) -> String {
        format!("cannot write {}", self.name())
    }

    pub fn start_draft(&self) -> Result<Draft> {
        let start = || {
            let is_pipe = self.output == Path::new(PIPE_NAME);
            ensure!(!is_pipe || !io::stdout().is_terminal(), "nothing is there to read it");
            let mut draft = if is_pipe {
                Draft::direct(standard_output()?)
            } else {
                Draft::create(&self.output)?
            };
            // The other kinds go back to complete their headers.
            let can_be_written =
                self.kind == Kind::Wav || !is_pipe && draft.writer.stream_position().is_ok();
            ensure!(can_be_written, "only WAV can go down a pipe");
            Ok(draft)
        };
        start().with_context(|| self.failure())
    }
}

/// As a file, since the usual handle looks through every byte for the ends of lines.
fn standard_output() -> io::Result<File> {
    cfg_select! {
        unix => std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from),
        _ => std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned().map(File::from),
    }
}
