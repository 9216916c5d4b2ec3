//! The licence notices of everything that is linked into the plugins and the command.

use crate::bundle::Bundles;
use crate::project;
use anyhow::{Context, Result, bail};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const PREFACE: &str = "\
Bitloam contains the Rust standard library (MIT OR Apache-2.0, by the Rust Project Developers) and
the crates below, unchanged. The source of each is published on crates.io under its name and
version. After the list come their notices, each once, under the crates that carry it.
";
const NOTICE_WORDS: [&str; 6] = ["license", "licence", "copying", "copyright", "notice", "authors"];
/// Licences that ask for no notice with a compiled program.
const NEED_NO_NOTICE: [&str; 5] = ["0BSD", "BSL-1.0", "CC0-1.0", "Unlicense", "Zlib"];
const ISC_TERMS: &str = "\
Permission to use, copy, modify, and/or distribute this software for any purpose with or without
fee is hereby granted, provided that the above copyright notice and this permission notice appear
in all copies.

THE SOFTWARE IS PROVIDED \"AS IS\" AND THE AUTHOR DISCLAIMS ALL WARRANTIES WITH REGARD TO THIS
SOFTWARE INCLUDING ALL IMPLIED WARRANTIES OF MERCHANTABILITY AND FITNESS. IN NO EVENT SHALL THE
AUTHOR BE LIABLE FOR ANY SPECIAL, DIRECT, INDIRECT, OR CONSEQUENTIAL DAMAGES OR ANY DAMAGES
WHATSOEVER RESULTING FROM LOSS OF USE, DATA OR PROFITS, WHETHER IN AN ACTION OF CONTRACT,
NEGLIGENCE OR OTHER TORTIOUS ACTION, ARISING OUT OF OR IN CONNECTION WITH THE USE OR PERFORMANCE
OF THIS SOFTWARE.";
/// Folders whose files are not linked.
const SKIPPED_FOLDERS: [&str; 4] = ["tests", "examples", "benches", ".github"];
/// Where Debian keeps the notices of the C runtime that MinGW links into every program.
const MINGW_NOTICES: &str = "/usr/share/doc/mingw-w64-common/copyright";

pub fn text(bundles: &Bundles, triples: &[String]) -> Result<String> {
    let filters = triples.iter().flat_map(|triple| ["--filter-platform", triple]);
    let metadata = project::metadata(&filters.collect::<Vec<_>>())?;
    let mut roots: Vec<_> = bundles.plugins().map(|plugin| format!("bitloam-{plugin}")).collect();
    roots.push("bitloam".into());

    let mut text = format!("{PREFACE}\n");
    let mut carriers = BTreeMap::<String, Vec<String>>::new();
    for package in linked(&metadata, &roots) {
        let title = format!("{} {}", word(&package["name"]), word(&package["version"]));
        let folder = Path::new(word(&package["manifest_path"])).parent().context("no folder")?;
        let mut notices = BTreeSet::new();
        gather(folder, &mut notices)?;
        // Our own crates only matter for what they embed, such as a typeface.
        if !package["source"].is_null() {
            let licence = word(&package["license"]);
            text += &format!("{title}: {licence}\n");
            if notices.is_empty() && !NEED_NO_NOTICE.iter().any(|name| offers(licence, name)) {
                notices.insert(standard_notice(licence, package).with_context(|| title.clone())?);
            }
        }
        for notice in notices {
            carriers.entry(notice).or_default().push(title.clone());
        }
    }
    if triples.iter().any(|triple| triple.ends_with("-windows-gnu")) {
        text += "\nIt also contains parts of the MinGW-w64 runtime.\n";
        match std::fs::read_to_string(MINGW_NOTICES) {
            Ok(notice) => carriers.entry(notice).or_default().push("MinGW-w64".into()),
            Err(_) => eprintln!("warning: add the notices of your MinGW-w64 to THIRD-PARTY.txt"),
        }
    }
    let mut sections: Vec<_> =
        carriers.iter().map(|(notice, titles)| (titles.join("\n"), notice)).collect();
    sections.sort();
    let rule = "=".repeat(80);
    text.extend(
        sections.iter().map(|(titles, notice)| format!("\n{rule}\n{titles}\n{rule}\n\n{notice}\n")),
    );
    Ok(text)
}

/// The packages that the roots need at run time, by name.
fn linked<'a>(metadata: &'a Value, roots: &[String]) -> Vec<&'a Value> {
    let by_id = |list: &'a Value| -> BTreeMap<_, _> {
        items(list).map(|it| (word(&it["id"]), it)).collect()
    };
    let (packages, nodes) = (by_id(&metadata["packages"]), by_id(&metadata["resolve"]["nodes"]));
    let is_root = |package: &&Value| roots.iter().any(|root| package["name"] == *root);
    let mut waiting: Vec<_> = packages.values().copied().filter(is_root).collect();
    let mut found = BTreeMap::new();
    while let Some(package) = waiting.pop() {
        let id = word(&package["id"]);
        let is_macro = items(&package["targets"]).any(|target| target["kind"][0] == "proc-macro");
        if !is_macro && found.insert((word(&package["name"]), id), package).is_none() {
            let is_normal =
                |dep: &&Value| items(&dep["dep_kinds"]).any(|kind| kind["kind"].is_null());
            let needed = items(&nodes[id]["deps"]).filter(is_normal);
            waiting.extend(needed.map(|dep| packages[word(&dep["pkg"])]));
        }
    }
    found.into_values().collect()
}

fn gather(folder: &Path, notices: &mut BTreeSet<String>) -> Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_font_notice = folder.ends_with("fonts") && name.ends_with(".txt");
        let is_notice =
            NOTICE_WORDS.iter().any(|word| name.contains(word)) && !name.ends_with(".rs");
        if path.is_dir() && !SKIPPED_FOLDERS.contains(&name.as_str()) {
            gather(&path, notices)?;
        } else if path.is_file() && (is_notice || is_font_notice) {
            let text = String::from_utf8_lossy(&std::fs::read(&path)?).replace("\r\n", "\n");
            notices.insert(text.trim_matches('\n').into());
        }
    }
    Ok(())
}

/// For a crate that names its licence but was published without the text.
fn standard_notice(licence: &str, package: &Value) -> Result<String> {
    let authors: Vec<_> = items(&package["authors"]).map(word).collect();
    let holders = if authors.is_empty() {
        format!("the authors of {}", word(&package["name"]))
    } else {
        authors.join(", ")
    };
    if offers(licence, "Apache-2.0") {
        Ok(std::fs::read_to_string("LICENSE-APACHE")?.trim_matches('\n').into())
    } else if offers(licence, "MIT") {
        let ours = std::fs::read_to_string("LICENSE-MIT")?;
        let terms = &ours[ours.find("Permission").context("LICENSE-MIT has changed")?..];
        Ok(format!("Copyright (c) {holders}\n\n{}", terms.trim_end()))
    } else if offers(licence, "ISC") {
        Ok(format!("Copyright (c) {holders}\n\n{ISC_TERMS}"))
    } else {
        bail!("it has no licence file, and the text of {licence} is not at hand")
    }
}

/// Whether one licence alone satisfies an expression such as `MIT OR Apache-2.0`.
fn offers(expression: &str, licence: &str) -> bool {
    !expression.contains(" AND ") && expression.split([' ', '/']).any(|word| word == licence)
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn word(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
