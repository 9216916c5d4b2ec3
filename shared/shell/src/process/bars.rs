//! Where the song's bars lie.

use bitloam_dsp::song::Song;

/// Hosts round their positions.
const ROUNDING_BEATS: f64 = 1e-3;
/// A host may name a new bar this much later than the block in which it began.
const LATENESS_BEATS: f64 = 0.1;

#[derive(Clone, Copy, Default)]
struct Bar {
    start_beats: f64,
    /// The one at the start of the song is 0.
    number: f64,
    length_beats: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Bars {
    /// The bar that the host names, for as long as what it says can be true.
    told: Option<Bar>,
    /// The first bar of the present metre, by our own count.
    counted: Option<Bar>,
    last_position_beats: f64,
}

impl Bars {
    /// Takes the song and the start and number of its present bar, and returns the offset that
    /// makes the position a count of bars times their length.
    pub fn follow(&mut self, song: &Song, start_beats: Option<f64>, number: Option<i32>) -> f64 {
        let (position, length_beats) = (song.position_beats, song.bar_beats);
        let played_beats = position - std::mem::replace(&mut self.last_position_beats, position);
        let is_new_place = song.jumped || self.counted.is_none();
        let mut counted =
            self.counted.filter(|_| !song.jumped).unwrap_or(Bar { length_beats, ..Bar::default() });
        if counted.length_beats != length_beats {
            let bars =
                ((position + ROUNDING_BEATS - counted.start_beats) / counted.length_beats).floor();
            let start_beats = counted.start_beats + bars * counted.length_beats;
            counted = Bar { start_beats, number: counted.number + bars, length_beats };
        }
        self.counted = Some(counted);

        let before = self.told;
        self.told = start_beats.and_then(|start_beats| {
            let lies_within = |beats: f64| {
                (-ROUNDING_BEATS..beats + LATENESS_BEATS).contains(&(position - start_beats))
            };
            // VST3 does not number its bars. Short ones are likelier than long ones.
            let guessed = match before {
                _ if is_new_place && lies_within(length_beats) => {
                    ((start_beats - ROUNDING_BEATS) / length_beats).ceil()
                }
                _ if is_new_place => return None,
                Some(bar) if (start_beats - bar.start_beats).abs() < ROUNDING_BEATS => bar.number,
                Some(bar) if lies_within(played_beats) => {
                    bar.number
                        + ((start_beats - bar.start_beats) / bar.length_beats).round().max(1.0)
                }
                _ => return None,
            };
            Some(Bar { start_beats, number: number.map_or(guessed, f64::from), length_beats })
        });
        let bar = self.told.unwrap_or(counted);
        let offset_beats = bar.number * length_beats - bar.start_beats;
        if offset_beats.abs() < ROUNDING_BEATS { 0.0 } else { offset_beats }
    }
}
