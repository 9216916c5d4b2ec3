//! Controls that are bound to a parameter or a text field, described as data.

mod choice;
pub(crate) mod figure;
mod holder;
mod knob;
pub(crate) mod lock;
mod menu;
pub(crate) mod rack;
mod route_offer;
pub(crate) mod rule;
pub(crate) mod text;
pub(crate) mod tip;

use bitloam_shell::{Param, Range, TextField};
use egui::{Align2, Color32, Layout, Rect, Ui, UiBuilder, pos2, vec2};

use crate::widgets::label;
use crate::{Model, theme};

const CAPTION_HEIGHT: f32 = 16.0;
const KNOB_WIDTH: f32 = 58.0;
/// A clock can have eight digits.
const CLOCK_WIDTH: f32 = 76.0;
/// Controls with a column to themselves stop growing at this many times their natural width.
const MAX_STRETCH: f32 = 1.7;

type Painting<'a> = Box<dyn FnOnce(&mut Ui, Rect) + 'a>;

enum Kind<'a> {
    Knob(Param),
    Number(Param),
    Choice(Param),
    Text(TextField),
    Custom(Painting<'a>),
}

/// One control of a [`group`](crate::group). A knob is as high as its group, the rest half.
#[must_use]
pub struct Control<'a> {
    kind: Kind<'a>,
    /// The ID of the parameter or text field that it sets.
    setting: Option<&'static str>,
    caption: String,
    word_tips: &'static [&'static str],
    width: Option<f32>,
    half: bool,
    active: bool,
}

/// A knob.
pub fn knob<'a>(param: &Param) -> Control<'a> {
    Control::new(Kind::Knob(*param), param.name).tall()
}

/// A figure that turns like a knob, in half the room.
pub fn number<'a>(param: &Param) -> Control<'a> {
    Control::new(Kind::Number(*param), param.name)
}

/// A switch for a toggle, else a menu. With a column to itself, a short list shows all its words.
pub fn choice<'a>(param: &Param) -> Control<'a> {
    Control::new(Kind::Choice(*param), param.name)
}

/// A text field, with its errors in place and a menu to paste, copy, load and save by mouse.
pub fn text<'a>(field: &TextField) -> Control<'a> {
    Control::new(Kind::Text(*field), field.name)
}

/// Anything else: `show` fills a rectangle below the caption, which may be empty.
pub fn custom<'a>(caption: &str, width: f32, show: impl FnOnce(&mut Ui, Rect) + 'a) -> Control<'a> {
    Control::new(Kind::Custom(Box::new(show)), caption).width(width)
}

/// A line between the parts of a group.
pub(crate) fn divider<'a>() -> Control<'a> {
    let line = |ui: &mut Ui, rect: Rect| {
        ui.painter().vline(rect.center().x, rect.y_range().shrink(3.0), (1.0, theme::RAISED));
    };
    custom("", 3.0, line).tall()
}

impl<'a> Control<'a> {
    fn new(kind: Kind<'a>, caption: &str) -> Self {
        let setting = match &kind {
            Kind::Knob(param) | Kind::Number(param) | Kind::Choice(param) => Some(param.id),
            Kind::Text(field) => Some(field.id),
            Kind::Custom(_) => None,
        };
        Self {
            kind,
            setting,
            caption: caption.into(),
            word_tips: &[],
            width: None,
            half: true,
            active: true,
        }
    }

    /// Says which setting a [`custom`] control is for, so that it can be locked.
    pub(crate) fn sets(mut self, id: &'static str) -> Self {
        self.setting = Some(id);
        self
    }

    /// Dims it unless `active`: it does nothing in the current mode. It can still be set.
    pub fn when(mut self, active: bool) -> Self {
        self.active &= active;
        self
    }

    /// A shorter caption than its name, where the group's title says the rest.
    pub fn caption(mut self, caption: &str) -> Self {
        self.caption = caption.into();
        self
    }

