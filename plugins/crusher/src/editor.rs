//! The crusher's editor: the bit stream, its spectrum, and the controls in the order of the sound.

use crate::engine::Crusher;
use crate::params::*;
use bitloam_dsp::crusher::{HoldPhase, StreamSnapshot};
use bitloam_dsp::stream::{bus_from_word, word_from_bus};
use bitloam_ui::display::{Cells, Screen, columns, rows};
use bitloam_ui::{Model, Row, View, choice, custom, group, knob, number, text, theme, widgets};
use egui::{Color32, Rect, Stroke, StrokeKind, Ui, vec2};

/// The picture's columns hold whole words, so that a mask shows as stripes.
const WORD_BITS: usize = 32;
/// The height from which a column holds two words, in points.
const TWO_WORDS_FROM: f32 = 420.0;
const CLOCKS: [(&str, f64); 3] = [("DSD64", 2_822_400.0), ("192k", 192_000.0), ("16k", 16_000.0)];

/// What the crusher's editor keeps between frames.
#[derive(Default)]
pub struct CrusherView {
    cells: Cells,
}

impl View for CrusherView {
    type Engine = Crusher;
    const ACCENT: Color32 = Color32::from_rgb(0xff, 0x91, 0x47);

    fn stage(&mut self, ui: &mut Ui, rect: Rect, model: &Model, stream: &StreamSnapshot) {
        let [left, right] = columns(rect, [1.15, 1.0]);
        let [upper, lower] = rows(right, [1.8, 1.0]);
        self.bit_stream(ui, left, model, stream);
        spectrum(ui, upper, model);
        let mut scope = Screen::new(ui, lower, "Wave", "The output, magnified to fit");
        scope.note("20 ms");
        model.scope(&scope, 0.02);
    }

    fn controls<'a>(&'a mut self, model: &'a Model, _: &'a StreamSnapshot) -> Vec<Row<'a>> {
        let has_logic = model.is_on(&LOGIC);
        let has_operand = has_logic && !model.is(&LOGIC, "not");
        let has_delay = model.is_on(&HOLD) || (has_operand && model.is(&OPERAND, "delay"));
        let (rots, is_dac) = (model.is_on(&ROT), model.is(&DECODE, "dac"));
        let is_clean = model.is_clean();

        let modulator =
            [knob(&DRIVE), knob(&CLOCK), knob(&ORDER).caption("Shaping"), knob(&DITHER)];
        let logic = [
            choice(&LOGIC).caption("Combine"),
            choice(&OPERAND).caption("With").when(has_operand),
            text(&MASK).when(has_logic),
            custom("Bits, earliest first", 250.0, |ui, rect| mask(ui, rect, model)).when(has_logic),
            knob(&AMOUNT).when(has_logic),
        ];
        let delay = [
            knob(&DELAY).caption("Time").when(has_delay && !model.is_on(&SYNC)),
            choice(&SYNC).when(has_delay),
            choice(&HOLD),
        ];
        let rot =
            [knob(&ROT), choice(&ROT_TYPE).caption("Type").when(rots), knob(&BURST).when(rots)];
        let jitter = [knob(&JITTER), knob(&SLIP).when(model.is_on(&JITTER))];
        let decoder = [
            choice(&DECODE).tall(),
            number(&DAC_OFFSET).caption("Lowest bit").when(is_dac),
            number(&DAC_SIZE).caption("Bits heard").when(is_dac),
            knob(&TONE).when(is_clean),
        ];
        vec![
            vec![group("Modulator", modulator), group("Logic", logic), group("Delay", delay)],
            vec![
                group("Rot", rot),
                group("Jitter", jitter),
                group("Decoder", decoder),
                group(
                    "Level",
                    [
                        knob(&FOLLOW).caption("Auto gain").when(is_clean),
                        choice(&IDLE).caption("In silence"),
                    ],
                ),
            ],
        ]
    }
}

