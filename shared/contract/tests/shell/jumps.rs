//! The judge of the jumps can fail.

use bitloam_contract::checks::jumps::{CALM_S, JUMP_S, fault};
use bitloam_contract::measure::sine;
use bitloam_contract::{RATE_HZ, frames};

#[test]
fn a_step_fails_and_so_does_no_change() {
    let still = vec![sine(220.0, 0.25, RATE_HZ, frames(CALM_S))];
    let turned_down = |over_frames: f32| {
        let share =
            |frame: usize| (frame.saturating_sub(frames(JUMP_S)) as f32 / over_frames).min(1.0);
        vec![still[0].iter().enumerate().map(|(at, it)| it * (1.0 - 0.05 * share(at))).collect()]
    };
    assert_eq!(fault(&still, &turned_down(200.0)), None);
    assert!(fault(&still, &turned_down(1.0)).unwrap().contains("corner"));
    assert!(fault(&still, &still).unwrap().contains("not heard"));
}
