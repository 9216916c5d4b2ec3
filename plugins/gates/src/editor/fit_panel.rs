//! Fitting a network to a sound file: its options, its progress, and the sound under the fit.

use super::fit_job::FitJob;
use crate::fitting::{FitOptions, Fitted, USUAL_CLOCK_HZ};
use crate::params::{CLOCK, NETWORK, RHYTHM, TUNE};
use bitloam_dsp::gates::MAX_GATES;
use bitloam_shell::common::ROUTES;
use bitloam_shell::{InputError, Param, Range, Unit};
use bitloam_ui::display::{Screen, columns};
use bitloam_ui::{Figure, FigureEdit, Model, theme, widgets};
use bitloam_wav::Sound;
use egui::{Align, Align2, Button, Layout, ProgressBar, Rect, Ui, vec2};
use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Three minutes at 44.1 kHz. Only the start of such a file is fitted.
const MOST_FRAMES: usize = 1 << 23;
const START_OF_LONG_FILE_S: f64 = 1.0;
const FORM_HEIGHT: f32 = 128.0;
const PROGRESS_EVERY: Duration = Duration::from_millis(50);
const CAPTION_HEIGHT: f32 = 20.0;

const MOST_GATES: Param = Param::new(
    "fit_gates",
    "Most gates",
    Range::Count(1, MAX_GATES as u32),
    Unit::None,
    MAX_GATES as f64,
    "Few give a caricature",
);
const RATE: Param = Param::new(
    "fit_rate",
    "Sample rate",
    CLOCK.range,
    Unit::Hertz,
    USUAL_CLOCK_HZ as f64,
    "The clock. Auto is 8 kHz, but a single cycle keeps all its harmonics",
);
const LENGTH: Param = Param::new(
    "fit_length",
    "Length",
    Range::Log(0.001, 30.0),
    Unit::Seconds,
    START_OF_LONG_FILE_S,
    "How much of the start to take, or All. A short sound is fitted far more closely",
);

struct Recording {
    name: String,
    sound: Arc<Sound>,
}

#[derive(Default)]
pub struct FitPanel {
    pub is_open: bool,
    options: FitOptions,
    /// Where the file chooser sends what it has read.
    inbox: Option<Receiver<Recording>>,
    recording: Option<Recording>,
    job: Option<FitJob>,
    /// The last fit's sound, and what its network plays, both within ±1.
    waves: [Vec<f32>; 2],
    report: Option<Result<String, InputError>>,
    /// The options of the latest fit.
    tried: Option<FitOptions>,
    /// The text of the network that the waves and the report are about.
    network: Option<String>,
}

