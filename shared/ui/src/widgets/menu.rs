//! A drop-down list.

use std::ops::Range;

use egui::{
    Align2, Button, Key, Popup, Rect, Response, Role, Sense, TextWrapMode, Ui, Vec2, WidgetInfo,
    vec2,
};

use super::icon::Icon;
use super::{focus_outline, heading, heading_width, label, raised};
use crate::theme;

/// Long lists break into columns, so that they never scroll.
const MAX_ROWS: usize = 14;

/// One line of a [`menu_of`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct MenuItem<'a> {
    words: &'a str,
    tip: &'a str,
    heading: &'a str,
}

impl<'a> MenuItem<'a> {
    /// One with no tip and no heading.
    pub fn new(words: &'a str) -> Self {
        Self { words, tip: "", heading: "" }
    }

    /// One for each of `words`, with as many of them explained as there are `tips`.
    pub fn with_tips(words: &'a [impl AsRef<str>], tips: &[&'a str]) -> Vec<Self> {
        let tips = tips.iter().copied().chain(std::iter::repeat(""));
        words.iter().zip(tips).map(|(words, tip)| Self::new(words.as_ref()).tip(tip)).collect()
    }

    /// Says more when it is pointed at.
    pub fn tip(self, tip: &'a str) -> Self {
        Self { tip, ..self }
    }

    /// Puts it under a heading, which its neighbours may share.
    pub fn under(self, heading: &'a str) -> Self {
        Self { heading, ..self }
    }
}

/// A drop-down list that fills `rect`. `name` is for screen readers. Returns the new choice.
pub fn menu(
    ui: &Ui,
    rect: Rect,
    name: &str,
    tip: &str,
    items: &[impl AsRef<str>],
    current: usize,
) -> Option<usize> {
    menu_of(ui, rect, name, tip, &MenuItem::with_tips(items, &[]), current)
}

/// A [`menu`] whose lines can have tips and headings.
pub fn menu_of(
    ui: &Ui,
    rect: Rect,
    name: &str,
    tip: &str,
    items: &[MenuItem],
    current: usize,
) -> Option<usize> {
    let shown = items.get(current).map_or("", |item| item.words);
    let response = menu_button(ui, rect, name, shown).on_hover_text(tip);
    let mut chosen = after_arrow_keys(&response, current).filter(|&next| next < items.len());
    Popup::menu(&response).gap(3.0).show(|ui| {
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        ui.spacing_mut().item_spacing = vec2(4.0, 1.0);
        ui.spacing_mut().button_padding.x = 8.0;
        let text_width = |text: &str| {
            ui.painter().layout_no_wrap(text.into(), theme::body(), theme::TEXT).size().x
        };
        let line_width =
            |item: &MenuItem| text_width(item.words).max(heading_width(ui.painter(), item.heading));
        let widest = items.iter().map(line_width).fold(0.0, f32::max);
        let size = vec2((widest + 20.0).max(rect.width() - 14.0), theme::FIELD_HEIGHT);
        ui.horizontal_top(|ui| {
            for column in columns(items) {
                let lines = |ui: &mut Ui| show_lines(ui, items, column, size, current);
                chosen = ui.vertical(lines).inner.or(chosen);
            }
        });
    });
    chosen.filter(|&index| index != current)
}

/// What shares a heading stays together, unless it is too long for one column.
fn columns(items: &[MenuItem]) -> Vec<Range<usize>> {
    let (mut columns, mut rows_used) = (Vec::<Range<usize>>::new(), MAX_ROWS);
    for section in items.chunk_by(|a, b| a.heading == b.heading) {
        for part in section.chunks(section.len().div_ceil(section.len().div_ceil(MAX_ROWS))) {
            let rows = part.len() + usize::from(!part[0].heading.is_empty());
            let start = columns.last().map_or(0, |column| column.end);
            match columns.last_mut().filter(|_| rows_used + rows <= MAX_ROWS) {
                Some(column) => (column.end, rows_used) = (start + part.len(), rows_used + rows),
                None => {
                    columns.push(start..start + part.len());
                    rows_used = rows;
                }
            }
        }
    }
    columns
}

/// Returns the one that was clicked.
fn show_lines(
    ui: &mut Ui,
    items: &[MenuItem],
    column: Range<usize>,
    size: Vec2,
    current: usize,
) -> Option<usize> {
    let (mut chosen, mut above) = (None, "");
    for (index, item) in column.clone().zip(&items[column]) {
        if std::mem::replace(&mut above, item.heading) != item.heading {
            let bar = ui.allocate_space(size).1.shrink2(vec2(8.0, 0.0));
            heading(ui.painter(), bar, item.heading, theme::accent(ui));
        }
        let line = ui.add(Button::selectable(index == current, item.words).min_size(size));
        let line = if item.tip.is_empty() { line } else { line.on_hover_text(item.tip) };
        chosen = line.clicked().then_some(index).or(chosen);
    }
    chosen
}

/// Where the arrow keys lead from the `current` item, if the list has the focus.
pub(crate) fn after_arrow_keys(response: &Response, current: usize) -> Option<usize> {
    response.has_focus().then(|| {
        super::dial::keep_arrow_keys(response);
        let presses = |key| response.ctx.input(|input| input.num_presses(key));
        let down = current + presses(Key::ArrowDown) + presses(Key::ArrowRight);
        down.saturating_sub(presses(Key::ArrowUp) + presses(Key::ArrowLeft))
    })
}

/// The closed state of a list.
pub(crate) fn menu_button(ui: &Ui, rect: Rect, name: &str, shown: &str) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(shown.into()),
        ..WidgetInfo::labeled(Role::ComboBox, true, name)
    });
    let painter = ui.painter();
    painter.rect_filled(rect, theme::FIELD_RADIUS, raised(&response));
    let (words, arrow) = rect.split_left_right_at_x(rect.right() - 18.0);
    let words = words.with_min_x(words.left() + 7.0);
    label(painter, words, Align2::LEFT_CENTER, shown, theme::body(), theme::TEXT);
    Icon::Down.paint(painter, arrow.center() - vec2(1.0, 0.0), theme::LABEL);
    focus_outline(ui, &response, rect);
    response
}
