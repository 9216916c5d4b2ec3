//! A jump of any parameter is heard, and does not click.

use super::Faults;
use crate::audible::{Audible, OF_THE_SHELL, Playing, heard};
use crate::measure::{difference, peak, sharpest_corner};
use crate::{RATE_HZ, Subject, frames};
use bitloam_host::{Audio, Event, Job, Note};
use bitloam_shell::{Param, Patch};

/// At a crest of the tone, where a step is highest.
pub const JUMP_S: f64 = 0.101_14;
/// Clicks are looked for up to here. What is played later only shows that the jump is heard.
pub const CALM_S: f64 = 0.3;
/// The least change that counts as heard, as a share of the peak: -60 dB.
const LEAST_CHANGE: f32 = 1e-3;

pub fn jumps_do_not_click(subject: &Subject) {
    let mut faults = Faults::default();
    for id in subject.audible.iter().flat_map(|line| line.ids.split(' ')) {
        faults.unless(subject.info.param(id).is_some(), format!("{id} is no parameter"));
    }
    let mut steady = None;
    // With no master `mts` must do nothing. The shell's own test gives it one.
    for param in subject.params_outside_adapt().filter(|param| param.id != "mts") {
        let mut lines = subject.audible.iter().chain(OF_THE_SHELL);
        let line = lines.find(|line| line.ids.split(' ').any(|id| id == param.id));
        let audible = line.copied().unwrap_or(heard("", &[]));
        let render = |patch: &Patch, to: Option<f32>| {
            let jump = to.map(|to| subject.move_to(param, to).at(frames(JUMP_S) as u64));
            subject.render(patch, performance(subject, audible.playing).events(jump))
        };
        let mut judge = |patch: &Patch, still: &Audio, to: f32| {
            let name = format!(
                "{} from {} to {}",
                param.id,
                param.show(patch.position(param)),
                param.show(to)
            );
            faults
                .0
                .extend(fault(still, &render(patch, Some(to))).map(|it| format!("{name}: {it}")));
        };
        let mut patch = subject.steady_with(audible.settings);
        let from = patch.position(param);
        let still = match line {
            Some(_) => render(&patch, None),
            None => steady.get_or_insert_with(|| render(&patch, None)).clone(),
        };
        let destinations = destinations(param, from, &audible);
        destinations.iter().for_each(|&to| judge(&patch, &still, to));
        // Switching off is other code than switching on.
        if param.range.words().is_some() {
            patch.set_position(param, destinations[0]);
            judge(&patch, &render(&patch, None), from);
        }
    }
}

fn destinations(param: &Param, from: f32, audible: &Audible) -> Vec<f32> {
    match (audible.destination, param.range.words().map(<[_]>::len)) {
        (Some(typed), _) => vec![param.read(typed).unwrap()],
        (_, Some(count @ ..=8)) => {
            let positions = (0..count).map(|word| word as f32 / (count - 1) as f32);
            positions.filter(|&to| param.value_at(to) != param.value_at(from)).collect()
        }
        _ => vec![if from > 0.5 { from - 0.25 } else { from + 0.25 }],
    }
}

fn performance(subject: &Subject, playing: Playing) -> Job<'static> {
    let on = |key| Event::NoteOn(Note::key(key), 1.0);
    let off = |key| Event::NoteOff(Note::key(key));
    let after_calm = |later: &[Event]| {
        let times_s = (1..).map(|step| CALM_S + 0.03 * f64::from(step));
        let later = times_s.zip(later.iter().copied());
        (CALM_S + 0.25, [(0.0, on(57))].into_iter().chain(later).collect())
    };
    let (length_s, events) = match playing {
        Playing::Steadily => return subject.tone(CALM_S, RATE_HZ),
        Playing::Silence => (CALM_S, vec![]),
        Playing::Softly => (CALM_S, vec![(0.0, Event::NoteOn(Note::key(57), 0.5))]),
        Playing::Released => (CALM_S, vec![(0.0, on(57)), (0.03, off(57))]),
        Playing::Bent => {
            let note = Note { channel: Some(1), ..Note::key(57) };
            (CALM_S, vec![(0.0, Event::NoteOn(note, 1.0)), (0.0, Event::Midi([0xE1, 0, 72]))])
        }
        Playing::LaterNotes => after_calm(&[on(64), off(64), on(64), off(64), off(57), on(60)]),
        Playing::Phrase => after_calm(&[off(57), on(64), Event::Midi([0xB0, 120, 0]), on(52)]),
    };
    let timed = events.into_iter().map(|(seconds, event)| event.at(frames(seconds) as u64));
    Job::frames(frames(length_s)).events(timed)
}

/// A click is a corner far sharper than those of the sound before and after.
pub fn fault(still: &Audio, moved: &Audio) -> Option<String> {
    let height = peak(&moved.concat());
    if difference(still, moved) <= LEAST_CHANGE * height {
        return Some("is not heard, so it needs a line in `audible`".into());
    }
    let (start, end) = (frames(JUMP_S - 0.005), frames(JUMP_S + 0.04));
    moved.iter().find_map(|side| {
        let around = sharpest_corner(&side[frames(0.05)..start])
            .max(sharpest_corner(&side[end..frames(CALM_S)]));
        let during = sharpest_corner(&side[start..end]);
        let is_smooth = during <= 2.0 * around + 0.02 * height;
        (!is_smooth).then(|| format!("a corner of {during}, amid {around}, at a peak of {height}"))
    })
}
