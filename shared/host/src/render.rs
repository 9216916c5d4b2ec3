//! A job under way.

use crate::bars::Bars;
use crate::{Audio, BlockInput, Format, Job, ParamId, Plugin, Source, Tail, Timed};
use anyhow::{Result, ensure};

/// How long a plugin that would sound for ever goes on after its input.
const ENDLESS_TAIL_S: f64 = 10.0;
/// How often such a plugin is asked whether it has changed its mind.
const TAIL_POLL_S: f64 = 0.1;

/// A job's output as a [`Source`], rendered as it is read.
pub struct Render<'a> {
    job: Job<'a>,
    plugin: &'a mut Plugin,
    rate_hz: f64,
    bars: Bars,
    /// The parameters whose lines the plugin draws itself, from their corners.
    ramped: Vec<ParamId>,
    latency: u64,
    frame: u64,
    /// The frame to stop at, once it is known.
    end: Option<u64>,
    /// When to ask for the tail, if the input has ended by then.
    next_poll: u64,
    /// When to stop asking.
    last_poll: Option<u64>,
    blocks_done: usize,
    events_done: usize,
    /// The next event of the job's stream.
    next_streamed: Option<Timed>,
    input: Audio,
    sidechain: Audio,
    events: Vec<Timed>,
    unread: Audio,
}

impl<'a> Render<'a> {
    /// Starts a job on an active plugin.
    pub fn new(mut job: Job<'a>, plugin: &'a mut Plugin) -> Result<Self> {
        let setup = plugin.setup()?;
        ensure!(job.blocks.iter().any(|&size| size > 0), "every block is empty");
        ensure!(job.sidechain.is_none() || setup.layout.sidechain, "the layout has no sidechain");
        job.events.sort_by_key(|timed| timed.frame);
        job.transport.sort_by_key(|&(frame, _)| frame);
        let latency = if job.keep_latency { 0 } else { plugin.latency() as u64 };
        let draws_lines = plugin.format() == Format::Vst3 && !job.lanes.is_empty();
        let params = if draws_lines { plugin.params() } else { Vec::new() };
        Ok(Self {
            rate_hz: setup.rate_hz,
            bars: Bars::new(std::mem::take(&mut job.bar_lines), setup.rate_hz),
            ramped: params.iter().filter(|param| !param.stepped).map(|param| param.id).collect(),
            latency,
            frame: 0,
            end: job.length.map(|length| length + latency),
            next_poll: job.events.last().map_or(0, |last| last.frame + 1),
            last_poll: None,
            blocks_done: 0,
            events_done: 0,
            next_streamed: job.event_stream.as_mut().and_then(Iterator::next),
            input: Vec::new(),
            sidechain: Vec::new(),
            events: Vec::new(),
            unread: vec![Vec::new(); setup.layout.outputs],
            job,
            plugin,
        })
    }

    fn next_block(&mut self) -> Result<Option<Vec<&[f32]>>> {
        let Some(early) = self.advance()? else { return Ok(None) };
        Ok(Some(self.plugin.processor()?.output().iter().map(|side| &side[early..]).collect()))
    }

    /// Renders a block unless the job is over, and returns how many of its frames are latency.
    fn advance(&mut self) -> Result<Option<usize>> {
        let (start, limit) = (self.frame, self.limit()?);
        if start == limit {
            return Ok(None);
        }
        let changes = &self.job.transport;
        let changes_done = changes.partition_point(|&(frame, _)| frame <= start);
        let (changed_at, transport) = changes[changes_done - 1];
        let next_change = changes.get(changes_done).map_or(u64::MAX, |&(frame, _)| frame);
        let now = transport.after((start - changed_at) as f64 / self.rate_hz);
        let bar = self.bars.at(transport, now);
        let next_change = next_change.min(start.saturating_add(self.bars.frames_to_line(now)));
        let size = self.job.blocks[self.blocks_done % self.job.blocks.len()];
        let frames = self.read_audio((size as u64).min(limit.min(next_change) - start) as usize)?;
        self.frame += frames as u64;
        self.blocks_done += 1;
        self.gather_events(start);

        let processor = self.plugin.processor()?;
        let block = BlockInput {
            frames,
            input: &self.input,
            sidechain: &self.sidechain,
            events: &self.events,
            transport: Some(now),
        };
        processor.process_in_bar(&block, Some(bar))?;
        Ok(Some(self.latency.saturating_sub(start).min(frames as u64) as usize))
    }

