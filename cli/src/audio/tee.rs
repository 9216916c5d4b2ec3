//! One stream for several readers, since a pipe can be read only once.

use anyhow::Result;
use bitloam_host::{Audio, Source, take_frames};
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

/// Hands out branches. They must all be made before any is read, and keep pace with each other.
pub struct Tee(Rc<RefCell<Trunk>>);

struct Trunk {
    source: Box<dyn Source>,
    block: Audio,
    /// Each branch's channels, and what it has yet to read of them.
    branches: Vec<(Range<usize>, Audio)>,
}

struct Branch {
    trunk: Rc<RefCell<Trunk>>,
    index: usize,
}

impl Tee {
    pub fn new(source: Box<dyn Source>) -> Self {
        Self(Rc::new(RefCell::new(Trunk { source, block: Vec::new(), branches: Vec::new() })))
    }

    /// A stream of some of the channels.
    pub fn branch(&self, channels: Range<usize>) -> Box<dyn Source> {
        let branches = &mut self.0.borrow_mut().branches;
        branches.push((channels.clone(), vec![Vec::new(); channels.len()]));
        Box::new(Branch { trunk: self.0.clone(), index: branches.len() - 1 })
    }
}

impl Source for Branch {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        let Trunk { source, block: fresh, branches } = &mut *self.trunk.borrow_mut();
        let missing = frames.saturating_sub(branches[self.index].1[0].len());
        if missing > 0 {
            source.read(missing, fresh)?;
            for (channels, unread) in &mut *branches {
                let fresh = &fresh[channels.clone()];
                unread.iter_mut().zip(fresh).for_each(|(unread, fresh)| unread.extend(fresh));
            }
        }
        take_frames(&mut branches[self.index].1, frames, block);
        Ok(())
    }
}
