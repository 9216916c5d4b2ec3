//! The bank's live response, with a handle for each band.

use super::Scene;
use crate::params::{BANDS, SPACING};
use bitloam_dsp::granulator::{Band, Bands, Resonator, Spacing};
use bitloam_ui::display::{FrequencyAxis, Screen};
use bitloam_ui::{Model, theme};
use egui::{Align2, CursorIcon, Pos2, Rangef, Rect, Ui, pos2};
use std::f64::consts::TAU;

const LEVELS_DB: Rangef = Rangef { min: -42.0, max: 12.0 };
/// A handle's height stands for its band's width divided by its centre. These are the base-2
/// logarithms of that at the bottom and at the top.
const WIDTHS_OCTAVES: [f32; 2] = [2.0, -14.0];
const LEVEL_FIGURES: [(f32, &str); 3] = [(0.0, "0 dB"), (-18.0, "−18"), (-36.0, "−36")];
const AXIS_HEIGHT: f32 = 16.0;
const GRAB_POINTS: f32 = 14.0;
const TIP: &str = "What the open bands let through. Drag a dot sideways to move its band, and up \
                   to narrow it";

#[derive(Default)]
pub struct ResponseDisplay {
    /// The band that is being dragged.
    held: Option<usize>,
}

impl ResponseDisplay {
    pub fn show(&mut self, ui: &Ui, rect: Rect, model: &Model, scene: &Scene) {
        let mut screen = Screen::new(ui, rect, "Filter bank", TIP);
        let axis = FrequencyAxis::new(&screen, 20.0, 24_000.0);
        for (level_db, _) in LEVEL_FIGURES {
            let y = level_y(&screen, level_db);
            screen.painter.hline(screen.rect.x_range(), y, (1.0, theme::LINE));
        }
        let curve = curve(&screen, axis, scene, model.rate_hz());
        screen.trace(curve, level_y(&screen, LEVELS_DB.min), screen.accent);
        for (level_db, figure) in LEVEL_FIGURES {
            let galley = screen.painter.layout_no_wrap(figure.into(), theme::small(), theme::FAINT);
            let foot = pos2(screen.rect.left(), level_y(&screen, level_db) - 1.0);
            let plate = Align2::LEFT_BOTTOM.anchor_size(foot, galley.size());
            screen.painter.rect_filled(plate.expand2(egui::vec2(2.0, 0.0)), 2, theme::WELL);
            screen.painter.galley(plate.min, galley, theme::FAINT);
        }

        let handles: Vec<_> = scene.bands.iter().map(|band| handle(&screen, axis, band)).collect();
        let nearest = |pointer: Pos2| {
            let distances = handles.iter().map(|handle| handle.distance(pointer)).enumerate();
            let nearest = distances.min_by(|a, b| a.1.total_cmp(&b.1));
            nearest.filter(|&(_, distance)| distance < GRAB_POINTS).map(|(band, _)| band)
        };
        if screen.response.drag_started() {
            self.held = ui.input(|input| input.pointer.press_origin()).and_then(nearest);
        } else if !screen.response.dragged() {
            self.held = None;
        }
        if let (Some(held), Some(pointer)) = (self.held, screen.response.interact_pointer_pos()) {
            move_band(model, scene, held, band_at(&screen, axis, pointer));
        }

        let chosen = self.held.or_else(|| screen.response.hover_pos().and_then(nearest));
        let radius = dot_radius(&handles);
        for (handle, gain) in handles.iter().zip(scene.gains) {
            let fill = theme::WELL.lerp_to_gamma(theme::MARK, gain);
            screen.painter.circle(
                *handle,
                radius,
                fill,
                (1.0, theme::FAINT.lerp_to_gamma(fill, gain)),
            );
        }
        let (bands, cells) = (scene.bands.len(), scene.settings.layout.cells);
        match chosen.filter(|&band| band < bands) {
            Some(band) => {
                ui.ctx().set_cursor_icon(CursorIcon::Move);
                screen.painter.circle_stroke(handles[band], radius + 3.5, (1.5, theme::MARK));
                let Band { centre_hz, width_hz } = scene.bands[band];
                screen
                    .note(&format!("Band {}: {centre_hz:.0} Hz, {width_hz:.0} Hz wide", band + 1));
            }
            None if bands < cells && model.is(&SPACING, "custom") => {
                screen.note(&format!("{bands} of {cells} cells have a band"));
            }
            None if bands < cells => {
                screen.note(&format!("Only {bands} of {cells} cells fit between Low and High"))
            }
            None => screen.note("Drag a dot to move its band"),
        }
    }
}