    /// The frame that the next block may not pass. The tail is read at frames that do not depend on
    /// the block size, so that the length does not either.
    fn limit(&mut self) -> Result<u64> {
        if let Some(next) = self.next_streamed {
            self.next_poll = self.next_poll.max(next.frame + 1);
        }
        loop {
            match self.end {
                Some(end) => return Ok(end),
                None if self.job.input.is_some() => return Ok(u64::MAX),
                None if self.frame < self.next_poll => return Ok(self.next_poll),
                None => {}
            }
            let after = |seconds: f64| self.frame + (seconds * self.rate_hz) as u64;
            let last_poll = *self.last_poll.get_or_insert(after(ENDLESS_TAIL_S));
            let end_at = |frame: u64| Some(frame.max(self.job.least_length) + self.latency);
            match self.plugin.processor()?.tail() {
                Tail::Frames(tail) => self.end = end_at(self.frame + u64::from(tail)),
                Tail::Endless if self.frame == last_poll => self.end = end_at(last_poll),
                Tail::Endless => self.next_poll = last_poll.min(after(TAIL_POLL_S)),
            }
        }
    }

    /// Returns fewer frames where the input ends, since the tail is counted from there.
    fn read_audio(&mut self, mut frames: usize) -> Result<usize> {
        self.input.iter_mut().for_each(Vec::clear);
        if let Some(source) = &mut self.job.input {
            source.read(frames, &mut self.input)?;
            let read = self.input.first().map_or(0, Vec::len);
            if read < frames {
                (frames, self.job.input) = (read, None);
            }
        }
        if let Some(source) = &mut self.job.sidechain {
            source.read(frames, &mut self.sidechain)?;
        }
        Ok(frames)
    }

    fn gather_events(&mut self, start: u64) {
        self.events.clear();
        let grid_frames = bitloam_dsp::grid_frames(self.rate_hz) as u64;
        for lane in &mut self.job.lanes {
            if lane.gliding_id().is_some_and(|id| self.ramped.contains(&id)) {
                lane.emit_corners(start..self.frame, &mut self.events);
            } else {
                lane.emit(start..self.frame, grid_frames, &mut self.events);
            }
        }
        let waiting = &self.job.events[self.events_done..];
        for timed in waiting.iter().take_while(|timed| timed.frame < self.frame) {
            self.events.push(timed.event.at(timed.frame - start));
            self.events_done += 1;
        }
        while let Some(timed) = self.next_streamed.take_if(|timed| timed.frame < self.frame) {
            self.events.push(timed.event.at(timed.frame.saturating_sub(start)));
            self.next_streamed = self.job.event_stream.as_mut().and_then(Iterator::next);
        }
        self.events.sort_by_key(|timed| timed.frame);
    }
}

impl Job<'_> {
    /// Renders into memory.
    pub fn render(self, plugin: &mut Plugin) -> Result<Audio> {
        let mut output = vec![Vec::new(); plugin.setup()?.layout.outputs];
        self.stream(plugin, |block| {
            output.iter_mut().zip(block).for_each(|(channel, samples)| channel.extend(*samples));
            Ok(())
        })?;
        Ok(output)
    }

    /// Renders, handing each block's channels to `sink`.
    pub fn stream(
        self,
        plugin: &mut Plugin,
        mut sink: impl FnMut(&[&[f32]]) -> Result<()>,
    ) -> Result<()> {
        let mut render = Render::new(self, plugin)?;
        while let Some(block) = render.next_block()? {
            sink(&block)?;
        }
        Ok(())
    }
}

impl Source for Render<'_> {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        while self.unread[0].len() < frames
            && let Some(early) = self.advance()?
        {
            for (unread, rendered) in self.unread.iter_mut().zip(self.plugin.processor()?.output())
            {
                unread.extend(&rendered[early..]);
            }
        }
        crate::take_frames(&mut self.unread, frames, block);
        Ok(())
    }
}
