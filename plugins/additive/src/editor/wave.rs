//! The waveform of the partials, as harmonics to draw.

use crate::params::WAVE;
use bitloam_dsp::additive::Wave;
use bitloam_shell::InputError;
use bitloam_ui::display::Screen;
use bitloam_ui::{Model, theme, widgets};
use egui::{Align2, Rect, Stroke, Ui};
use std::f32::consts::TAU;
use std::fs::File;
use std::path::Path;

const FEWEST_BARS: usize = 16;
const SHAPE_HARMONICS: usize = 64;
const CYCLE_POINTS: usize = 512;

pub fn show(ui: &mut Ui, rect: Rect, model: &Model, wave: &Wave, cells: usize) {
    let tip = "The harmonics of every partial, over the wave that they make. Draw on them";
    let mut screen = Screen::new(ui, rect, "Wave", tip);
    screen.tools(ui, |ui| tools(ui, model));

    let (all, heard) = (wave.amplitudes(), wave.amplitudes_for(cells));
    let strongest = all.iter().fold(0.0, |strongest, amplitude| amplitude.abs().max(strongest));
    // While a stroke lasts, the bars keep their number and scale, or they would slip under it.
    let id = screen.response.id;
    let stroke = ui.data_mut(|data| data.remove_temp::<Vec<f32>>(id));
    let mut heights = stroke.unwrap_or_else(|| {
        let mut heights: Vec<_> = all.iter().map(|amplitude| amplitude.abs() / strongest).collect();
        heights.resize(all.len().next_multiple_of(FEWEST_BARS), 0.0);
        heights
    });
    if screen.draw_on(&mut heights) {
        let signs = all.iter().copied().chain(std::iter::repeat(0.0));
        let tidy = |(height, sign): (&f32, f32)| ((height * 1e3).round() / 1e3).copysign(sign);
        let text: String =
            heights.iter().zip(signs).map(|pair| format!("{} ", tidy(pair))).collect();
        // A stroke may pass through silence, which is no wave.
        if let Ok(drawn) = text.parse::<Wave>() {
            model.set_text(&WAVE, &drawn.to_string());
        }
        if screen.response.is_pointer_button_down_on() {
            ui.data_mut(|data| data.insert_temp(id, heights.clone()));
        }
    }
    screen.bars(&heights, screen.accent);

    if heard.len() < all.len() {
        let edge = screen.point(heard.len() as f32 / heights.len() as f32, 0.0).x;
        screen.painter.rect_filled(
            screen.rect.with_min_x(edge),
            0,
            theme::WELL.gamma_multiply(0.7),
        );
        screen.painter.vline(edge, screen.rect.y_range(), Stroke::new(1.0, theme::FAINT));
        let count = |amplitudes: &[f32]| amplitudes.iter().filter(|&&level| level != 0.0).count();
        let text = format!("{} of {} harmonics; fewer Cells allow more", count(heard), count(all));
        let (room, align) = (screen.rect, Align2::RIGHT_TOP);
        widgets::label(&screen.painter, room, align, &text, theme::small(), theme::LABEL);
    }
    cycle(&screen, heard);
}

fn tools(ui: &mut Ui, model: &Model) {
    if ui.button("WAV…").on_hover_text("Takes the harmonics of a single-cycle WAV file").clicked()
    {
        model.open_file("Load one cycle", &["wav", "wave"], load_cycle);
    }
    for (name, last, step) in
        [("Square", SHAPE_HARMONICS, 2), ("Saw", SHAPE_HARMONICS, 1), ("Sine", 1, 1)]
    {
        if ui.button(name).on_hover_text("Gives every partial this wave").clicked() {
            let amplitude = |number: usize| match (number - 1) % step {
                0 => format!("{} ", (1e4 / number as f32).round() / 1e4),
                _ => "0 ".into(),
            };
            model.set_text(&WAVE, &(1..=last).map(amplitude).collect::<String>());
        }
    }
}

pub fn load_cycle(model: &Model, path: &Path) -> Result<(), InputError> {
    let wave = File::open(path).map_err(|error| error.to_string()).and_then(Wave::from_wav);
    let wave = wave.map_err(|cause| InputError::new(cause).within(path.display()))?;
    model.try_text(&WAVE, &wave.to_string())?;
    model.notify(format!("The wave is now {}", path.file_name().unwrap_or_default().display()));
    Ok(())
}

/// Draws one cycle faintly, at the height of the screen.
fn cycle(screen: &Screen, amplitudes: &[f32]) {
    let sines: Vec<_> =
        (0..CYCLE_POINTS).map(|at| (TAU * at as f32 / CYCLE_POINTS as f32).sin()).collect();
    let sample = |at: usize| -> f32 {
        (1..).zip(amplitudes).map(|(number, level)| level * sines[number * at % CYCLE_POINTS]).sum()
    };
    let samples: Vec<_> = (0..=CYCLE_POINTS).map(sample).collect();
    let peak = samples.iter().fold(f32::MIN_POSITIVE, |peak, sample| sample.abs().max(peak));
    let point = |(at, sample): (usize, &f32)| {
        screen.point(at as f32 / CYCLE_POINTS as f32, 0.5 + 0.4 * sample / peak)
    };
    let points = samples.iter().enumerate().map(point).collect();
    screen.painter.line(points, Stroke::new(1.2, theme::FAINT));
}
