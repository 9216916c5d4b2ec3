//! What happens when an engine misbehaves. These run in a process of their own, since a fault is
//! counted for the whole of one, and an allocation ends it.

use crate::probe;
use crate::toys::FAULT;
use bitloam_host::Job;
use bitloam_shell::{HostlessPlugin, engine_faults};
use std::process::{Command, Output};

/// Runs the calling test again in a child, and returns how that went. In the child it is `None`.
fn in_child(test: &str) -> Option<Output> {
    const MARK: &str = "BITLOAM_TEST_CHILD";
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", test]).env(MARK, "1");
    std::env::var_os(MARK).is_none().then(|| command.output().unwrap())
}

#[test]
fn the_allocation_guard_is_on() {
    let Some(child) = in_child("rescue::the_allocation_guard_is_on") else {
        return drop(Job::frames(64).render(&mut probe().with(&[("fault", "allocate")])));
    };
    assert!(!child.status.success());
    assert!(String::from_utf8_lossy(&child.stderr).contains("memory allocation"));
}

#[test]
fn a_panic_or_a_nan_costs_a_block_and_no_more() {
    if let Some(child) = in_child("rescue::a_panic_or_a_nan_costs_a_block_and_no_more") {
        return assert!(
            String::from_utf8_lossy(&child.stdout).contains("ok. 1 passed"),
            "{child:?}"
        );
    }
    let mut plugin = HostlessPlugin::new(probe().info, false);
    for fault in ["panic", "none", "nan", "none"] {
        let (before, mut left, mut right) = (engine_faults(), [0.5; 64], [0.5; 64]);
        plugin.remote().set_position(&FAULT, FAULT.read(fault).unwrap());
        plugin.process(&mut left, &mut right);
        assert_eq!(engine_faults() > before, fault != "none");
        assert_eq!((left, right), ([0.0; 64], [if fault == "none" { 0.5 } else { 0.0 }; 64]));
    }
}
