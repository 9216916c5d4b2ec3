//! `moduleinfo.json`, from which a VST3 host learns what the factory offers without loading it.

use super::identity::{Identity, VERSION};
use serde_json::json;

/// Within the bundle. Anywhere else in `Contents`, macOS would refuse to sign it.
pub const PATH: &str = "Contents/Resources/moduleinfo.json";

const VENDOR: &str = "Bitloam";
const SDK_VERSION: &str = "VST 3.6.14";
const SIMPLE_MODE_SUPPORTED: u32 = 1 << 1;
const MANY_INSTANCES: i32 = i32::MAX;

/// Steinberg's reader refuses a file that lacks a key, even an empty one, or has one too many.
pub fn text(plugin: &Identity) -> String {
    let sub_categories: &[_] =
        if plugin.is_instrument { &["Instrument", "Synth"] } else { &["Fx"] };
    let info = json!({
        "Name": plugin.name,
        "Version": VERSION,
        "Factory Info": {
            "Vendor": VENDOR,
            "URL": "",
            "E-Mail": "",
            "Flags": {
                "Unicode": true,
                "Classes Discardable": false,
                "Component Non Discardable": false,
            },
        },
        "Classes": [{
            "CID": class_id(&plugin.word),
            "Category": "Audio Module Class",
            "Name": plugin.name,
            "Vendor": VENDOR,
            "Version": VERSION,
            "SDKVersion": SDK_VERSION,
            "Sub Categories": sub_categories,
            "Class Flags": SIMPLE_MODE_SUPPORTED,
            "Cardinality": MANY_INSTANCES,
            "Snapshots": [],
        }],
    });
    format!("{info:#}\n")
}

/// Windows orders an ID's first eight bytes differently in memory, but never in its text.
fn class_id(word: &str) -> String {
    format!("Bitloam.{word:.<8.8}").bytes().map(|byte| format!("{byte:02X}")).collect()
}
