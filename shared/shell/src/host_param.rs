//! A [`Param`] as the plugin framework wants it.

use crate::{Param, Range, common};
use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr,
};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

pub(crate) struct HostParam {
    kind: Kind,
    changes: Arc<AtomicU32>,
}

enum Kind {
    /// Holds the position itself, since the framework's own curves lack precision.
    Smooth(FloatParam),
    Stepped(IntParam),
    Toggle(BoolParam),
}

impl HostParam {
    /// Its changes are also counted in `all_changes`.
    pub fn new(param: &'static Param, all_changes: &Arc<AtomicU32>) -> Self {
        fn counting<T>(counts: [Arc<AtomicU32>; 2]) -> Arc<dyn Fn(T) + Send + Sync> {
            Arc::new(move |_| counts.iter().for_each(|it| _ = it.fetch_add(1, Ordering::Release)))
        }
        let changes = Arc::<AtomicU32>::default();
        let counts = [changes.clone(), all_changes.clone()];
        let read = |text: &str| param.read_nearest(text).ok();
        let (min, max) = param.range.bounds();
        let kind = match param.range {
            Range::Toggle => {
                let toggle = BoolParam::new(param.name, param.default != 0.0)
                    .with_value_to_string(Arc::new(|on| param.show(on.into())))
                    .with_string_to_value(Arc::new(move |text| read(text).map(|at| at > 0.5)))
                    .with_callback(counting(counts));
                Kind::Toggle(if param.key == common::BYPASS.key {
                    toggle.make_bypass()
                } else {
                    toggle
                })
            }
            range if range.is_stepped() => {
                let range = IntRange::Linear { min: min as i32, max: max as i32 };
                let show = |value: i32| param.show(param.position_of(value.into()));
                let read = move |text: &str| read(text).map(|at| param.value_at(at) as i32);
                Kind::Stepped(
                    IntParam::new(param.name, param.default as i32, range)
                        .with_value_to_string(Arc::new(show))
                        .with_string_to_value(Arc::new(read))
                        .with_callback(counting(counts)),
                )
            }
            _ => Kind::Smooth(
                FloatParam::new(
                    param.name,
                    param.default_position(),
                    FloatRange::Linear { min: 0.0, max: 1.0 },
                )
                .with_value_to_string(Arc::new(|position| param.show(position)))
                .with_string_to_value(Arc::new(read))
                .with_callback(counting(counts)),
            ),
        };
        Self { kind, changes }
    }

    /// How often it has changed.
    pub fn changes(&self) -> u32 {
        self.changes.load(Ordering::Acquire)
    }

    pub fn pointer(&self) -> ParamPtr {
        match &self.kind {
            Kind::Smooth(param) => param.as_ptr(),
            Kind::Stepped(param) => param.as_ptr(),
            Kind::Toggle(param) => param.as_ptr(),
        }
    }

    /// The position that the user has set.
    pub fn stored(&self) -> f32 {
        match &self.kind {
            Kind::Smooth(param) => param.unmodulated_normalized_value(),
            Kind::Stepped(param) => param.unmodulated_normalized_value(),
            Kind::Toggle(param) => param.unmodulated_normalized_value(),
        }
    }

    /// The position with the host's own modulation.
    #[inline]
    pub fn heard(&self) -> f32 {
        match &self.kind {
            Kind::Smooth(param) => param.modulated_normalized_value(),
            Kind::Stepped(param) => param.modulated_normalized_value(),
            Kind::Toggle(param) => param.modulated_normalized_value(),
        }
    }
}
