//! A crate's modules as its sources declare them: what each defines, imports and names.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use syn::visit::{self, Visit};
use syn::{Item, UseTree};

/// A path as it is written, such as `["crate", "theme", "GAP"]`.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Module {
    /// From the folder of the crate's root. An inline module has its parent's.
    pub file: PathBuf,
    pub parent: Option<usize>,
    pub children: BTreeMap<String, usize>,
    pub defined: BTreeSet<String>,
    /// Each name that a `use` brings in, with its path.
    pub imported: Vec<(String, Segments)>,
    pub globs: Vec<Segments>,
    /// The paths in its code, macros included.
    pub named: BTreeSet<Segments>,
}

/// The root comes first. Every `cfg` counts as on, so each system's code is read on all.
pub fn read(root: &Path) -> Vec<Module> {
    let mut reader = Reader { top: root.parent().unwrap(), modules: Vec::new() };
    reader.file(root.file_name().unwrap().as_ref(), Path::new(""), None);
    reader.modules
}

struct Reader<'a> {
    top: &'a Path,
    modules: Vec<Module>,
}

impl Reader<'_> {
    fn file(&mut self, file: &Path, folder: &Path, parent: Option<usize>) -> usize {
        let path = self.top.join(file);
        let text = fs::read_to_string(&path).map_err(|error| error.to_string());
        let parsed = text.and_then(|text| syn::parse_file(&text).map_err(|it| it.to_string()));
        let parsed = parsed.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        self.module(&parsed.items, file, folder, parent)
    }

    /// `folder` is where its children's files lie.
    fn module(
        &mut self,
        items: &[Item],
        file: &Path,
        folder: &Path,
        parent: Option<usize>,
    ) -> usize {
        let index = self.modules.len();
        self.modules.push(Module { file: file.into(), parent, ..Module::default() });
        for item in items {
            let Item::Mod(child) = item else {
                self.modules[index].defined.extend(name_of(item));
                self.modules[index].visit_item(item);
                continue;
            };
            let name = child.ident.to_string();
            let (own, loose) = (folder.join(&name), folder.join(format!("{name}.rs")));
            let child = match &child.content {
                Some((_, items)) => self.module(items, file, &own, Some(index)),
                None if self.top.join(&loose).exists() => self.file(&loose, &own, Some(index)),
                None => self.file(&own.join("mod.rs"), &own, Some(index)),
            };
            self.modules[index].children.insert(name, child);
        }
        index
    }
}

fn name_of(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Macro(item) => item.ident.as_ref()?,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Union(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

impl Module {
    fn import(&mut self, tree: &UseTree, mut path: Segments) {
        let (last, name) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(&step.tree, path);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(tree, path.clone()));
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        if last != "self" {
            path.push(last.to_string());
        }
        self.imported.extend(name.or(path.last().cloned()).map(|name| (name, path)));
    }

    /// A macro's tokens need not be Rust, so whatever is joined by `::` counts as a path.
    fn scan(&mut self, tokens: TokenStream) {
        let (mut path, mut before) = (Segments::new(), String::new());
        for token in tokens {
            match token {
                TokenTree::Ident(name) if before == "::" => path.push(name.to_string()),
                TokenTree::Ident(name) => {
                    // `$crate` is read where the macro is called, and `.name` is a field.
                    let sign = if before.ends_with(['$', '.']) { before.as_str() } else { "" };
                    self.named.insert(std::mem::replace(&mut path, vec![format!("{sign}{name}")]));
                }
                TokenTree::Punct(mark) => {
                    if before != ":" || mark.spacing() == Spacing::Joint {
                        before.clear();
                    }
                    before.push(mark.as_char());
                    continue;
                }
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Literal(_) => {}
            }
            before.clear();
        }
        self.named.insert(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(&item.tree, Segments::new());
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.named.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        self.scan(tokens.clone());
    }

    /// `pub(crate)` and `pub(in path)` import nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}