impl FitPanel {
    /// The button that opens and closes the panel. Closing it cancels a fit.
    pub fn button(&mut self, ui: &mut Ui) {
        let button = ui.add(Button::new("Fit a sound").selected(self.is_open));
        if button.on_hover_text("Builds a network that plays a WAV file").clicked() {
            (self.is_open, self.job) = (!self.is_open, None);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, rect: Rect, model: &Model) {
        self.follow(ui, model);
        let mut screen = Screen::new(ui, rect, "Fit", "What the network plays, over the sound");
        screen.tools(ui, |ui| {
            // The button that opened it is hidden while a gate is selected.
            if ui.button("Close").on_hover_text("Returns to the analyser").clicked() {
                (self.is_open, self.job) = (false, None);
            }
            if ui.button("Open WAV…").on_hover_text("Chooses a sound, and fits it").clicked() {
                self.ask_for_file(model);
            }
        });
        let form = screen.rect.with_min_y(screen.rect.bottom() - FORM_HEIGHT);
        screen.rect.max.y = form.top() - theme::GAP;
        match &self.recording {
            Some(recording) => screen.note(&recording.name),
            None => screen.message("A drum hit, or a single cycle"),
        }
        for (wave, colour) in self.waves.iter().zip([theme::FAINT, screen.accent]) {
            if !wave.is_empty() {
                screen.wave(wave, colour);
            }
        }
        let ui = &mut widgets::region(ui, form, Layout::top_down(Align::Min));
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.add_enabled_ui(self.job.is_none(), |ui| self.fields(ui, model));
        self.status(ui);
    }

    /// Opens the panel, and fits a file that was dropped on the window.
    pub fn take_file(&mut self, path: &Path) -> Result<(), InputError> {
        self.fit_anew(read(path).map_err(|error| error.within(path.display()))?);
        self.is_open = true;
        Ok(())
    }

    fn ask_for_file(&mut self, model: &Model) {
        let (sender, inbox) = channel();
        self.inbox = Some(inbox);
        model.open_file("Fit a sound", &["wav", "wave"], move |_, path| {
            let recording = read(path).map_err(|error| error.within(path.display()))?;
            sender.send(recording).map_err(InputError::new)
        });
    }

    /// Takes a file that has been chosen, or a fit that has ended.
    fn follow(&mut self, ui: &Ui, model: &Model) {
        if let Some(recording) = self.inbox.as_ref().and_then(|inbox| inbox.try_recv().ok()) {
            self.fit_anew(recording);
        }
        if self.network.take_if(|fitted| *fitted != model.text(&NETWORK)).is_some() {
            let news = "The network has changed since. Fit again brings this sound back";
            (self.waves, self.report) = (Default::default(), Some(Ok(news.into())));
        }
        let Some(job) = &mut self.job else { return };
        ui.ctx().request_repaint_after(PROGRESS_EVERY);
        if let Some(result) = job.finish() {
            self.job = None;
            self.report = Some(result.map(|fitted| self.take(model, &fitted)));
        }
    }

    fn fit_anew(&mut self, recording: Recording) {
        // Of a long file it takes the start, and shows that under Length.
        let Sound { samples, rate_hz, .. } = &*recording.sound;
        if self.options.is_too_long(samples.len(), *rate_hz) {
            let longest_s = self.options.longest_s(*rate_hz);
            self.options.seconds = Some(START_OF_LONG_FILE_S.min(longest_s * 0.99));
        }
        (self.recording, self.waves) = (Some(recording), Default::default());
        self.start();
    }

    fn start(&mut self) {
        let Some(recording) = &self.recording else { return };
        self.tried = Some(self.options);
        (self.job, self.report) = match FitJob::start(recording.sound.clone(), self.options) {
            Ok(job) => (Some(job), None),
            Err(error) => (None, Some(Err(error))),
        };
    }

    /// Puts a fit into the plugin, as one step to undo, and returns the line that reports it.
    fn take(&mut self, model: &Model, fitted: &Fitted) -> String {
        if [TUNE, RHYTHM].iter().any(|param| model.position(param) != param.default_position()) {
            model.notify("Tune and Rhythm now follow the key, so that A4 plays the sound");
        }
        fitted.texts().iter().for_each(|(field, text)| model.set_text(field, text));
        fitted.positions().for_each(|(param, position)| model.set_position(&param, position));
        self.network = Some(model.text(&NETWORK));
        // A route would bend the network straight back out of shape.
        for route in &ROUTES {
            let target = model.text(&route.target);
            if fitted.positions().any(|(param, _)| param.id.eq_ignore_ascii_case(&target)) {
                model.set_text(&route.target, "");
                model.notify("Adapt has let go of the controls that would bend this sound");
            }
        }
        let codes: Vec<_> = fitted.fit.codes.iter().map(|&code| code as f32).collect();
        self.waves = [&fitted.sound, &codes].map(|wave| scaled(wave));
        fitted.to_string()
    }

    fn fields(&mut self, ui: &mut Ui, model: &Model) {
        let FitOptions { clock_hz, max_gates, seconds } = &mut self.options;
        let (_, row) =
            ui.allocate_space(vec2(ui.available_width(), CAPTION_HEIGHT + theme::FIELD_HEIGHT));
        let rooms = columns(row, [1.0; 3]);
        let ui = &mut widgets::region(ui, row, Layout::default());
        let [gates, rate, length] = [(0, MOST_GATES), (1, RATE), (2, LENGTH)].map(|(at, scale)| {
            let (above, field) = rooms[at].split_top_bottom_at_y(row.top() + CAPTION_HEIGHT);
            let font = theme::body();
            widgets::label(
                ui.painter(),
                above,
                Align2::LEFT_CENTER,
                scale.name,
                font,
                theme::LABEL,
            );
            field
        });
        *max_gates = Figure::new(MOST_GATES, *max_gates as f64).value(ui, gates, model) as usize;
        let mut optional = |scale: Param, word, value: Option<f64>, rect| {
            let shown = value.unwrap_or(scale.value_at(scale.default_position()));
            match Figure::new(scale, shown).resets_to(word, value.is_none()).show(ui, rect, model) {
                Some(FigureEdit::Set(value)) => Some(value),
                Some(_) => None,
                None => value,
            }
        };
        *clock_hz = optional(RATE, "Auto", clock_hz.map(f64::from), rate).map(|hz| hz as u32);
        *seconds = optional(LENGTH, "All", *seconds, length);
    }

    fn status(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| match self.job.as_ref().map(FitJob::progress) {
            Some(share) => {
                if ui.button("Cancel fit").clicked() {
                    (self.job, self.report) =
                        (None, Some(Ok("Cancelled; nothing has changed".into())));
                }
                // The usual track has the colour of the screen behind it.
                ui.visuals_mut().extreme_bg_color = theme::LINE;
                ui.add(ProgressBar::new(share).desired_height(8.0).fill(theme::accent(ui)));
            }
            None => {
                let is_stale = self.tried.is_some_and(|tried| tried != self.options);
                let again = Button::new("Fit again").selected(is_stale);
                let again = ui.add_enabled(self.recording.is_some(), again);
                if again.on_hover_text("Fits the same file with these options").clicked() {
                    self.start();
                    ui.ctx().request_repaint();
                }
            }
        });
        match &self.report {
            Some(Ok(report)) => ui.colored_label(theme::TEXT, report),
            Some(Err(error)) => ui.colored_label(theme::ALERT, format!("Cannot fit it: {error}")),
            None => return,
        };
    }
}

fn read(path: &Path) -> Result<Recording, InputError> {
    // Opening a pipe would hang the editor.
    if path.exists() && !path.is_file() {
        return Err(InputError::new("it is not a file"));
    }
    let file = std::io::BufReader::new(File::open(path).map_err(InputError::new)?);
    let sound = bitloam_wav::read_mono(file, MOST_FRAMES).map_err(InputError::new)?;
    let name = path.file_name().unwrap_or_default().display().to_string();
    Ok(Recording { name, sound: Arc::new(sound) })
}

/// Without its mean, and with its peak at 1.
fn scaled(wave: &[f32]) -> Vec<f32> {
    let mean = wave.iter().map(|&sample| f64::from(sample)).sum::<f64>() / wave.len() as f64;
    let centred = wave.iter().map(|&sample| f64::from(sample) - mean);
    let peak = centred.clone().fold(f64::MIN_POSITIVE, |peak, sample| sample.abs().max(peak));
    centred.map(|sample| (sample / peak) as f32).collect()
}
