//! The plugin's latest input and output, and the displays that show them.

use bitloam_shell::{Remote, TapFrame};

use super::Model;
use crate::display::meter::Meter;
use crate::display::spectrum::{FRAMES, RANGE_HZ, Spectrum};
use crate::display::{FrequencyAxis, Screen};
use crate::theme;

const KEPT_FRAMES: usize = 1 << 14;
/// Audio that has not been renewed for this long has stopped. Hosts' blocks are shorter.
const STALE_SECONDS: f64 = 0.4;
/// The scope magnifies quiet sound by no more than this.
const MAX_SCOPE_GAIN: f32 = 30.0;

struct RecentAudio {
    /// The mean of both channels, oldest first.
    samples: Vec<f32>,
    /// Made when first shown, since not every editor has one.
    spectrum: Option<Spectrum>,
}

impl Default for RecentAudio {
    fn default() -> Self {
        Self { samples: vec![0.0; KEPT_FRAMES], spectrum: None }
    }
}

impl RecentAudio {
    /// Returns whether its spectrum shows anything.
    fn take(&mut self, frames: impl Iterator<Item = [f32; 2]>, elapsed_seconds: f32) -> bool {
        let mono = frames.map(|[left, right]| left.midpoint(right));
        self.samples.extend(mono.map(|sample| if sample.is_finite() { sample } else { 0.0 }));
        self.samples.drain(..self.samples.len() - KEPT_FRAMES);
        let latest = &self.samples[KEPT_FRAMES - FRAMES..];
        self.spectrum.as_mut().is_some_and(|spectrum| spectrum.update(latest, elapsed_seconds))
    }
}

#[derive(Default)]
pub(crate) struct Sound {
    pub input_meters: [Meter; 2],
    pub output_meters: [Meter; 2],
    /// Whether audio arrived for this frame.
    pub is_fresh: bool,
    input: RecentAudio,
    output: RecentAudio,
    frame_seconds: f64,
    heard_seconds: f64,
}

impl Sound {
    /// Takes the audio since the last frame, and asks for another frame until all has faded.
    pub fn listen(&mut self, remote: &Remote, ctx: &egui::Context) {
        let mut frames: Vec<TapFrame> = Vec::new();
        remote.drain_taps(&mut frames);
        let now = ctx.input(|input| input.time);
        let elapsed = (now - std::mem::replace(&mut self.frame_seconds, now)).max(0.0) as f32;
        self.is_fresh = !frames.is_empty();
        if self.is_fresh {
            self.heard_seconds = now;
        } else if now - self.heard_seconds > STALE_SECONDS {
            self.input.samples.fill(0.0);
            self.output.samples.fill(0.0);
        }
        let mut is_showing = self.input.take(frames.iter().map(|frame| frame.input), elapsed);
        is_showing |= self.output.take(frames.iter().map(|frame| frame.output), elapsed);
        for channel in 0..2 {
            let peak = |side: fn(&TapFrame) -> [f32; 2]| {
                frames.iter().map(|frame| side(frame)[channel].abs()).fold(0.0, f32::max)
            };
            self.input_meters[channel].update(peak(|frame| frame.input), elapsed);
            self.output_meters[channel].update(peak(|frame| frame.output), elapsed);
        }
        let mut meters = self.input_meters.iter().chain(&self.output_meters);
        is_showing |= meters.any(|meter| meter.held_db().is_some());
        is_showing |= self.output.samples.iter().any(|&sample| sample != 0.0);
        if is_showing {
            ctx.request_repaint_after_secs(0.05);
        }
    }
}

impl Model {
    /// Whether the output meter shows anything.
    pub fn is_sounding(&self) -> bool {
        self.sound.borrow().output_meters.iter().any(|meter| meter.held_db().is_some())
    }

    /// Draws the output's spectrum, and for an effect the input's behind it. The axis is returned
    /// for marks and handles of the plugin's own.
    pub fn spectrum(&self, screen: &mut Screen) -> FrequencyAxis {
        let rate_hz = self.rate_hz() as f32;
        Spectrum::paint_scale(screen);
        let axis = FrequencyAxis::new(screen, RANGE_HZ.0, RANGE_HZ.1);
        let Sound { input, output, .. } = &mut *self.sound.borrow_mut();
        if !self.info().is_instrument {
            screen.legend("Output", screen.accent);
            screen.legend("Input", theme::FAINT);
            let behind = theme::FAINT.gamma_multiply(0.7);
            input.spectrum.get_or_insert_default().paint(screen, axis, rate_hz, behind);
        }
        output.spectrum.get_or_insert_default().paint(screen, axis, rate_hz, screen.accent);
        axis
    }

    /// The input's and the output's levels as they are now, in dB down to -120, in `columns` even
    /// steps of a log scale from 20 Hz to 24 kHz.
    pub fn spectra(&self, columns: usize) -> [Vec<f32>; 2] {
        let rate_hz = self.rate_hz() as f32;
        let Sound { input, output, .. } = &mut *self.sound.borrow_mut();
        [input, output]
            .map(|side| side.spectrum.get_or_insert_default().latest_db(columns, rate_hz))
    }

    /// Draws `seconds` of the output, held still on a rising edge and magnified to fill the screen.
    pub fn scope(&self, screen: &Screen, seconds: f64) {
        let sound = self.sound.borrow();
        let length = ((seconds * self.rate_hz()) as usize).clamp(2, KEPT_FRAMES / 2);
        // Raw output can ride on an offset, which would hide its crossings.
        let offset = sound.output.samples.iter().sum::<f32>() / KEPT_FRAMES as f32;
        let centred: Vec<f32> = sound.output.samples.iter().map(|sample| sample - offset).collect();
        let latest = &centred[KEPT_FRAMES - 2 * length..];
        // Of the upward crossings, the one before the most positive stretch is the steadiest.
        let lobe = |at: &usize| latest[*at..].iter().take_while(|&&x| x > 0.0).sum::<f32>();
        let crossings = (1..length).filter(|&at| latest[at - 1] <= 0.0 && latest[at] > 0.0);
        let start = crossings.max_by(|a, b| lobe(a).total_cmp(&lobe(b))).unwrap_or(length);
        // The scale follows a longer stretch than is shown, so that it does not flicker.
        let recent = &centred[KEPT_FRAMES / 2..];
        let peak =
            recent.iter().chain(latest).fold(1.0 / MAX_SCOPE_GAIN, |peak, x| x.abs().max(peak));
        let gain = 0.95 / peak;
        let shown: Vec<f32> =
            latest[start..][..length].iter().map(|sample| sample * gain).collect();
        screen.wave(&shown, screen.accent);
    }
}
