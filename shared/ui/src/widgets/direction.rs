//! Hebrew and Arabic. egui sets each word from right to left, but the words from left to right.

/// The words of a line in the order in which they stand on the screen, from the left.
pub(super) fn in_visual_order(line: &str) -> String {
    if line.is_ascii() {
        return line.into();
    }
    let mut words: Vec<_> = line.split(' ').collect();
    for run in words.chunk_by_mut(|a, b| runs_leftwards(a) && runs_leftwards(b)) {
        run.reverse();
    }
    words.join(" ")
}

/// Unicode keeps these blocks for scripts that are written from the right.
fn runs_leftwards(word: &str) -> bool {
    word.chars().any(|letter| {
        matches!(letter, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}')
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_runs_of_hebrew_or_arabic_words_are_turned() {
        let [alef, bet, beh] = ["\u{5D0}", "\u{5D1}", "\u{628}"];
        let line = format!("My  {alef} {bet} {beh} bass {alef} *");
        assert_eq!(in_visual_order(&line), format!("My  {beh} {bet} {alef} bass {alef} *"));
    }
}
