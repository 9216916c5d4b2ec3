//! A list of bands, and its text.

use std::{fmt, ops::RangeInclusive, str::FromStr};

/// The most bands in a bank.
pub const MAX_BANDS: usize = 128;
const CENTRE_RANGE_HZ: RangeInclusive<f32> = 10.0..=24_000.0;
const WIDTH_RANGE_HZ: RangeInclusive<f32> = 1.0..=24_000.0;

/// One filter of the bank.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Band {
    /// Where its gain is 1.
    pub centre_hz: f32,
    /// The distance between the two frequencies where its power is half-way down to the floor.
    pub width_hz: f32,
}

impl Band {
    /// The nearest band with a centre from 10 Hz and a width from 1 Hz, both up to 24 kHz.
    pub fn new(centre_hz: f64, width_hz: f64) -> Self {
        let within = |hz, range: RangeInclusive<f32>| f32::clamp(hz, *range.start(), *range.end());
        Self {
            centre_hz: within(centre_hz as f32, CENTRE_RANGE_HZ),
            width_hz: within(width_hz as f32, WIDTH_RANGE_HZ),
        }
    }
}

/// Up to [`MAX_BANDS`] bands, one for each cell from the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bands {
    bands: [Band; MAX_BANDS],
    count: usize,
}

impl Default for Bands {
    fn default() -> Self {
        Self { bands: [Band::default(); MAX_BANDS], count: 0 }
    }
}

impl std::ops::Deref for Bands {
    type Target = [Band];

    fn deref(&self) -> &[Band] {
        &self.bands[..self.count]
    }
}

impl FromIterator<Band> for Bands {
    /// Takes the first [`MAX_BANDS`].
    fn from_iter<I: IntoIterator<Item = Band>>(bands: I) -> Self {
        let mut list = Self::default();
        for (place, band) in list.bands.iter_mut().zip(bands) {
            *place = band;
            list.count += 1;
        }
        list
    }
}

impl FromStr for Bands {
    type Err = String;

    /// Reads `centre:width` pairs in Hz, such as `440:20 1.5k:100`.
    fn from_str(text: &str) -> Result<Self, String> {
        let pairs = text.split(|c: char| c.is_whitespace() || c == ';' || c == '\u{feff}');
        let pairs = pairs.map(|pair| pair.trim_end_matches(',')).filter(|pair| !pair.is_empty());
        let pairs = pairs.flat_map(split_at_commas);
        let band = |(index, pair): (usize, &str)| {
            if index == MAX_BANDS {
                return Err(format!("there can be at most {MAX_BANDS} bands"));
            }
            read_band(pair).map_err(|cause| format!("band {}: {cause}", index + 1))
        };
        let bands = pairs.enumerate().map(band).collect::<Result<Vec<_>, _>>()?;
        Ok(bands.into_iter().collect())
    }
}

/// A lone comma between two colons parts two bands. Any other belongs to a number.
fn split_at_commas(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut parts = text.splitn(3, ':');
        let end = match (parts.next(), parts.next(), parts.next()) {
            (Some(centre), Some(between), Some(_)) if between.matches(',').count() == 1 => {
                centre.len() + 1 + between.find(',')?
            }
            _ => text.len(),
        };
        let pair = &text[..end];
        text = text.get(end + 1..).unwrap_or_default();
        Some(pair).filter(|pair| !pair.is_empty())
    })
}

fn read_band(pair: &str) -> Result<Band, String> {
    if pair.matches(':').count() > 1 {
        return Err("its end is not clear; put spaces between the bands".into());
    }
    let (centre, width) = pair.split_once(':').ok_or("write centre:width in Hz, as in 440:20")?;
    Ok(Band {
        centre_hz: read_hz(centre, "centre", CENTRE_RANGE_HZ)?,
        width_hz: read_hz(width, "width", WIDTH_RANGE_HZ)?,
    })
}

fn read_hz(text: &str, name: &str, range: RangeInclusive<f32>) -> Result<f32, String> {
    let is_grouped = text.split_once(',').is_some_and(|(whole, rest)| {
        !whole.starts_with('0') && rest.bytes().take_while(u8::is_ascii_digit).count() == 3
    });
    read_decimal_hz(&text.replace(',', "."), name, &range).or_else(|cause| match is_grouped {
        true => read_decimal_hz(&text.replace(',', ""), name, &range),
        false => Err(cause),
    })
}

fn read_decimal_hz(text: &str, name: &str, range: &RangeInclusive<f32>) -> Result<f32, String> {
    let text = text.to_ascii_lowercase();
    let number = text.strip_suffix("hz").unwrap_or(&text);
    let (number, unit_hz) = number.strip_suffix('k').map_or((number, 1.0), |kilo| (kilo, 1e3));
    match number.parse::<f64>().map(|value| (value * unit_hz) as f32) {
        Ok(hz) if range.contains(&hz) => Ok(hz),
        Ok(_) => Err(format!("the {name} must be from {} to {} Hz", range.start(), range.end())),
        Err(_) => Err(format!("the {name} is not a number")),
    }
}

impl fmt::Display for Bands {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().enumerate().try_for_each(|(index, band)| {
            let gap = if index == 0 { "" } else { " " };
            write!(formatter, "{gap}{}:{}", band.centre_hz, band.width_hz)
        })
    }
}