fn level_y(screen: &Screen, level_db: f32) -> f32 {
    egui::remap_clamp(level_db, LEVELS_DB, screen.rect.bottom() - AXIS_HEIGHT..=screen.rect.top())
}

/// The sum of the bands, before the make-up gain.
fn curve(screen: &Screen, axis: FrequencyAxis, scene: &Scene, rate_hz: f64) -> Vec<Pos2> {
    let bands = scene.bands.iter().zip(scene.gains).filter(|(_, gain)| *gain > 0.0);
    let open: Vec<_> =
        bands.map(|(band, gain)| (band, Resonator::new(*band, rate_hz), gain)).collect();
    let floor = scene.settings.floor;
    let dry = floor * open.iter().map(|&(.., gain)| f64::from(gain)).sum::<f64>();
    // The centres are added, or a narrow peak would fall between two points.
    let across = (0..=screen.rect.width() as usize).map(|x| axis.hz(screen.rect.left() + x as f32));
    let mut frequencies: Vec<f32> = across.chain(open.iter().map(|it| it.0.centre_hz)).collect();
    frequencies.retain(|&hz| f64::from(hz) < rate_hz / 2.0);
    frequencies.sort_by(f32::total_cmp);
    let point = |hz: f32| {
        let (sin, cos) = (TAU * f64::from(hz) / rate_hz).sin_cos();
        let (mut real, mut imaginary) = (dry, 0.0);
        for (_, resonator, gain) in &open {
            let (band, weight) = (resonator.response(cos, sin), f64::from(*gain) * (1.0 - floor));
            (real, imaginary) = (real + band.0 * weight, imaginary + band.1 * weight);
        }
        let gain = (real.hypot(imaginary) / dry.max(1.0)).max(1e-6);
        pos2(axis.x(hz), level_y(screen, 20.0 * gain.log10() as f32))
    };
    frequencies.into_iter().map(point).collect()
}

fn handle(screen: &Screen, axis: FrequencyAxis, band: &Band) -> Pos2 {
    let [widest, narrowest] = WIDTHS_OCTAVES;
    let share = ((band.width_hz / band.centre_hz).log2() - widest) / (narrowest - widest);
    screen.rect.shrink(4.0).clamp(pos2(axis.x(band.centre_hz), screen.point(0.0, share).y))
}

/// As large as most dots can be without touching.
fn dot_radius(handles: &[Pos2]) -> f32 {
    let mut gaps: Vec<f32> = handles.windows(2).map(|pair| pair[0].distance(pair[1])).collect();
    gaps.sort_by(f32::total_cmp);
    gaps.get(gaps.len() / 4).map_or(f32::MAX, |gap| gap * 0.33).clamp(1.5, 4.5)
}

fn band_at(screen: &Screen, axis: FrequencyAxis, pointer: Pos2) -> Band {
    let share = ((screen.rect.bottom() - pointer.y) / screen.rect.height()).clamp(0.0, 1.0);
    let octaves = egui::lerp(WIDTHS_OCTAVES[0]..=WIDTHS_OCTAVES[1], share);
    let centre_hz = axis.hz(pointer.x);
    tidy(Band { centre_hz, width_hz: centre_hz * octaves.exp2() })
}

/// A tenth of a hertz is fine enough, and keeps the text short.
fn tidy(band: Band) -> Band {
    let tenths = |hz: f32| (f64::from(hz) * 10.0).round() / 10.0;
    Band::new(tenths(band.centre_hz), tenths(band.width_hz))
}

/// Moving a band of any spacing makes that spacing the custom one.
fn move_band(model: &Model, scene: &Scene, moved: usize, to: Band) {
    let (layout, written) = (&scene.settings.layout, scene.texts.bands);
    let before = match layout.spacing == Spacing::Custom && !written.is_empty() {
        true => written,
        false => layout.bands(&written).iter().copied().map(tidy).collect(),
    };
    let replace = |(index, band): (usize, &Band)| if index == moved { to } else { *band };
    let bands: Bands = before.iter().enumerate().map(replace).collect();
    if bands != written {
        model.set_text(&BANDS, &bands.to_string());
    }
    model.choose(&SPACING, "custom");
}
