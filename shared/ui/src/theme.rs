//! The one look: colours, type and spacing.

use std::sync::Arc;

use egui::style::WidgetVisuals;
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow,
    Stroke, Style, TextStyle, Theme, Ui, vec2,
};

/// Behind everything.
pub const BACKGROUND: Color32 = Color32::from_rgb(0x12, 0x14, 0x19);
/// A group of controls.
pub const PANEL: Color32 = Color32::from_rgb(0x1d, 0x20, 0x28);
/// A button or a menu, standing on a panel.
pub const RAISED: Color32 = Color32::from_rgb(0x2b, 0x2f, 0x3a);
/// The same under the pointer.
pub const HOVERED: Color32 = Color32::from_rgb(0x38, 0x3d, 0x4b);
/// A display or a text field, sunk into the window.
pub const WELL: Color32 = Color32::from_rgb(0x0a, 0x0b, 0x0f);
/// Grids and outlines.
pub const LINE: Color32 = Color32::from_rgb(0x24, 0x28, 0x31);
/// Values and titles.
pub const TEXT: Color32 = Color32::from_rgb(0xe6, 0xe9, 0xf0);
/// The names of controls.
pub const LABEL: Color32 = Color32::from_rgb(0xa0, 0xa7, 0xb7);
/// Scales and hints.
pub const FAINT: Color32 = Color32::from_rgb(0x73, 0x7b, 0x8d);
/// What has to stand out from every accent: Adapt's rings, damage, a selection.
pub const MARK: Color32 = Color32::from_rgb(0xe8, 0xf6, 0xff);
/// Errors and overload.
pub const ALERT: Color32 = Color32::from_rgb(0xff, 0x6b, 0x66);

/// The space between panels, in points.
pub const GAP: f32 = 8.0;
pub(crate) const PANEL_RADIUS: u8 = 7;
pub(crate) const FIELD_RADIUS: u8 = 4;
/// The height of buttons, menus and text fields.
pub const FIELD_HEIGHT: f32 = 22.0;
/// The opacity of a control that does nothing in the current mode.
pub(crate) const IDLE_OPACITY: f32 = 0.42;

const STRONG: &str = "strong";

/// The type of scales and hints.
pub fn small() -> FontId {
    FontId::proportional(10.5)
}

/// The type of labels and values.
pub fn body() -> FontId {
    FontId::proportional(12.0)
}

/// The type of titles.
pub fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG.into()))
}

/// The colour of the plugin that `ui` belongs to.
pub fn accent(ui: &Ui) -> Color32 {
    ui.visuals().hyperlink_color
}

/// The colour of a cell that is `level` (0..1) alive: from almost dark to `colour`.
pub fn glow(colour: Color32, level: f32) -> Color32 {
    WELL.lerp_to_gamma(colour, 0.06 + 0.94 * level.clamp(0.0, 1.0))
}

/// Takes effect with the next frame.
pub(crate) fn install(ctx: &Context, accent: Color32) {
    ctx.set_fonts(fonts());
    ctx.set_theme(Theme::Dark);
    ctx.all_styles_mut(|style| {
        set_spacing(style);
        set_colours(style, accent);
    });
    // The host owns these keys, and zooming would resize the window behind its back.
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
}

fn fonts() -> FontDefinitions {
    const MEDIUM: &str = "medium";
    let mut fonts = FontDefinitions::empty();
    let files: [(&str, &'static [u8]); 2] = [
        (MEDIUM, include_bytes!("../fonts/Inter-Medium.otf")),
        (STRONG, include_bytes!("../fonts/Inter-SemiBold.otf")),
    ];
    for (name, bytes) in files {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    fonts.families.insert(FontFamily::Proportional, vec![MEDIUM.into()]);
    fonts.families.insert(FontFamily::Monospace, vec![MEDIUM.into()]);
    fonts.families.insert(FontFamily::Name(STRONG.into()), vec![STRONG.into()]);
    fonts
}

fn set_spacing(style: &mut Style) {
    style.text_styles = [
        (TextStyle::Small, small()),
        (TextStyle::Body, body()),
        (TextStyle::Button, body()),
        (TextStyle::Monospace, body()),
        (TextStyle::Heading, strong(15.0)),
    ]
    .into();
    style.spacing.item_spacing = vec2(6.0, 6.0);
    style.spacing.button_padding = vec2(9.0, 3.0);
    style.spacing.interact_size = vec2(28.0, FIELD_HEIGHT);
    style.spacing.menu_margin = Margin::same(6);
    style.spacing.window_margin = Margin::same(16);
    style.spacing.tooltip_width = 620.0;
    style.spacing.scroll = egui::style::ScrollStyle::thin();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.6;
    style.animation_time = 0.08;
}

fn set_colours(style: &mut Style, accent: Color32) {
    let widget = |fill, text| WidgetVisuals {
        bg_fill: fill,
        weak_bg_fill: fill,
        bg_stroke: Stroke::NONE,
        corner_radius: CornerRadius::same(FIELD_RADIUS),
        fg_stroke: Stroke::new(1.0, text),
        expansion: 0.0,
    };
    let visuals = &mut style.visuals;
    visuals.widgets.noninteractive =
        WidgetVisuals { bg_stroke: Stroke::new(1.0, RAISED), ..widget(PANEL, LABEL) };
    visuals.widgets.inactive = widget(RAISED, TEXT);
    visuals.widgets.hovered = widget(HOVERED, Color32::WHITE);
    visuals.widgets.active = widget(HOVERED, Color32::WHITE);
    visuals.widgets.open = widget(HOVERED, TEXT);
    visuals.hyperlink_color = accent;
    visuals.selection.bg_fill = RAISED.lerp_to_gamma(accent, 0.28);
    visuals.selection.stroke = Stroke::new(1.0, accent.lerp_to_gamma(Color32::WHITE, 0.4));
    visuals.weak_text_color = Some(FAINT);
    visuals.error_fg_color = ALERT;
    visuals.extreme_bg_color = WELL;
    visuals.panel_fill = BACKGROUND;
    visuals.window_fill = PANEL;
    visuals.window_stroke = Stroke::new(1.0, HOVERED);
    visuals.window_corner_radius = CornerRadius::same(PANEL_RADIUS);
    visuals.menu_corner_radius = CornerRadius::same(PANEL_RADIUS);
    visuals.popup_shadow =
        Shadow { offset: [0, 6], blur: 20, spread: 0, color: Color32::from_black_alpha(140) };
    visuals.text_cursor.stroke = Stroke::new(1.5, accent);
    // A blinking cursor would keep an idle window repainting.
    visuals.text_cursor.blink = false;
}
