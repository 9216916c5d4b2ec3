//! After a panic the shell restarts an engine, which must then be as new.

use crate::stream::{Clock, Converter, Grid, Level};
use std::panic::{AssertUnwindSafe, catch_unwind};

const LEVEL: Level = Level { per_frame: &[1.0; 32], clean: 1.0 };

fn clock() -> Clock {
    let mut clock = Clock::new(Grid::new(48_000.0));
    clock.set_rate(8000.0);
    clock
}

fn new_converter(raw: bool) -> Converter {
    let mut converter = Converter::new(Grid::new(48_000.0));
    converter.set_raw(raw);
    converter.clear();
    converter
}

fn assert_as_new(mut converter: Converter, raw: bool) {
    converter.clear();
    let [used, new] = [converter, new_converter(raw)].map(|mut converter| {
        let (mut clock, mut output) = (clock(), [0.0; 320]);
        for span in output.chunks_mut(32) {
            converter.add_values(&clock.advance(32), |at| (at % 5) as f32, LEVEL);
            converter.finish(span);
        }
        output
    });
    assert!(new.iter().any(|&sample| sample != 0.0));
    assert_eq!(used, new);
}

#[test]
fn a_converter_is_as_new_after_a_panic_among_its_values() {
    let mut converter = new_converter(false);
    let add = || converter.add_values(&clock().advance(32), |_| panic!("on purpose"), LEVEL);
    assert!(catch_unwind(AssertUnwindSafe(add)).is_err());
    assert_as_new(converter, false);
}

#[test]
fn a_converter_is_as_new_after_a_span_that_was_never_finished() {
    let mut converter = new_converter(true);
    converter.add_values(&clock().advance(32), |_| 1.0, LEVEL);
    assert_as_new(converter, true);
}
