//! From the old sound to the new, when the song starts.

use super::output::MOST_CHANNELS;
use bitloam_dsp::Frames;

/// The whole of it, the wait included, is over within 20 ms of sound at the output.
const LENGTH_S: f64 = 0.018;
/// Longer than any trough of a wave that can be heard.
const SILENCE_S: f64 = 0.005;
/// -120 dBFS.
const AUDIBLE: f32 = 1e-6;

pub(super) struct Crossfade {
    /// The new sound takes this long to come through, dry path included.
    latency_frames: usize,
    length_frames: usize,
    frames_done: usize,
    silence_frames: usize,
    /// Since the last sound at the input or the output.
    quiet_frames: usize,
    /// How far the last frame lay from the old sound, and from the new.
    distances: [[f32; MOST_CHANNELS]; 2],
    /// The step that a fade left when another cut it short. It dies away with the old sound.
    steps: [f32; MOST_CHANNELS],
}

impl Crossfade {
    pub fn new(rate_hz: f64, latency_frames: usize) -> Self {
        let length_frames = ((LENGTH_S * rate_hz) as usize).max(2 * latency_frames + 1);
        let silence_frames = latency_frames + (SILENCE_S * rate_hz) as usize;
        let (frames_done, quiet_frames) = (length_frames, silence_frames);
        let (distances, steps) = Default::default();
        Self {
            latency_frames,
            length_frames,
            frames_done,
            silence_frames,
            quiet_frames,
            distances,
            steps,
        }
    }

    /// Ends it, and forgets what has sounded.
    pub fn clear(&mut self) {
        (self.frames_done, self.quiet_frames) = (self.length_frames, self.silence_frames);
    }

    /// Of a fade that is under way, the louder sound goes on as the old one.
    pub fn begin(&mut self) {
        let louder = usize::from(!self.has_just_begun());
        self.steps = if self.frames_left() > 0 { self.distances[louder] } else { [0.0; _] };
        self.frames_done = 0;
    }

    #[inline]
    pub fn frames_left(&self) -> usize {
        self.length_frames - self.frames_done
    }

    /// Whether the old sound is still the louder one.
    pub fn has_just_begun(&self) -> bool {
        self.share(self.frames_done) < 0.5
    }

    pub fn has_heard_sound(&self) -> bool {
        self.quiet_frames < self.silence_frames
    }

    /// Takes note of a span. Any input counts, since the dry path is exact.
    #[inline]
    pub fn hear(&mut self, input: &[Frames], output: &[Frames], frames: usize) {
        let quiet_end = |channel: &Frames, floor: f32| {
            channel[..frames].iter().rev().position(|sample| sample.abs() > floor)
        };
        let inputs = input.iter().filter_map(|channel| quiet_end(channel, 0.0));
        let ends = inputs.chain(output.iter().filter_map(|channel| quiet_end(channel, AUDIBLE)));
        self.quiet_frames = ends.min().unwrap_or(self.quiet_frames.saturating_add(frames));
    }

    /// Moves `old` towards `new`. Where the two agree, as on the dry path, nothing changes.
    pub fn blend(&mut self, old: &mut [Frames], new: &[Frames], frames: usize) {
        for frame in 0..frames {
            let share = self.share(self.frames_done + frame);
            for (channel, (old, new)) in old.iter_mut().zip(new).enumerate() {
                let blended = old[frame] + (new[frame] - old[frame]) * share;
                let ceiling = blended.abs().max(1.0);
                let heard =
                    (blended + self.steps[channel] * (1.0 - share)).clamp(-ceiling, ceiling);
                (self.distances[0][channel], self.distances[1][channel]) =
                    (heard - old[frame], heard - new[frame]);
                old[frame] = if heard.is_subnormal() { 0.0 } else { heard };
            }
        }
        self.frames_done += frames;
    }

    fn share(&self, frame: usize) -> f32 {
        let rise = frame.saturating_sub(self.latency_frames) as f32
            / (self.length_frames - self.latency_frames) as f32;
        rise * rise * (3.0 - 2.0 * rise)
    }
}
