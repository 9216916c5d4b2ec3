//! One CLAP plugin, as every extension finds it.

use super::super::editor::Editor;
use super::super::guard::shielded;
use super::super::instance::Instance;
use super::super::layouts::{self, BusLayout};
use super::edits::Edits;
use super::events;
use super::host::Host;
use super::note_ends::NoteEnds;
use crate::link::remote::Remote;
use crate::process::{Buffers, Source};
use clap_sys::events::{clap_event_transport, clap_input_events, clap_output_events};
use clap_sys::plugin::clap_plugin;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

pub(super) struct Plugin {
    pub raw: clap_plugin,
    pub editor: Option<Editor>,
    pub instance: Instance,
    pub host: Arc<Host>,
    pub edits: Arc<Edits>,
    pub note_ends: NoteEnds,
    pub remote: Remote,
    pub layout_index: AtomicUsize,
    /// What the host knows of.
    pub told_latency_frames: AtomicU32,
    pub told_tail_frames: AtomicU32,
}

/// Answers a host's call. After a panic, the answer is `T`'s default, which means failure.
///
/// # Safety
/// `plugin` is null, or came from the factory and has not been destroyed.
pub(super) unsafe fn with<T: Default>(
    plugin: *const clap_plugin,
    work: impl FnOnce(&Plugin) -> T,
) -> T {
    // SAFETY: as the caller promises.
    let plugin =
        unsafe { plugin.as_ref().and_then(|raw| raw.plugin_data.cast::<Plugin>().as_ref()) };
    plugin.map_or_else(T::default, |plugin| shielded(T::default(), || work(plugin)))
}

impl Plugin {
    pub fn layout(&self) -> BusLayout {
        layouts::of(self.instance.info())[self.layout_index.load(Relaxed)]
    }

    /// Tells the host of the values that a state or a preset has brought.
    pub fn follow_load(&self) {
        self.edits.follow_load();
        self.host.rescan_values();
    }

    /// Takes a block or a flush.
    ///
    /// # Safety
    /// The lists are the host's, for this call.
    pub unsafe fn run(
        &self,
        buffers: Buffers,
        transport: Option<&clap_event_transport>,
        (inputs, outputs): (*const clap_input_events, *const clap_output_events),
    ) {
        // SAFETY: as the caller promises.
        let (inputs, outputs) = unsafe { (inputs.as_ref(), outputs.as_ref()) };
        // SAFETY: as above.
        let source: Source =
            &|take| unsafe { events::read(&self.instance, transport, inputs, take) };
        let last_frame = buffers.frames().checked_sub(1);
        self.note_ends.list_strikes(source);
        self.instance.process(buffers, source);
        outputs.inspect(|list| self.edits.send(list));
        // Notes that came with no frames have yet to be played.
        if let (Some(list), Some(frame)) = (outputs, last_frame) {
            self.note_ends.send(list, frame as u32, |note| self.instance.has_note(note));
        }
        // Only an active plugin is called on the audio thread.
        if self.instance.is_active() {
            let tail_frames = self.instance.tail_frames();
            if self.told_tail_frames.swap(tail_frames, Relaxed) != tail_frames {
                self.host.tail_changed();
            }
        }
    }
}
