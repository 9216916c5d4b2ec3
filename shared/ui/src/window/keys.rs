//! Shares the keyboard with the host, on Windows.
//!
//! There the window library takes every key out of the thread's queue, before the host can see it
//! and before the system has made letters of it. The space bar would not reach the transport, and
//! an accent would not join its letter. This hook is newer than the library's, and so comes first.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::ptr::null_mut;

use nice_plug_egui::KeyCapture;
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::{LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    GetKeyState, VIRTUAL_KEY, VK_BACK, VK_CONTROL, VK_DOWN, VK_ESCAPE, VK_LEFT, VK_RETURN,
    VK_RIGHT, VK_SHIFT, VK_TAB, VK_UP,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CallNextHookEx, GetParent, HC_ACTION, HHOOK, MSG, PM_REMOVE, SetWindowsHookExW,
    TranslateMessage, UnhookWindowsHookEx, WH_GETMESSAGE, WM_KEYDOWN, WM_KEYUP, WM_SYSKEYDOWN,
    WM_SYSKEYUP,
};

/// These move the focus, close a menu or refine a drag, whatever has the focus.
const ALWAYS_KEPT: [VIRTUAL_KEY; 4] = [VK_TAB, VK_ESCAPE, VK_SHIFT, VK_CONTROL];
const KEPT_BY_A_CONTROL: [VIRTUAL_KEY; 5] = [VK_UP, VK_DOWN, VK_LEFT, VK_RIGHT, VK_RETURN];

thread_local! {
    /// One serves all windows, or each letter would be typed once for each.
    static HOOK: Cell<HHOOK> = const { Cell::new(null_mut()) };
    static WINDOWS: RefCell<BTreeMap<isize, Claim>> = const { RefCell::new(BTreeMap::new()) };
}

struct Claim {
    capture: KeyCapture,
    /// The host hears the release of each key that it heard pressed, or its notes would stick.
    down_in_host: BTreeSet<VIRTUAL_KEY>,
}

impl Claim {
    fn is_for_host(&mut self, key: VIRTUAL_KEY, is_down: bool) -> bool {
        if !is_down {
            return self.down_in_host.remove(&key);
        }
        let is_kept = ALWAYS_KEPT.contains(&key)
            || match self.capture {
                KeyCapture::CaptureAll => true,
                KeyCapture::IgnoreAll => false,
                _ => KEPT_BY_A_CONTROL.contains(&key),
            };
        if !is_kept {
            self.down_in_host.insert(key);
        }
        !is_kept
    }
}

/// One window's share of the keys. It is made and dropped on the window's thread.
pub(super) struct Keys {
    window: isize,
}

impl Keys {
    pub fn share(window: &WindowContext) -> Option<Self> {
        let handle = window.window_handle().ok()?;
        let RawWindowHandle::Win32(handle) = handle.as_raw() else { return None };
        if HOOK.get().is_null() {
            // SAFETY: the hook is for this thread, and goes with the last window, before this code can.
            HOOK.set(unsafe {
                SetWindowsHookExW(WH_GETMESSAGE, Some(hook), null_mut(), GetCurrentThreadId())
            });
        }
        let claim = Claim { capture: KeyCapture::IgnoreAll, down_in_host: BTreeSet::new() };
        WINDOWS.with_borrow_mut(|windows| windows.insert(handle.hwnd.get(), claim));
        Some(Self { window: handle.hwnd.get() })
    }

    pub fn capture(&self, capture: KeyCapture) {
        WINDOWS.with_borrow_mut(|windows| {
            windows.entry(self.window).and_modify(|claim| claim.capture = capture);
        });
    }
}

impl Drop for Keys {
    fn drop(&mut self) {
        WINDOWS.with_borrow_mut(|windows| windows.remove(&self.window));
        if WINDOWS.with_borrow(BTreeMap::is_empty) {
            // SAFETY: the hook is ours, or null, which is refused.
            unsafe { UnhookWindowsHookEx(HOOK.replace(null_mut())) };
        }
    }
}

unsafe extern "system" fn hook(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    if code == HC_ACTION as i32 && removal & PM_REMOVE as WPARAM != 0 {
        // SAFETY: with this code the system passes a message, which the hook may change.
        route(unsafe { &mut *(message as *mut MSG) });
    }
    // SAFETY: these are the system's own arguments.
    unsafe { CallNextHookEx(null_mut(), code, removal, message) }
}

fn route(message: &mut MSG) {
    let is_down = match message.message {
        WM_KEYDOWN | WM_SYSKEYDOWN => true,
        WM_KEYUP | WM_SYSKEYUP => false,
        _ => return,
    };
    let (window, key) = (message.hwnd as isize, message.wParam as VIRTUAL_KEY);
    let is_for_host = WINDOWS
        .with_borrow_mut(|windows| Some(windows.get_mut(&window)?.is_for_host(key, is_down)));
    // SAFETY: the message is the system's, for a window of ours that still exists.
    unsafe {
        match is_for_host {
            Some(true) => message.hwnd = GetParent(message.hwnd),
            // Ctrl+Backspace would become the letter DEL, and delete no word.
            Some(false) if key == VK_BACK && GetKeyState(VK_CONTROL.into()) < 0 => {}
            Some(false) => _ = TranslateMessage(message),
            None => {}
        }
    }
}
