//! `list`, `params` and `presets`.

use crate::{plugins, report};
use bitloam_shell::{Info, Library, Param, TextField};
use serde_json::{Value, json};

/// Longer texts are cut in the table. The JSON has them whole.
const LONGEST_DEFAULT_CHARS: usize = 24;

pub fn list() -> String {
    let row = |info: &Info| {
        let kind = if info.is_instrument { "instrument" } else { "effect" };
        [info.about.id, kind, info.about.summary].map(String::from)
    };
    columns(&plugins::all().into_iter().map(row).collect::<Vec<_>>())
}

pub fn presets(info: &'static Info) -> String {
    let listing = Library::usual(info).list();
    listing.mistakes.iter().for_each(report::warning);
    listing.entries.iter().map(|entry| format!("{}\n", entry.preset.printable_name())).collect()
}

pub fn table(info: &Info) -> String {
    let param_row = |param: &Param| {
        let range = || format!("{} to {}", param.show(0.0), param.show(1.0));
        let values = param.range.words().map_or_else(range, |words| words.join(", "));
        [param.id.into(), param.name.into(), param.show(param.default_position()), values]
    };
    let text_row = |field: &TextField| {
        [field.id.into(), field.name.into(), shorten(field.default), "text".into()]
    };
    let mut rows = vec![["ID", "NAME", "DEFAULT", "VALUES"].map(String::from)];
    rows.extend(info.params.iter().map(param_row).chain(info.texts.iter().map(text_row)));
    columns(&rows)
}

/// Values are text, in the form that `--set` takes.
pub fn json(info: &Info) -> String {
    let describe_param = |param: &Param| {
        let mut object = json!({
            "id": param.id,
            "name": param.name,
            "default": param.show_exactly(param.default_position()),
            "automatable": true,
            "description": param.tip,
        });
        match param.range.words() {
            Some(words) => object["choices"] = words.into(),
            None => {
                object["min"] = param.show_exactly(0.0).into();
                object["max"] = param.show_exactly(1.0).into();
            }
        }
        object
    };
    let describe_text = |field: &TextField| {
        json!({
            "id": field.id,
            "name": field.name,
            "default": field.default,
            "automatable": false,
            "description": field.tip,
        })
    };
    let objects =
        info.params.iter().map(describe_param).chain(info.texts.iter().map(describe_text));
    format!("{:#}\n", objects.collect::<Value>())
}

fn shorten(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(LONGEST_DEFAULT_CHARS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

fn columns<const N: usize>(rows: &[[String; N]]) -> String {
    let widest =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(widest);
    let line = |row: &[String; N]| {
        let cells: String =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}
