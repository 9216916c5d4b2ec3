//! The lists that a block's parameter changes and events travel in. The plugin only reads them,
//! which allocates nothing, and their locks are never contended.

use super::lend;
use crate::ParamId;
use crate::journal::lock;
use std::sync::Mutex;
use vst3::Steinberg::Vst::{
    Event, IEventList, IEventListTrait, IParamValueQueue, IParamValueQueueTrait, IParameterChanges,
    IParameterChangesTrait,
};
use vst3::Steinberg::{kInvalidArgument, kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComWrapper};

/// One parameter's corners, as frames and values.
#[derive(Default)]
struct Queue(Mutex<(u32, Vec<(i32, f64)>)>);

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> u32 {
        lock(&self.0).0
    }

    unsafe fn getPointCount(&self) -> i32 {
        lock(&self.0).1.len() as i32
    }

    unsafe fn getPoint(&self, index: i32, frame: *mut i32, value: *mut f64) -> tresult {
        let Some(&point) = lock(&self.0).1.get(index as usize) else { return kInvalidArgument };
        // SAFETY: the plugin passes room for both.
        unsafe { (*frame, *value) = point };
        kResultOk
    }

    unsafe fn addPoint(&self, _: i32, _: f64, _: *mut i32) -> tresult {
        kNotImplemented
    }
}

#[derive(Default)]
struct Queues {
    /// The parameter of each queue that is in use. The other queues are kept for later blocks.
    ids: Vec<ParamId>,
    all: Vec<ComWrapper<Queue>>,
}

#[derive(Default)]
pub(super) struct Changes(Mutex<Queues>);

impl Changes {
    pub fn clear(&self) {
        lock(&self.0).ids.clear();
    }

    /// Adds a corner, in place of one at the same frame. With `from` it is a jump from that value,
    /// which takes a second corner a frame earlier. One at frame -1 is implied.
    pub fn add(&self, id: ParamId, frame: i32, value: f64, from: Option<f64>) {
        let Queues { ids, all } = &mut *lock(&self.0);
        let index = ids.iter().position(|&it| it == id).unwrap_or(ids.len());
        if index == all.len() {
            all.push(ComWrapper::new(Queue::default()));
        }
        let (number, points) = &mut *lock(&all[index].0);
        if index == ids.len() {
            ids.push(id);
            *number = id.0;
            points.clear();
        }
        let last_frame = points.last().map_or(-1, |&(frame, _)| frame);
        if last_frame == frame {
            points.pop();
        }
        points.extend(from.filter(|_| last_frame < frame - 1).map(|from| (frame - 1, from)));
        points.push((frame, value));
    }
}

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        lock(&self.0).ids.len() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        let queues = lock(&self.0);
        queues.all[..queues.ids.len()].get(index as usize).map_or(std::ptr::null_mut(), lend)
    }

    unsafe fn addParameterData(&self, _: *const u32, _: *mut i32) -> *mut IParamValueQueue {
        std::ptr::null_mut()
    }
}

#[derive(Default)]
pub(super) struct Events(pub Mutex<Vec<Event>>);

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> i32 {
        lock(&self.0).len() as i32
    }

    unsafe fn getEvent(&self, index: i32, place: *mut Event) -> tresult {
        let Some(&event) = lock(&self.0).get(index as usize) else { return kInvalidArgument };
        // SAFETY: the plugin passes room for an event.
        unsafe { place.write(event) };
        kResultOk
    }

    unsafe fn addEvent(&self, _: *mut Event) -> tresult {
        kNotImplemented
    }
}
