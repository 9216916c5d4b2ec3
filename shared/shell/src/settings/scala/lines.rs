//! The lines of a Scala file, without its comments.

use crate::settings::error::InputError;
use bitloam_dsp::quote;
use std::fmt::Display;
use std::ops::RangeInclusive;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(cause).within(format!("line {}", self.number))
    }

    pub fn expected(&self, wanted: impl Display) -> InputError {
        self.error(format!("expected {wanted}, found {}", quote(self.text)))
    }

    /// What comes before the first space or comment. Anything may follow.
    pub fn word(&self) -> &'a str {
        self.text.split(|it: char| it.is_whitespace() || it == '!').next().unwrap_or_default()
    }

    pub fn whole(&self, wanted: &str, range: RangeInclusive<i64>) -> Result<i64, InputError> {
        let whole = self.word().parse().ok().filter(|whole| range.contains(whole));
        whole.ok_or_else(|| {
            self.expected(format!("{wanted} ({} to {})", range.start(), range.end()))
        })
    }
}

/// Some are empty.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim() });
    lines.filter(|line| !line.text.starts_with('!'))
}

pub(super) fn cut_short(text: &str, missing: impl Display) -> InputError {
    let last = Line { number: text.lines().count(), text: "" };
    last.error(format!("the file ends here, and lacks {missing}"))
}
