//! A host's X11 window, and the programs that act on it.

use std::process::Command;

use bitloam_host::Plugin;
use egui::Vec2;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateWindowAux, ImageFormat, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use super::stage::{size_of, wait_until};

/// A host's window, which lasts as long as its connection.
pub(super) struct Frame {
    x11: RustConnection,
    pub id: u32,
}

impl Frame {
    pub fn new(left: i16) -> Self {
        let (x11, screen) = x11rb::connect(None).expect("an X display: run under xvfb-run");
        let (id, root) = (x11.generate_id().unwrap(), x11.setup().roots[screen].root);
        let (class, options) =
            (WindowClass::INPUT_OUTPUT, CreateWindowAux::new().background_pixel(0));
        x11.create_window(0, id, root, left, 0, 1, 1, 0, class, 0, &options).unwrap();
        x11.map_window(id).unwrap().check().unwrap();
        Self { x11, id }
    }

    /// Returns once the editor has painted itself.
    pub fn open(&self, plugin: &mut Plugin, scale: f64) {
        // SAFETY: every test closes its editors before their frames go.
        unsafe { plugin.open_editor(self.id, scale) }.unwrap();
        self.settle(plugin);
    }

    pub fn resize(&self, plugin: &mut Plugin, size: Vec2) {
        plugin.resize_editor(size.x as u32, size.y as u32).unwrap();
        wait_until(plugin, "the new size", |plugin| size_of(plugin) == size);
        self.settle(plugin);
    }

    /// Wipes what an editor has left, so that the next is seen to paint.
    pub fn clear(&self) {
        self.x11.clear_area(false, self.id, 0, 0, 0, 0).unwrap().check().unwrap();
    }

    /// How many windows lie in this one.
    pub fn children(&self) -> usize {
        self.x11.query_tree(self.id).unwrap().reply().unwrap().children.len()
    }

    /// The editor's own window.
    pub fn child(&self) -> u32 {
        self.x11.query_tree(self.id).unwrap().reply().unwrap().children[0]
    }

    /// Its size, as the X server has it.
    pub fn child_size(&self) -> Vec2 {
        let geometry = self.x11.get_geometry(self.child()).unwrap().reply().unwrap();
        egui::vec2(geometry.width.into(), geometry.height.into())
    }

    /// Takes the editor's size, and returns it.
    pub fn fit(&self, plugin: &mut Plugin) -> (u32, u32) {
        let (width, height) = plugin.editor_size().unwrap();
        let fit = ConfigureWindowAux::new().width(width).height(height);
        self.x11.configure_window(self.id, &fit).unwrap().check().unwrap();
        (width, height)
    }

    /// Fits the editor, and waits for its background to reach the far corner.
    pub fn settle(&self, plugin: &mut Plugin) {
        wait_until(plugin, "the editor to be painted", |plugin| {
            let (width, height) = self.fit(plugin);
            let (x, y) = (width as i16 - 40, height as i16 - 2);
            let pixel = self.x11.get_image(ImageFormat::Z_PIXMAP, self.id, x, y, 1, 1, !0).unwrap();
            let [red, green, blue, _] = bitloam_ui::theme::BACKGROUND.to_array();
            let pixel = pixel.reply().expect("a display as large as the editor").data;
            pixel.iter().zip([blue, green, red]).all(|(shown, wanted)| shown.abs_diff(wanted) < 3)
        });
    }
}

/// Runs a program to its end, serving the plugin meanwhile.
pub(super) fn run(plugin: &mut Plugin, program: &str, arguments: &str, last: Option<&str>) {
    let started = Command::new(program).args(arguments.split_whitespace()).args(last).spawn();
    let mut child = started.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    wait_until(plugin, program, |_| child.try_wait().unwrap().is_some());
    assert!(child.wait().unwrap().success(), "{program} {arguments} failed");
}
