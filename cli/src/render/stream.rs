//! The crusher's stream itself, from a DSD file or into one.

use crate::audio::{AudioFile, DSD_CLOCKS_HZ, dsd_name};
use crate::automate::Automation;
use anyhow::{Context, Result, ensure};
use bitloam_dsp::crusher::Port;
use bitloam_shell::common::ROUTES;
use bitloam_shell::{Param, Patch};

/// As near as the crusher itself snaps its clock.
const CLOCK_TOLERANCE: f64 = 1e-4;
/// More than the latency, a chunk of a bounce and a block of DSF last together.
const WAITING_FRAMES: u64 = 16_384;
/// These act before there is a stream.
const BEFORE_STREAM: [&str; 3] = ["drive", "order", "dither"];
/// These act on what is decoded from it.
const AFTER_STREAM: [&str; 9] =
    ["decode", "dac_offset", "dac_size", "tone", "follow", "mix", "gain", "output", "bypass"];
const DAMAGE: [&str; 3] = ["logic", "rot", "jitter"];

/// How bits go into a render, come out of it, or both.
pub struct Stream {
    pub clock_hz: u32,
    /// The length of an input that enters bit for bit.
    pub input_bits: Option<u64>,
    is_written: bool,
}

/// The sound, which a stream may take settings out of, and what the user should know about that.
pub struct Settings<'a> {
    pub patch: Patch,
    pub automation: Vec<&'a Automation>,
    pub warnings: Vec<String>,
}

impl Stream {
    pub fn plan(
        settings: &mut Settings,
        input: Option<&AudioFile>,
        outputs: usize,
        is_written: bool,
    ) -> Result<Option<Self>> {
        let id = settings.patch.info().about.id;
        if id != bitloam_crusher::info().about.id {
            ensure!(
                !is_written,
                "only the crusher has a stream to write as DSD; {id} writes WAV, FLAC or AIFF"
            );
            return Ok(None);
        }
        let mut recorded = input.and_then(AudioFile::dsd);
        if recorded.is_some() && input.is_some_and(|file| file.speakers.channels() > outputs) {
            settings.warnings.push(
                "bits cannot be folded into fewer channels, so the input is heard as PCM".into(),
            );
            recorded = None;
        }
        let clock_hz = match recorded {
            Some((clock_hz, _)) => {
                let is_other = settings.clock_hz().is_none_or(|set_hz| !is_near(set_hz, clock_hz));
                let ids = BEFORE_STREAM.into_iter().chain(is_other.then_some("clock"));
                settings.leave_out(ids, "a DSD input, which needs no modulator");
                clock_hz
            }
            None if is_written => nearest_dsd_clock(settings)?,
            None => return Ok(None),
        };
        if is_written {
            settings.leave_out(AFTER_STREAM.into_iter(), "a DSD output, which is not decoded");
            if DAMAGE.into_iter().any(|id| settings.in_use(id).is_some()) {
                let warning = "a rotten stream can be very loud on a real converter; turn the volume down before you play it";
                settings.warnings.push(warning.into());
            }
        }
        Ok(Some(Self { clock_hz, input_bits: recorded.map(|(_, bits)| bits), is_written }))
    }

    /// A port for a crusher with so many channels, whose blocks have up to `block_frames`.
    pub fn port(&self, channels: usize, block_frames: u32, rate_hz: u32) -> Port {
        let waiting_bits = self.bits_in(u64::from(block_frames) + WAITING_FRAMES, rate_hz);
        let count = |is_used| if is_used { channels } else { 0 };
        Port::new(
            self.clock_hz.into(),
            count(self.input_bits.is_some()),
            count(self.is_written),
            waiting_bits,
        )
    }

    /// The length of the file that is written, if that is not left to the tail.
    pub fn exact_bits(&self, seconds: Option<f64>) -> Option<u64> {
        let given = seconds.map(|seconds| (seconds * f64::from(self.clock_hz)).round() as u64);
        given.or(self.input_bits).filter(|_| self.is_written)
    }

    /// The bits that lie wholly within so many frames.
    pub fn bits_in(&self, frames: u64, rate_hz: u32) -> u64 {
        (u128::from(frames) * u128::from(self.clock_hz) / u128::from(rate_hz)) as u64
    }

    /// The frames that it takes to make so many bits.
    pub fn frames_for(&self, bits: u64, rate_hz: u32) -> u64 {
        (u128::from(bits) * u128::from(rate_hz)).div_ceil(self.clock_hz.into()) as u64
    }
}

impl Settings<'_> {
    /// The crusher's clock, unless something moves it.
    fn clock_hz(&self) -> Option<f64> {
        let clock = self.patch.info().param("clock").filter(|clock| !self.moves(clock))?;
        Some(clock.value_at(self.patch.position(clock)))
    }

    fn moves(&self, param: &Param) -> bool {
        let is_routed = ROUTES.iter().any(|route| {
            self.patch.text(&route.target).eq_ignore_ascii_case(param.id)
                && self.patch.values().get(&route.depth) != 0.0
        });
        is_routed || self.automation.iter().any(|automation| automation.param.id == param.id)
    }

    fn in_use(&self, id: &str) -> Option<&'static Param> {
        let param = self.patch.info().param(id)?;
        (self.patch.position(param) != param.default_position() || self.moves(param))
            .then_some(param)
    }

    /// Puts parameters back to their defaults, and names those that were not.
    fn leave_out<'a>(&mut self, ids: impl Iterator<Item = &'a str>, reason: &str) {
        let unused: Vec<_> = ids.filter_map(|id| self.in_use(id)).collect();
        unused.iter().for_each(|param| self.patch.set_position(param, param.default_position()));
        let ids: Vec<_> = unused.iter().map(|param| param.id).collect();
        self.automation.retain(|automation| !ids.contains(&automation.param.id));
        if !ids.is_empty() {
            self.warnings.push(format!("{} cannot apply to {reason}", ids.join(", ")));
        }
    }
}

fn is_near(clock_hz: f64, dsd_hz: u32) -> bool {
    (clock_hz / f64::from(dsd_hz) - 1.0).abs() <= CLOCK_TOLERANCE
}

fn nearest_dsd_clock(settings: &Settings) -> Result<u32> {
    let set_hz = settings
        .clock_hz()
        .context("a DSD file has one clock, so neither automation nor a route can move it")?;
    let distance = |&dsd_hz: &u32| (set_hz / f64::from(dsd_hz)).ln().abs();
    let nearest_hz = DSD_CLOCKS_HZ.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let nearest_hz = nearest_hz.unwrap_or(DSD_CLOCKS_HZ[0]);
    ensure!(
        is_near(set_hz, nearest_hz),
        "a clock of {set_hz:.0} Hz is no DSD rate; the nearest is --set clock={}",
        dsd_name(nearest_hz)
    );
    Ok(nearest_hz)
}
