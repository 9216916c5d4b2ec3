//! The editor in a real Win32 window, at the screen's own scale.
//!
//! A [`User`] with no window goes first, to find where each widget lies. With `BITLOAM_BUNDLES` set
//! to a folder, its built plugins take the place of the one that is linked into the test.

mod frame;
mod hand;

use bitloam_host::{Format, Library, ParamId, Plugin, Told};
use bitloam_shell::common::GAIN;
use bitloam_ui::{DEFAULT_SIZE, MIN_SIZE};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Pos2, Vec2, vec2};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    VK_A, VK_CONTROL, VK_RETURN, VK_SPACE, VK_UP, VK_V,
};

use self::frame::Frame;
use self::hand::Hand;
use super::stage::{Automation, size_of, start, take_turn, wait_until, with_sound};
use super::{Subject, User};
use crate::alone::alone;
use crate::saved_patch;

/// Runs a test in a process of its own, whose folder of presets has a name that is not ASCII.
fn on_the_desktop(subject: Subject, linked: &Library, test: impl FnOnce(&Frame, &mut Plugin)) {
    let _turn = take_turn();
    frame::start_desktop();
    alone(&[], || {
        let built = std::env::var_os("BITLOAM_BUNDLES").map(|folder| {
            let (folder, ending) = (std::path::PathBuf::from(folder), ending(linked.format()));
            // A package has a folder for each format.
            let folder = Some(folder.join(ending)).filter(|own| own.is_dir()).unwrap_or(folder);
            let file = folder.join(format!("{}.{ending}", subject.info.about.name));
            // SAFETY: the file is a build of our own plugin.
            unsafe { Library::from_file(&file) }.unwrap()
        });
        let frame = Frame::new();
        let mut plugin = start(subject, built.as_ref().unwrap_or(linked));
        test(&frame, &mut plugin);
        drop(plugin);
        assert_eq!(frame.child_size(), None, "a window is left");
    });
}

fn ending(format: Format) -> &'static str {
    if format == Format::Clap { "clap" } else { "vst3" }
}

fn assert_size(frame: &Frame, plugin: &mut Plugin, points: Vec2) {
    let pixels = (points * frame.scale).round();
    assert_eq!((size_of(plugin), frame.child_size()), (pixels, Some(pixels)), "as told, and as is");
}

/// The values of the next gesture that the host hears, which must be on the gain alone.
fn gain_gesture(plugin: &mut Plugin) -> Vec<f64> {
    let (id, mut told) = (ParamId::of(GAIN.id), Vec::new());
    let is_gesture =
        |it: &Told| matches!(it, Told::BeginEdit(_) | Told::Edit(..) | Told::EndEdit(_));
    wait_until(plugin, "the end of a gesture", |plugin| {
        told.extend(plugin.take_told().into_iter().map(|it| it.0).filter(is_gesture));
        told.last() == Some(&Told::EndEdit(id))
    });
    assert_eq!(told[0], Told::BeginEdit(id));
    let value = |it: &Told| match *it {
        Told::Edit(moved, value) if moved == id => value,
        _ => panic!("not one gesture: {told:?}"),
    };
    told[1..told.len() - 1].iter().map(value).collect()
}

fn wait_for_size_request(plugin: &mut Plugin, pixels: Vec2) {
    let (wanted, mut last) = (Told::Resize(pixels.x as u32, pixels.y as u32), None);
    wait_until(plugin, &format!("{wanted:?}"), |plugin| {
        let mut told = plugin.take_told().into_iter().map(|it| it.0);
        last = told.rfind(|it| matches!(it, Told::Resize(..))).or(last);
        last == Some(wanted)
    });
}

/// Where to click, for each of these names in turn.
fn way_through(user: &mut User, names: &[&str]) -> Vec<Pos2> {
    let click = |name: &&str| {
        let at = user.rect(name).center();
        user.click_at(at);
        at
    };
    names.iter().map(click).collect()
}

/// With sound running: turns a knob, types a value, saves a preset, and resizes from both sides.
pub fn win32_editor_is_played_by_hand(subject: Subject, library: &Library) {
    on_the_desktop(subject, library, |frame, plugin| {
        const NAME: &str = "größe ω ж";
        let (info, mut user) = (subject.info, User::new(subject));
        let (knob, grip) = (user.rect("Gain"), user.rect("Window size").center().round());
        let to_name = way_through(&mut user, &["Save", "Name"]);
        let title = format!("{}-{}", info.about.id, ending(library.format()));
        frame.open(plugin);
        assert_size(frame, plugin, DEFAULT_SIZE);
        with_sound(plugin, subject, Automation::Off, |plugin| {
            let mut hand = Hand { plugin, scale: frame.scale };
            hand.drag(knob.center(), vec2(0.0, 30.0));
            let turned = *gain_gesture(hand.plugin).last().unwrap();
            assert!(turned < f64::from(GAIN.default_position()) - 0.05, "{turned}");

            hand.click(knob.center_bottom() - vec2(0.0, 7.0));
            hand.type_text("-7,5 db");
            hand.press(&[VK_RETURN]);
            let typed = GAIN.read("-7.5 dB").unwrap();
            assert_eq!(gain_gesture(hand.plugin), [f64::from(typed)]);
            wait_until(hand.plugin, "the typed gain", |plugin| {
                GAIN.show(saved_patch(info, plugin).position(&GAIN)) == "-7.5 dB"
            });

            to_name.iter().for_each(|&at| hand.click(at));
            hand.press(&[VK_CONTROL, VK_A]);
            hand.type_text(NAME);
            hand.press(&[VK_RETURN]);
            let saved = bitloam_shell::Library::usual(info).list().entries.pop().unwrap();
            assert_eq!(saved.preset.name, NAME);
            assert_eq!(saved.preset.patch, saved_patch(info, hand.plugin));
            let path = saved.path.unwrap();
            assert!(path.ends_with(format!("{NAME}.toml")));
            assert!(!path.parent().unwrap().as_os_str().is_ascii());
            frame.picture(&title);

            let (growth, scale) = (vec2(100.0, 40.0), frame.scale);
            hand.drag(grip, growth);
            wait_for_size_request(hand.plugin, ((DEFAULT_SIZE + growth) * scale).round());
            frame.fit(hand.plugin);
            assert_size(frame, hand.plugin, DEFAULT_SIZE + growth);
            hand.plugin.resize_editor(10, 10).unwrap();
            frame.fit(hand.plugin);
            assert_size(frame, hand.plugin, MIN_SIZE);
            hand.rest();
            frame.picture(&format!("{title}-least"));
        });
        plugin.close_editor().unwrap();
    });
}

