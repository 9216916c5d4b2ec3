//! The tests that every editor must pass, and a [`User`] for a plugin's own.
//!
//! A plugin joins with [`editor_tests!`](crate::editor_tests).

pub mod controls;
pub mod drops;
#[cfg(target_os = "linux")]
pub mod edits;
pub mod header;
#[cfg(target_os = "linux")]
mod holdings;
#[cfg(target_os = "linux")]
pub mod host_menu;
pub mod keyboard;
pub mod layout;
pub mod locks;
mod painted;
#[cfg(target_os = "linux")]
pub mod removal;
pub mod snags;
#[cfg(any(target_os = "linux", windows))]
mod stage;
#[cfg(target_os = "linux")]
pub mod system_calls;
mod user;
#[cfg(windows)]
pub mod win32;
#[cfg(target_os = "linux")]
pub mod window;
#[cfg(target_os = "linux")]
mod x11;
#[cfg(target_os = "linux")]
pub mod xdnd;
#[cfg(target_os = "linux")]
pub mod zoom;

use std::collections::BTreeSet;

use bitloam_shell::Patch;
use egui::accesskit::Role;

pub use self::user::{Subject, User, Widget};

/// Adds the module `editor_contract` to a plugin's tests: `editor_tests!(bitloam_crusher)`.
///
/// It stands beside [`suite!`](crate::suite).
/// The ignored tests open real windows, and need an X display, `xdotool`, ImageMagick and `strace`.
/// On Windows they need only a desktop, whose pointer and keyboard they take over.
/// One plugin adds `and_the_shell`, and so lends its editor to the slow tests of what all share.
#[macro_export]
macro_rules! editor_tests {
    ($plugin:ident) => {
        mod editor_contract {
            fn subject() -> $crate::editor::Subject {
                $crate::editor::Subject::of::<$plugin::Parts, _>()
            }

            $crate::editor_tests!(@plain
                layout::nothing_is_clipped_or_overlaps
                layout::hosts_get_the_editors_groups
                controls::every_setting_is_reached_and_edited_in_one_gesture
                controls::touching_the_pictures_leaves_no_gesture_open
                controls::an_idle_editor_does_not_repaint
                drops::dropped_files_are_opened_or_refused
                header::presets_are_browsed_and_undone
                header::the_dice_gives_sounds
                keyboard::the_keyboard_plays_and_shows_notes
                locks::every_control_can_be_locked
                locks::a_lock_holds_its_control_alone
                locks::locks_are_saved_with_the_song
                locks::the_dice_keeps_gain_and_mix
                snags::refused_text_goes_with_the_sound
                snags::a_route_from_the_panel_moves_its_target
                snags::every_tip_names_its_automation_lane
            );
            $crate::editor_tests!(@windowed super::subject(),
                window::screenshot
                edits::embedded_editor_takes_typing
                window::embedded_editor_scales_and_remembers_its_size
                removal::embedded_editors_reopen_while_audio_runs
                system_calls::strace_finds_no_system_call_on_the_audio_thread
            );

            $crate::editor_tests!(@win32 super::subject(), win32_editor_is_played_by_hand);

            mod vst3 {
                #[cfg(any(target_os = "linux", windows))]
                use super::subject;

                $crate::editor_tests!(@win32 super::super::vst3::subject(), win32_editor_is_played_by_hand);

                $crate::editor_tests!(@windowed super::super::vst3::subject(),
                    removal::embedded_editors_reopen_while_audio_runs
                    system_calls::strace_finds_no_system_call_on_the_audio_thread
                );
            }
        }
    };
    ($plugin:ident, and_the_shell) => {
        $crate::editor_tests!($plugin);

        #[cfg(any(target_os = "linux", windows))]
        mod shell_with_an_editor {
            fn subject() -> $crate::editor::Subject {
                $crate::editor::Subject::of::<$plugin::Parts, _>()
            }

            $crate::editor_tests!(@windowed super::subject(),
                edits::embedded_text_edit_marks_the_song_as_changed
                removal::embedded_editor_is_removed_in_any_order
                window::embedded_editor_paints_when_it_is_shown_late
                xdnd::embedded_editor_takes_a_dropped_preset
                host_menu::embedded_editor_opens_the_hosts_menu
                zoom::embedded_editor_zooms_and_keeps_its_zoom
                zoom::embedded_editor_resizes_steadily_at_any_scale
            );

            $crate::editor_tests!(@win32 super::subject(),
                win32_keys_are_shared_with_the_host
                win32_clipboard_goes_both_ways
                win32_size_is_kept_in_points
            );

            mod vst3 {
                use super::subject;

                $crate::editor_tests!(@win32 super::super::vst3::subject(),
                    win32_size_is_kept_in_points
                    win32_host_with_another_scale_hears_the_true_size
                );

                $crate::editor_tests!(@windowed super::super::vst3::subject(),
                    edits::embedded_editor_takes_typing
                    edits::embedded_text_edit_marks_the_song_as_changed
                    removal::embedded_editor_is_removed_in_any_order
                    window::embedded_editor_scales_and_remembers_its_size
                    host_menu::embedded_editor_opens_the_hosts_menu
                    zoom::embedded_editor_zooms_and_keeps_its_zoom
                    zoom::embedded_editor_resizes_steadily_at_any_scale
                );
            }
        }
    };
    (@plain $($module:ident::$name:ident)*) => {$(
        #[test]
        fn $name() {
            $crate::editor::$module::$name(subject());
        }
    )*};
    (@win32 $hosted:expr, $($name:ident)*) => {$(
        #[cfg(windows)]
        #[test]
        #[ignore = "opens a window"]
        fn $name() {
            $crate::editor::win32::$name(subject(), &$hosted.library);
        }
    )*};
    (@windowed $hosted:expr, $($module:ident::$name:ident)*) => {$(
        #[cfg(target_os = "linux")]
        #[test]
        #[ignore = "opens a window"]
        fn $name() {
            $crate::editor::$module::$name(subject(), &$hosted.library);
        }
    )*};
}

/// Visits the defaults with each tab in turn, then each word of each of the plugin's own choices.
fn for_each_mode(user: &mut User, visit: &mut dyn FnMut(&mut User, &str)) {
    let info = user.remote.info();
    let reset = |user: &mut User| {
        user.remote.apply(&Patch::new(info));
        user.gestures();
        // A tooltip would cover what is to be inspected.
        user.send(egui::Event::PointerGone);
    };
    visit(user, "the defaults");
    // Depth first, since a tab can show tabs of its own.
    let (mut seen, mut waiting) = (BTreeSet::new(), Vec::new());
    loop {
        reset(user);
        let tabs = user.widgets().into_iter().filter(|widget| widget.role == Role::Tab);
        waiting.extend(tabs.map(|tab| tab.name).filter(|name| seen.insert(name.clone())));
        let Some(tab) = waiting.pop() else { break };
        if user.find(&tab).is_some() {
            user.click(&tab);
            reset(user);
            visit(user, &tab);
        }
    }
    for param in info.about.params {
        // Long lists are note lengths and scales, which change no layout after their first two.
        let words = param.range.words().unwrap_or_default();
        for word in words.iter().take(if words.len() > 10 { 2 } else { 10 }) {
            reset(user);
            user.given(param.id, word);
            visit(user, &format!("{} = {word}", param.id));
        }
    }
}
