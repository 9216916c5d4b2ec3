//! Imports point one way: between the files of every crate, and between the wings of the shell.

mod graph;
mod made_up;
mod modules;
mod resolve;
mod rules;

use std::path::Path;

#[test]
fn imports_point_one_way() {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let roots = rules::crate_roots(checkout);
    for root in ["shared/shell/src/lib.rs", "cli/src/main.rs", "xtask/tests/imports/main.rs"] {
        assert!(roots.contains(&checkout.join(root)), "{root} is not read");
    }
    let findings = rules::findings(checkout);
    assert!(findings.is_empty(), "{}", findings.join("\n"));
}
