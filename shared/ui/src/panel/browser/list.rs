//! The list that drops from the preset's name: a search, the sections, and their presets.

use std::sync::Arc;

use bitloam_shell::{Entry, InputError, Patch, Preset};
use egui::{
    Align, Id, Key, Label, Layout, Modifiers, Rect, RichText, ScrollArea, TextEdit, Ui, UiBuilder,
    vec2,
};

use super::catalogue::{Catalogue, Section};
use super::change::{Change, Done};
use super::row::{self, PresetRow, Wish};
use crate::widgets::{FirstField, entry, heading, region};
use crate::{Model, theme};

const SECTIONS_WIDTH: f32 = 130.0;
const HINT: &str = "Up and Down load the next preset, Left and Right change the category, and Enter takes a match and closes the list.";

/// It lasts from one opening to the closing.
#[derive(Clone)]
pub(super) struct List {
    catalogue: Arc<Catalogue>,
    section: Section,
    search: String,
    search_field: FirstField,
    /// The entry that was last loaded here, which tells two of one name apart.
    loaded: Option<usize>,
    /// The entry whose name is being typed.
    renaming: Option<usize>,
    /// Whether the present preset is yet to be scrolled to.
    must_scroll: bool,
    /// A preset that has just been put back, and is yet to be scrolled to.
    restored: Option<String>,
    last_change: Result<Option<Done>, InputError>,
}

impl List {
    pub fn open(model: &Model) -> Self {
        Self {
            catalogue: Arc::new(Catalogue::read(model)),
            section: Section::All,
            search: String::new(),
            search_field: FirstField::default(),
            loaded: None,
            renaming: None,
            must_scroll: true,
            restored: None,
            last_change: Ok(None),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, model: &Model, height: f32) {
        self.toolbar(ui, model);
        let body = ui.allocate_space(vec2(ui.available_width(), height)).1;
        let (left, right) = body.split_left_right_at_x(body.left() + SECTIONS_WIDTH);
        column(ui, left, "sections", |ui| self.sections(ui));
        // Each section and each search starts at its top.
        let salt = format!("{}\n{}", self.section.title(), self.search);
        column(ui, right.with_min_x(right.left() + theme::GAP), &salt, |ui| self.rows(ui, model));
        ui.horizontal(|ui| self.footer(ui, model));
    }

    fn toolbar(&mut self, ui: &mut Ui, model: &Model) {
        let id = Id::unique("preset search");
        if self.renaming.is_none() {
            self.search_field.keep_focus(ui, id, "");
        }
        if ui.memory(|memory| memory.has_focus(id)) {
            self.follow_arrow_keys(ui, model);
        }
        ui.horizontal(|ui| {
            let field = TextEdit::singleline(&mut self.search).id(id).hint_text("Search").margin(4);
            let field = ui.add(field.desired_width(300.0)).accessible_name("Search presets");
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                self.take_a_match(ui, model);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| other_sounds(ui, model));
        });
    }

    fn follow_arrow_keys(&mut self, ui: &Ui, model: &Model) {
        let steps = |back, on| {
            let presses = |key| {
                ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as isize
            };
            Some(presses(on) - presses(back)).filter(|&steps| steps != 0)
        };
        // In a search these two move the cursor.
        if self.search.is_empty()
            && let Some(steps) = steps(Key::ArrowLeft, Key::ArrowRight)
        {
            let sections = &self.catalogue.sections;
            let at = sections.iter().position(|section| *section == self.section);
            self.choose(stepped(sections, at, steps).cloned().unwrap_or_default());
        }
        if let Some(steps) = steps(Key::ArrowUp, Key::ArrowDown) {
            let (matches, current) = (self.matches(), self.current(model));
            let at = matches.iter().position(|&index| Some(index) == current);
            if let Some(&index) = stepped(&matches, at, steps).filter(|&&it| Some(it) != current) {
                self.load(model, index);
                self.must_scroll = true;
            }
        }
    }

    /// Enter keeps the present sound, unless a search has left it out.
    fn take_a_match(&mut self, ui: &Ui, model: &Model) {
        let matches = self.matches();
        let is_listed = self.current(model).is_some_and(|index| matches.contains(&index));
        if !is_listed && !self.search.trim().is_empty() {
            let Some(&first) = matches.first() else { return };
            self.load(model, first);
        }
        ui.close();
    }

    fn sections(&mut self, ui: &mut Ui) {
        let catalogue = self.catalogue.clone();
        for section in &catalogue.sections {
            let count = catalogue.matches(section, &self.search).len();
            if row::section(ui, section.title(), count, *section == self.section).clicked() {
                self.choose(section.clone());
            }
            if *section == Section::Yours {
                ui.add_space(theme::GAP);
            }
        }
    }

