//! Whether the plugin still holds what the model does.

use super::Host;
use crate::measure::{level_db, peak};
use crate::{run, saved_patch};
use bitloam_host::{Event, Job, Note, ParamId, Tail, Transport};

const AUDIBLE_DB: f64 = -45.0;

impl Host<'_> {
    pub fn release_keys(&mut self) {
        if self.subject.info.is_instrument {
            let offs: Vec<_> =
                self.keys.drain(..).map(|key| Event::NoteOff(Note::key(key))).collect();
            self.send(&offs);
            let Tail::Frames(tail) = self.rest(0.1).1 else { panic!("a note is stuck") };
            let (end, _) = self.rest(f64::from(tail) / self.plugin.setup().unwrap().rate_hz + 0.06);
            assert_eq!(peak(&end), 0.0, "a note is stuck");
        }
    }

    /// Plays silence. Returns the last 50 ms of all channels, and the tail.
    fn rest(&mut self, seconds: f64) -> (Vec<f32>, Tail) {
        let rate_hz = self.ready().setup().unwrap().rate_hz;
        let job = Job::frames((seconds * rate_hz) as usize).transport(0, Transport::STOPPED);
        let output = run(&mut self.plugin, job);
        let end =
            output.iter().flat_map(|channel| &channel[channel.len() - (0.05 * rate_hz) as usize..]);
        (end.copied().collect(), self.plugin.tail())
    }

    pub fn assert_phrase(&mut self) {
        if self.song.has_phrase {
            let (end, tail) = self.rest(0.5);
            assert!(level_db(&end) > AUDIBLE_DB, "the phrase is lost: {} dB", level_db(&end));
            assert_eq!(tail, Tail::Endless);
        }
    }

    pub fn assert_settings(&mut self) {
        let (info, model) = (self.subject.info, &self.song.patch);
        let saved = saved_patch(info, &mut self.plugin);
        for param in &info.params {
            let wanted = param.value_at(model.position(param));
            assert_eq!(param.value_at(saved.position(param)), wanted, "{} as saved", param.id);
            let shown = self.plugin.value(ParamId::of(param.id)).unwrap();
            let shown = match param.range.is_stepped() {
                true => shown.round() + param.range.bounds().0,
                false => param.value_at(shown as f32),
            };
            assert_eq!(shown, wanted, "{} as the host reads it", param.id);
        }
        info.texts.iter().for_each(|field| assert_eq!(saved.text(field), model.text(field)));
    }
}
