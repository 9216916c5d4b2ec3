//! A CLAP host's events and transport, as the process loop takes them.

use super::super::instance::Instance;
use super::super::notes;
use super::scale::position_of;
use crate::process::voices::{Event, Notes};
use crate::process::{Input, Transport};
use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};

/// # Safety
/// The list is the host's, for this call.
pub(super) unsafe fn read(
    instance: &Instance,
    transport: Option<&clap_event_transport>,
    list: Option<&clap_input_events>,
    take: &mut dyn FnMut(usize, Input),
) {
    transport.inspect(|transport| take(0, Input::Song(song(transport))));
    let Some(list @ &clap_input_events { size: Some(size), get: Some(get), .. }) = list else {
        return;
    };
    // SAFETY: as the caller promises. Each event starts with a header.
    unsafe {
        for event in (0..size(list)).map(|index| get(list, index)).filter(|event| !event.is_null())
        {
            input(instance, event).inspect(|&input| take((*event).time as usize, input));
        }
    }
}

/// # Safety
/// `event` is as long as its header says.
unsafe fn input(instance: &Instance, event: *const clap_event_header) -> Option<Input> {
    // SAFETY: as the caller promises.
    let header = unsafe { event.read_unaligned() };
    macro_rules! read {
        ($kind:ty) => {
            match header.size as usize >= size_of::<$kind>() {
                // SAFETY: it is long enough, and any bits will do for these structures.
                true => unsafe { event.cast::<$kind>().read_unaligned() },
                false => return None,
            }
        };
    }
    Some(match header.type_ {
        _ if header.space_id != CLAP_CORE_EVENT_SPACE_ID => return None,
        CLAP_EVENT_PARAM_VALUE => {
            let event = read!(clap_event_param_value);
            let (index, param) = instance.find(event.param_id)?;
            Input::Set(index, position_of(param, event.value))
        }
        CLAP_EVENT_PARAM_MOD => {
            let event = read!(clap_event_param_mod);
            let (index, param) = instance.find(event.param_id)?;
            let (meant, offset) = (
                notes::notes(event.note_id, event.channel, event.key),
                position_of(param, event.amount),
            );
            match meant != Notes::default() && instance.info().is_per_voice(param) {
                true => Input::Note(Event::Modulate(
                    meant,
                    index,
                    Some(offset).filter(|it| it.is_finite())?,
                )),
                false => Input::Modulate(index, offset),
            }
        }
        CLAP_EVENT_TRANSPORT => Input::Song(song(&read!(clap_event_transport))),
        CLAP_EVENT_NOTE_ON | CLAP_EVENT_NOTE_OFF | CLAP_EVENT_NOTE_CHOKE => {
            let event = read!(clap_event_note);
            let meant = notes::notes(event.note_id, event.channel, event.key);
            Input::Note(match header.type_ {
                CLAP_EVENT_NOTE_ON => notes::strike(meant, event.velocity as f32)?,
                CLAP_EVENT_NOTE_OFF => Event::Off(meant),
                _ => Event::Choke(meant),
            })
        }
        CLAP_EVENT_NOTE_EXPRESSION => {
            let event = read!(clap_event_note_expression);
            let (meant, value) =
                (notes::notes(event.note_id, event.channel, event.key), event.value as f32);
            Input::Note(match event.expression_id {
                CLAP_NOTE_EXPRESSION_TUNING => Event::Tuning(meant, notes::semitones(value)?),
                CLAP_NOTE_EXPRESSION_VOLUME => Event::Volume(meant, notes::volume(value)?),
                CLAP_NOTE_EXPRESSION_PAN => Event::Pan(meant, notes::share(value)?),
                CLAP_NOTE_EXPRESSION_PRESSURE => Event::Pressure(meant, notes::share(value)?),
                CLAP_NOTE_EXPRESSION_BRIGHTNESS => Event::Slide(meant, notes::share(value)?),
                _ => return None,
            })
        }
        CLAP_EVENT_MIDI => Input::Note(notes::midi(read!(clap_event_midi).data)?),
        _ => return None,
    })
}

fn song(host: &clap_event_transport) -> Transport {
    let has = |flag| host.flags & flag != 0;
    let beats = |fixed: i64| {
        has(CLAP_TRANSPORT_HAS_BEATS_TIMELINE).then(|| fixed as f64 / CLAP_BEATTIME_FACTOR as f64)
    };
    let tempo_bpm = has(CLAP_TRANSPORT_HAS_TEMPO).then_some(host.tempo);
    let position_s = host.song_pos_seconds as f64 / CLAP_SECTIME_FACTOR as f64;
    let timed_beats = tempo_bpm
        .filter(|_| has(CLAP_TRANSPORT_HAS_SECONDS_TIMELINE))
        .map(|bpm| position_s / 60.0 * bpm);
    Transport {
        playing: has(CLAP_TRANSPORT_IS_PLAYING),
        tempo_bpm,
        bar_beats: has(CLAP_TRANSPORT_HAS_TIME_SIGNATURE)
            .then(|| Transport::bar_beats_of(host.tsig_num, host.tsig_denom)),
        position_beats: beats(host.song_pos_beats).or(timed_beats),
        bar_start_beats: beats(host.bar_start),
        // Only the first bar starts at 0 and has the number 0. A host that leaves the number out
        // breaks that rule.
        bar_number: ((host.bar_number == 0) == (host.bar_start == 0)).then_some(host.bar_number),
    }
}

/// The header of an event of ours, at the start of its block.
pub(super) fn header<T>(type_: clap_event_type) -> clap_event_header {
    let (size, space_id) = (size_of::<T>() as u32, CLAP_CORE_EVENT_SPACE_ID);
    clap_event_header { size, time: 0, space_id, type_, flags: CLAP_EVENT_IS_LIVE }
}
