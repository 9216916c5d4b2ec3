//! Zoom, and resizing at a host's scale, in a real X11 window.

use bitloam_host::{Library, Plugin, Told};
use bitloam_ui::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE};
use egui::{Vec2, vec2};

use super::edits::click;
use super::stage::{size_of, start, take_turn, wait_until};
use super::x11::{Frame, run};
use super::{Subject, User};
use crate::alone;

fn requests(plugin: &mut Plugin) -> Vec<Vec2> {
    let size = |(told, _)| match told {
        Told::Resize(width, height) => Some(vec2(width as f32, height as f32)),
        _ => None,
    };
    plugin.take_told().into_iter().filter_map(size).collect()
}

/// The editor asks for this size and no other, and then fills it.
fn expect_request(frame: &Frame, plugin: &mut Plugin, size: Vec2) {
    let mut asked = Vec::new();
    wait_until(plugin, "a request to resize", |plugin| {
        asked.extend(requests(plugin));
        !asked.is_empty()
    });
    frame.settle(plugin);
    asked.extend(requests(plugin));
    assert_eq!((asked, size_of(plugin), frame.child_size()), (vec![size], size, size));
}

fn load_zoom(plugin: &mut Plugin, zoom: &str) {
    let mut state: serde_json::Value =
        serde_json::from_slice(&plugin.state_json().unwrap()).unwrap();
    state["fields"]["zoom"] = zoom.into();
    plugin.load_state_json(state.to_string().as_bytes()).unwrap();
}

/// The menu is found at each zoom, so the pointer follows it too.
pub fn embedded_editor_zooms_and_keeps_its_zoom(subject: Subject, library: &Library) {
    let _turn = take_turn();
    alone(&[], || {
        let mut user = User::new(subject);
        user.click("Zoom");
        let pick = |plugin: &mut Plugin, entry: &str, zoom: f32| {
            for name in ["Zoom", entry] {
                click(plugin, user.rect(name).left_center() * zoom + vec2(12.0, 0.0), 0.7);
            }
        };
        let (frame, mut plugin, mut zoom) = (Frame::new(0), start(subject, library), 1.0);
        let size_on_opening = |state: &[u8], scale| {
            let (frame, mut plugin) = (Frame::new(0), start(subject, library));
            plugin.load_state(state).unwrap();
            frame.open(&mut plugin, scale);
            let size = frame.child_size();
            plugin.close_editor().unwrap();
            size
        };
        let state_without_zoom = plugin.save_state().unwrap();
        frame.open(&mut plugin, 1.0);
        for percent in [200.0, 75.0] {
            pick(&mut plugin, &format!("{percent} %"), zoom);
            zoom = percent / 100.0;
            expect_request(&frame, &mut plugin, DEFAULT_SIZE * zoom);
        }
        assert_eq!(size_on_opening(&plugin.save_state().unwrap(), 2.0), DEFAULT_SIZE * 1.5);
        assert_eq!(size_on_opening(&state_without_zoom, 1.0), DEFAULT_SIZE);
        pick(&mut plugin, "Make 100 % the default", zoom);
        assert_eq!(size_on_opening(&state_without_zoom, 1.0), DEFAULT_SIZE * 0.75);

        for (wanted, limit) in [(9000, MAX_SIZE), (10, MIN_SIZE)] {
            plugin.resize_editor(wanted, wanted).unwrap();
            assert_eq!(size_of(&mut plugin), limit * 0.75);
        }
        for (saved, zoom) in [("4000000000", 2.0), ("125", 1.25)] {
            load_zoom(&mut plugin, saved);
            expect_request(&frame, &mut plugin, MIN_SIZE * zoom);
        }
        load_zoom(&mut plugin, "large");
        assert_eq!(size_on_opening(&plugin.save_state().unwrap(), 1.0), MIN_SIZE * 1.25);
        plugin.close_editor().unwrap();
    });
}

/// A host reads back the very size that it set. A drag of the corner only ever grows the window,
/// ends under the pointer, and then leaves it alone.
pub fn embedded_editor_resizes_steadily_at_any_scale(subject: Subject, library: &Library) {
    let _turn = take_turn();
    for (scale, zoom) in [(1.5, "100"), (2.0, "100"), (1.5, "90")] {
        let (frame, mut plugin) = (Frame::new(0), start(subject, library));
        load_zoom(&mut plugin, zoom);
        frame.open(&mut plugin, scale);
        let opened = size_of(&mut plugin);
        for extra in [1.0, 2.0, 3.0] {
            let size = opened + Vec2::splat(extra);
            plugin.resize_editor(size.x as u32, size.y as u32).unwrap();
            assert_eq!((size_of(&mut plugin), frame.child_size()), (size, size), "at {scale}");
        }
        frame.settle(&mut plugin);
        assert_eq!(requests(&mut plugin), []);

        let (from, step) = (size_of(&mut plugin), vec2(23.0, 11.0));
        let grip = format!("mousemove {} {} sleep 0.7 mousedown 1", from.x - 8.0, from.y - 8.0);
        run(&mut plugin, "xdotool", &format!("{grip} sleep 0.7"), None);
        let mut sizes = vec![from];
        let mut answer = |plugin: &mut Plugin, commands: &str| {
            run(plugin, "xdotool", commands, None);
            for size in requests(plugin) {
                plugin.resize_editor(size.x as u32, size.y as u32).unwrap();
                sizes.push(size);
            }
        };
        for _ in 0..5 {
            answer(&mut plugin, &format!("mousemove_relative {} {} sleep 0.2", step.x, step.y));
        }
        answer(&mut plugin, "mouseup 1");
        let end = from + 5.0 * step;
        wait_until(&mut plugin, "the corner to reach the pointer", |plugin| {
            answer(plugin, "sleep 0.3");
            frame.child_size() == end
        });
        run(&mut plugin, "xdotool", "sleep 0.5", None);
        assert_eq!(requests(&mut plugin), []);
        let grows = sizes.is_sorted_by(|a, b| a.x <= b.x && a.y <= b.y);
        assert!(grows && sizes.last() == Some(&end), "at {scale}: {sizes:?}");

        plugin.close_editor().unwrap();
        frame.open(&mut plugin, scale);
        assert!((frame.child_size() - end).abs().max_elem() <= 1.0, "reopened at {scale}");
        plugin.close_editor().unwrap();
    }
}
