//! The pointer and the keyboard, moved through the system's own input queue.

use std::time::Duration;

use bitloam_host::Plugin;
use egui::{Pos2, Vec2};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::SetCursorPos;

/// Places are in points.
pub(super) struct Hand<'a> {
    pub plugin: &'a mut Plugin,
    pub scale: f32,
}

impl Hand<'_> {
    /// The editor draws on this thread, so each turn gives it a frame however busy the machine is.
    pub fn rest(&mut self) {
        for _ in 0..8 {
            std::thread::sleep(Duration::from_millis(20));
            self.plugin.idle();
        }
    }

    pub fn move_to(&mut self, at: Pos2) {
        // SAFETY: it takes only numbers.
        unsafe { SetCursorPos((at.x * self.scale) as i32, (at.y * self.scale) as i32) };
        self.rest();
    }

    pub fn click(&mut self, at: Pos2) {
        self.move_to(at);
        self.send(&[button(MOUSEEVENTF_LEFTDOWN), button(MOUSEEVENTF_LEFTUP)]);
    }

    pub fn drag(&mut self, from: Pos2, by: Vec2) {
        self.move_to(from);
        self.send(&[button(MOUSEEVENTF_LEFTDOWN)]);
        [0.5, 1.0].into_iter().for_each(|part| self.move_to(from + part * by));
        self.send(&[button(MOUSEEVENTF_LEFTUP)]);
    }

    /// Presses keys in order, and lifts them in reverse.
    pub fn press(&mut self, keys: &[VIRTUAL_KEY]) {
        let downs = keys.iter().map(|&it| key(it, 0));
        let ups = keys.iter().rev().map(|&it| key(it, KEYEVENTF_KEYUP));
        self.send(&downs.chain(ups).collect::<Vec<_>>());
    }

    /// A letter that has no plain key of its own comes as it does from a keyboard on the screen.
    pub fn type_text(&mut self, text: &str) {
        let strokes = text.encode_utf16().flat_map(|letter| {
            // SAFETY: it takes only a number.
            let plain_key = u8::try_from(unsafe { VkKeyScanW(letter) }).ok();
            [0, KEYEVENTF_KEYUP].map(|flags| match plain_key.filter(|_| letter < 128) {
                Some(plain_key) => key(plain_key.into(), flags),
                None => stroke(0, letter, flags | KEYEVENTF_UNICODE),
            })
        });
        self.send(&strokes.collect::<Vec<_>>());
    }

    fn send(&mut self, inputs: &[INPUT]) {
        // SAFETY: the count and the size are the list's.
        let sent =
            unsafe { SendInput(inputs.len() as u32, inputs.as_ptr(), size_of::<INPUT>() as i32) };
        assert_eq!(sent as usize, inputs.len(), "the desktop takes no input");
        self.rest();
    }
}

fn button(flags: MOUSE_EVENT_FLAGS) -> INPUT {
    let mi = MOUSEINPUT { dwFlags: flags, ..Default::default() };
    INPUT { r#type: INPUT_MOUSE, Anonymous: INPUT_0 { mi } }
}

fn key(key: VIRTUAL_KEY, flags: KEYBD_EVENT_FLAGS) -> INPUT {
    // SAFETY: it takes only numbers.
    stroke(key, unsafe { MapVirtualKeyW(key.into(), MAPVK_VK_TO_VSC) } as u16, flags)
}

fn stroke(key: VIRTUAL_KEY, scan_code: u16, flags: KEYBD_EVENT_FLAGS) -> INPUT {
    let ki = KEYBDINPUT { wVk: key, wScan: scan_code, dwFlags: flags, ..Default::default() };
    INPUT { r#type: INPUT_KEYBOARD, Anonymous: INPUT_0 { ki } }
}
