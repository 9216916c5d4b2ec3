//! A VST3 block's transport, automation and notes, as the process loop takes them.

use super::super::instance::Instance;
use super::super::notes;
use super::midi::Turn;
use super::{expression, midi};
use crate::process::voices::Event as Played;
use crate::process::{Input, Transport};
use std::mem::MaybeUninit;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::kResultOk;

type Take<'a> = &'a mut dyn FnMut(usize, Input);

/// # Safety
/// The block is the host's, for this call.
pub(super) unsafe fn read(instance: &Instance, block: &ProcessData, take: Take) {
    // SAFETY: as the caller promises. Any bits will do for an event.
    unsafe {
        block.processContext.as_ref().inspect(|context| take(0, Input::Song(song(context))));
        if let Some(changes) = ComRef::from_raw(block.inputParameterChanges) {
            let queues =
                (0..changes.getParameterCount()).map(|index| changes.getParameterData(index));
            let queues = queues.filter_map(|queue| ComRef::from_raw(queue));
            let has_rpn = queues.clone().any(|queue| midi::is_selector(queue.getParameterId()));
            for &turn in if has_rpn { &Turn::ALL[..] } else { &[Turn::Act] } {
                for queue in queues.clone() {
                    read_queue(instance, queue, block.numSamples, turn, take);
                }
            }
        }
        let Some(events) =
            ComRef::from_raw(block.inputEvents).filter(|_| instance.info().is_instrument)
        else {
            return;
        };
        for index in 0..events.getEventCount() {
            let mut event = MaybeUninit::<Event>::zeroed().assume_init();
            if events.getEvent(index, &mut event) == kResultOk {
                let frame = event.sampleOffset.max(0) as usize;
                played(&event)
                    .into_iter()
                    .flatten()
                    .for_each(|played| take(frame, Input::Note(played)));
            }
        }
    }
}

/// A queue's points are the corners of a line, which starts from the last value a frame before the
/// block. A switch or a list has nothing between its steps, and a controller's points are messages.
fn read_queue(
    instance: &Instance,
    queue: ComRef<IParamValueQueue>,
    frames: i32,
    turn: Turn,
    take: Take,
) {
    // SAFETY: the queue is the host's, for this call.
    let (number, count) = unsafe { (queue.getParameterId(), queue.getPointCount()) };
    // Ardour ends a line on the first frame of the next block.
    let in_reach =
        |frame: i32| if frame > frames { frames.saturating_sub(1) } else { frame }.max(0);
    let points = (0..count).filter_map(|index| {
        let (mut frame, mut value) = (0, 0.0);
        // SAFETY: as above.
        let is_read = unsafe { queue.getPoint(index, &mut frame, &mut value) } == kResultOk;
        (is_read && !value.is_nan()).then(|| (in_reach(frame) as usize, value.clamp(0.0, 1.0)))
    });
    let (param, mut first_frame) = (instance.find(number), 0);
    for (frame, position) in points {
        match param {
            None => {
                _ = midi::event(number, position as f32, turn)
                    .inspect(|&event| take(frame, Input::Note(event)))
            }
            Some(_) if turn != Turn::Act => return,
            Some((index, param)) if param.range.is_stepped() => {
                take(frame, Input::Set(index, position as f32))
            }
            Some((index, _)) if frame < first_frame => {
                take(first_frame - 1, Input::Set(index, position as f32))
            }
            Some((index, _)) => {
                take(
                    first_frame,
                    Input::Line { index, position, frames: (frame + 1 - first_frame) as u32 },
                );
                first_frame = frame + 1;
            }
        }
    }
}

fn played(event: &Event) -> [Option<Played>; 2] {
    use Event_::EventTypes_::*;
    // SAFETY: the type says which member holds, and any bits will do for each.
    unsafe {
        let only = match event.r#type as Event_::EventTypes {
            kind if kind == kNoteOnEvent => {
                let NoteOnEvent { noteId, channel, pitch, velocity, tuning: cents, .. } =
                    event.__field0.noteOn;
                let meant = notes::notes(noteId, channel, pitch);
                let on = notes::note_on(meant, velocity);
                let is_detuned = matches!(on, Some(Played::On(..))) && cents != 0.0;
                return [
                    on,
                    notes::semitones(cents / 100.0)
                        .filter(|_| is_detuned)
                        .map(|by| Played::Detune(meant, by)),
                ];
            }
            kind if kind == kNoteOffEvent => {
                let NoteOffEvent { noteId, channel, pitch, .. } = event.__field0.noteOff;
                Some(Played::Off(notes::notes(noteId, channel, pitch)))
            }
            kind if kind == kPolyPressureEvent => {
                let PolyPressureEvent { noteId, channel, pitch, pressure } =
                    event.__field0.polyPressure;
                notes::share(pressure)
                    .map(|share| Played::Pressure(notes::notes(noteId, channel, pitch), share))
            }
            kind if kind == kNoteExpressionValueEvent => {
                expression::event(&event.__field0.noteExpressionValue)
            }
            _ => None,
        };
        [only, None]
    }
}

fn song(host: &ProcessContext) -> Transport {
    use ProcessContext_::StatesAndFlags_::*;
    let has = |flag: ProcessContext_::StatesAndFlags| host.state & flag as u32 != 0;
    let tempo_bpm = has(kTempoValid).then_some(host.tempo);
    let timed_beats =
        tempo_bpm.map(|bpm| host.projectTimeSamples as f64 / host.sampleRate / 60.0 * bpm);
    Transport {
        playing: has(kPlaying),
        tempo_bpm,
        bar_beats: has(kTimeSigValid)
            .then(|| Transport::bar_beats_of(host.timeSigNumerator, host.timeSigDenominator)),
        position_beats: has(kProjectTimeMusicValid)
            .then_some(host.projectTimeMusic)
            .or(timed_beats),
        bar_start_beats: has(kBarPositionValid).then_some(host.barPositionMusic),
        bar_number: None,
    }
}
