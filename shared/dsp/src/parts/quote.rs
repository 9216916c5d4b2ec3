//! How a message repeats what a person wrote.

const LONGEST_QUOTE_CHARS: usize = 40;

/// A person's text for use in a message: in quotes, short, and with nothing that steers a terminal.
pub fn quote(text: &str) -> String {
    let mut letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let start: String = letters.by_ref().take(LONGEST_QUOTE_CHARS).collect();
    format!("'{start}{}'", if letters.next().is_some() { "…" } else { "" })
}
