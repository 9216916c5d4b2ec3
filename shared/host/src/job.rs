//! A whole render, streamed block by block.

use crate::{Audio, Block, Event, Lane, Note, Playback, Plugin, Source, Tail, Timed, Transport};
use anyhow::{Result, ensure};

/// How long a plugin that would sound for ever goes on after its input.
const ENDLESS_TAIL_S: f64 = 10.0;
/// How often such a plugin is asked whether it has changed its mind.
const TAIL_POLL_S: f64 = 0.1;

/// What to play through an active plugin, and for how long. Frames count from the job's start.
///
/// Unless told otherwise, the transport runs from the start of the song, blocks have 512 frames,
/// and the latency is removed.
pub struct Job<'a> {
    length: Option<u64>,
    blocks: Vec<usize>,
    keep_latency: bool,
    input: Option<Box<dyn Source + 'a>>,
    sidechain: Option<Box<dyn Source + 'a>>,
    events: Vec<Timed>,
    lanes: Vec<Lane>,
    transport: Vec<(u64, Transport)>,
}

impl<'a> Job<'a> {
    /// A render of exactly this length.
    pub fn frames(length: usize) -> Self {
        Self { length: Some(length as u64), ..Self::with_tail() }
    }

    /// A render that lasts until the input and the events have ended, and then for the plugin's
    /// tail. An endless tail is cut after ten seconds.
    pub fn with_tail() -> Self {
        Self {
            length: None,
            blocks: vec![512],
            keep_latency: false,
            input: None,
            sidechain: None,
            events: Vec::new(),
            lanes: Vec::new(),
            transport: vec![(0, Transport::PLAYING)],
        }
    }

    /// Block sizes, used in turn. Some may be 0.
    pub fn blocks(self, sizes: &[usize]) -> Self {
        Self { blocks: sizes.to_vec(), ..self }
    }

    /// Leaves the output as late as the plugin makes it. Jobs played one after another then join
    /// without a gap.
    pub fn keep_latency(self) -> Self {
        Self { keep_latency: true, ..self }
    }

    /// The main input. Too few channels are repeated, and silence follows its end.
    pub fn input(self, audio: Audio) -> Self {
        self.input_from(Playback::once(audio))
    }

    /// The main input, as a stream.
    pub fn input_from(self, source: impl Source + 'a) -> Self {
        Self { input: Some(Box::new(source)), ..self }
    }

    /// The sidechain, which the plugin's layout must have.
    pub fn sidechain(self, audio: Audio) -> Self {
        self.sidechain_from(Playback::once(audio))
    }

    /// The sidechain, as a stream.
    pub fn sidechain_from(self, source: impl Source + 'a) -> Self {
        Self { sidechain: Some(Box::new(source)), ..self }
    }

    /// Adds events. Those at one frame keep their order.
    pub fn events(mut self, events: impl IntoIterator<Item = Timed>) -> Self {
        self.events.extend(events);
        self
    }

    /// Adds notes that start at frame 0 with full velocity and are never released.
    pub fn hold(self, keys: &[u8]) -> Self {
        self.events(keys.iter().map(|&key| Event::NoteOn(Note::key(key), 1.0).at(0)))
    }

    /// Adds automation.
    pub fn automate(mut self, lane: Lane) -> Self {
        self.lanes.push(lane);
        self
    }

    /// Sets the transport at a frame, from where it runs on. A block ends there.
    pub fn transport(mut self, frame: u64, transport: Transport) -> Self {
        self.transport.push((frame, transport));
        self
    }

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
        mut self,
        plugin: &mut Plugin,
        mut sink: impl FnMut(&[&[f32]]) -> Result<()>,
    ) -> Result<()> {
        ensure!(self.blocks.iter().any(|&size| size > 0), "every block is empty");
        let setup = plugin.setup()?;
        ensure!(self.sidechain.is_none() || setup.layout.sidechain, "the layout has no sidechain");
        self.events.sort_by_key(|timed| timed.frame);
        self.transport.sort_by_key(|&(frame, _)| frame);
        let latency = if self.keep_latency { 0 } else { plugin.latency() as u64 };
        let mut run = Run { job: self, plugin, sink: &mut sink, latency, at: Cursor::default() };
        match run.job.length {
            Some(length) => run.play_to(length + latency),
            None => run.play_out(setup.rate_hz),
        }
    }
}

