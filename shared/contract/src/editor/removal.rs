//! Closing an editor and removing a plugin leave nothing behind.
//!
//! Each test has a process to itself, whose threads and descriptors it counts. Set
//! `BITLOAM_OPENINGS` for a longer run.

use std::time::Duration;

use bitloam_host::{Format, Library, Plugin};
use bitloam_ui::{DEFAULT_SIZE, MIN_SIZE};

use self::Step::*;
use super::Subject;
use super::holdings::{Holdings, open_editors};
use super::stage::{Automation, perform, start, take_turn, with_sound};
use super::x11::Frame;
use crate::alone::alone;

const USUAL_OPENINGS: usize = 10;

/// After a first editor, since the graphics driver keeps some things for good.
fn held_at_rest(subject: Subject, library: &Library, frame: &Frame) -> Holdings {
    let mut plugin = start(subject, library);
    frame.open(&mut plugin, 1.0);
    plugin.close_editor().unwrap();
    frame.clear();
    drop(plugin);
    Holdings::once_calm()
}

/// Under automation, with a second editor open beside it. The sound is that of a plugin whose
/// editor never opened.
pub fn embedded_editors_reopen_while_audio_runs(subject: Subject, library: &Library) {
    let _turn = take_turn();
    alone(&[], || {
        let openings =
            std::env::var("BITLOAM_OPENINGS").map_or(USUAL_OPENINGS, |it| it.parse().unwrap());
        let (frame, other_frame) = (Frame::new(0), Frame::new(DEFAULT_SIZE.x as i16));
        let at_rest = held_at_rest(subject, library, &frame);
        let (mut plugin, mut other) = (start(subject, library), start(subject, library));
        let run_loop = plugin.vst3().map(|it| it.run_loop());
        other_frame.open(&mut other, 1.0);
        let heard = with_sound(&mut plugin, subject, Automation::On, |plugin| {
            let shut = Holdings::once_calm();
            for opening in 1..=openings {
                frame.open(plugin, 1.0);
                other.idle();
                plugin.close_editor().unwrap();
                assert_eq!(open_editors(), 1, "a closed editor's threads still run");
                assert_eq!(run_loop.as_ref().map_or(0, |it| it.handlers()), 0, "handlers are left");
                shut.assert_regained(&format!("after opening {opening}"));
                frame.clear();
            }
        });
        drop(plugin);
        other_frame.resize(&mut other, MIN_SIZE);
        other.close_editor().unwrap();
        drop(other);
        at_rest.assert_regained("after the plugins are removed");

        let mut unseen = start(subject, library);
        let is_short = |frames| frames < heard.len();
        let expected = perform(unseen.processor().unwrap(), subject, Automation::On, is_short);
        assert!(heard.iter().any(|&sample| sample != 0.0));
        assert!(heard == expected, "opening the editor changed the sound");
    });
}

/// One call on the way out.
#[derive(Clone, Copy, Debug)]
enum Step {
    Deactivate,
    /// CLAP's `destroy`, or VST3's `terminate` and the component's release.
    Destroy,
    Hide,
    DestroyEditor,
    CreateEditor,
    Removed,
    ClearFrame,
    ReleaseView,
    /// A second view, which is never attached.
    SpareView,
}

const CLAP_ORDERS: &[&[Step]] = &[
    &[Hide, DestroyEditor, Deactivate, Destroy],
    &[Deactivate, DestroyEditor, Destroy],
    &[DestroyEditor, CreateEditor, DestroyEditor, Destroy],
    &[Destroy],
];

const VST3_ORDERS: &[&[Step]] = &[
    &[Removed, ClearFrame, ReleaseView, Deactivate, Destroy],
    &[ClearFrame, Removed, ReleaseView, Destroy],
    &[Deactivate, Removed, ReleaseView, SpareView, Destroy],
    &[ReleaseView, Destroy],
    &[ClearFrame, ReleaseView, Destroy],
    &[Removed, Destroy, ClearFrame, ReleaseView],
    &[Destroy, Removed, ClearFrame, ReleaseView],
    &[Destroy, ClearFrame, Removed, ReleaseView],
    &[Destroy, ReleaseView],
];

/// Each order starts from an open editor, straight after automation on another thread.
pub fn embedded_editor_is_removed_in_any_order(subject: Subject, library: &Library) {
    let _turn = take_turn();
    alone(&[], || {
        let frame = Frame::new(0);
        let at_rest = held_at_rest(subject, library, &frame);
        for order in if library.format() == Format::Clap { CLAP_ORDERS } else { VST3_ORDERS } {
            println!("{order:?}");
            let mut plugin = start(subject, library);
            with_sound(&mut plugin, subject, Automation::On, |plugin| frame.open(plugin, 1.0));
            let handlers = take_down(plugin, order);
            assert_eq!((handlers, open_editors()), (0, 0), "handlers and editors after {order:?}");
            at_rest.assert_regained(&format!("after {order:?}"));
            assert_eq!(frame.children(), 0, "a window is left after {order:?}");
            frame.clear();
        }
    });
}

/// Returns how many handlers are left in the run loop, which is served after every step.
fn take_down(mut plugin: Plugin, order: &[Step]) -> usize {
    let run_loop = plugin.vst3().map(|it| it.run_loop());
    let mut view = plugin.vst3().and_then(|it| it.take_view());
    let mut plugin = Some(plugin);
    for step in order {
        match (step, plugin.as_mut(), view.as_ref()) {
            (Deactivate, Some(plugin), _) => plugin.deactivate(),
            (Destroy, Some(_), _) => plugin = None,
            (Hide, Some(plugin), _) => plugin.clap().unwrap().hide_editor().unwrap(),
            (DestroyEditor, Some(plugin), _) => plugin.close_editor().unwrap(),
            (CreateEditor, Some(plugin), _) => plugin.clap().unwrap().create_editor().unwrap(),
            (Removed, _, Some(view)) => view.remove().unwrap(),
            (ClearFrame, _, Some(view)) => view.set_frame(false).unwrap(),
            (ReleaseView, _, Some(_)) => view = None,
            (SpareView, Some(plugin), _) => {
                plugin.vst3().unwrap().create_view().unwrap().set_frame(true).unwrap();
            }
            _ => panic!("{step:?} has nothing to act on"),
        }
        std::thread::sleep(Duration::from_millis(20));
        run_loop.iter().for_each(|it| it.serve());
        plugin.iter_mut().for_each(Plugin::idle);
    }
    run_loop.map_or(0, |it| it.handlers())
}
