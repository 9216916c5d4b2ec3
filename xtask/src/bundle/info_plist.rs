//! What macOS reads of a bundle, in either format.

use super::identity::{Identity, VERSION};

/// The bundle's type, and no creator code.
pub const PKG_INFO: &str = "BNDL????";

/// `format` is `vst3` or `clap`. A host may load both, and macOS tells bundles apart by identifier.
pub fn text(plugin: &Identity, format: &str) -> String {
    // Apple allows this name 15 characters.
    let short_name = plugin.name.trim_start_matches("Bitloam ");
    let (package_type, creator) = PKG_INFO.split_at(4);
    let entries = [
        ("CFBundleDisplayName", plugin.name.as_str()),
        ("CFBundleExecutable", &plugin.name),
        ("CFBundleIdentifier", &format!("org.bitloam.{}.{format}", plugin.word)),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", short_name),
        ("CFBundlePackageType", package_type),
        ("CFBundleShortVersionString", VERSION),
        ("CFBundleSignature", creator),
        ("CFBundleVersion", VERSION),
    ]
    .map(|(key, value)| format!("  <key>{key}</key>\n  <string>{value}</string>\n"))
    .concat();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
{entries}  <key>NSHighResolutionCapable</key>
  <true/>
</dict>
</plist>
"#
    )
}
