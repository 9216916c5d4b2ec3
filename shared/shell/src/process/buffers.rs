//! The host's audio for one block.

use super::output::MOST_CHANNELS;
use std::marker::PhantomData;
use std::ptr::null_mut;

/// The channels of one port.
#[derive(Clone, Copy)]
pub(crate) struct Bus<'a> {
    channels: [*mut f32; MOST_CHANNELS],
    count: usize,
    memory: PhantomData<&'a mut [f32]>,
}

impl Bus<'_> {
    pub const NONE: Self = Self { channels: [null_mut(); _], count: 0, memory: PhantomData };

    /// A host may pass null for a port that is switched off, or for its channels.
    ///
    /// # Safety
    /// `list` is null, or points to `count` pointers.
    pub unsafe fn from_raw(list: *const *mut f32, count: usize) -> Self {
        if list.is_null() {
            return Self::NONE;
        }
        // SAFETY: as the caller promises.
        let channels = unsafe { std::slice::from_raw_parts(list, count) };
        if channels.contains(&null_mut()) { Self::NONE } else { Self::of(channels.iter().copied()) }
    }

    fn of(channels: impl Iterator<Item = *mut f32>) -> Self {
        let mut bus = Self::NONE;
        for (place, channel) in bus.channels.iter_mut().zip(channels) {
            (*place, bus.count) = (channel, bus.count + 1);
        }
        bus
    }
}

/// Any output may be the same memory as any input, so only one of the two is lent at a time.
pub(crate) struct Buffers<'a> {
    frames: usize,
    input: Bus<'a>,
    sidechain: Bus<'a>,
    output: Bus<'a>,
}

impl<'a> Buffers<'a> {
    pub const EMPTY: Self =
        Self { frames: 0, input: Bus::NONE, sidechain: Bus::NONE, output: Bus::NONE };

    /// # Safety
    /// Every channel has `frames` samples that nothing else uses, and the output's may be written.
    pub unsafe fn new(frames: usize, input: Bus<'a>, sidechain: Bus<'a>, output: Bus<'a>) -> Self {
        Self { frames, input, sidechain, output }
    }

    /// `main` holds the input, and is replaced by the output.
    pub fn in_place(main: &'a mut [&mut [f32]], sidechain: &'a [&mut [f32]]) -> Self {
        let frames = main.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let sidechain = sidechain.iter().filter(|channel| channel.len() >= frames);
        let sidechain = Bus::of(sidechain.map(|channel| channel.as_ptr().cast_mut()));
        let main = Bus::of(main.iter_mut().map(|channel| channel.as_mut_ptr()));
        Self { frames, input: main, sidechain, output: main }
    }

    pub fn frames(&self) -> usize {
        self.frames
    }

    #[inline]
    pub fn input(&self, channel: usize) -> Option<&[f32]> {
        self.read(&self.input, channel)
    }

    #[inline]
    pub fn sidechain(&self, channel: usize) -> Option<&[f32]> {
        self.read(&self.sidechain, channel)
    }

    #[inline]
    fn read(&self, bus: &Bus, channel: usize) -> Option<&[f32]> {
        let samples = *bus.channels[..bus.count].get(channel)?;
        // SAFETY: the channel is that long, and no output is lent while `self` is.
        Some(unsafe { std::slice::from_raw_parts(samples, self.frames) })
    }

    #[inline]
    pub fn output(&mut self, channel: usize) -> Option<&mut [f32]> {
        let samples = *self.output.channels[..self.output.count].get(channel)?;
        // SAFETY: the channel is that long and writable, and nothing else is lent meanwhile.
        Some(unsafe { std::slice::from_raw_parts_mut(samples, self.frames) })
    }

    pub fn silence_output(&mut self) {
        for channel in 0..self.output.count {
            self.output(channel).unwrap_or_default().fill(0.0);
        }
    }
}
