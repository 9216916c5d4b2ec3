//! What some signals do over one page of the analyser.

use super::scene::{Node, Scene, Source};
use bitloam_dsp::gates::memory_load;
use bitloam_dsp::random::Random;
use bitloam_dsp::stream::{low_bits, word_from_bus};

pub const COLUMNS: u64 = 128;
/// A column of many counts is judged by this many of them.
const SAMPLES_PER_COLUMN: u64 = 8;
/// Memory goes through every count of a page, in every frame. This bounds the gates worked out.
const PAGE_WORK: usize = 1 << 21;
const WIDEST_MEMORY_ZOOM: u32 = 10;
/// From this zoom on a line marks the note's count. A shorter page passes in a blink.
pub const MARKED_ZOOM: u32 = 4;

/// For each column, whether a signal was ever high there, and whether it was ever low.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Seen {
    pub high: u128,
    pub low: u128,
}

/// A column is at most 2 to this power of counts.
pub fn widest_zoom(scene: &Scene) -> u32 {
    let page_bits = match scene.heard.has_memory() {
        true => (PAGE_WORK / memory_load(&scene.heard))
            .ilog2()
            .min(WIDEST_MEMORY_ZOOM + COLUMNS.ilog2()),
        false => scene.heard.inputs() as u32,
    };
    page_bits.saturating_sub(COLUMNS.ilog2())
}

pub fn capture(scene: &Scene, lanes: &[Source], zoom: u32) -> Vec<Seen> {
    let count = scene.count.unwrap_or(0);
    match scene.heard.has_memory() {
        true => sweep(scene, lanes, zoom, count),
        // Whole pages hold a periodic signal still.
        false => sample(scene, lanes, zoom, count - count % (COLUMNS << zoom)),
    }
}

fn word_of(node: Node, gates: &[u64], counts: &[u64; 64]) -> u64 {
    match node {
        Node::Gate(number) => gates[number],
        Node::Input(bit) => word_from_bus(counts.map(|count| count >> bit & 1 == 1)),
    }
}

fn sample(scene: &Scene, lanes: &[Source], zoom: u32, first_count: u64) -> Vec<Seen> {
    let (column_counts, scatter) = (1u64 << zoom, Random::new(0, 0));
    let mut seen = vec![Seen::default(); lanes.len()];
    for sample in 0..SAMPLES_PER_COLUMN.min(column_counts) {
        // Evenly spaced samples would miss the counter's fast bits. A sample and its mirror image
        // differ in every one of them.
        let offset = scatter.word_at(sample / 2) ^ (sample % 2).wrapping_neg();
        let offset =
            if column_counts <= SAMPLES_PER_COLUMN { sample } else { offset % column_counts };
        for first_column in [0, 64] {
            let counts = std::array::from_fn(|lane| {
                first_count + (first_column + lane as u64) * column_counts + offset
            });
            let words = scene.heard.trace(counts);
            for (source, seen) in lanes.iter().zip(&mut seen) {
                let word = word_of(source.node, &words, &counts);
                seen.high |= u128::from(word) << first_column;
                seen.low |= u128::from(!word) << first_column;
            }
        }
    }
    seen
}

/// A page's worth of the counts to come, each in the column where a whole page would have it. Where
/// no line marks the seam, it would look like a pulse, so there it is the next whole page.
fn sweep(scene: &Scene, lanes: &[Source], zoom: u32, next_count: u64) -> Vec<Seen> {
    let (mut simulator, mut seen) = (scene.simulator(), vec![Seen::default(); lanes.len()]);
    let page_counts = COLUMNS << zoom;
    let start = next_count.next_multiple_of(if zoom < MARKED_ZOOM { page_counts } else { 1 });
    for first in (next_count..start + page_counts).step_by(64) {
        let last = |source: &Source| matches!(source.node, Node::Gate(it) if simulator.last(it));
        let lasts: Vec<bool> = lanes.iter().map(last).collect();
        let (words, counts) =
            (simulator.run(first), std::array::from_fn(|lane| first + lane as u64));
        for ((source, seen), last) in lanes.iter().zip(&mut seen).zip(lasts) {
            let word = word_of(source.node, words, &counts);
            let word = if source.is_late { word << 1 | u64::from(last) } else { word };
            let (mut count, stop) = (first.max(start), (first + 64).min(start + page_counts));
            while count < stop {
                let end = (count + 1).next_multiple_of(1 << zoom).min(stop);
                let mask = low_bits((end - count) as u32) << (count - first);
                let column = (count >> zoom) % COLUMNS;
                seen.high |= u128::from(word & mask != 0) << column;
                seen.low |= u128::from(!word & mask != 0) << column;
                count = end;
            }
        }
    }
    seen
}

#[cfg(test)]
mod tests {
    use super::*;
    use bitloam_dsp::gates::{Bender, Circuit, MemoryState, Reading};

    /// Gate 1 is 1 at every third count from the first, and gate 2 reads what it was.
    fn by_three(count: u64, zoom: u32) -> Vec<Seen> {
        let network = r#"[[["not_or",{"was":1},{"was":2}],["a",{"was":1},0]]]"#.parse().unwrap();
        let circuit = Circuit { network, paint: Default::default() };
        let values = bitloam_shell::Patch::new(crate::info()).values();
        let note = (Reading { count, ..Reading::default() }, &MemoryState::default());
        let scene = Scene::new(&mut Bender::default(), &circuit, &values, Some(note));
        let [late, input] = scene.sources(1);
        capture(&scene, &[Source { is_late: false, ..late }, late, input], zoom)
    }

    fn columns(is_set: impl Fn(u64) -> bool) -> u128 {
        (0..COLUMNS).map(|column| u128::from(is_set(column)) << column).sum()
    }

    #[test]
    fn a_short_page_of_memory_has_no_seam_and_shows_was_a_count_late() {
        let ahead = |column: u64| column + COLUMNS - 50;
        let highs = [
            columns(|it| ahead(it) % 3 == 0),
            columns(|it| ahead(it) % 3 == 1),
            columns(|it| it % 2 == 1),
        ];
        assert_eq!(by_three(1000 * COLUMNS + 50, 0), highs.map(|high| Seen { high, low: !high }));
    }

    #[test]
    fn a_wide_column_shows_every_count_in_it() {
        assert_eq!(by_three(0, 1)[0], Seen { high: columns(|it| it % 3 != 2), low: u128::MAX });
    }
}
