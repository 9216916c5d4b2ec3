use super::*;
use std::f64::consts::TAU;
use std::sync::atomic::AtomicBool;

/// Half a second of a sine that ends on one phase at every rate, and is upside down on the right.
fn tone(hz: f64, rate_hz: f64) -> Phrase {
    let length = rate_hz as usize / 2;
    let frame = |frames_back: usize| {
        let sample = (1.0 - TAU * hz * frames_back as f64 / rate_hz).sin() as f32;
        pack_frame([sample, -sample])
    };
    let extent = Extent::new(rate_hz, length as u64, 0);
    Phrase::from_words(Medium::Samples, extent, (0..length).rev().map(frame)).unwrap()
}

/// From the end backwards.
fn frames(phrase: &Phrase) -> Vec<[f32; 2]> {
    let mut frames: Vec<_> = phrase.words().map(unpack_frame).collect();
    frames.reverse();
    frames
}

#[test]
fn a_tone_at_another_rate_is_that_tone() {
    for (from_hz, to_hz, hz) in [(48e3, 44.1e3, 18e3), (44.1e3, 192e3, 997.0), (96e3, 8e3, 3e3)] {
        let moved = frames(&tone(hz, from_hz).resampled(to_hz).unwrap());
        let wanted = frames(&tone(hz, to_hz));
        assert!(moved.len().abs_diff(wanted.len()) <= 5);
        let error = |at: usize| (0..2).map(|side| (moved[at][side] - wanted[at][side]).abs()).sum();
        // Near either end, the filter reaches past the phrase.
        let reach = (128.0 * to_hz / f64::min(from_hz, to_hz)) as usize;
        let worst = (reach..moved.len() - reach).map(error).fold(0.0, f32::max);
        assert!(worst < 1e-4 && error(0) < 1e-3, "{from_hz} to {to_hz}: {worst}");
    }
}

#[test]
fn what_a_lower_rate_cannot_hold_does_not_alias() {
    let moved = frames(&tone(25e3, 96e3).resampled(48e3).unwrap());
    assert!(moved[128..moved.len() - 128].iter().all(|frame| frame[0].abs() < 1e-4));
}

#[test]
fn a_copy_is_never_half_of_one_phrase_and_half_of_the_next() {
    let (room, is_done) = (Phrase::room(Medium::Samples, 1000.0), AtomicBool::new(false));
    let is_whole = |copy: Phrase| {
        let length = copy.extent().length;
        copy.words().len() as u64 == length && copy.words().all(|word| word == length)
    };
    let are_whole = std::thread::scope(|scope| {
        scope.spawn(|| {
            for length in (3000..4000).cycle().take_while(|_| !is_done.load(Relaxed)) {
                room.write(Origin::Caught, Extent::new(1000.0, length, 0), |_| [length]);
                std::thread::sleep(std::time::Duration::from_micros(1));
            }
        });
        let are_whole =
            std::iter::repeat_with(|| room.try_copy()).flatten().take(20_000).all(is_whole);
        is_done.store(true, Relaxed);
        are_whole
    });
    assert!(are_whole);
}

#[test]
fn words_that_no_engine_captured_are_refused() {
    let read = |medium, rate_hz, length, order, words: &[u64]| {
        Phrase::from_words(medium, Extent::new(rate_hz, length, order), words.iter().copied()).err()
    };
    assert_eq!(read(Medium::Bits, 8000.0, 65, 2, &[0; 4]), None);
    assert_eq!(read(Medium::Bits, 8000.0, 65, 2, &[0; 2]), Some("it is not as long as it says"));
    assert_eq!(read(Medium::Bits, 8000.0, 64_000, 2, &[0; 2000]), Some("it is too long"));
    assert!(read(Medium::Bits, 8000.0, 64, 9, &[0; 2]).is_some());
    assert!(read(Medium::Samples, f64::NAN, 1, 0, &[0]).is_some());
    assert!(read(Medium::Samples, 8000.0, 1, 0, &[pack_frame([0.0, f32::NAN])]).is_some());
}
