//! What only the granulator's editor does.

use bitloam_contract::editor::{Subject, User};
use bitloam_dsp::granulator::Bands;
use egui::{Pos2, vec2};

fn user() -> User {
    User::new(Subject::of::<bitloam_granulator::Parts, _>())
}

#[test]
fn each_neighbourhood_flips_its_own_bit_of_the_rule() {
    let mut user = user();
    for cells in 0..8 {
        user.given("rule", "90");
        user.click(&format!("Neighbourhood {cells:03b}"));
        assert_eq!(user.setting("rule"), (90 ^ 1 << cells).to_string());
    }
}

#[test]
fn the_first_row_is_drawn_with_the_lowest_band_at_the_bottom() {
    let mut user = user();
    user.given("cells", "8");
    user.click("One cell");
    assert_eq!(user.setting("start"), "00001000");
    let display = user.rect("Generations display");
    let at = |share: f32| display.lerp_inside(vec2(0.02, 1.0 - share));
    user.click_at(at(0.03));
    assert_eq!(user.setting("start"), "10001000");
    user.drag(at(0.7), at(0.5));
    assert_eq!(user.setting("start"), "10001111");
    user.click("Undo");
    assert_eq!(user.setting("start"), "10001000");
    user.click("From seed");
    assert_eq!(user.setting("start"), "");
}

#[test]
fn random_gives_a_new_live_row_each_time() {
    let mut user = user();
    user.given("cells", "4");
    for _ in 0..20 {
        let before = user.setting("start");
        user.click("Random");
        let row = user.setting("start");
        assert!(row != before && row.len() == 4 && row.contains('1'), "{before}, {row}");
    }
    assert_eq!(user.gestures(), [], "the seed stays");
}

/// Where the dot of a band lies that is a sixty-fourth as wide as its centre is high.
fn dot(user: &User, hz: f32) -> Pos2 {
    let across = (hz / 20.0).ln() / 1200.0_f32.ln();
    user.rect("Filter bank display").lerp_inside(vec2(across, 0.5))
}

#[test]
fn dragging_a_band_makes_the_spacing_custom_and_keeps_the_other_bands() {
    let mut user = user();
    for (id, value) in [("cells", "4"), ("low", "100"), ("high", "6400"), ("bandwidth", "1.127%")] {
        user.given(id, value);
    }
    let before = user.remote.patch();
    user.drag(dot(&user, 400.0), dot(&user, 800.0) + vec2(0.0, 30.0));
    assert_eq!(user.setting("spacing"), "custom");
    let bands: Bands = user.setting("bands").parse().unwrap();
    let centres: Vec<_> = bands.iter().map(|band| band.centre_hz.round()).collect();
    assert_eq!(centres, [100.0, 800.0, 1600.0, 6400.0]);
    assert!(bands[1].width_hz > 2.0 * 800.0 / 64.0);
    user.click("Undo");
    assert_eq!(user.remote.patch(), before);
}

#[test]
fn dragging_a_band_keeps_written_ones_beyond_the_last_cell() {
    let mut user = user();
    user.given("cells", "4");
    user.given("spacing", "custom");
    user.enter("Bands", "128:2 640:10 900:200 2k:500 7k:70");
    user.drag(dot(&user, 640.0), dot(&user, 320.0));
    assert_eq!(user.setting("bands"), "128:2 320:5 900:200 2000:500 7000:70");
}
