//! A file chooser inside the window, which needs no system library and never blocks the host.

use std::path::{Path, PathBuf};

use bitloam_shell::check_not_a_device;
use egui::{Align2, Button, Key, Role, ScrollArea, Sense, TextEdit, Ui, WidgetInfo, vec2};

use super::{Answer, disks, footer, problem};
use crate::theme;
use crate::widgets::icon::Icon;
use crate::widgets::{FirstField, label};

const ROW_HEIGHT: f32 = 22.0;
const LIST_HEIGHT: f32 = 300.0;
const PLACES_WIDTH: f32 = 110.0;
/// Listing stops here, so that a huge folder cannot stall the window. Typing a name still works.
const MAX_ENTRIES: usize = 20_000;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    sort_key: String,
    path: PathBuf,
}

pub(crate) struct Chooser {
    saving: bool,
    /// Only files that end in one of these are listed, unless there are none.
    extensions: Vec<String>,
    folder: PathBuf,
    entries: Vec<Entry>,
    /// A name in the folder, or a whole path.
    name: String,
    name_field: FirstField,
    /// The file that the user has been warned is there already.
    replacing: Option<PathBuf>,
    pub error: Option<String>,
}

impl Chooser {
    pub fn to_open(folder: Option<PathBuf>, extensions: &[impl AsRef<str>]) -> Self {
        let mut chooser = Self {
            saving: false,
            extensions: extensions.iter().map(|it| it.as_ref().to_lowercase()).collect(),
            folder: PathBuf::new(),
            entries: Vec::new(),
            name: String::new(),
            name_field: FirstField::default(),
            replacing: None,
            error: None,
        };
        let start = folder.filter(|folder| folder.is_dir()).or_else(dirs::home_dir);
        chooser.enter(start.unwrap_or_else(std::env::temp_dir));
        chooser
    }

