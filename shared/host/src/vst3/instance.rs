//! The main thread's calls.

use super::callbacks::{Application, Handler};
use super::events::Input;
use super::params::Table;
use super::renderer::{self, Renderer};
use super::stream::Stream;
use super::{Module, RunLoop, View, ask, check, lend, wide_text_in};
use crate::backend::{self, Ports};
use crate::journal::Journal;
use crate::{ChannelLayout, Event, Format, Param, ParamId, Setup, Tail};
use anyhow::{Context, Result, bail};
use std::sync::Arc;
use vst3::Steinberg::IPluginBaseTrait;
use vst3::Steinberg::Vst::NoteExpressionTypeIDs_::kInvalidTypeID;
use vst3::Steinberg::Vst::SymbolicSampleSizes_::kSample32;
use vst3::Steinberg::Vst::*;
use vst3::{ComPtr, ComWrapper};

/// A VST3 plugin.
pub struct Instance {
    pub(super) view: Option<View>,
    pub(super) component: ComPtr<IComponent>,
    pub(super) processor: ComPtr<IAudioProcessor>,
    pub(super) controller: ComPtr<IEditController>,
    pub(super) run_loop: RunLoop,
    pub(super) handler: ComWrapper<Handler>,
    _application: ComWrapper<Application>,
    class_id: String,
    /// Last, since the plugin's code lies in it.
    pub(super) module: Arc<Module>,
}

impl Instance {
    pub(crate) fn new(module: &Arc<Module>, id: &str, journal: Arc<Journal>) -> Result<Self> {
        let (component, application) = (module.create(id)?, ComWrapper::new(Application));
        let processor = component.cast().context("it processes no audio")?;
        let controller: ComPtr<IEditController> =
            component.cast().context("its controller is another object")?;
        let context = lend::<IHostApplication, _>(&application).cast();
        // SAFETY: the component is new, and the context outlives it.
        check(unsafe { component.initialize(context) }, "initialize")?;
        let table = Arc::new(Table::read(&controller));
        let instance = Self {
            view: None,
            component,
            processor,
            controller,
            run_loop: RunLoop::new(journal.clone(), module.clone()),
            handler: ComWrapper::new(Handler { journal, table }),
            _application: application,
            class_id: id.into(),
            module: module.clone(),
        };
        // SAFETY: the controller is initialised, and the handler outlives it.
        let result = unsafe { instance.controller.setComponentHandler(lend(&instance.handler)) };
        check(result, "setComponentHandler").map(|()| instance)
    }

    /// The type IDs of the note expressions on offer.
    pub fn note_expressions(&self) -> Vec<u32> {
        let Some(notes) = self.controller.cast::<INoteExpressionController>() else {
            return Vec::new();
        };
        // SAFETY: the controller is initialised, and the answers are plain C structs.
        unsafe {
            let info = |index| ask(|it| notes.getNoteExpressionInfo(0, 0, index, it));
            (0..notes.getNoteExpressionCount(0, 0)).filter_map(info).map(|it| it.typeId).collect()
        }
    }

    /// The type IDs of the note expressions that a key's x, y and pressure should be sent as.
    pub fn physical_mapping(&self) -> Result<[Option<u32>; 3]> {
        let mapping = self.controller.cast::<INoteExpressionPhysicalUIMapping>();
        let (mapping, none) =
            (mapping.context("it has no physical UI mapping")?, kInvalidTypeID as u32);
        let mut map =
            [0, 1, 2].map(|id| PhysicalUIMap { physicalUITypeID: id, noteExpressionTypeID: none });
        let mut list = PhysicalUIMapList { count: 3, map: map.as_mut_ptr() };
        // SAFETY: the list is as long as it says, and outlives the call.
        check(unsafe { mapping.getPhysicalUIMapping(0, 0, &mut list) }, "getPhysicalUIMapping")?;
        Ok(map.map(|it| Some(it.noteExpressionTypeID).filter(|&id| id != none)))
    }

    fn table(&self) -> &Arc<Table> {
        &self.handler.table
    }
}

impl backend::Instance for Instance {
    fn format(&self) -> Format {
        Format::Vst3
    }

    fn params(&mut self) -> Vec<Param> {
        self.table().params.clone()
    }

