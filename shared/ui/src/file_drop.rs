//! Files that are dropped on the window.

use std::path::{Path, PathBuf};

use bitloam_shell::common::{KEYMAP, TUNING};
use bitloam_shell::{InputError, Preset};
use egui::{Align2, Color32, Id, LayerId, Order, Rect, StrokeKind, Ui};

use crate::widgets::label;
use crate::{Model, theme};

/// A kind of file that can be dropped on an editor whose view is `V`.
pub struct FileKind<V> {
    /// Such as "a wave".
    pub name: &'static str,
    /// In lower case. Messages name the first.
    pub extensions: &'static [&'static str],
    /// Takes the file. After an error, which names the file, nothing has changed.
    pub take: fn(&mut V, &Model, &Path) -> Result<(), InputError>,
}

/// What the system says of files under the pointer.
#[doc(hidden)]
#[derive(Default)]
pub enum FileDrag {
    #[default]
    Left,
    Over(Vec<PathBuf>),
    Dropped(Vec<PathBuf>),
}

/// A preset comes first, so that what is dropped with it changes it.
fn shared_kinds<V>(model: &Model) -> Vec<FileKind<V>> {
    let preset = FileKind {
        name: "a preset",
        extensions: &["toml"],
        take: |_, model, path| {
            let preset = Preset::from_file(model.info(), path)?;
            model.load(&preset.patch, &preset.name);
            Ok(())
        },
    };
    let tunings = [
        FileKind {
            name: "a scale",
            extensions: &["scl"],
            take: |_, model, path| model.fill_from_file(&TUNING, path),
        },
        FileKind {
            name: "a keymap",
            extensions: &["kbm"],
            take: |_, model, path| model.fill_from_file(&KEYMAP, path),
        },
    ];
    let tunings = tunings.into_iter().filter(|_| model.info().has_voice_stage());
    [preset].into_iter().chain(tunings).collect()
}

/// Says what a drop would do, or does it. Under a dialog it would change what that is about.
pub(crate) fn follow<V>(
    ui: &Ui,
    drag: &mut FileDrag,
    (view, own_kinds): (&mut V, Vec<FileKind<V>>),
    model: &Model,
    has_dialog: bool,
) {
    let (FileDrag::Over(paths) | FileDrag::Dropped(paths)) = &*drag else { return };
    let kinds: Vec<_> = shared_kinds(model).into_iter().chain(own_kinds).collect();
    let sorted = match has_dialog {
        true => Err(InputError::new("Close the dialog before you drop a file")),
        false => sort(paths, &kinds),
    };
    if matches!(drag, FileDrag::Over(_)) {
        let names = sorted.map(|files| listed(files.iter().map(|file| file.0.name.into()), "and"));
        return preview(ui, names);
    }
    model.remote.set_notice(None);
    let taken = sorted.and_then(|files| {
        files.iter().try_for_each(|(kind, path)| (kind.take)(view, model, path))?;
        Ok(listed(files.iter().map(|file| file_name(file.1)), "and"))
    });
    match taken {
        Ok(names) => model.notify(format!("Opened {names}")),
        Err(error) => model.remote.set_notice(Some(error)),
    }
    *drag = FileDrag::Left;
    ui.ctx().request_repaint();
}

/// Each file with its kind, in the kinds' order.
fn sort<'a, V>(
    paths: &'a [PathBuf],
    kinds: &'a [FileKind<V>],
) -> Result<Vec<(&'a FileKind<V>, &'a Path)>, InputError> {
    let mut files = vec![None; kinds.len()];
    for path in paths {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let Some(index) = kinds.iter().position(|kind| kind.extensions.contains(&&*extension))
        else {
            let known = kinds.iter().map(|kind| format!("{} (.{})", kind.name, kind.extensions[0]));
            let advice = format!("this plugin takes {}", listed(known, "or"));
            return Err(InputError::new(advice).within(file_name(path)));
        };
        // Opening a pipe would hang the editor.
        if !path.is_file() {
            return Err(InputError::new("it is not a file").within(file_name(path)));
        }
        if files[index].replace((&kinds[index], path.as_path())).is_some() {
            return Err(InputError::new("Drop only one file of each kind at a time"));
        }
    }
    let files: Vec<_> = files.into_iter().flatten().collect();
    if files.is_empty() { Err(InputError::new("That is not a file")) } else { Ok(files) }
}

fn preview(ui: &Ui, names: Result<String, InputError>) {
    let (words, ink) = match names {
        Ok(names) => (format!("Drop to open {names}"), theme::accent(ui)),
        Err(error) => (error.to_string(), theme::ALERT),
    };
    let window = ui.ctx().content_rect();
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("drop")));
    painter.rect_filled(window, 0, Color32::from_black_alpha(150));
    painter.rect_stroke(window.shrink(4.0), 6, (2.0, ink), StrokeKind::Inside);
    let band = Rect::from_center_size(window.center(), egui::vec2(window.width() - 12.0, 64.0));
    painter.rect_filled(band, 0, theme::WELL);
    label(&painter, band.shrink(12.0), Align2::CENTER_CENTER, &words, theme::strong(15.0), ink);
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).display().to_string()
}

/// "a, b and c".
fn listed(items: impl Iterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}