#[derive(Default)]
struct Cursor {
    frame: u64,
    blocks_done: usize,
    events_done: usize,
    input: Audio,
    sidechain: Audio,
    events: Vec<Timed>,
}

type Sink<'a> = &'a mut dyn FnMut(&[&[f32]]) -> Result<()>;

struct Run<'a, 'b> {
    job: Job<'a>,
    plugin: &'b mut Plugin,
    sink: Sink<'b>,
    latency: u64,
    at: Cursor,
}

impl Run<'_, '_> {
    fn play_out(&mut self, rate_hz: f64) -> Result<()> {
        while self.job.input.is_some() {
            self.play_block(u64::MAX)?;
        }
        self.play_to(self.job.events.last().map_or(0, |last| last.frame + 1))?;
        let cut = self.at.frame + (ENDLESS_TAIL_S * rate_hz) as u64;
        let end = loop {
            match self.plugin.processor()?.tail() {
                Tail::Frames(tail) => break self.at.frame + u64::from(tail),
                Tail::Endless if self.at.frame == cut => break cut,
                Tail::Endless => {
                    self.play_to(cut.min(self.at.frame + (TAIL_POLL_S * rate_hz) as u64))?
                }
            }
        };
        self.play_to(end + self.latency)
    }

    fn play_to(&mut self, end: u64) -> Result<()> {
        while self.at.frame < end {
            self.play_block(end)?;
        }
        Ok(())
    }

    fn play_block(&mut self, limit: u64) -> Result<()> {
        let Self { job, at, .. } = self;
        let rate_hz = self.plugin.setup()?.rate_hz;
        let start = at.frame;
        let changes_done = job.transport.partition_point(|&(frame, _)| frame <= start);
        let (changed_at, transport) = job.transport[changes_done - 1];
        let next_change = job.transport.get(changes_done).map_or(u64::MAX, |&(frame, _)| frame);
        let size = job.blocks[at.blocks_done % job.blocks.len()];
        let mut frames = (size as u64).min(limit.min(next_change) - start) as usize;

        // A block ends with the input, since the tail is counted from there.
        at.input.iter_mut().for_each(Vec::clear);
        if let Some(source) = &mut job.input {
            source.read(frames, &mut at.input)?;
            let read = at.input.first().map_or(0, Vec::len);
            if read < frames {
                (frames, job.input) = (read, None);
            }
        }
        if let Some(source) = &mut job.sidechain {
            source.read(frames, &mut at.sidechain)?;
        }

        let end = start + frames as u64;
        at.events.clear();
        let grid_frames = bitloam_dsp::grid_frames(rate_hz) as u64;
        job.lanes.iter_mut().for_each(|lane| lane.emit(start..end, grid_frames, &mut at.events));
        for timed in job.events[at.events_done..].iter().take_while(|timed| timed.frame < end) {
            at.events.push(timed.event.at(timed.frame - start));
            at.events_done += 1;
        }
        at.events.sort_by_key(|timed| timed.frame);

        let processor = self.plugin.processor()?;
        processor.process(&Block {
            frames,
            input: &at.input,
            sidechain: &at.sidechain,
            events: &at.events,
            transport: Some(transport.after((start - changed_at) as f64 / rate_hz)),
        })?;
        (at.frame, at.blocks_done) = (end, at.blocks_done + 1);

        let early = self.latency.saturating_sub(start).min(frames as u64) as usize;
        let channels: Vec<_> = processor.output().iter().map(|channel| &channel[early..]).collect();
        (self.sink)(&channels)
    }
}