    fn rows(&mut self, ui: &mut Ui, model: &Model) {
        let (catalogue, matches, current) =
            (self.catalogue.clone(), self.matches(), self.current(model));
        let (listing, is_deleted) =
            (catalogue.listing(&self.section), self.section == Section::Deleted);
        let must_scroll = !ui.is_sizing_pass() && std::mem::take(&mut self.must_scroll);
        let (restored, mut last_title) = (self.restored.take(), None);
        for &index in &matches {
            let entry = &listing.entries[index];
            let title = if entry.path.is_some() { "Yours" } else { "Factory" };
            if last_title.replace(title) != Some(title) {
                let rect = row::allocate(ui).shrink2(vec2(5.0, 0.0));
                heading(ui.painter(), rect, title, theme::accent(ui));
            }
            let (rect, is_current) = (row::allocate(ui), current == Some(index));
            let is_restored = entry.path.is_some() && restored.as_ref() == Some(&entry.preset.name);
            if is_current && must_scroll || is_restored {
                ui.scroll_to_rect(rect.expand2(vec2(0.0, row::HEIGHT)), None);
            }
            if self.renaming == Some(index) {
                self.name_field(ui, row::name_rect(rect), model, entry);
                continue;
            }
            let is_favourite = catalogue.favourites.contains(&entry.preset.name);
            let category = listing.category(index);
            let row = PresetRow { entry, category, is_current, is_favourite, is_deleted };
            let line = ui.new_child(UiBuilder::new().id_salt(index).max_rect(rect));
            if let Some(wish) = row.show(&line, rect) {
                self.grant(ui, model, wish, index, &row);
            }
        }
        if matches.is_empty() {
            let is_searching = !self.search.trim().is_empty();
            ui.add_space(4.0);
            ui.weak(if is_searching { "No preset matches." } else { self.section.hint() });
        }
        for error in &catalogue.errors {
            ui.label(RichText::new(error).color(theme::ALERT));
        }
    }

    fn grant(&mut self, ui: &Ui, model: &Model, wish: Wish, index: usize, row: &PresetRow) {
        let name = row.entry.preset.name.clone();
        match (wish, row.entry.path.clone()) {
            (Wish::Load, _) => self.load(model, index),
            (Wish::LoadAndClose, _) => ui.close(),
            (Wish::Star, _) => self.make(model, Change::Star { name, is_on: !row.is_favourite }),
            (Wish::Rename, _) => {
                self.renaming = Some(index);
                entry::open(ui, name_field_id(), &name);
            }
            (Wish::Delete, Some(path)) => self.make(model, Change::Delete { path, name }),
            (Wish::Restore, Some(path)) => self.make(model, Change::Restore { path, name }),
            (Wish::Delete | Wish::Restore, None) => {}
        }
    }

    fn name_field(&mut self, ui: &mut Ui, rect: Rect, model: &Model, renamed: &Entry) {
        entry::show(ui, rect, name_field_id(), "New name", "", |typed| {
            let (from, to) = (renamed.preset.name.clone(), typed.trim().to_owned());
            if let Some(path) = renamed.path.clone().filter(|_| from != to) {
                self.last_change = Ok(Change::Rename { path, from, to }.make(model)?);
                self.read_again(model);
            }
            Ok(())
        });
        if entry::Draft::of(ui, name_field_id()).is_none() {
            self.renaming = None;
        }
    }

    fn footer(&mut self, ui: &mut Ui, model: &Model) {
        let line = |ui: &mut Ui, text: &str, ink| {
            ui.add(Label::new(RichText::new(text).color(ink)).truncate());
        };
        match self.last_change.clone() {
            Ok(None) => line(ui, HINT, theme::FAINT),
            Ok(Some(Done { news, way_back })) => {
                if ui.button("Take that back").clicked() {
                    self.make(model, way_back);
                }
                line(ui, &news, theme::TEXT);
            }
            Err(error) => line(ui, &error.to_string(), theme::ALERT),
        }
    }

    fn make(&mut self, model: &Model, change: Change) {
        if let Change::Restore { name, .. } = &change {
            self.restored = Some(name.clone());
        }
        self.last_change = change.make(model);
        self.read_again(model);
    }

    fn read_again(&mut self, model: &Model) {
        (self.catalogue, self.renaming) = (Arc::new(Catalogue::read(model)), None);
        if !self.catalogue.sections.contains(&self.section) {
            self.choose(Section::Yours);
        }
    }

    fn choose(&mut self, section: Section) {
        (self.section, self.renaming, self.must_scroll) = (section, None, true);
    }

    fn matches(&self) -> Vec<usize> {
        self.catalogue.matches(&self.section, &self.search)
    }

    fn current(&self, model: &Model) -> Option<usize> {
        let entries = &self.catalogue.listing(&self.section).entries;
        let name = model.remote.preset_name();
        let is_named = |&index: &usize| entries.get(index).is_some_and(|it| it.preset.name == name);
        self.loaded.filter(is_named).or_else(|| model.present_preset(entries))
    }

    fn load(&mut self, model: &Model, index: usize) {
        if let Some(Entry { preset, .. }) = self.catalogue.listing(&self.section).entries.get(index)
        {
            model.load(&preset.patch, &preset.name);
            self.loaded = Some(index);
        }
    }
}

fn name_field_id() -> Id {
    Id::unique("new preset name")
}

/// The item so many steps from `at`, stopping at the ends. From nowhere, a step leads to an end.
fn stepped<T>(items: &[T], at: Option<usize>, steps: isize) -> Option<&T> {
    let outside = if steps > 0 { -1 } else { items.len() as isize };
    let reached = at.map_or(outside, |at| at as isize) + steps;
    items.get(reached.max(0) as usize).or(items.last())
}

fn column(ui: &mut Ui, rect: Rect, salt: &str, contents: impl FnOnce(&mut Ui)) {
    let ui = &mut region(ui, rect, Layout::top_down(Align::Min));
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().id_salt(salt).auto_shrink(false).animated(false).show(ui, contents);
}

fn other_sounds(ui: &mut Ui, model: &Model) {
    if ui.button("Open a preset file…").clicked() {
        model.open_file("Open a preset", &["toml"], |model, path| {
            let preset = Preset::from_file(model.info(), path)?;
            model.load(&preset.patch, &preset.name);
            Ok(())
        });
        ui.close();
    }
    if ui.button("Start from the defaults").clicked() {
        model.load(&Patch::new(model.info()), "");
        ui.close();
    }
}
