//! The description of a whole render.

use crate::{Audio, Event, Lane, Note, Playback, Source, Timed, Transport};

/// What to play through an active plugin, and for how long. Frames count from the job's start.
///
/// Unless told otherwise, the transport runs from the start of the song, blocks have 512 frames,
/// and the latency is removed.
pub struct Job<'a> {
    pub(crate) length: Option<u64>,
    pub(crate) least_length: u64,
    pub(crate) blocks: Vec<usize>,
    pub(crate) keep_latency: bool,
    pub(crate) input: Option<Box<dyn Source + 'a>>,
    pub(crate) sidechain: Option<Box<dyn Source + 'a>>,
    pub(crate) events: Vec<Timed>,
    pub(crate) event_stream: Option<Box<dyn Iterator<Item = Timed> + 'a>>,
    pub(crate) lanes: Vec<Lane>,
    pub(crate) transport: Vec<(u64, Transport)>,
    pub(crate) bar_lines: Vec<f64>,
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
            least_length: 0,
            blocks: vec![512],
            keep_latency: false,
            input: None,
            sidechain: None,
            events: Vec::new(),
            event_stream: None,
            lanes: Vec::new(),
            transport: vec![(0, Transport::PLAYING)],
            bar_lines: Vec::new(),
        }
    }

    /// Makes a render [with a tail](Self::with_tail) go on for this long, if it would end sooner.
    pub fn at_least(self, frames: u64) -> Self {
        Self { least_length: frames, ..self }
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

    /// Takes further events as they are needed. They must come in order.
    pub fn events_from(self, events: impl Iterator<Item = Timed> + 'a) -> Self {
        Self { event_stream: Some(Box::new(events)), ..self }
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

    /// Sets the transport at a frame, from where it runs on. A block ends there, and a new
    /// signature starts a bar there.
    pub fn transport(mut self, frame: u64, transport: Transport) -> Self {
        self.transport.push((frame, transport));
        self
    }

    /// Puts the bar lines at these song positions, in quarter notes, as for a pickup. A block ends
    /// on each. Before the first and after the last, bars are as long as the signature says.
    pub fn bar_lines(self, positions_beats: &[f64]) -> Self {
        Self { bar_lines: positions_beats.to_vec(), ..self }
    }
}
