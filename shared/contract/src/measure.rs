//! Plain measurements of sound, which share no code with the plugins.

use realfft::RealFftPlanner;
use std::f64::consts::TAU;
use std::ops::Range;

/// A sine that starts at zero.
pub fn sine(hz: f64, peak: f64, rate_hz: f64, frames: usize) -> Vec<f32> {
    (0..frames).map(|frame| (peak * (TAU * hz * frame as f64 / rate_hz).sin()) as f32).collect()
}

/// The largest magnitude. NaN counts as infinite.
pub fn peak(samples: &[f32]) -> f32 {
    samples
        .iter()
        .fold(0.0, |peak, it| if it.is_nan() { f32::INFINITY } else { peak.max(it.abs()) })
}

/// The average.
pub fn mean(samples: &[f32]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample)).sum::<f64>() / samples.len() as f64
}

/// The root mean square in dBFS.
pub fn level_db(samples: &[f32]) -> f64 {
    power_db(samples.iter().map(|&it| f64::from(it).powi(2)).sum::<f64>() / samples.len() as f64)
}

/// A power in decibels, no lower than -300.
pub fn power_db(power: f64) -> f64 {
    10.0 * power.max(1e-30).log10()
}

/// The largest difference between two recordings of one shape.
pub fn difference(a: &[Vec<f32>], b: &[Vec<f32>]) -> f32 {
    assert!(a.iter().map(Vec::len).eq(b.iter().map(Vec::len)), "the recordings differ in shape");
    peak(&a.iter().flatten().zip(b.iter().flatten()).map(|(a, b)| a - b).collect::<Vec<_>>())
}

/// The largest second difference. A step in a smooth wave shows here at its full height.
pub fn sharpest_corner(samples: &[f32]) -> f32 {
    peak(&samples.windows(3).map(|three| three[0] - 2.0 * three[1] + three[2]).collect::<Vec<_>>())
}

/// Integrated loudness by EBU R 128.
pub fn lufs(audio: &[Vec<f32>], rate_hz: f64) -> f64 {
    metered(audio, rate_hz, ebur128::Mode::I).loudness_global().unwrap()
}

/// The highest peak of any channel, between the samples too, by the same standard.
pub fn true_peak_db(audio: &[Vec<f32>], rate_hz: f64) -> f64 {
    let meter = metered(audio, rate_hz, ebur128::Mode::TRUE_PEAK);
    let peaks = (0..meter.channels()).map(|channel| meter.true_peak(channel).unwrap());
    20.0 * peaks.fold(0.0, f64::max).log10()
}

fn metered(audio: &[Vec<f32>], rate_hz: f64, mode: ebur128::Mode) -> ebur128::EbuR128 {
    let mut meter = ebur128::EbuR128::new(audio.len() as u32, rate_hz as u32, mode).unwrap();
    meter.add_frames_planar_f32(&audio.iter().map(Vec::as_slice).collect::<Vec<_>>()).unwrap();
    meter
}

/// Power by frequency, under a window whose side lobes are 180 dB down.
pub struct Spectrum {
    powers: Vec<f64>,
    bin_hz: f64,
}

impl Spectrum {
    /// A sine spreads over this many bins on each side.
    const LOBE_BINS: f64 = 8.0;

    /// The spectrum of a whole recording.
    pub fn of(samples: &[f32], rate_hz: f64) -> Self {
        // The seven-term Blackman-Harris window.
        const TERMS: [f64; 7] = [
            0.271_051_400_693_42,
            -0.433_297_939_234_48,
            0.218_122_999_543_11,
            -0.065_925_446_388_03,
            0.010_811_742_098_37,
            -0.000_776_584_825_22,
            0.000_013_887_217_35,
        ];
        let length = samples.len() as f64;
        let window = |frame: usize| {
            let cosine = (TAU * frame as f64 / length).cos();
            let sum = |(sum, this, last): (f64, f64, f64), term| {
                (sum + term * this, 2.0 * cosine * this - last, this)
            };
            TERMS.into_iter().fold((0.0, 1.0, cosine), sum).0
        };
        let mut shaped: Vec<f64> =
            samples.iter().enumerate().map(|(at, &it)| f64::from(it) * window(at)).collect();
        let transform = RealFftPlanner::new().plan_fft_forward(samples.len());
        let mut bins = transform.make_output_vec();
        transform.process(&mut shaped, &mut bins).unwrap();
        let window_power =
            0.5 * (TERMS[0].powi(2) + TERMS.iter().map(|term| term * term).sum::<f64>());
        let scale = 2.0 / (window_power * length * length);
        Self {
            powers: bins.iter().map(|bin| bin.norm_sqr() * scale).collect(),
            bin_hz: rate_hz / length,
        }
    }

    fn bins(&self, band_hz: Range<f64>) -> Range<usize> {
        let bin = |hz: f64| ((hz / self.bin_hz).ceil() as usize).min(self.powers.len());
        bin(band_hz.start)..bin(band_hz.end).max(bin(band_hz.start))
    }

    fn lobe(&self, hz: f64) -> Range<f64> {
        hz - Self::LOBE_BINS * self.bin_hz..hz + Self::LOBE_BINS * self.bin_hz
    }

    /// The mean square within a band.
    pub fn power(&self, band_hz: Range<f64>) -> f64 {
        self.powers[self.bins(band_hz)].iter().sum()
    }

    /// The peak amplitude of a sine.
    pub fn amplitude(&self, hz: f64) -> f64 {
        (2.0 * self.power(self.lobe(hz))).sqrt()
    }

    /// A sine against all else from 20 Hz to 20 kHz.
    pub fn sinad_db(&self, hz: f64) -> f64 {
        let lobe = self.lobe(hz);
        let rest = self.power(20.0..lobe.start) + self.power(lobe.end..20_000.0);
        power_db(self.power(lobe) / rest)
    }

    /// The frequency of the strongest sine in a band.
    pub fn strongest_hz(&self, band_hz: Range<f64>) -> f64 {
        let top =
            self.bins(band_hz).max_by(|&a, &b| self.powers[a].total_cmp(&self.powers[b])).unwrap();
        let lobe = self.lobe(top as f64 * self.bin_hz);
        let moment: f64 = self.bins(lobe.clone()).map(|bin| bin as f64 * self.powers[bin]).sum();
        moment / self.power(lobe) * self.bin_hz
    }

    /// The levels of the eight octaves below 18 kHz, lowest first.
    pub fn octaves_db(&self) -> [f64; 8] {
        std::array::from_fn(|octave| {
            let low_hz = 18_000.0 / f64::from(256 >> octave);
            power_db(self.power(low_hz..2.0 * low_hz))
        })
    }
}

/// The octaves of each quarter of a second of each channel at 48 kHz, no lower than -90 dB.
pub fn fingerprint(audio: &[Vec<f32>]) -> Vec<f64> {
    let slices = audio.iter().flat_map(|channel| channel.chunks_exact(12_000));
    slices
        .flat_map(|slice| Spectrum::of(slice, 48_000.0).octaves_db())
        .map(|db| db.max(-90.0))
        .collect()
}
