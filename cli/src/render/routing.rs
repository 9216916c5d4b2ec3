//! How a file's channels meet a plugin's.

use crate::audio::{Routed, Speakers, Tee};
use anyhow::{Result, bail, ensure};
use bitloam_host::{ChannelLayout, Source};
use bitloam_shell::Info;
use std::ops::Range;

/// The connections of one instance.
pub struct Routing {
    pub layout: ChannelLayout,
    /// Its share of a file that has too many channels for one instance.
    share: Option<Range<usize>>,
}

impl Routing {
    /// One instance if the plugin has a layout for it. Otherwise one for each pair of channels.
    pub fn plan(
        info: &Info,
        offers: &[ChannelLayout],
        inputs: usize,
        outputs: usize,
        sidechain: bool,
    ) -> Result<Vec<Self>> {
        let id = info.about.id;
        ensure!(!sidechain || offers.iter().any(|offer| offer.sidechain), "{id} has no sidechain");
        let route = |layout, share| Self { layout: ChannelLayout { sidechain, ..layout }, share };
        let usable = offers.iter().filter(|offer| offer.sidechain || !sidechain);
        let fitting = usable.clone().filter(|offer| offer.outputs == outputs);
        // Input that is repeated loses nothing, so that comes before folding.
        let nearest =
            fitting.min_by_key(|offer| (offer.inputs < inputs, offer.inputs.abs_diff(inputs)));
        let keeps_channels = !info.is_instrument && inputs == outputs;
        match nearest {
            Some(&layout) if layout.inputs >= inputs || !keeps_channels => {
                Ok(vec![route(layout, None)])
            }
            _ if keeps_channels => {
                let pairs = (0..inputs).step_by(2).map(|first| first..inputs.min(first + 2));
                Ok(pairs
                    .map(|pair| route(ChannelLayout::new(pair.len(), pair.len()), Some(pair)))
                    .collect())
            }
            _ => {
                let mut counts: Vec<_> = usable.map(|offer| offer.outputs).collect();
                counts.extend((!info.is_instrument).then_some(inputs));
                counts.sort_unstable();
                counts.dedup();
                let counts: Vec<_> = counts.iter().map(usize::to_string).collect();
                bail!(
                    "{id} cannot make {outputs} channels; --channels may be {}",
                    counts.join(" or ")
                )
            }
        }
    }

    /// This instance's part of the input.
    pub fn input(&self, file: &Tee, speakers: &Speakers) -> Box<dyn Source> {
        match &self.share {
            Some(share) => file.branch(share.clone()),
            None if speakers.channels() <= self.layout.inputs => {
                file.branch(0..speakers.channels())
            }
            None => self.whole(file, speakers),
        }
    }

    /// All of a file, no wider than a port. Every instance hears the sidechain so.
    pub fn whole(&self, file: &Tee, speakers: &Speakers) -> Box<dyn Source> {
        let (source, to) = (file.branch(0..speakers.channels()), self.layout.inputs.min(2));
        if speakers.channels() > to { Box::new(Routed::fold(source, speakers, to)) } else { source }
    }
}
