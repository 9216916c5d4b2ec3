//! What the imports of a checkout must keep to.

use crate::graph::Graph;
use crate::modules::{self, Module};
use crate::resolve::{Import, imports};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const SHELL: &str = "shared/shell/src/lib.rs";
/// From the top down. Each is a folder or a loose file.
const WINGS: [&[&str]; 5] =
    [&["format"], &["process", "adapt", "voices"], &["link"], &["engine"], &["settings"]];
const MAX_LOOSE_FILES: usize = 5;
const FORMAT_CRATES: [&str; 3] = ["nice_plug", "clap_sys", "vst3"];

/// One line for each breach.
pub fn findings(checkout: &Path) -> Vec<String> {
    let mut findings = Vec::new();
    for root in crate_roots(checkout) {
        let modules = modules::read(&root);
        let imports = imports(&modules);
        let mut found = circles(&modules, &imports);
        if root.ends_with(SHELL) {
            found.extend(loose_files(&modules));
            found.extend(imports.iter().filter_map(through_root));
            found.extend(imports.iter().filter_map(format_outside_its_wing));
            found.extend(arrows_back(&imports));
        }
        let folder = shown(root.parent().unwrap().strip_prefix(checkout).unwrap());
        findings.extend(found.into_iter().map(|line| format!("{folder}: {line}")));
    }
    findings
}

/// The libraries, programs and tests of every package.
pub fn crate_roots(checkout: &Path) -> Vec<PathBuf> {
    let inside = |folder: PathBuf| {
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path())
    };
    let folders = inside(checkout.into()).filter(|folder| !folder.ends_with("target"));
    let packages = folders.flat_map(|folder| inside(folder.clone()).chain([folder]));
    let mut roots = Vec::new();
    for package in packages.filter(|folder| folder.join("Cargo.toml").is_file()) {
        roots.extend(["src/lib.rs", "src/main.rs"].map(|root| package.join(root)));
        for path in ["tests", "examples", "benches"].iter().flat_map(|it| inside(package.join(it)))
        {
            roots.extend([path.join("main.rs"), path]);
        }
    }
    roots.retain(|root| root.is_file() && root.extension().is_some_and(|ending| ending == "rs"));
    roots.sort();
    roots
}

/// A module and the files within it may need each other. So a circle counts if it closes without
/// a step up to an enclosing module, or without a step down from one.
fn circles(modules: &[Module], imports: &[Import]) -> BTreeSet<String> {
    let mut enclosing = BTreeSet::new();
    for module in modules {
        let parents = std::iter::successors(module.parent, |&parent| modules[parent].parent);
        enclosing.extend(parents.map(|parent| (modules[parent].file.as_path(), &*module.file)));
    }
    let graphs = [
        Graph::new(imports, |from, to| !enclosing.contains(&(to, from))),
        Graph::new(imports, |from, to| !enclosing.contains(&(from, to))),
    ];
    let mut circles = BTreeSet::new();
    for graph in &graphs {
        for mut circle in graph.files().filter_map(|file| graph.ways(file, |_| true).remove(file)) {
            let first = (0..circle.len()).min_by_key(|&step| circle[step].from).unwrap();
            circle.rotate_left(first);
            circles.insert(format!("a circle: {}", spelled(&circle)));
        }
    }
    circles
}

fn loose_files(modules: &[Module]) -> Vec<String> {
    let files: BTreeSet<_> = modules.iter().map(|module| module.file.as_path()).collect();
    let (loose, in_folders): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| file.components().count() == 1);
    let strays = in_folders.into_iter().filter(|file| wing(file).is_none());
    let mut found: Vec<_> = strays.map(|file| format!("{} is in no wing", shown(file))).collect();
    if loose.len() > MAX_LOOSE_FILES {
        found.push(format!("{} loose files, of {MAX_LOOSE_FILES} at most", loose.len()));
    }
    found
}

fn through_root(import: &Import) -> Option<String> {
    (import.is_through_root && import.from != Path::new("lib.rs")).then(|| {
        format!("{} imports {} through lib.rs", shown(import.from), import.path.join("::"))
    })
}

fn format_outside_its_wing(import: &Import) -> Option<String> {
    // `lib.rs` may pass on to outsiders what `format` offers.
    let mut path = import.path.iter().take_while(|segment| *segment != "format");
    let name = path.find(|segment| FORMAT_CRATES.contains(&segment.as_str()))?;
    (wing(import.from) != Some(0)).then(|| format!("{} names {name}", shown(import.from)))
}

/// A loose file that is in no wing cannot hide an arrow, since the search goes on through it.
fn arrows_back(imports: &[Import]) -> Vec<String> {
    let graph = Graph::new(imports, |_, to| to != Path::new("lib.rs"));
    let mut found = Vec::new();
    for (file, own) in graph.files().filter_map(|file| Some((file, wing(file)?))) {
        for (reached, way) in graph.ways(file, |file| wing(file).is_none()) {
            if wing(reached).is_some_and(|reached| reached < own) {
                found.push(format!("an arrow runs back: {}", spelled(&way)));
            }
        }
    }
    found
}

fn wing(file: &Path) -> Option<usize> {
    let top = Path::new(file.iter().next()?).file_stem()?.to_str()?;
    WINGS.iter().position(|names| names.contains(&top))
}

/// Such as `a.rs (B) → b.rs (A) → a.rs`: each file, with what it takes from the next.
fn spelled(way: &[&Import]) -> String {
    let step =
        |import: &&Import| format!("{} ({}) → ", shown(import.from), import.path.last().unwrap());
    way.iter().map(step).chain(way.last().and_then(|last| last.to).map(shown)).collect()
}

fn shown(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}
