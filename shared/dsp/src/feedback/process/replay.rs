//! Processes that read the agent's line at a pace of their own.

use super::{Context, pick};
use crate::feedback::hop::{HOP_FRAMES, HOP_S, Hop, RATE_HZ, blend, log_between, sine};
use crate::feedback::line::Line;

const RATE: f32 = RATE_HZ as f32;
/// The cubic reads a frame ahead.
const NEAREST_FRAMES: f64 = HOP_FRAMES as f64 + 2.0;
/// How far a stretcher or a loop falls behind before it returns to the present.
const FURTHEST_BEHIND_S: f32 = 0.8;

/// A place in the past, and the speed at which it plays.
#[derive(Clone, Copy, Debug, Default)]
struct Head {
    lag_frames: f64,
    speed: f32,
}

impl Head {
    fn play(&mut self, line: &Line) -> Hop {
        let lag_frames = self.lag_frames.max(NEAREST_FRAMES);
        self.lag_frames = lag_frames + HOP_FRAMES as f64 * f64::from(1.0 - self.speed);
        if self.speed == 1.0 {
            return line.delayed(lag_frames as i32);
        }
        // Counted from beyond the fastest head's travel, so that it never goes negative.
        let margin = 4 * HOP_FRAMES as i32;
        let whole = lag_frames as i32 - margin;
        let rest = (lag_frames - f64::from(whole)) as f32;
        std::array::from_fn(|frame| {
            let rest = rest - self.speed * frame as f32;
            line.between((whole + rest as i32).max(2), rest - (rest as i32) as f32)
        })
    }
}

/// Overlap-add to one: each new head fades in as the last fades out.
#[derive(Clone, Copy, Debug, Default)]
struct Heads {
    heads: [Option<Head>; 2],
    age_s: f32,
    length_s: f32,
    fade_s: f32,
}

impl Heads {
    fn is_due(&self) -> bool {
        self.age_s >= self.length_s
    }

    fn start(&mut self, context: &Context, behind_s: f32, speed: f32, length_s: f32, fade_s: f32) {
        // A fast head needs a run-up, or it would overtake the present.
        let run_up_s = (speed - 1.0).max(0.0) * (length_s + fade_s + 2.0 * HOP_S);
        let lag_frames = f64::from(context.delay_frames + ((behind_s + run_up_s) * RATE) as i32);
        let heads = [Some(Head { lag_frames, speed }), self.heads[0]];
        *self = Self { heads, age_s: 0.0, length_s, fade_s };
    }

    fn play(&mut self, line: &Line) -> Hop {
        let [new, old] = &mut self.heads;
        let mut hop = new.get_or_insert_default().play(line);
        let old_share = |age_s: f32| 0.5 + 0.5 * sine(0.25 + 0.5 * (age_s / self.fade_s).min(1.0));
        if let Some(old) = old.as_mut().filter(|_| self.age_s < self.fade_s) {
            blend(&mut hop, &old.play(line), old_share(self.age_s), old_share(self.age_s + HOP_S));
        }
        self.age_s += HOP_S;
        hop
    }
}

/// A pitch shifter that steps through just intervals.
#[derive(Clone, Copy, Debug, Default)]
pub struct Transposer(Heads);

impl Transposer {
    pub fn run(&mut self, context: &Context) -> Hop {
        if self.0.is_due() {
            let ratios = [0.5, 2.0 / 3.0, 0.75, 0.994, 1.006, 4.0 / 3.0, 1.5, 2.0];
            let window_s = log_between(0.02, 0.15, context.colour);
            self.0.start(context, 0.0, pick(ratios, context.control), window_s, window_s);
        }
        self.0.play(context.line)
    }
}

/// A time stretcher, from frozen to full pace.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stretcher {
    heads: Heads,
    behind_s: f32,
}

impl Stretcher {
    pub fn run(&mut self, context: &Context) -> Hop {
        if self.heads.is_due() {
            let window_s = log_between(0.015, 0.2, context.colour);
            self.heads.start(context, self.behind_s, 1.0, window_s, window_s);
            self.behind_s += window_s * (1.0 - context.control);
            if self.behind_s > FURTHEST_BEHIND_S {
                self.behind_s = 0.0;
            }
        }
        self.heads.play(context.line)
    }
}

/// A sampler that loops a slice for a while, then takes a fresh one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Looper {
    heads: Heads,
    behind_s: f32,
    length_s: f32,
}

impl Looper {
    pub fn run(&mut self, context: &Context) -> Hop {
        if self.heads.is_due() {
            self.behind_s += self.heads.age_s;
            if self.behind_s > FURTHEST_BEHIND_S || self.length_s == 0.0 {
                (self.behind_s, self.length_s) = (0.0, log_between(0.02, 0.3, context.control));
            }
            let speed = pick([-1.0, -0.5, 0.5, 1.0, 2.0], context.colour);
            self.heads.start(context, self.behind_s, speed, self.length_s, 0.005);
        }
        self.heads.play(context.line)
    }
}

/// Covers one cycle of 47 Hz.
const SEARCH_FRAMES: i32 = 1024;
const CANDIDATES: usize = 4;

/// Grains without windows or overlap, joined at rising zero crossings of like slope and bend.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grains {
    lag_frames: Option<i32>,
    frames_left: i32,
}

impl Grains {
    pub fn run(&mut self, context: &mut Context) -> Hop {
        let line = context.line;
        let mut lag_frames = self.lag_frames.unwrap_or(context.delay_frames);
        let mut hop = line.delayed(lag_frames);
        self.frames_left -= HOP_FRAMES as i32;
        let rise = |frame: usize| Some((frame, crossing(line, lag_frames - frame as i32)?));
        let end = (self.frames_left <= 0).then(|| (0..HOP_FRAMES).find_map(rise)).flatten();
        if let Some((frame, [slope, bend])) = end {
            let scatter_s = log_between(0.01, 1.0, context.colour) * context.random.unit() as f32;
            let nearest = context.delay_frames + (scatter_s * RATE) as i32;
            let starts = (nearest..nearest + SEARCH_FRAMES).filter_map(|ago| {
                let [new_slope, new_bend] = crossing(line, ago)?;
                Some(((new_slope - slope).abs() + (new_bend - bend).abs(), ago))
            });
            if let Some((_, ago)) = starts.take(CANDIDATES).min_by(|a, b| a.0.total_cmp(&b.0)) {
                lag_frames = ago + frame as i32;
                hop[frame..].copy_from_slice(&line.delayed(lag_frames)[frame..]);
            }
            self.frames_left = (log_between(0.004, 0.25, context.control) * RATE) as i32;
        }
        self.lag_frames = Some(lag_frames);
        hop
    }
}

/// The slope and the bend, if the signal rose through zero to reach this sample.
fn crossing(line: &Line, ago: i32) -> Option<[f32; 2]> {
    let (now, before) = (line.ago(ago), line.ago(ago + 1));
    (before <= 0.0 && now >= 0.0).then(|| [now - before, now - 2.0 * before + line.ago(ago + 2)])
}
