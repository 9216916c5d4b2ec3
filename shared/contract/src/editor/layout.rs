//! Nothing is clipped, cut short, overlapping or unnamed.

use bitloam_ui::{MAX_SIZE, MIN_SIZE};
use egui::accesskit::Role;
use egui::{Rect, Vec2};

use super::painted::{Text, texts};
use super::{Subject, User, Widget, for_each_mode};

/// Text boxes include some air, so they may touch by this much.
const SLACK: f32 = 1.0;

/// In every mode and with every preset, at the smallest and the largest size.
pub fn nothing_is_clipped_or_overlaps(subject: Subject) {
    let mut faults = std::collections::BTreeMap::new();
    for size in [MIN_SIZE, MAX_SIZE] {
        let mut user = User::with(subject, size, false);
        let mut inspect = |user: &mut User, case: &str| {
            user.play(0.1);
            for fault in find_faults(user, size) {
                faults.entry(fault).or_insert_with(|| format!("{case}, at {size:?}"));
            }
        };
        for_each_mode(&mut user, &mut inspect);
        for preset in subject.info.factory_presets().flatten() {
            user.remote.apply(&preset.patch);
            user.remote.set_preset_name(&preset.name);
            user.send(egui::Event::PointerGone);
            inspect(&mut user, &preset.name);
        }
    }
    let lines: Vec<_> = faults.iter().map(|(fault, case)| format!("{fault} ({case})")).collect();
    assert!(lines.is_empty(), "\n{}", lines.join("\n"));
}

fn find_faults(user: &User, size: Vec2) -> Vec<String> {
    let window = Rect::from_min_size(egui::Pos2::ZERO, size);
    let overlap = |a: Rect, b: Rect| a.shrink(SLACK).intersects(b.shrink(SLACK));
    let mut faults = Vec::new();

    let mut controls = user.widgets();
    controls.retain(|it| egui::accessibility::is_input(it.role) && it.role != Role::Splitter);
    for (index, Widget { name, rect, .. }) in controls.iter().enumerate() {
        if !window.contains_rect(*rect) {
            faults.push(format!("{name:?} leaves the window"));
        }
        let others = controls[..index].iter().filter(|other| overlap(other.rect, *rect));
        faults.extend(others.map(|other| format!("{name:?} overlaps {:?}", other.name)));
    }

    // A text field scrolls, and a route's card has all its words in its tooltip.
    let is_exempt = |text: &Text| {
        let holders = controls
            .iter()
            .filter(|it| it.role == Role::TextInput || it.name.starts_with("Route "));
        holders
            .into_iter()
            .any(|holder| holder.rect.contains(text.ink.intersect(text.clip).center()))
    };
    let texts: Vec<_> =
        texts(user.harness.output()).into_iter().filter(|text| !is_exempt(text)).collect();
    for (index, Text { words, ink, clip, is_cut_short }) in texts.iter().enumerate() {
        if *is_cut_short {
            faults.push(format!("the text {words:?} is cut short"));
        }
        if !clip.intersect(window).expand(SLACK).contains_rect(*ink) {
            faults.push(format!("the text {words:?} is clipped"));
        }
        let others = texts[..index].iter().filter(|other| overlap(other.ink, *ink));
        faults.extend(others.map(|other| format!("the text {words:?} overlaps {:?}", other.words)));
    }
    faults
}

/// A player finds a parameter in the host under the title that it has in the editor.
pub fn hosts_get_the_editors_groups(subject: Subject) {
    let mut unseen: Vec<_> = subject.info.about.params.iter().map(|param| param.id).collect();
    for_each_mode(&mut User::new(subject), &mut |user, _| {
        for (title, param) in user.harness.state_mut().grouped_params() {
            let group = subject.info.group_of(&param).map(|group| group.name);
            assert_eq!(group, Some(title.as_str()), "{}", param.id);
            unseen.retain(|id| *id != param.id);
        }
    });
    assert!(unseen.is_empty(), "{unseen:?} is in no group of the editor");
}
