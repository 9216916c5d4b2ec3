//! What each format provides. Values are as [`Event::Param`] has them.

use crate::bars::Bar;
use crate::{
    Audio, ChannelLayout, Event, Format, Param, ParamId, Setup, Status, Tail, Timed, Transport,
};
use anyhow::Result;
use std::any::Any;

/// The calls of the main thread.
pub(crate) trait Instance: Any + Editor {
    fn format(&self) -> Format;
    fn params(&mut self) -> Vec<Param>;
    fn value(&mut self, id: ParamId) -> Option<f64>;
    fn text_of(&mut self, id: ParamId, value: f64) -> Option<String>;
    fn value_of(&mut self, id: ParamId, text: &str) -> Option<f64>;
    fn flush_inactive(&mut self, changes: &[Event]) -> Result<()>;
    fn save(&mut self) -> Result<Vec<u8>>;
    fn load(&mut self, bytes: &[u8]) -> Result<()>;
    fn layouts(&mut self) -> Vec<ChannelLayout>;
    fn prepare(&mut self, setup: Setup) -> Result<Ports>;
    /// The renderer has not been started yet.
    fn activate(&mut self, setup: Setup, ports: &Ports) -> Result<Box<dyn Renderer>>;
    /// The renderer has been stopped and dropped.
    fn deactivate(&mut self);
    fn latency(&mut self) -> usize;
    fn tail(&mut self) -> Tail;
}

/// The main thread's calls to the editor. Sizes are in pixels.
pub(crate) trait Editor {
    /// # Safety
    /// The window must exist until the editor is closed.
    unsafe fn open_editor(&mut self, window: u32, scale: f64) -> Result<()>;
    fn editor_size(&mut self) -> Result<(u32, u32)>;
    fn resize_editor(&mut self, width: u32, height: u32) -> Result<()>;
    fn close_editor(&mut self) -> Result<()>;
    /// Returns whether the plugin has asked for a flush.
    fn idle(&mut self) -> bool;
}

/// The calls of the audio thread.
pub(crate) trait Renderer: Send {
    fn start(&mut self) -> Result<()>;
    fn stop(&mut self);
    fn reset(&mut self, is_started: bool);
    fn process(&mut self, call: Call) -> Result<Status>;
    fn flush(&mut self, changes: &[Event]) -> Result<()>;
    fn tail(&mut self) -> Tail;
}

/// What a plugin has agreed to be connected with.
pub(crate) struct Ports {
    pub layout: ChannelLayout,
    /// The width of each input that is fed.
    pub input_channels: Vec<usize>,
}

/// One block, with every channel `frames` long.
pub(crate) struct Call<'a> {
    pub frames: usize,
    pub inputs: &'a mut [Audio],
    pub output: &'a mut Audio,
    pub events: &'a [Timed],
    pub song: Option<(Transport, Bar)>,
}

/// The text in a C array, up to its first zero.
pub(crate) fn text_in(array: &[std::ffi::c_char]) -> String {
    let bytes = array.iter().map(|letter| letter.to_ne_bytes()[0]).take_while(|&byte| byte != 0);
    String::from_utf8_lossy(&bytes.collect::<Vec<u8>>()).into_owned()
}

/// A window as both formats pass it. Windows widens a handle with its sign.
pub(crate) fn window_handle(window: u32) -> *mut std::ffi::c_void {
    let address = if cfg!(windows) { window.cast_signed() as usize } else { window as usize };
    std::ptr::without_provenance_mut(address)
}
