//! How large the editor is drawn, and the header's menu for that.

use std::path::PathBuf;

use bitloam_shell::{InputError, Library, Remote, read_text_file, write_text_file};
use egui::{Button, Popup, Rect, Ui};

use crate::Model;
use crate::widgets::chip;

const STEPS_PERCENT: [u32; 8] = [75, 90, 100, 110, 125, 150, 175, 200];
pub(crate) const LEAST: f32 = STEPS_PERCENT[0] as f32 / 100.0;
pub(crate) const MOST: f32 = STEPS_PERCENT[STEPS_PERCENT.len() - 1] as f32 / 100.0;
/// Beside the plugins' folders of presets, since it is for all six.
const DEFAULT_FILE: &str = "zoom.txt";

pub(crate) fn factor(remote: &Remote) -> f32 {
    remote.zoom_percent().map_or(1.0, |percent| (percent as f32 / 100.0).clamp(LEAST, MOST))
}

/// Gives the user's default to a plugin that has no zoom of its own.
pub(crate) fn take_default(remote: &Remote, library: &Library) {
    let read = || {
        let text = read_text_file(&default_path(library)?).ok()?;
        text.trim().trim_end_matches([' ', '%']).parse().ok()
    };
    if let Some(percent) = remote.zoom_percent().or_else(read) {
        remote.set_zoom_percent(percent);
    }
}

fn default_path(library: &Library) -> Option<PathBuf> {
    Some(library.folder()?.with_file_name(DEFAULT_FILE))
}

fn save_default(library: &Library, percent: u32) -> Result<(), InputError> {
    let path = default_path(library).ok_or(InputError::new("this system has no folder for it"))?;
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(InputError::new)?;
    write_text_file(&path, &format!("{percent}\n"), true)
}

/// It stands at the top left, which stays on the screen when the window outgrows that.
pub(crate) fn menu(ui: &Ui, rect: Rect, model: &Model) {
    let present = (factor(&model.remote) * 100.0).round() as u32;
    let button = chip(ui, rect, &format!("{present} %"), "Zoom", false);
    Popup::menu(&button.on_hover_text("Zoom: makes everything larger or smaller")).show(|ui| {
        for percent in STEPS_PERCENT {
            if ui.add(Button::selectable(percent == present, format!("{percent} %"))).clicked() {
                model.remote.set_zoom_percent(percent);
            }
        }
        ui.separator();
        if ui.button(format!("Make {present} % the default")).clicked() {
            match save_default(&model.library, present) {
                Ok(()) => model.notify(format!("New Bitloam plugins will open at {present} %")),
                Err(error) => model.remote.set_notice(Some(error.within("The zoom was not saved"))),
            }
        }
    });
}
