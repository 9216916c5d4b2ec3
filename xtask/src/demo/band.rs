//! Plays the [score](super::score) through the plugins, and mixes it.

use super::notation::{self, STEPS_IN_A_BAR};
use super::score::{BARS, BUSES, Bus, Device, Part, TEMPO_BPM};
use super::{RATE, RATE_HZ};
use crate::bundle::Bundles;
use crate::sound::Sound;
use anyhow::{Context, Result, bail, ensure};
use bitloam_host::{Audio, Event, Job, Lane, Note, ParamId, Setup, Timed, Transport};
use ebur128::{EbuR128, Mode};

const BAR_FRAMES: f64 = 240.0 / TEMPO_BPM * RATE;
/// The echoes fade for so long after the last bar.
const FADE_FRAMES: usize = 3 * RATE_HZ as usize;
const FRAMES: usize = (BARS as f64 * BAR_FRAMES) as usize + FADE_FRAMES;
/// The loudness of a part or a bus at 0 LU, which leaves the effects room.
const TRACK_LUFS: f64 = -22.0;
const PIECE_LUFS: f64 = -16.0;
const HIGHEST_DBTP: f64 = -1.5;
/// Of the four sixteenths of a beat.
const VELOCITIES: [f64; 4] = [0.85, 0.55, 0.7, 0.6];

/// The piece, and its level in words.
pub fn render(bundles: &Bundles) -> Result<(Audio, String)> {
    let mut piece = vec![vec![0.0; FRAMES]; 2];
    for bus in BUSES {
        mix_in(&mut piece, &play_bus(bundles, bus)?, bus.level_lu)?;
    }
    for channel in &mut piece {
        for (left, sample) in channel.iter_mut().rev().take(FADE_FRAMES).enumerate() {
            *sample *= left as f32 / FADE_FRAMES as f32;
        }
    }
    let (lufs, dbtp) = level(&piece)?;
    let gain_db = (PIECE_LUFS - lufs).min(HIGHEST_DBTP - dbtp);
    let gain = amplitude(gain_db);
    piece.iter_mut().flatten().for_each(|sample| *sample *= gain);
    Ok((piece, format!("{:.1} LUFS, {:.1} dBTP", lufs + gain_db, dbtp + gain_db)))
}

fn play_bus(bundles: &Bundles, bus: &Bus) -> Result<Audio> {
    let mut sum = vec![vec![0.0; FRAMES]; 2];
    for part in bus.parts {
        let preset = part.instrument.preset;
        let job = Job::frames(FRAMES).events(events(part).context(preset)?);
        mix_in(&mut sum, &play(bundles, &part.instrument, job)?, part.level_lu).context(preset)?;
    }
    match &bus.effect {
        Some(effect) => play(bundles, effect, Job::frames(FRAMES).input(sum)),
        None => Ok(sum),
    }
}

fn events(part: &Part) -> Result<Vec<Timed>> {
    let frame = |step: u32| (f64::from(step) / f64::from(STEPS_IN_A_BAR) * BAR_FRAMES) as u64;
    let mut events = Vec::new();
    for step in 0..(BARS as u32 - 1) * STEPS_IN_A_BAR + 1 {
        let (bar, into) = ((step / STEPS_IN_A_BAR) as usize, step % STEPS_IN_A_BAR);
        let [from, to] = [bar, (bar + 1).min(BARS - 1)].map(|bar| u32::from(part.wheel[bar]));
        let wheel = (from * (STEPS_IN_A_BAR - into) + to * into) / STEPS_IN_A_BAR;
        events.push(Event::Midi([0xB0, 1, wheel as u8]).at(frame(step)));
    }
    for note in notation::read(&part.bars)? {
        let (key, velocity) = (Note::key(note.key), VELOCITIES[note.step as usize % 4]);
        events.push(Event::NoteOn(key, velocity).at(frame(note.step)));
        events.push(Event::NoteOff(key).at(frame(note.step + note.steps)));
    }
    events.sort_by_key(|timed| timed.frame);
    Ok(events)
}

fn play(bundles: &Bundles, device: &Device, job: Job) -> Result<Audio> {
    let mut plugin = bundles.load(device.plugin)?;
    Sound::preset(device.plugin, device.preset)?.apply(&mut plugin)?;
    let mut job = job.transport(0, Transport { tempo_bpm: TEMPO_BPM, ..Transport::PLAYING });
    for &(id, points) in device.lanes {
        plugin.set(id, points[0].1)?;
        let points = points.iter().map(|&(bars, typed)| match plugin.change(id, typed)? {
            Event::Param(_, value) => Ok(((bars * BAR_FRAMES) as u64, value)),
            _ => bail!("{id} cannot be automated"),
        });
        job = job.automate(Lane::gliding(ParamId::of(id), points.collect::<Result<_>>()?));
    }
    plugin.activate(Setup { rate_hz: RATE, offline: true, ..Setup::default() })?;
    job.render(&mut plugin)
}

fn mix_in(sum: &mut Audio, track: &Audio, level_lu: f64) -> Result<()> {
    let gain = amplitude(TRACK_LUFS + level_lu - meter(track, Mode::I)?.loudness_global()?);
    ensure!(gain.is_finite(), "a track is silent");
    for (sum, sample) in sum.iter_mut().flatten().zip(track.iter().flatten()) {
        *sum += gain * sample;
    }
    Ok(())
}

/// Loudness in LUFS, and true peak in dB.
fn level(audio: &Audio) -> Result<(f64, f64)> {
    let meter = meter(audio, Mode::I | Mode::TRUE_PEAK)?;
    Ok((meter.loudness_global()?, 20.0 * meter.true_peak(0)?.max(meter.true_peak(1)?).log10()))
}

fn meter(audio: &Audio, mode: Mode) -> Result<EbuR128> {
    let mut meter = EbuR128::new(2, RATE_HZ, mode)?;
    meter.add_frames_planar_f32(&[&audio[0], &audio[1]])?;
    Ok(meter)
}

fn amplitude(gain_db: f64) -> f32 {
    10f64.powf(gain_db / 20.0) as f32
}
