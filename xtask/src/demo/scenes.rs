//! Each plugin alone: the built-in phrase through a few of its presets.

use super::{RATE, RATE_HZ};
use crate::bundle::Bundles;
use crate::sound::{Sound, is_instrument};
use anyhow::{Result, ensure};
use bitloam_host::{Audio, Event, Job, Lane, Playback, Plugin, Setup, Transport, phrase};

const SCENE_FRAMES: usize = (phrase::SECONDS * RATE) as usize;
/// How long a scene rings on, fading, under the next.
const RING_FRAMES: usize = 3 * RATE_HZ as usize / 2;
/// Scenes are brought to one level, about that of the dry phrase.
const SCENE_RMS: f32 = 0.1;
const HIGHEST_PEAK: f32 = 0.89;

/// Two bars of the built-in phrase through a preset, perhaps with one knob turning.
struct Scene {
    preset: &'static str,
    /// A parameter, and the values that it moves between.
    sweep: Option<[&'static str; 3]>,
}

const fn still(preset: &'static str) -> Scene {
    Scene { preset, sweep: None }
}

const fn turning(preset: &'static str, sweep: [&'static str; 3]) -> Scene {
    Scene { preset, sweep: Some(sweep) }
}

/// Each piece opens with the plugin's default sound, and these follow.
#[rustfmt::skip]
const PIECES: &[(&str, &[Scene])] = &[
    ("crusher", &[
        still("Old Vinyl"),
        turning("Paper Second Order", ["clock", "dsd64", "12kHz"]),
        still("One-Bit Echo"),
        still("Misread Words"),
    ]),
    ("oscillator", &[
        still("Rule 110 Harpsichord"),
        still("Pulse Width Strings"),
        still("Twisting Clavinet"),
        still("Network Meltdown"),
    ]),
    ("gates", &[
        still("Chip Pluck"),
        turning("Walsh Pad", ["damage", "0%", "25%"]),
        still("Clockwork Sequence"),
        still("Wandering Finger"),
    ]),
    ("additive", &[
        still("Slow Glass"),
        still("Sierpinski Steps"),
        still("Whole-Tone Rain"),
        still("Cellular Vox"),
    ]),
    ("granulator", &[
        still("Soft Shimmer"),
        turning("Sierpinski", ["grain", "250ms", "10ms"]),
        still("Pentatonic Chimes"),
        still("Shrapnel"),
    ]),
    ("feedback", &[
        still("Dub Ping-Pong"),
        still("Shimmer Cloud"),
        still("Stuck Needles"),
        still("Sixteen Strangers"),
    ]),
];

/// A plugin's scenes one after another, and their names.
pub fn render(bundles: &Bundles, plugin: &str) -> Result<(Audio, String)> {
    let scenes = PIECES.iter().find(|piece| piece.0 == plugin).map_or(&[][..], |piece| piece.1);
    let mut piece = vec![vec![0.0; (scenes.len() + 1) * SCENE_FRAMES + RING_FRAMES]; 2];
    mix_in(&mut piece, 0, &play(&mut bundles.load(plugin)?, 0, None)?)?;
    let mut names = vec!["default"];
    for (scene, index) in scenes.iter().zip(1..) {
        let mut instance = bundles.load(plugin)?;
        Sound::preset(plugin, scene.preset)?.apply(&mut instance)?;
        mix_in(&mut piece, index, &play(&mut instance, index, scene.sweep)?)?;
        names.push(scene.preset);
    }
    let peak = piece.iter().flatten().fold(HIGHEST_PEAK, |peak, sample| peak.max(sample.abs()));
    piece.iter_mut().flatten().for_each(|sample| *sample *= HIGHEST_PEAK / peak);
    Ok((piece, names.join(", ")))
}

fn play(plugin: &mut Plugin, index: usize, sweep: Option<[&str; 3]>) -> Result<Audio> {
    let song = Transport::PLAYING.after(index as f64 * phrase::SECONDS);
    let mut job = Job::frames(SCENE_FRAMES + RING_FRAMES).transport(0, song);
    job = match is_instrument(plugin) {
        true => job.events(phrase::notes(RATE)),
        false => job.input_from(Playback::once(phrase::audio(RATE))),
    };
    if let Some([id, from, to]) = sweep
        && let (Event::Param(number, start), Event::Param(_, end)) =
            (plugin.change(id, from)?, plugin.change(id, to)?)
    {
        plugin.set(id, from)?;
        job = job.automate(Lane::gliding(number, vec![(0, start), (SCENE_FRAMES as u64, end)]));
    }
    plugin.activate(Setup { rate_hz: RATE, offline: true, ..Setup::default() })?;
    job.render(plugin)
}

fn mix_in(piece: &mut Audio, index: usize, scene: &Audio) -> Result<()> {
    let body = scene.iter().flat_map(|channel| &channel[..SCENE_FRAMES]);
    let rms = (body.map(|sample| sample * sample).sum::<f32>() / (2 * SCENE_FRAMES) as f32).sqrt();
    ensure!(rms > 1e-4, "scene {} is silent", index + 1);
    for (mixed, channel) in piece.iter_mut().zip(scene) {
        for (frame, (sum, sample)) in
            mixed[index * SCENE_FRAMES..].iter_mut().zip(channel).enumerate()
        {
            let fade = ((channel.len() - frame) as f32 / RING_FRAMES as f32).min(1.0);
            *sum += sample * fade.powi(3) * SCENE_RMS / rms;
        }
    }
    Ok(())
}
