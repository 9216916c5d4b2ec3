//! The Filter tab: the voices' filter and its curve, and the envelope that sweeps it.

use bitloam_dsp::voice_filter::{CUTOFFS_HZ, FilterSettings};
use bitloam_shell::Signal;
use bitloam_shell::common::{
    ATTACK2, CUTOFF, DECAY2, FILTER, KEY_TRACK, RELEASE2, RESONANCE, ROUTES, SUSTAIN2, SWEEP,
};
use egui::{
    Align2, CursorIcon, Painter, Pos2, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use super::envelope;
use crate::control::divider;
use crate::display::screen::trace;
use crate::model::Source;
use crate::widgets::dial;
use crate::{Control, Model, choice, custom, knob, number, theme};

/// From the bottom of the picture to its top, which the highest peak stays under.
const SCALE_DB: std::ops::RangeInclusive<f32> = -42.0..=27.0;
/// The drag that takes the resonance from none to full, in points.
const RESONANCE_TRAVEL: f32 = 100.0;

pub(super) fn controls(model: &Model) -> Vec<Control<'_>> {
    let is_on = model.is_on(&FILTER);
    let follows_envelope = |route| model.source(route) == Source::Signal(Signal::Envelope2);
    let uses_envelope = (is_on && model.is_on(&SWEEP)) || ROUTES.iter().any(follows_envelope);
    let mut controls = vec![
        custom("", 170.0, |ui, rect| curve(ui, rect, model)).tall().when(is_on),
        choice(&FILTER).caption("Kind"),
        number(&KEY_TRACK).when(is_on),
        knob(&CUTOFF).when(is_on),
        knob(&RESONANCE).when(is_on),
        knob(&SWEEP).width(53.0).when(is_on),
        divider(),
    ];
    let envelope = envelope::controls(model, [&ATTACK2, &DECAY2, &SUSTAIN2, &RELEASE2], 92.0);
    controls.extend(envelope.map(|control| control.when(uses_envelope)));
    controls
}

/// Frequency across, on the scale of the cutoff's knob, and gain upwards.
struct Plot {
    rect: Rect,
    rate_hz: f64,
}

impl Plot {
    fn x(&self, hz: f64) -> f32 {
        egui::lerp(self.rect.x_range(), CUTOFF.position_of(hz))
    }

    fn y(&self, gain_db: f32) -> f32 {
        egui::remap_clamp(gain_db, SCALE_DB, self.rect.bottom()..=self.rect.top())
    }

    fn point(&self, filter: &FilterSettings, hz: f64) -> Pos2 {
        pos2(self.x(hz), self.y(20.0 * filter.gain_at(hz, self.rate_hz).log10() as f32))
    }

    /// The cutoff is among the points, so that a narrow peak or notch has its full height.
    fn line(&self, filter: &FilterSettings) -> Vec<Pos2> {
        let steps = self.rect.width() as usize;
        let (lowest_hz, highest_hz) = CUTOFF.range.bounds();
        let ratio = (highest_hz / lowest_hz).powf(1.0 / steps as f64);
        let evenly = (0..=steps).map(|step| lowest_hz * ratio.powi(step as i32));
        let frequencies = evenly.chain([filter.cutoff_hz.clamp(lowest_hz, highest_hz)]);
        let mut points: Vec<_> = frequencies.map(|hz| self.point(filter, hz)).collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        points.dedup_by(|a, b| a.distance(*b) < 0.3);
        points
    }

    fn paint_grid(&self, painter: &Painter) {
        painter.hline(self.rect.x_range(), self.y(0.0), (1.0, theme::LINE));
        for (hz, figure) in [(100.0, "100"), (1_000.0, "1k"), (10_000.0, "10k")] {
            painter.vline(self.x(hz), self.rect.y_range(), (1.0, theme::LINE));
            let corner = pos2(self.x(hz) - 3.0, self.rect.top() + 2.0);
            painter.text(corner, Align2::RIGHT_TOP, figure, theme::small(), theme::FAINT);
        }
    }
}

/// The response for note 69, and behind it the one at the top of the sweep.
fn curve(ui: &Ui, frame: Rect, model: &Model) {
    let frame = frame.shrink2(vec2(0.0, 2.0));
    ui.painter().rect_filled(frame, theme::FIELD_RADIUS, theme::WELL);
    let response = ui.interact(frame, ui.scope_id().with("filter curve"), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Filter curve"));
    let plot = Plot { rect: frame.shrink(1.0), rate_hz: model.rate_hz() };
    let pull = response.drag_delta() * dial::precision(&response);
    model.nudge(&CUTOFF, pull.x / plot.rect.width());
    model.nudge(&RESONANCE, -pull.y / RESONANCE_TRAVEL);

    // What lies under the scale runs along its foot, out of sight.
    let painter = ui.painter_at(plot.rect.with_max_y(plot.rect.bottom() - 1.0));
    let accent = theme::accent(ui);
    plot.paint_grid(&painter);
    let mut filter = model.values().filter();
    (filter.cutoff_hz, filter.resonance) = (model.heard(&CUTOFF), model.heard(&RESONANCE));
    if model.is_on(&FILTER) && model.is_on(&SWEEP) {
        let mut swept = filter;
        swept.cutoff_hz *= (model.heard(&SWEEP) / 12.0).exp2();
        swept.cutoff_hz = swept.cutoff_hz.clamp(CUTOFFS_HZ.0, CUTOFFS_HZ.1);
        painter.line(plot.line(&swept), Stroke::new(1.0, accent.gamma_multiply(0.4)));
    }
    trace(&painter, plot.rect, plot.line(&filter), plot.rect.bottom(), accent);
    let ink = if response.hovered() || response.dragged() { theme::MARK } else { accent };
    let handle = plot.rect.shrink(5.0).clamp(plot.point(&filter, filter.cutoff_hz));
    painter.circle(handle, 3.5, theme::WELL, Stroke::new(1.4, ink));
    response.on_hover_and_drag_cursor(CursorIcon::Move).on_hover_text(
        "Drag across for the cutoff, and up for resonance. The faint curve is the top of the sweep. A Tone knob is a filter of its own, and is not drawn here",
    );
}
