//! A host's Win32 window.

use std::cell::RefCell;
use std::ptr::{null, null_mut};

use bitloam_host::Plugin;
use egui::{Vec2, vec2};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, RECT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::{GetDC, InvalidateRect, ReleaseDC};
use windows_sys::Win32::Graphics::OpenGL::*;
use windows_sys::Win32::UI::HiDpi::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

use super::super::stage::{size_of, wait_until};

thread_local! {
    static KEYS: RefCell<Vec<(u16, bool)>> = const { RefCell::new(Vec::new()) };
}

/// It has no border and lies in the screen's corner, so its pixels are numbered as the screen's.
pub(super) struct Frame {
    window: HWND,
    /// The screen's pixels to a point.
    pub scale: f32,
}

unsafe extern "system" fn answer(window: HWND, kind: u32, key: WPARAM, more: LPARAM) -> LRESULT {
    if matches!(kind, WM_KEYDOWN | WM_KEYUP) {
        KEYS.with_borrow_mut(|keys| keys.push((key as u16, kind == WM_KEYDOWN)));
    }
    // SAFETY: these are the system's own arguments.
    unsafe { DefWindowProcW(window, kind, key, more) }
}

impl Frame {
    /// The process follows the system's scale. Under Wine 8 the window library misreads that as a
    /// host that scales windows itself, and reads a scale for each monitor as none.
    pub fn new() -> Self {
        let name = w!("Bitloam test host");
        let class =
            WNDCLASSW { lpfnWndProc: Some(answer), lpszClassName: name, ..Default::default() };
        let (style, none) = (WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN, null_mut());
        // SAFETY: the name is static, the class outlives its call, and all else may be null.
        unsafe {
            SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_SYSTEM_AWARE);
            RegisterClassW(&class);
            let window =
                CreateWindowExW(0, name, name, style, 0, 0, 99, 99, none, none, none, null());
            assert!(!window.is_null(), "no window: {}", std::io::Error::last_os_error());
            SetForegroundWindow(window);
            Self { window, scale: GetDpiForWindow(window) as f32 / 96.0 }
        }
    }

    pub fn id(&self) -> u32 {
        self.window.addr() as u32
    }

    /// Returns once the editor has painted itself.
    pub fn open(&self, plugin: &mut Plugin) {
        // SAFETY: every test closes its editors before their frames go.
        unsafe { plugin.open_editor(self.id(), self.scale.into()) }.unwrap();
        self.fit(plugin);
    }

    /// Takes the editor's size, and waits for its background to reach the far corner.
    pub fn fit(&self, plugin: &mut Plugin) {
        wait_until(plugin, "the editor to be painted", |plugin| {
            let size = size_of(plugin);
            let (width, height) = (size.x as i32, size.y as i32);
            // SAFETY: the window is ours.
            unsafe { SetWindowPos(self.window, HWND_TOP, 0, 0, width, height, 0) };
            let [red, green, blue, _] = bitloam_ui::theme::BACKGROUND.to_array();
            let pixel = drawn_pixels(self.child(), [width - 60, 1], [1, 1]);
            // Reading may find a buffer that is new since the last frame, and empty.
            // SAFETY: the window exists, and a null rectangle is the whole of it.
            unsafe { InvalidateRect(self.child(), null(), 0) };
            pixel.iter().zip([blue, green, red]).all(|(shown, wanted)| shown.abs_diff(wanted) < 3)
        });
    }

    fn child(&self) -> HWND {
        // SAFETY: the window is ours.
        unsafe { GetWindow(self.window, GW_CHILD) }
    }

    /// The size in pixels of the window that lies in this one, if any does.
    pub fn child_size(&self) -> Option<Vec2> {
        let mut rect = RECT::default();
        // SAFETY: the rectangle outlives the call, and a null window is refused.
        let is_there = unsafe { GetClientRect(self.child(), &mut rect) } != 0;
        is_there.then(|| vec2(rect.right as f32, rect.bottom as f32))
    }

    /// The keys that have reached the host since the last call, and whether each went down.
    pub fn take_keys(&self) -> Vec<(u16, bool)> {
        KEYS.take()
    }

    /// Writes a BMP file of the editor into the folder `EDITOR_PICTURES`, if that is set.
    pub fn picture(&self, name: &str) {
        let Some(folder) = std::env::var_os("EDITOR_PICTURES") else { return };
        let size = self.child_size().unwrap();
        let pixels = drawn_pixels(self.child(), [0, 0], [size.x as i32, size.y as i32]);
        let (start, planes_and_bits) = (54, 1 | (32 << 16));
        let sizes = [start + pixels.len() as u32, 0, start, 40, size.x as u32, size.y as u32];
        let header = sizes.into_iter().chain([planes_and_bits]).chain([0; 6]);
        let bytes = b"BM".iter().copied().chain(header.flat_map(u32::to_le_bytes)).chain(pixels);
        let name = format!("{name}-{}.bmp", (100.0 * self.scale).round());
        std::fs::write(std::path::Path::new(&folder).join(name), bytes.collect::<Vec<_>>())
            .unwrap();
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        // SAFETY: the window is ours.
        unsafe { DestroyWindow(self.window) };
    }
}

/// Wine starts its desktop with the first window. Started by a test's child, that program would
/// keep the child's output open, and the test would wait for ever.
pub(super) fn start_desktop() {
    // SAFETY: it takes nothing.
    unsafe { GetDesktopWindow() };
}

/// Blue, green, red and a spare byte for each pixel of the last frame, from the bottom row up.
///
/// Under Xvfb, Wine 8 puts no OpenGL child window on the screen, so they are read from the back
/// buffer. A software renderer keeps that after a swap; a graphics card need not.
fn drawn_pixels(window: HWND, [left, bottom]: [i32; 2], [width, height]: [i32; 2]) -> Vec<u8> {
    let mut pixels = vec![0_u8; (4 * width * height) as usize];
    // SAFETY: the buffer has four bytes a pixel, and each handle is used before it is freed.
    unsafe {
        let surface = GetDC(window);
        let context = wglCreateContext(surface);
        assert!(wglMakeCurrent(surface, context) != 0, "the editor has no OpenGL window");
        glReadBuffer(GL_BACK);
        let place = pixels.as_mut_ptr().cast();
        glReadPixels(left, bottom, width, height, GL_BGRA_EXT, GL_UNSIGNED_BYTE, place);
        wglMakeCurrent(null_mut(), null_mut());
        wglDeleteContext(context);
        ReleaseDC(window, surface);
    }
    pixels
}
