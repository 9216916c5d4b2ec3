//! A scale: a title, a count, and so many pitches, of which the last is where it repeats.

use super::lines::{Line, cut_short, lines};
use crate::settings::error::InputError;
use bitloam_dsp::math::log2;

const MOST_NOTES: i64 = 65_535;
/// Far beyond hearing, and small enough that no key's pitch overflows.
const FURTHEST_CENTS: f64 = 1e6;

pub(super) struct Scale {
    pub title: String,
    /// Of the degrees from 1 on. There is at least one.
    cents: Vec<f64>,
}

impl Scale {
    pub fn read(text: &str) -> Result<Self, InputError> {
        if text.trim().is_empty() {
            let cents = (1..=12).map(|semitones| f64::from(100 * semitones)).collect();
            return Ok(Self { title: String::new(), cents });
        }
        let starts_empty = lines(text).next().is_some_and(|line| line.text.is_empty());
        let mut lines = lines(text).filter(|line| !line.text.is_empty()).peekable();
        // An empty line is the title if a count follows it. Otherwise it is only a gap.
        let is_untitled =
            starts_empty && lines.peek().is_some_and(|line| line.word().parse::<u32>().is_ok());
        let title = if is_untitled { "" } else { lines.next().map_or("", |line| line.text) };
        let count = lines.next().ok_or_else(|| cut_short(text, "the number of notes"))?;
        let count = count.whole("the number of notes", 1..=MOST_NOTES)? as usize;
        let cents = lines.take(count).map(read_cents).collect::<Result<Vec<_>, _>>()?;
        match count - cents.len() {
            0 => Ok(Self { title: title.into(), cents }),
            missing => Err(cut_short(text, format!("{missing} of its {count} notes"))),
        }
    }

    pub fn degree_count(&self) -> i64 {
        self.cents.len() as i64
    }

    /// How far any degree lies above the first note.
    pub fn cents_of(&self, degree: i64) -> f64 {
        let count = self.degree_count();
        let of = |degree: i64| if degree == 0 { 0.0 } else { self.cents[degree as usize - 1] };
        degree.div_euclid(count) as f64 * of(count) + of(degree.rem_euclid(count))
    }
}

/// With a point it is in cents. Otherwise it is a ratio, or a whole number.
fn read_cents(line: Line) -> Result<f64, InputError> {
    fn split_at_end(text: &str, is_inside: impl Fn(char) -> bool) -> (&str, &str) {
        text.split_at(text.find(|letter| !is_inside(letter)).unwrap_or(text.len()))
    }
    let (number, rest) = split_at_end(line.text, |it| it.is_ascii_digit() || "+-.".contains(it));
    let (under, rest) = match rest.trim_start().strip_prefix('/') {
        Some(under) if !number.contains('.') => {
            split_at_end(under.trim_start(), |it| it.is_ascii_digit() || it == '.')
        }
        _ => ("1", rest),
    };
    // Scala would read 701,955 as the ratio 701, which nobody means.
    if matches!(rest.as_bytes(), [b',', b'0'..=b'9', ..]) {
        return Err(line.expected("a point in cents, not a comma"));
    }
    let cents = match (number.parse::<f64>(), under.parse::<f64>()) {
        (Ok(cents), _) if number.contains('.') => cents,
        (Ok(over), Ok(under)) if over > 0.0 && under > 0.0 => 1200.0 * log2(over / under),
        (Ok(_), Ok(_)) => return Err(line.expected("a ratio of two numbers above 0")),
        _ => return Err(line.expected("cents such as 701.955, or a ratio such as 3/2")),
    };
    match cents.abs() <= FURTHEST_CENTS {
        true => Ok(cents),
        false => Err(line.expected("a pitch within a million cents")),
    }
}
