//! Which files lead to which.

use crate::resolve::Import;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

/// The imports between different files of a crate, one for each pair.
pub struct Graph<'a>(BTreeMap<&'a Path, BTreeMap<&'a Path, &'a Import<'a>>>);

impl<'a> Graph<'a> {
    pub fn new(imports: &'a [Import], counts: impl Fn(&Path, &Path) -> bool) -> Self {
        let mut arrows: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        for import in imports {
            if let Some(to) = import.to.filter(|&to| to != import.from && counts(import.from, to)) {
                arrows.entry(import.from).or_default().entry(to).or_insert(import);
            }
        }
        Self(arrows)
    }

    pub fn files(&self) -> impl Iterator<Item = &'a Path> {
        self.0.keys().copied()
    }

    /// The shortest way to each file that `start` leads to, by way of files that it `may_pass`.
    pub fn ways(
        &self,
        start: &'a Path,
        may_pass: impl Fn(&Path) -> bool,
    ) -> BTreeMap<&'a Path, Vec<&'a Import<'a>>> {
        let mut ways = BTreeMap::new();
        let mut waiting = VecDeque::from([(start, Vec::new())]);
        let mut seen = BTreeSet::new();
        while let Some((file, way)) = waiting.pop_front() {
            for (&next, &import) in self.0.get(file).into_iter().flatten() {
                if seen.insert(next) {
                    let way = [&way[..], &[import]].concat();
                    ways.insert(next, way.clone());
                    waiting.extend(may_pass(next).then_some((next, way)));
                }
            }
        }
        ways
    }
}