/// The host's space bar works after a click in the editor, but not in the midst of typing.
pub fn win32_keys_are_shared_with_the_host(subject: Subject, library: &Library) {
    on_the_desktop(subject, library, |frame, plugin| {
        let knob = User::new(subject).rect("Gain");
        frame.open(plugin);
        let mut hand = Hand { plugin, scale: frame.scale };
        hand.click(knob.center());
        hand.press(&[VK_SPACE]);
        hand.press(&[VK_UP]);
        assert_eq!(frame.take_keys(), [(VK_SPACE, true), (VK_SPACE, false)]);
        let nudged = *gain_gesture(hand.plugin).last().unwrap();
        assert!(nudged > f64::from(GAIN.default_position()));
        hand.click(knob.center_bottom() - vec2(0.0, 7.0));
        hand.type_text("-3 db");
        hand.press(&[VK_RETURN]);
        assert_eq!(gain_gesture(hand.plugin), [f64::from(GAIN.read("-3 dB").unwrap())]);
        assert_eq!(frame.take_keys(), []);
        plugin.close_editor().unwrap();
    });
}

/// By the menu of the crusher's mask and by Ctrl+V, with the line ends of Windows.
pub fn win32_clipboard_goes_both_ways(subject: Subject, library: &Library) {
    on_the_desktop(subject, library, |frame, plugin| {
        let way = |names: &[&str]| way_through(&mut User::new(subject), names);
        let [to_paste, to_copy, to_chooser] =
            ["Paste", "Copy", "Load from a file…"].map(|item| way(&["Mask options", item]));
        let (to_name, mut clipboard) = (way(&["Save", "Name"]), ClipboardContext::new().unwrap());
        frame.open(plugin);
        let mut hand = Hand { plugin, scale: frame.scale };
        clipboard.set_contents("0xF0\r\n0F\r\n".into()).unwrap();
        to_paste.iter().for_each(|&at| hand.click(at));
        to_copy.iter().for_each(|&at| hand.click(at));
        assert_eq!(clipboard.get_contents().unwrap(), "0xF0\n0F");

        for name in ["CON", "NUL.txt", "音色. ."] {
            clipboard.set_contents(format!("{name}\r\n")).unwrap();
            to_name.iter().for_each(|&at| hand.click(at));
            hand.press(&[VK_CONTROL, VK_A]);
            hand.press(&[VK_CONTROL, VK_V]);
            hand.press(&[VK_RETURN]);
            assert!(bitloam_shell::Library::usual(subject.info).has_user_preset(name), "{name}");
        }
        to_chooser.iter().for_each(|&at| hand.click(at));
        hand.rest();
        frame.picture("chooser");
        plugin.close_editor().unwrap();
    });
}

/// Opening a window on a scaled screen does not change the size that is saved.
pub fn win32_size_is_kept_in_points(subject: Subject, library: &Library) {
    on_the_desktop(subject, library, |frame, plugin| {
        let chosen = vec2(1210.0, 690.0);
        frame.open(plugin);
        assert_size(frame, plugin, DEFAULT_SIZE);
        let pixels = (chosen * frame.scale).round();
        plugin.resize_editor(pixels.x as u32, pixels.y as u32).unwrap();
        for _ in 0..3 {
            plugin.close_editor().unwrap();
            let state = plugin.save_state().unwrap();
            plugin.load_state(&state).unwrap();
            frame.open(plugin);
            assert_size(frame, plugin, chosen);
        }
        plugin.close_editor().unwrap();
    });
}

/// A VST3 host sizes its frame before there is a window, whose scale Windows may then overrule.
pub fn win32_host_with_another_scale_hears_the_true_size(subject: Subject, library: &Library) {
    on_the_desktop(subject, library, |frame, plugin| {
        let view = plugin.vst3().unwrap().create_view().unwrap();
        view.set_frame(true).unwrap();
        view.set_scale(f64::from(frame.scale) + 0.5).unwrap();
        let mut heard = view.size().unwrap();
        // SAFETY: the view is removed before the frame goes.
        unsafe { view.attach(frame.id()) }.unwrap();
        wait_until(plugin, "the host to hear the window's size", |plugin| {
            for (told, _) in plugin.take_told() {
                if let Told::Resize(width, height) = told {
                    heard = (width, height);
                }
            }
            frame.child_size() == Some(vec2(heard.0 as f32, heard.1 as f32))
        });
        view.remove().unwrap();
    });
}
