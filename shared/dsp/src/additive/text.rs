//! What the text fields of the additive synth have in common.

use crate::quote;

/// The characters of a text that count as digits: all but spaces and a byte-order mark.
fn marks(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|&mark| !is_blank(mark))
}

pub(super) fn is_blank(mark: char) -> bool {
    mark.is_whitespace() || mark == '\u{feff}'
}

/// Fills `digits` from the front with digits 0 to 3, and returns how many there were.
pub(super) fn read_digits(text: &str, digits: &mut [u8], expected: &str) -> Result<usize, String> {
    read_digits_below(4, text, digits, expected)
}

/// The same for digits below `limit`, which is from 2 to 10.
pub(super) fn read_digits_below(
    limit: u8,
    text: &str,
    digits: &mut [u8],
    expected: &str,
) -> Result<usize, String> {
    let mut count = 0;
    for mark in marks(text) {
        let Some(digit) = mark.to_digit(limit.into()) else {
            return Err(format!("expected {expected}, but digit {} is {mark:?}", count + 1));
        };
        let Some(place) = digits.get_mut(count) else {
            return Err(format!("expected {expected}, but there are more than {count}"));
        };
        *place = digit as u8;
        count += 1;
    }
    Ok(count)
}

/// Fills `numbers` from the front with numbers in `range`, and returns how many there were.
///
/// Spaces and semicolons part them. So does a comma at the end of a number, or every comma of a
/// list that has nothing else between its numbers; any other comma is a decimal one.
pub(super) fn read_numbers(
    text: &str,
    numbers: &mut [f32],
    range: std::ops::RangeInclusive<f32>,
    expected: &str,
) -> Result<usize, String> {
    let is_gap = |mark| is_blank(mark) || mark == ';';
    let text = text.trim_matches(is_gap);
    let commas_part = !text.contains(is_gap);
    let words = text.split(|mark| is_gap(mark) || (commas_part && mark == ','));
    let mut count = 0;
    for word in words.map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty()) {
        let Some(place) = numbers.get_mut(count) else {
            return Err(format!("expected {expected}, but there are more than {count}"));
        };
        count += 1;
        let number = word.replace(',', ".").replace('−', "-").parse().ok();
        *place = number
            .filter(|number| range.contains(number))
            .ok_or_else(|| format!("expected {expected}, but number {count} is {}", quote(word)))?;
    }
    Ok(count)
}

/// Writes numbers so that [`read_numbers`] gives them back.
pub(super) fn write_numbers(
    formatter: &mut std::fmt::Formatter<'_>,
    numbers: &[f32],
) -> std::fmt::Result {
    numbers.iter().enumerate().try_for_each(|(index, number)| {
        write!(formatter, "{}{number}", if index == 0 { "" } else { " " })
    })
}