impl CrusherView {
    fn bit_stream(&mut self, ui: &mut Ui, rect: Rect, model: &Model, stream: &StreamSnapshot) {
        let tip = "The latest bits, column by column. Drag sideways for the clock, upwards for rot";
        let mut screen = Screen::new(ui, rect, "Bit stream", tip);
        screen.tools(ui, |ui| {
            for (name, clock_hz) in CLOCKS {
                let button = egui::Button::new(name).selected(model.value(&CLOCK) == clock_hz);
                if ui.add(button).on_hover_text("Sets the clock").clicked() {
                    model.set(&CLOCK, clock_hz);
                }
            }
        });
        screen.legend("Rotten", theme::MARK);
        match stream.hold {
            HoldPhase::Off => {}
            HoldPhase::Waiting => screen.note("Hold: waiting for sound"),
            HoldPhase::Filling(_) => screen.note("Hold: recording"),
            HoldPhase::Looping => {
                screen.note(&format!("Hold: {:.0} % left", 100.0 * stream.loop_level))
            }
        }

        self.bits(&screen, stream);

        if let Some(pull) = screen.pull() {
            model.turn_to(&CLOCK, model.position(&CLOCK) + pull.x);
            model.turn_to(&ROT, model.position(&ROT) + pull.y);
        }
        screen.handle(screen.point(model.position(&CLOCK), model.position(&ROT)));
    }

    /// Time runs up each column, and then to the right.
    fn bits(&mut self, screen: &Screen, stream: &StreamSnapshot) {
        let rows = if screen.rect.height() < TWO_WORDS_FROM { WORD_BITS } else { 2 * WORD_BITS };
        let kept = 64 * stream.bits.len() / rows;
        let count = ((screen.rect.aspect_ratio() * rows as f32) as usize).clamp(1, kept);
        let column_of = |words: &[u64], column: usize| {
            let first = (kept - count + column) * rows;
            words[first / 64] >> (first % 64) & u64::MAX >> (64 - rows)
        };
        let is_set = |words, column, row| column_of(words, column) >> (rows - 1 - row) & 1 == 1;
        self.cells.paint(&screen.painter, screen.rect, [count, rows], |column, row| {
            // A column is brighter the more ones it has, which brings out the wave that they carry.
            let density = column_of(&stream.bits, column).count_ones() as f32 / rows as f32;
            let level = match is_set(&stream.bits, column, row) {
                false => 0.0,
                true if stream.is_idle => 0.1,
                true => (0.72 + 1.8 * (density - 0.5)).max(0.3),
            };
            theme::glow(screen.accent, level)
        });
        if stream.is_idle {
            return screen.message("Waiting for sound");
        }
        let pitch = screen.rect.size() / vec2(count as f32, rows as f32);
        let places = (0..count).flat_map(|column| (0..rows).map(move |row| (column, row)));
        for (column, row) in places.filter(|&(column, row)| is_set(&stream.rotten, column, row)) {
            let corner = screen.rect.min + pitch * vec2(column as f32, row as f32);
            let (cell, outline) =
                (Rect::from_min_size(corner, pitch), Stroke::new(1.0, theme::MARK));
            screen.painter.rect_stroke(cell.shrink(0.5), 0, outline, StrokeKind::Inside);
        }
    }
}

fn spectrum(ui: &Ui, rect: Rect, model: &Model) {
    let tip = "The noise that the stream adds lies between the two curves. Drag to set the tone";
    let mut screen = Screen::new(ui, rect, "Spectrum", tip);
    let axis = model.spectrum(&mut screen);
    if let Some(touch) = screen.touch() {
        model.set(&TONE, axis.hz(screen.point(touch.x, 0.0).x).into());
    }
    let x = axis.x(model.heard(&TONE) as f32).min(screen.rect.right() - 8.0);
    screen.painter.vline(x, screen.rect.y_range(), Stroke::new(1.0, theme::FAINT));
    screen.handle(egui::pos2(x, screen.rect.top()));
}

fn mask(ui: &Ui, rect: Rect, model: &Model) {
    let mask = bitloam_shell::parse_mask(&model.text(&MASK)).unwrap_or_default();
    let mut bits: [bool; WORD_BITS] = bus_from_word(mask.into());
    if widgets::bits(ui, rect.shrink2(vec2(0.0, 2.0)), "Mask bits", MASK.tip, &mut bits) {
        model.set_text(&MASK, &format!("0x{:08X}", word_from_bus(bits)));
    }
}
