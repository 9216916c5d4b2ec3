//! Lays out rows of groups. Every control is handed its own rectangle, so none can overlap.

use bitloam_shell::Param;
use egui::{Rangef, Rect, Ui, pos2, vec2};

use super::Control;
use crate::widgets::heading;
use crate::{Model, theme};

pub(crate) const TITLE_HEIGHT: f32 = 24.0;
const PADDING: f32 = 10.0;
const COLUMN_GAP: f32 = 7.0;

/// Groups side by side, in the order that the sound flows through them.
pub type Row<'a> = Vec<Group<'a>>;

/// A titled panel of controls. Two half-height controls in a row share a column.
pub struct Group<'a> {
    title: String,
    columns: Vec<Vec<Control<'a>>>,
}

/// A panel with this title. Two half-height controls in a row share a column.
pub fn group<'a>(title: &str, controls: impl IntoIterator<Item = Control<'a>>) -> Group<'a> {
    let mut columns: Vec<Vec<Control>> = Vec::new();
    for control in controls {
        match columns.last_mut() {
            Some(last) if last.len() == 1 && last[0].half && control.half => last.push(control),
            _ => columns.push(vec![control]),
        }
    }
    Group { title: title.into(), columns }
}

impl Group<'_> {
    /// Its title, with each parameter that has a control in it.
    pub(crate) fn members(&self) -> impl Iterator<Item = (String, Param)> {
        let params = self.columns.iter().flatten().filter_map(Control::param);
        params.map(|param| (self.title.clone(), *param))
    }

    fn widths(&self, ui: &Ui) -> Vec<f32> {
        let widest = |column: &Vec<Control>| {
            column.iter().map(|control| control.natural_width(ui)).fold(0.0, f32::max)
        };
        self.columns.iter().map(widest).collect()
    }

    /// The width that does not stretch.
    fn margins(&self) -> f32 {
        2.0 * PADDING + COLUMN_GAP * self.columns.len().saturating_sub(1) as f32
    }

    /// Fills `rect`, by stretching or squeezing every column alike.
    pub(crate) fn show(self, ui: &mut Ui, rect: Rect, model: &Model) {
        ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::PANEL);
        let (title, body) = rect.split_top_bottom_at_y(rect.top() + TITLE_HEIGHT);
        let active = self.columns.iter().flatten().any(|control| control.active);
        let ink = if active { theme::accent(ui) } else { theme::FAINT };
        heading(
            ui.painter(),
            title.shrink2(vec2(PADDING, 0.0)).translate(vec2(0.0, 2.0)),
            &self.title,
            ink,
        );

        let widths = self.widths(ui);
        let stretch = (rect.width() - self.margins()) / widths.iter().sum::<f32>();
        let mut left = body.left() + PADDING;
        for (column, width) in self.columns.into_iter().zip(widths) {
            let x = Rangef::new(left.round(), (left + width * stretch).round());
            let height = ((body.height() - 6.0) / column.len() as f32).floor();
            for (place, control) in column.into_iter().enumerate() {
                let corner = pos2(x.min, body.top() + place as f32 * height);
                control.show(ui, Rect::from_min_size(corner, vec2(x.span(), height)), model);
            }
            left += width * stretch + COLUMN_GAP;
        }
    }
}

pub(crate) fn show_row(ui: &mut Ui, rect: Rect, mut row: Row, model: &Model) {
    row.retain(|group| !group.columns.is_empty());
    let widths: Vec<f32> = row.iter().map(|group| group.widths(ui).iter().sum()).collect();
    let fixed = row.iter().map(|group| group.margins() + theme::GAP).sum::<f32>() - theme::GAP;
    let stretch = (rect.width() - fixed) / widths.iter().sum::<f32>();
    let mut left = rect.left();
    for (group, width) in row.into_iter().zip(widths) {
        let right = left + group.margins() + width * stretch;
        group.show(ui, Rect::from_x_y_ranges(left.round()..=right.round(), rect.y_range()), model);
        left = right + theme::GAP;
    }
}
