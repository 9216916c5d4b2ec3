//! Follows each path, through any re-exports, to the file that defines what it names.

use crate::modules::{Module, Segments};
use std::path::Path;

/// One file's need of something.
pub struct Import<'a> {
    pub from: &'a Path,
    /// Nothing, if it is another crate's or a local name.
    pub to: Option<&'a Path>,
    pub path: &'a Segments,
    /// Whether it takes something that the crate's root defines or re-exports.
    pub is_through_root: bool,
}

pub fn imports(modules: &[Module]) -> Vec<Import<'_>> {
    let mut imports = Vec::new();
    for (index, module) in modules.iter().enumerate() {
        let used = module.imported.iter().map(|(_, path)| path).chain(&module.globs);
        let paths = used.map(|path| (path, true));
        for (path, is_use) in paths.chain(module.named.iter().map(|path| (path, false))) {
            let mut search = Search { modules, under_way: Vec::new(), is_through_root: false };
            // In code, a word by itself is never a module.
            let found = search.path(index, path, false);
            let found = found.filter(|it| is_use || path.len() > 1 || matches!(it, Found::Item(_)));
            let to = match found {
                Some(Found::Module(home) | Found::Item(home)) => Some(modules[home].file.as_path()),
                Some(Found::Foreign) | None => None,
            };
            let takes_root = found == Some(Found::Module(0)) && module.globs.contains(path);
            let is_through_root = found.is_some() && (search.is_through_root || takes_root);
            imports.push(Import { from: &module.file, to, path, is_through_root });
        }
    }
    imports
}

#[derive(Clone, Copy, PartialEq)]
enum Found {
    Module(usize),
    /// With the module that defines it.
    Item(usize),
    Foreign,
}

struct Search<'a> {
    modules: &'a [Module],
    /// Globs can lead back to where they started.
    under_way: Vec<(usize, &'a str, bool)>,
    is_through_root: bool,
}

impl<'a> Search<'a> {
    fn path(&mut self, from: usize, path: &'a [String], wants_module: bool) -> Option<Found> {
        let mut found = Found::Module(from);
        for (place, name) in path.iter().enumerate() {
            let Found::Module(module) = found else { break };
            found = match name.as_str() {
                "crate" => Found::Module(0),
                "self" => found,
                "super" => Found::Module(self.modules[module].parent?),
                name => match self.name(module, name, wants_module || place + 1 < path.len()) {
                    Some(found) => found,
                    // A macro may have defined it.
                    None if place > 0 => Found::Item(module),
                    None => return None,
                },
            };
        }
        Some(found)
    }

    fn name(&mut self, module: usize, name: &'a str, wants_module: bool) -> Option<Found> {
        if self.under_way.contains(&(module, name, wants_module)) {
            return None;
        }
        self.under_way.push((module, name, wants_module));
        let found = self.look_in(module, name, wants_module);
        self.under_way.pop();
        found
    }

    /// A module and a function can share a name.
    fn look_in(&mut self, index: usize, name: &'a str, wants_module: bool) -> Option<Found> {
        let module = &self.modules[index];
        let child = module.children.get(name).map(|&child| Found::Module(child));
        if wants_module && child.is_some() {
            return child;
        }
        let imported = module.imported.iter().find(|(imported, _)| imported == name);
        let found = if module.defined.contains(name) {
            Found::Item(index)
        } else if let Some((_, path)) = imported {
            self.path(index, path, wants_module).unwrap_or(Found::Foreign)
        } else if child.is_some() {
            return child;
        } else {
            module
                .globs
                .iter()
                .find_map(|glob| self.through_glob(index, glob, name, wants_module))?
        };
        self.is_through_root |= index == 0;
        Some(found)
    }

    fn through_glob(
        &mut self,
        from: usize,
        glob: &'a [String],
        name: &'a str,
        wants_module: bool,
    ) -> Option<Found> {
        let was_through_root = self.is_through_root;
        let found = match self.path(from, glob, true) {
            Some(Found::Module(module)) => self.name(module, name, wants_module),
            _ => None,
        };
        if found.is_none() {
            self.is_through_root = was_through_root;
        }
        found
    }
}