    pub fn to_save(folder: Option<PathBuf>, name: &str) -> Self {
        let extension = Path::new(name).extension().and_then(|extension| extension.to_str());
        Self { saving: true, name: name.into(), ..Self::to_open(folder, extension.as_slice()) }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Answer<PathBuf> {
        let mut confirmed = false;
        ui.horizontal(|ui| {
            let parent = self.folder.parent().map(Path::to_path_buf);
            let up = Button::new("↑  Up").min_size(vec2(PLACES_WIDTH, 0.0));
            if let (true, Some(parent)) = (ui.add_enabled(parent.is_some(), up).clicked(), parent) {
                self.enter(parent);
            }
            ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        });
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| self.places(ui));
            let well = egui::Frame::new().fill(theme::WELL).corner_radius(theme::FIELD_RADIUS);
            well.inner_margin(4).show(ui, |ui| ui.vertical(|ui| confirmed = self.list(ui)));
        });
        let id = ui.scope_id().with("name");
        self.name_field.keep_focus(ui, id, &self.name);
        let field =
            TextEdit::singleline(&mut self.name).id(id).hint_text("File name or path").margin(5);
        let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name("File name");
        confirmed |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));

        let mut path = disks::typed_path(&self.folder, &self.name);
        let bare = path.extension().is_none() && !path.is_dir();
        if let (true, Some(extension)) = (self.saving && bare, self.extensions.first()) {
            path.set_extension(extension);
        }
        let warned = self.replacing.as_ref() == Some(&path);
        let warning = warned.then_some("There is a file of that name already. Replace it?");
        problem(ui, self.error.as_deref().or(warning));
        let verb = match (self.saving, warned) {
            (false, _) => "Open",
            (true, false) => "Save file",
            (true, true) => "Replace",
        };
        match footer(ui, verb, !self.name.trim().is_empty(), |_| ()) {
            Answer::Cancelled => return Answer::Cancelled,
            Answer::Given(()) => {}
            // Only the button replaces a file: Enter twice is too easy.
            Answer::Pending if confirmed && !warned => {}
            Answer::Pending => return Answer::Pending,
        }
        self.error = None;
        if path.is_dir() {
            self.name.clear();
            self.enter(path);
        } else if let Err(error) = check_not_a_device(&path) {
            self.error = Some(error.to_string());
        } else if self.saving && !warned && path.exists() {
            self.replacing = Some(path);
        } else {
            return Answer::Given(path);
        }
        Answer::Pending
    }

    fn places(&mut self, ui: &mut Ui) {
        let places = [
            ("Home", dirs::home_dir()),
            ("Desktop", dirs::desktop_dir()),
            ("Documents", dirs::document_dir()),
            ("Downloads", dirs::download_dir()),
            ("Music", dirs::audio_dir()),
        ];
        for (name, place) in places {
            let Some(place) = place else { continue };
            let button = Button::new(name).selected(place == self.folder);
            if ui.add(button.min_size(vec2(PLACES_WIDTH, 0.0))).clicked() {
                self.enter(place);
            }
        }
        let width = (PLACES_WIDTH - 2.0 * ui.spacing().item_spacing.x) / 3.0;
        for row in disks::drives().collect::<Vec<_>>().chunks(3) {
            ui.horizontal(|ui| {
                for drive in row {
                    let root = disks::typed_path(&self.folder, drive);
                    let button = Button::new(drive).selected(root == self.folder);
                    if ui.add(button.min_size(vec2(width, 0.0))).clicked() {
                        self.enter(root);
                    }
                }
            });
        }
    }

    /// Returns whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui) -> bool {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.set_height(LIST_HEIGHT);
        if self.entries.is_empty() {
            let (room, words) = (
                ui.max_rect().with_max_y(ui.min_rect().top() + LIST_HEIGHT),
                "No files of that kind here",
            );
            label(ui.painter(), room, Align2::CENTER_CENTER, words, theme::body(), theme::FAINT);
        }
        let mut clicked = None;
        let area = ScrollArea::vertical().id_salt(&self.folder).auto_shrink(false);
        area.show_rows(ui, ROW_HEIGHT, self.entries.len(), |ui, rows| {
            for entry in &self.entries[rows] {
                let name = entry.path.file_name().unwrap_or_default().to_string_lossy();
                let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
                let row = ui.interact(rect, ui.scope_id().with(&entry.path), Sense::click());
                row.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
                if name == self.name {
                    let fill = ui.visuals().selection.bg_fill;
                    ui.painter().rect_filled(rect, theme::FIELD_RADIUS, fill);
                } else if row.hovered() {
                    ui.painter().rect_filled(rect, theme::FIELD_RADIUS, theme::PANEL);
                }
                let (badge, words) = rect.split_left_right_at_x(rect.left() + 26.0);
                let icon = if entry.is_file { Icon::File } else { Icon::Folder };
                icon.paint(ui.painter(), badge.center(), theme::FAINT);
                label(ui.painter(), words, Align2::LEFT_CENTER, &name, theme::body(), theme::TEXT);
                if row.clicked() {
                    clicked = Some((entry.path.clone(), name.into_owned(), row.double_clicked()));
                }
            }
        });
        match clicked {
            Some((path, _, false)) if path.is_dir() => self.enter(path),
            Some((path, name, twice)) if path.is_file() => {
                let again = std::mem::replace(&mut self.name, name) == self.name;
                return twice && again;
            }
            _ => {}
        }
        false
    }

    fn enter(&mut self, folder: PathBuf) {
        match folder.read_dir() {
            Ok(listing) => {
                let shown = listing.take(MAX_ENTRIES).flatten().filter(|it| !disks::is_hidden(it));
                self.entries = shown.filter_map(|it| self.entry(it.path())).collect();
                self.entries.sort();
                (self.folder, self.error) = (folder, None);
            }
            Err(error) => self.error = Some(format!("Cannot open {}: {error}", folder.display())),
        }
    }

    fn entry(&self, path: PathBuf) -> Option<Entry> {
        let sort_key = path.file_name()?.to_string_lossy().to_lowercase();
        let is_file = !path.is_dir();
        let ends_in = |extension: &String| sort_key.ends_with(&format!(".{extension}"));
        let wanted = !is_file || self.extensions.is_empty() || self.extensions.iter().any(ends_in);
        wanted.then_some(Entry { is_file, sort_key, path })
    }
}
