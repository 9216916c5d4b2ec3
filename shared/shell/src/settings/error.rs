//! What a person is told about bad input.

use bitloam_dsp::quote;
use std::fmt;

const LONGEST_BYTES: usize = 800;
/// No known word is longer, and comparing long ones is slow.
const LONGEST_COMPARED_CHARS: usize = 40;

/// One line that names the cause of a refusal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(String);

impl InputError {
    /// An error with this message, on one line. Libraries echo whole inputs, so the middle of a
    /// very long one is left out.
    pub fn new(message: impl fmt::Display) -> Self {
        let message = message.to_string().replace(char::is_control, " ");
        let mut line = message.split_whitespace().collect::<Vec<_>>().join(" ");
        if line.len() > LONGEST_BYTES {
            let kept = LONGEST_BYTES / 2 - '…'.len_utf8();
            let middle = line.floor_char_boundary(kept)..line.ceil_char_boundary(line.len() - kept);
            line.replace_range(middle, "…");
        }
        Self(line)
    }

    /// Says that `word` is no known `kind` of thing, and names the nearest that is.
    pub fn unknown<'a>(kind: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let start: String = word.to_lowercase().chars().take(LONGEST_COMPARED_CHARS).collect();
        let likeness = |other: &str| {
            let other = other.to_lowercase();
            strsim::normalized_damerau_levenshtein(&start, &other)
                + strsim::jaro_winkler(&start, &other)
        };
        let nearest = known.into_iter().min_by(|a, b| likeness(b).total_cmp(&likeness(a)));
        let hint = nearest.map(|nearest| format!("; did you mean {}?", quote(nearest)));
        Self::new(format!("unknown {kind} {}{}", quote(word), hint.unwrap_or_default()))
    }

    /// Puts the place of the error in front.
    pub fn within(self, place: impl fmt::Display) -> Self {
        Self::new(format!("{place}: {self}"))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for InputError {}