    /// Gives each word of a [`choice`]'s menu a tip, in their order.
    pub fn word_tips(mut self, tips: &'static [&'static str]) -> Self {
        self.word_tips = tips;
        self
    }

    /// The width that it wants in the smallest window, in points. A knob takes 58.
    pub fn width(mut self, width: f32) -> Self {
        self.width = Some(width);
        self
    }

    /// Gives it a column of its own.
    pub fn tall(mut self) -> Self {
        self.half = false;
        self
    }

    /// Shows it in `rect`, outside any group. A knob needs 58 by 80 points, the rest 40 in height.
    pub fn show(self, ui: &mut Ui, rect: Rect, model: &Model) {
        let widest = if is_tall(rect) { self.natural_width(ui) * MAX_STRETCH } else { f32::MAX };
        let narrow =
            Rect::from_center_size(rect.center(), vec2(rect.width().min(widest), rect.height()));
        // One scope for all, so that a control keeps its focus when its neighbours come and go.
        let scope = UiBuilder::new().scope_id(egui::Id::unique("controls"));
        let ui = &mut ui.new_child(scope.max_rect(rect).layout(Layout::default()));
        let is_in_use = match &self.kind {
            Kind::Text(field) => text::is_in_use(ui, field),
            _ => false,
        };
        if !self.active && !is_in_use {
            // Under the pointer it brightens enough to be set.
            ui.multiply_opacity(if ui.rect_contains_pointer(rect) {
                0.7
            } else {
                theme::IDLE_OPACITY
            });
        }
        let room = if self.param().is_some() { narrow } else { rect };
        let has_own_menu = matches!(self.kind, Kind::Knob(_) | Kind::Number(_));
        if let Some(id) = self.setting.filter(|_| !has_own_menu) {
            menu::attach(ui, room, model, id);
        }
        let corner = match self.kind {
            Kind::Knob(_) => {
                pos2(room.right().min(room.center().x + 34.0) - 4.0, room.top() + 22.0)
            }
            _ => room.right_top() + vec2(-3.0, CAPTION_HEIGHT),
        };
        match self.kind {
            Kind::Knob(param) => knob::knob(ui, narrow, model, &param, &self.caption),
            Kind::Number(param) => knob::number(ui, narrow, model, &param, &self.caption),
            Kind::Choice(param) => {
                choice::show(ui, narrow, model, &param, &self.caption, self.word_tips)
            }
            Kind::Text(field) => text::show(ui, rect, model, &field, &self.caption),
            Kind::Custom(show) if self.caption.is_empty() => show(ui, rect),
            Kind::Custom(show) => {
                let (above, field) = caption_and_field(rect);
                caption(ui, above, Align2::LEFT_CENTER, &self.caption, theme::LABEL);
                show(
                    ui,
                    field.with_max_y(if is_tall(rect) {
                        rect.bottom() - 2.0
                    } else {
                        field.bottom()
                    }),
                );
            }
        }
        if let Some(id) = self.setting {
            ui.set_opacity(1.0);
            lock::badge(ui, corner.round(), model, id);
        }
    }

    fn param(&self) -> Option<&Param> {
        match &self.kind {
            Kind::Knob(param) | Kind::Number(param) | Kind::Choice(param) => Some(param),
            Kind::Text(_) | Kind::Custom(_) => None,
        }
    }

    fn natural_width(&self, ui: &Ui) -> f32 {
        let measure = |text: String| {
            ui.painter().layout_no_wrap(text, theme::body(), Color32::PLACEHOLDER).size().x
        };
        let caption = measure(self.caption.clone()) + 2.0;
        self.width.unwrap_or_else(|| match &self.kind {
            Kind::Knob(Param { range: Range::Clock(_), .. })
            | Kind::Number(Param { range: Range::Clock(_), .. }) => CLOCK_WIDTH.max(caption),
            Kind::Knob(_) => KNOB_WIDTH.max(caption),
            Kind::Number(_) => (KNOB_WIDTH + 6.0).max(caption),
            Kind::Choice(Param { range: Range::Choice(words), .. }) => {
                let widths = words.iter().map(|word| measure(spelled(word)) + 26.0);
                widths.fold(KNOB_WIDTH.max(caption), f32::max)
            }
            Kind::Choice(_) => 52.0_f32.max(caption),
            Kind::Text(_) | Kind::Custom(_) => 150.0,
        })
    }
}

/// A choice's word as the editor shows it: `lazy_caterer` is "Lazy caterer", `lfsr` is "LFSR".
pub fn spelled(word: &str) -> String {
    const INITIALS: [&str; 6] = ["lfsr", "fcsr", "lfo", "dac", "rms", "cc"];
    const NUMBERED: [&str; 4] = ["low", "high", "envelope", "cc"];
    if INITIALS.contains(&word) {
        return word.to_uppercase();
    }
    let stem = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
    if stem != word && NUMBERED.contains(&stem) {
        return format!("{} {}", spelled(stem), &word[stem.len()..]);
    }
    let mut letters = word.chars().map(|letter| if letter == '_' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn is_tall(rect: Rect) -> bool {
    rect.height() > 64.0
}

fn caption_and_field(rect: Rect) -> (Rect, Rect) {
    let (above, below) = rect.split_top_bottom_at_y(rect.top() + CAPTION_HEIGHT);
    (above, below.with_max_y(below.top() + theme::FIELD_HEIGHT))
}

fn caption(ui: &Ui, rect: Rect, align: Align2, text: &str, colour: Color32) {
    label(ui.painter(), rect, align, text, egui::FontId::proportional(11.5), colour);
}
