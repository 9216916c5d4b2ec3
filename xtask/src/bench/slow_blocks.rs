//! The slowest blocks, while every parameter is automated and notes arrive.

use super::measure::{JOB_S, Meter, PHRASE, RATE_HZ};
use crate::sound::{Sound, is_instrument};
use anyhow::Result;
use bitloam_host::{
    Audio, BlockInput, Event, Param, ParamId, Playback, Plugin, Source, Timed, Transport, phrase,
};
use cpu_time::ThreadTime;

const BLOCK_FRAMES: usize = 64;
const BLOCK_S: f64 = BLOCK_FRAMES as f64 / RATE_HZ;
const BLOCKS: usize = (JOB_S * RATE_HZ) as usize / BLOCK_FRAMES;
/// Often enough that seed changes reach the percentile.
const BLOCKS_PER_SEED: usize = 200;
const PERCENTILE: f64 = 0.999;
/// Each block's best of three is already steady, and there are a hundred presets.
const MOST_RUNS: u32 = 3;

/// How far automation strays from the sound, as a share of each knob's travel. Stepped parameters
/// are sent in every block too, but only the full sweep moves them.
pub const NEARBY: f64 = 0.02;
pub const EVERYWHERE: f64 = 1.0;

/// The share of its own duration that a slow block takes.
pub fn share(meter: &Meter, plugin: &str, sound: &Sound, reach: f64) -> Result<f64> {
    // Every run does the same work in the same block, so the least time is the undisturbed one.
    let mut times_s = vec![f64::INFINITY; BLOCKS];
    for _ in 0..meter.runs.min(MOST_RUNS) {
        run(&mut meter.start(plugin, sound)?, reach, &mut times_s)?;
    }
    times_s.sort_by(f64::total_cmp);
    Ok(times_s[(PERCENTILE * BLOCKS as f64) as usize] / BLOCK_S)
}

fn run(plugin: &mut Plugin, reach: f64, times_s: &mut [f64]) -> Result<()> {
    let params = plugin.params().into_iter().filter(|param| param.automatable && !param.bypass);
    let params: Vec<_> =
        params.filter_map(|param| Some((plugin.value(param.id)?, param))).collect();
    let notes = if is_instrument(plugin) { phrase::notes(RATE_HZ) } else { Vec::new() };
    let (mut audio, mut input) = (Playback::looped(PHRASE.clone()), Audio::new());
    let processor = plugin.processor()?;
    for (block, best_s) in times_s.iter_mut().enumerate() {
        let change = |(index, (home, param)): (usize, &(f64, Param))| {
            Event::Param(param.id, value(param, *home, reach, index, block)).at(0)
        };
        let mut events: Vec<_> = params.iter().enumerate().map(change).collect();
        let is_due = |note: &&Timed| note.frame as usize / BLOCK_FRAMES == block;
        events.extend(
            notes.iter().filter(is_due).map(|note| note.event.at(note.frame % BLOCK_FRAMES as u64)),
        );
        audio.read(BLOCK_FRAMES, &mut input)?;
        let transport = Some(Transport::PLAYING.after(block as f64 * BLOCK_S));

        let clock = ThreadTime::try_now()?;
        processor.process(&BlockInput {
            frames: BLOCK_FRAMES,
            input: &input,
            sidechain: &input,
            events: &events,
            transport,
        })?;
        *best_s = best_s.min(clock.try_elapsed()?.as_secs_f64());
    }
    Ok(())
}

/// A triangle around the sound's own value, at a different pace for each parameter.
fn value(param: &Param, home: f64, reach: f64, index: usize, block: usize) -> f64 {
    if param.id == ParamId::of("seed") {
        return (home + (block / BLOCKS_PER_SEED) as f64) % param.max;
    }
    let phase = block as f64 * BLOCK_S * (0.3 + 0.017 * index as f64);
    let triangle = 1.0 - 4.0 * ((phase + 0.25).fract() - 0.5).abs();
    // What stands at zero is switched off, and moving it would make this another sound.
    let is_fixed = reach < EVERYWHERE && (param.stepped || home == 0.0);
    let value =
        if is_fixed { home } else { (home + reach * triangle * param.max).clamp(0.0, param.max) };
    if param.stepped { value.round() } else { value }
}
