//! Holds a bundle's `moduleinfo.json` against its factory, which hosts take to be the same.

use super::module_info;
use anyhow::{Context, Result, ensure};
use bitloam_host::Library;
use serde_json::{Value, json};
use std::path::Path;

/// The names of the bits of `PFactoryInfo::FactoryFlags` that the file can hold.
const FLAG_BITS: [(&str, u32); 3] =
    [("Classes Discardable", 0), ("Component Non Discardable", 3), ("Unicode", 4)];

/// The bundle must have been built for this system.
pub fn check_module_info(bundle: &Path) -> Result<()> {
    let file = bundle.join(module_info::PATH);
    let written: Value = std::fs::read_to_string(&file)?.parse()?;
    // SAFETY: the bundle is a build of our own plugin.
    let library = unsafe { Library::from_file(bundle) }?;
    let factory = library.vst3_info().context("the bundle has no VST3 factory")?;

    let mut reported = vec![
        ("/Factory Info/Vendor".into(), json!(factory.vendor)),
        ("/Factory Info/URL".into(), json!(factory.url)),
        ("/Factory Info/E-Mail".into(), json!(factory.email)),
        (format!("/Classes/{}", factory.classes.len()), Value::Null),
    ];
    reported.extend(FLAG_BITS.map(|(name, bit)| {
        (format!("/Factory Info/Flags/{name}"), json!(factory.flags >> bit & 1 == 1))
    }));
    for (index, class) in factory.classes.iter().enumerate() {
        let facts = [
            ("CID", json!(class.id)),
            ("Category", json!(class.category)),
            ("Name", json!(class.name)),
            ("Vendor", json!(class.vendor)),
            ("Version", json!(class.version)),
            ("SDKVersion", json!(class.sdk_version)),
            ("Sub Categories", json!(class.subcategories)),
            ("Class Flags", json!(class.flags)),
            ("Cardinality", json!(class.cardinality)),
        ];
        reported.extend(facts.map(|(key, value)| (format!("/Classes/{index}/{key}"), value)));
    }
    for (place, value) in reported {
        let found = written.pointer(&place).unwrap_or(&Value::Null);
        ensure!(
            *found == value,
            "{} has {found} at {place}, but the factory reports {value}",
            file.display()
        );
    }
    Ok(())
}