    fn value(&mut self, id: ParamId) -> Option<f64> {
        // SAFETY: the controller is initialised, and has named this ID.
        let value =
            self.table().has(id).then(|| unsafe { self.controller.getParamNormalized(id.0) });
        value.map(|value| self.table().plain(id, value))
    }

    fn text_of(&mut self, id: ParamId, value: f64) -> Option<String> {
        let value = self.table().normalised(id, value);
        // SAFETY: the controller is initialised, and the answer is an array of numbers.
        let text = unsafe { ask(|it| self.controller.getParamStringByValue(id.0, value, it)) };
        text.map(|text| wide_text_in(&text))
    }

    fn value_of(&mut self, id: ParamId, text: &str) -> Option<f64> {
        let mut text: Vec<u16> = text.encode_utf16().chain([0]).collect();
        // SAFETY: the text ends in a zero, and the answer is a number.
        let value =
            unsafe { ask(|it| self.controller.getParamValueByString(id.0, text.as_mut_ptr(), it)) };
        value.map(|value| self.table().plain(id, value))
    }

    /// The controller hears at once, and the processor when it is next called.
    fn flush_inactive(&mut self, changes: &[Event]) -> Result<()> {
        for change in changes {
            let &Event::Param(id, plain) = change else { bail!("VST3 cannot flush {change:?}") };
            let value = self.table().normalised(id, plain);
            // SAFETY: the controller is initialised.
            let result = unsafe { self.controller.setParamNormalized(id.0, value) };
            check(result, "setParamNormalized")?;
            self.table().post(id, value);
        }
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let stream = Stream::new(&[]);
        // SAFETY: the stream outlives the call.
        check(unsafe { self.component.getState(lend(&stream)) }, "getState")?;
        Ok(stream.take())
    }

    fn load(&mut self, bytes: &[u8]) -> Result<()> {
        // SAFETY: each stream outlives its call.
        unsafe {
            check(self.component.setState(lend(&Stream::new(bytes))), "setState")?;
            // A controller that is the component itself need not implement this.
            self.controller.setComponentState(lend(&Stream::new(bytes)));
        }
        self.table().reread(&self.controller);
        Ok(())
    }

    /// They are tried on a second instance, since this one may be active.
    fn layouts(&mut self) -> Vec<ChannelLayout> {
        let spare = Self::new(&self.module, &self.class_id, Arc::new(Journal::new()));
        spare.map_or(Vec::new(), |mut spare| spare.try_layouts())
    }

    fn prepare(&mut self, setup: Setup) -> Result<Ports> {
        let ports = self.connect(setup.layout);
        let ports =
            ports.with_context(|| format!("the plugin cannot run with {}", setup.layout))?;
        let mut wanted = ProcessSetup {
            processMode: renderer::mode(setup),
            symbolicSampleSize: kSample32 as i32,
            maxSamplesPerBlock: i32::try_from(setup.max_frames.max(1))?,
            sampleRate: setup.rate_hz,
        };
        // SAFETY: the plugin is inactive, and the description outlives the call.
        let result =
            check(unsafe { self.processor.setupProcessing(&mut wanted) }, "setupProcessing");
        result.with_context(|| format!("the plugin cannot run at {} Hz", setup.rate_hz))?;
        Ok(ports)
    }

    fn activate(&mut self, setup: Setup, ports: &Ports) -> Result<Box<dyn backend::Renderer>> {
        // SAFETY: the plugin has been set up.
        check(unsafe { self.component.setActive(1) }, "setActive")?;
        let mut input_channels = ports.input_channels.clone();
        input_channels
            .extend(self.inputs().iter().skip(input_channels.len()).map(|bus| bus.channels));
        let (plugin, input) = (self.processor.clone(), Input::new(self.table().clone()));
        Ok(Box::new(Renderer { plugin, input, setup, input_channels }))
    }

    fn deactivate(&mut self) {
        // SAFETY: the plugin is active, and no longer processing.
        unsafe { self.component.setActive(0) };
    }

    fn latency(&mut self) -> usize {
        // SAFETY: the call takes no arguments, and the plugin is alive.
        unsafe { self.processor.getLatencySamples() as usize }
    }

    fn tail(&mut self) -> Tail {
        renderer::tail(&self.processor)
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        _ = backend::Editor::close_editor(self);
        // SAFETY: the plugin is inactive, and only releases follow.
        unsafe { self.component.terminate() };
    }
}
