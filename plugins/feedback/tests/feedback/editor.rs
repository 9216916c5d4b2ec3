//! Inspecting and overriding agents with the mouse.

use bitloam_contract::editor::{Subject, User};
use egui::{Pos2, vec2};

fn user() -> User {
    let mut user = User::new(Subject::of::<bitloam_feedback::Parts, _>());
    user.given("agents", "4");
    user
}

#[test]
fn a_gene_is_overridden_and_handed_back() {
    let mut user = user();
    user.click("Next agent");
    user.pick("Agent process", "Lorenz");
    user.click("Agent pan");
    user.type_text("−40 %");
    user.key(egui::Key::Enter);
    assert_eq!(user.setting("overrides"), "2: process=lorenz pan=-40%");
    user.click("Release process");
    assert_eq!(user.setting("overrides"), "2: pan=-40%");
    user.click("Release");
    assert_eq!(user.setting("overrides"), "");
}

#[test]
fn a_pinned_agent_survives_a_new_seed() {
    let mut user = user();
    user.click("Pin");
    let pinned = user.setting("overrides");
    assert_eq!(pinned.matches('=').count(), bitloam_dsp::feedback::Gene::ALL.len());
    user.given("seed", "65535");
    user.click("Next seed");
    assert_eq!(user.setting("seed"), "0");
    assert_eq!(user.setting("overrides"), pinned);
}

#[test]
fn taking_a_pin_out_leaves_the_edits() {
    let mut user = user();
    user.given("overrides", "1: pan=-37%");
    user.click("Pin");
    assert!(user.setting("overrides").contains("process="));
    user.click("Pin");
    assert_eq!(user.setting("overrides"), "1: pan=-37%");
}

fn agent(user: &User, number: usize) -> Pos2 {
    user.rect(&format!("Agent {number}")).center()
}

#[test]
fn agents_are_chosen_and_dragged_in_the_graph() {
    let mut user = user();
    user.click_at(agent(&user, 3));
    assert!(user.find("Agent 3 display").is_some() && user.setting("overrides").is_empty());
    user.drag(agent(&user, 1), agent(&user, 1) + vec2(0.0, 280.0));
    assert_eq!(user.setting("overrides"), "1: level=0%");
    assert!(user.find("Agent 1 display").is_some());

    let middle = user.rect("Network display").center();
    user.drag(middle, middle + vec2(0.0, -60.0));
    assert_ne!(user.setting("feedback"), "70 %");
}

#[test]
fn a_lane_of_the_score_chooses_its_agent_and_fewer_agents_move_the_choice() {
    let mut user = user();
    user.click_at(user.rect("Score display").center_bottom() - vec2(0.0, 3.0));
    assert!(user.find("Agent 4 display").is_some());
    user.given("agents", "2");
    assert!(user.find("Agent 2 display").is_some());
}

#[test]
fn an_agents_figure_takes_the_gestures_of_any_other() {
    let mut user = user();
    user.given("overrides", "1: level=20%");
    let at = user.rect("Agent level").center();
    user.drag(at, at - vec2(0.0, 110.0));
    assert_eq!(user.setting("overrides"), "1: level=70%");
    user.scroll(at, -3.0);
    assert_eq!(user.setting("overrides"), "1: level=67%");
    user.click("Undo");
    user.send(egui::Event::ModifiersChanged(egui::Modifiers::SHIFT));
    user.drag(at, at - vec2(0.0, 110.0));
    user.send(egui::Event::ModifiersChanged(egui::Modifiers::NONE));
    assert_eq!(user.setting("overrides"), "1: level=75%");
    user.key(egui::Key::ArrowUp);
    user.key(egui::Key::ArrowUp);
    assert_eq!(user.setting("overrides"), "1: level=77%");
    user.click("Undo");
    assert_eq!(user.setting("overrides"), "1: level=75%");
    user.enter("Agent level", "300%");
    assert_eq!(user.setting("overrides"), "1: level=100%");
    user.press(at, egui::PointerButton::Primary, 2);
    assert_eq!(user.setting("overrides"), "");
}

#[test]
fn an_agents_tips_give_the_words_of_the_text() {
    let mut user = user();
    assert!(user.reads("Delay choice") && !user.reads("Term"));
    user.point_at(user.rect("Agent term").center());
    assert!(user.reads("In Overrides: term"));
}

#[test]
fn the_dice_keeps_pinned_agents_and_no_other_override() {
    use bitloam_dsp::feedback::{Gene, Overrides};
    let mut user = user();
    user.given("agents", "16");
    user.given("overrides", "1: pan=-37%");
    user.click("Previous agent");
    user.click("Pin");
    let genes = |user: &User, agent| {
        let overrides: Overrides = user.setting("overrides").parse().unwrap();
        Gene::ALL.map(|gene| overrides.get(agent, gene))
    };
    let pinned = genes(&user, 15);
    assert!(pinned.iter().all(Option::is_some));
    user.harness.state_mut().seed_dice(1);
    for _ in 0..8 {
        user.click("Dice");
        assert_eq!((genes(&user, 15), user.setting("agents")), (pinned, "16".into()));
        assert!(!genes(&user, 0).contains(&Some(-37)));
    }
}

#[test]
fn overrides_are_dropped_as_a_file() {
    let mut user = user();
    user.drop_files(&[&user.file("overrides.txt", "2: process=lorenz")]);
    assert_eq!(user.setting("overrides"), "2: process=lorenz");
    user.drop_files(&[&user.file("shopping.txt", "milk")]);
    assert!(user.reads("shopping.txt") && user.setting("overrides") == "2: process=lorenz");
}

#[test]
fn a_field_that_goes_back_to_the_seed_leaves_its_agent_pinned() {
    let mut user = user();
    user.click("Pin");
    let pinned = user.setting("overrides");
    assert!(user.find("Release pan").is_none());
    user.enter("Agent pan", "-37");
    user.click("Release pan");
    assert_eq!(user.setting("overrides"), pinned);
    user.point_at(agent(&user, 1));
    assert!(user.reads("It is pinned"));
}
