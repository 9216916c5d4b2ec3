//! A VST3 plugin's life, its buses and its saved state.

use super::super::Blueprint;
use super::super::editor::Editor;
use super::super::guard::shielded;
use super::super::instance::Instance;
use super::buses::Buses;
use super::edits::Edits;
use super::midi::MidiValues;
use super::{answer, verdict};
use crate::link::remote::Remote;
use crate::link::store::lock;
use crate::settings::InputError;
use crate::settings::state::{MAX_STATE_BYTES, check_state_size};
use nice_plug::context::PluginApi;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComRef};

const CHUNK_BYTES: usize = 1 << 16;

pub(super) struct Component {
    pub instance: Instance,
    pub edits: Arc<Edits>,
    /// A view shares it, since a host may release the two in either order.
    pub editor: Option<Arc<Editor>>,
    pub buses: Mutex<Buses>,
    pub midi_values: MidiValues,
    pub is_sidechain_on: AtomicBool,
    pub is_processing: AtomicBool,
    /// Whether a block has come since processing was switched on.
    pub is_playing_blocks: AtomicBool,
    /// Whether the last set-up was one that the plugin can run with.
    pub is_set_up: AtomicBool,
}

impl Class for Component {
    type Interfaces = (
        IComponent,
        IAudioProcessor,
        IProcessContextRequirements,
        IEditController,
        IMidiMapping,
        INoteExpressionController,
        INoteExpressionPhysicalUIMapping,
        IUnitInfo,
    );
}

impl Component {
    pub fn new(blueprint: Blueprint) -> Self {
        let instance = Instance::new((blueprint.info)());
        let (info, store) = (instance.info(), instance.store.clone());
        let edits = Arc::new(Edits::new(store.clone()));
        let remote = Remote::reporting_to(store.clone(), edits.clone());
        Self {
            editor: Editor::new(blueprint, &remote, store, PluginApi::Vst3).map(Arc::new),
            buses: Buses::new(info).into(),
            midi_values: MidiValues::new(info),
            is_sidechain_on: true.into(),
            is_processing: false.into(),
            is_playing_blocks: false.into(),
            is_set_up: false.into(),
            instance,
            edits,
        }
    }

    /// Lets go of everything of the host's. A view that it still holds shows nothing from now on.
    fn disconnect(&self) {
        self.editor.iter().for_each(|editor| editor.close());
        self.edits.disconnect();
    }
}

impl Drop for Component {
    fn drop(&mut self) {
        shielded((), || self.disconnect());
    }
}

impl IPluginBaseTrait for Component {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host passes itself, or null.
        self.edits.offer_run_loop(unsafe { ComRef::from_raw(context) }.and_then(|it| it.cast()));
        kResultOk
    }

    unsafe fn terminate(&self) -> tresult {
        shielded((), || self.disconnect());
        kResultOk
    }
}

impl IComponentTrait for Component {
    /// The controller is no class of its own.
    unsafe fn getControllerClassId(&self, _: *mut TUID) -> tresult {
        kNotImplemented
    }

    unsafe fn setIoMode(&self, _: IoMode) -> tresult {
        kResultOk
    }

    unsafe fn getBusCount(&self, media: MediaType, direction: BusDirection) -> i32 {
        let buses = lock(&self.buses);
        (0..).take_while(|&index| buses.describe(media, direction, index).is_some()).count() as i32
    }

    unsafe fn getBusInfo(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: i32,
        place: *mut BusInfo,
    ) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, lock(&self.buses).describe(media, direction, index)) }
    }

    /// The main input, whether of audio or of notes, leads to the one output.
    unsafe fn getRoutingInfo(&self, input: *mut RoutingInfo, place: *mut RoutingInfo) -> tresult {
        // SAFETY: the host passes a question, and room for the answer.
        unsafe {
            let Some(&RoutingInfo { mediaType, busIndex, channel }) = input.as_ref() else {
                return kInvalidArgument;
            };
            if busIndex != 0
                || lock(&self.buses).describe(mediaType, BusDirections_::kInput as _, 0).is_none()
            {
                return kResultFalse;
            }
            let audio = MediaTypes_::kAudio as _;
            let channel = if mediaType == audio { channel } else { -1 };
            answer(place, Some(RoutingInfo { mediaType: audio, busIndex, channel }))
        }
    }

    unsafe fn activateBus(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: i32,
        is_on: TBool,
    ) -> tresult {
        let Some(bus) = lock(&self.buses).describe(media, direction, index) else {
            return kInvalidArgument;
        };
        if bus.busType == BusTypes_::kAux as BusType {
            self.is_sidechain_on.store(is_on != 0, Relaxed);
        }
        kResultOk
    }

    unsafe fn setActive(&self, is_on: TBool) -> tresult {
        shielded(kInternalError, || {
            match (is_on != 0, self.is_set_up.load(Relaxed)) {
                (true, true) => self.instance.activate(lock(&self.buses).channels()),
                (true, false) => return kResultFalse,
                (false, _) => {
                    self.instance.deactivate();
                    self.is_processing.store(false, Relaxed);
                    self.is_playing_blocks.store(false, Relaxed);
                }
            }
            kResultOk
        })
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host passes its stream.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        shielded(kInternalError, || {
            let json = read_all(stream).map_err(|error| self.instance.store.refuse(error));
            let is_loaded = json.is_ok_and(|json| self.instance.load_json(&json, true));
            if is_loaded {
                self.edits.follow_load();
            }
            verdict(is_loaded)
        })
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host passes its stream.
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        shielded(kInternalError, || {
            verdict(write_all(stream, &self.instance.store.save_json(true)))
        })
    }
}

/// Not every stream can seek, and some call their end a failure, so only the counts are trusted.
fn read_all(stream: ComRef<IBStream>) -> Result<Vec<u8>, InputError> {
    let (mut bytes, mut chunk) = (Vec::new(), vec![0u8; CHUNK_BYTES]);
    while bytes.len() <= MAX_STATE_BYTES {
        let mut count = 0;
        // SAFETY: there is that much room.
        unsafe { stream.read(chunk.as_mut_ptr().cast(), CHUNK_BYTES as i32, &mut count) };
        match chunk.get(..count as usize) {
            None | Some([]) => break,
            Some(read) => bytes.extend(read),
        }
    }
    check_state_size(bytes.len() as u64).map(|()| bytes)
}

fn write_all(stream: ComRef<IBStream>, mut bytes: &[u8]) -> bool {
    while !bytes.is_empty() {
        // A stream that leaves the count alone has taken all.
        let mut count = bytes.len() as i32;
        // SAFETY: there are that many bytes, and the stream only reads them.
        let result = unsafe { stream.write(bytes.as_ptr().cast_mut().cast(), count, &mut count) };
        match bytes.get(count as usize..) {
            Some(rest) if result == kResultOk && count > 0 => bytes = rest,
            _ => return false,
        }
    }
    true
}
