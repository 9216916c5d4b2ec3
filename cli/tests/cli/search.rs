//! What `search` promises, judged by playing the tables that it prints.

use crate::sandbox::{Sandbox, distance, peak};
use std::collections::BTreeSet;

#[test]
fn the_tables_differ_follow_the_seed_and_still_move_after_400_generations() {
    let sandbox = Sandbox::new();
    let line = "search additive --states 6 --radius 4 --count 3 --set cells=40";
    let printed = sandbox.print(line);
    assert!(printed == sandbox.print(line));
    assert!(printed != sandbox.print(&format!("{line} --set seed=2")));
    let tables: BTreeSet<_> = printed.lines().collect();
    assert_eq!(tables.len(), 3);
    // Two generations are one cycle of A2, so a row that froze or blinked would repeat.
    let moves = |table: &str| {
        let take = sandbox.render(&format!(
            "additive --set table={} --set cells=40 --set revive=off --set period=4.5454545ms \
            --note 45 --rate 11000 --seconds 2",
            table.replace(' ', "~")
        ));
        let late = &take.channels[0][20_000..];
        peak(late) > 0.01 && distance(late, &late[100..]) > 0.2 * peak(late)
    };
    assert!(!moves("2 1 1111") && !moves("2 1 1000"));
    for table in tables {
        assert!(table.starts_with("6 4 ") && moves(table), "{table}");
    }
}

#[test]
fn the_shape_is_the_sounds_own_and_a_search_in_vain_says_so() {
    let sandbox = Sandbox::new();
    assert!(sandbox.print("search").starts_with("4 1 "));
    assert!(sandbox.print("search --set table=2~2~000000 --states 3").starts_with("3 2 "));
    let few = sandbox.run("search --states 2 --count 20");
    assert!(few.status.success() && String::from_utf8_lossy(&few.stderr).contains("of 20"));
    sandbox.refuses("search --set start=0", "another first row");
    sandbox.refuses("search --states 10", "2..=9");
    sandbox.refuses("search gates", "only additive");
}
