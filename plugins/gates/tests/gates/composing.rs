//! Building networks with the mouse, from an empty board.

use bitloam_contract::editor::{Subject, User};
use bitloam_dsp::gates::{Network, Simulator};
use egui::{Event, Modifiers, Pos2, vec2};

fn wiring(network: &str) -> User {
    let mut user = User::new(Subject::of::<bitloam_gates::Parts, _>());
    user.given("network", network);
    user.click("Edit");
    user
}

fn empty_board() -> User {
    let mut user = User::new(Subject::of::<bitloam_gates::Parts, _>());
    user.click("Edit");
    user.click("Clear board");
    user
}

fn network(user: &User) -> Network {
    user.setting("network").parse().unwrap()
}

fn text(user: &User) -> String {
    network(user).to_string().replace('\n', "")
}

fn samples(user: &User) -> Vec<u32> {
    Simulator::new(&network(user)).samples(4096)
}

/// A point in a column, so many rows from the bottom. Column 0 is the counter.
fn point(user: &User, column: usize, rows_up: f32) -> Pos2 {
    let (display, network) = (user.rect("Circuit display"), network(user));
    // Between the buttons and the footer.
    let board = display.with_min_y(display.top() + 24.0).with_max_y(display.bottom() - 18.0);
    let rows = column.checked_sub(1).map_or(16, |layer| network.layers()[layer].len());
    let x = (column as f32 + 0.5) / (network.layers().len() + 1) as f32;
    board.shrink(3.0).lerp_inside(vec2(x, 1.0 - rows_up / rows as f32))
}

fn select(user: &mut User, (column, row): (usize, u8)) {
    user.click_at(point(user, column, f32::from(row) + 0.5));
}

fn wire(user: &mut User, from: (usize, u8), (column, row): (usize, u8), side: char) {
    let to = point(user, column, f32::from(row) + if side == 'A' { 0.75 } else { 0.25 });
    user.drag(point(user, from.0, f32::from(from.1) + 0.5), to);
}

fn bit(count: u32, bit: u32) -> u32 {
    count >> bit & 1
}

#[test]
fn the_papers_three_examples_are_built_from_an_empty_board_and_undone() {
    let mut user = empty_board();
    assert!(samples(&user).iter().all(|&sample| sample == 0));
    let expected = |sample: &dyn Fn(u32) -> u32| (0..4096).map(sample).collect::<Vec<_>>();

    // Figure 3: a slow bit lends its rhythm to a fast one.
    user.pick("Gate function", "and");
    wire(&mut user, (0, 3), (1, 0), 'A');
    wire(&mut user, (0, 10), (1, 0), 'B');
    let gated = |count| if bit(count, 10) == 1 { bit(count, 3) } else { 0 };
    assert_eq!(samples(&user), expected(&gated));

    // Table 1: XNOR multiplies two signals of ±1.
    user.click("Add gate");
    user.pick("Gate function", "not_xor");
    wire(&mut user, (0, 2), (1, 1), 'A');
    wire(&mut user, (0, 5), (1, 1), 'B');
    let signed = |count, number| 2 * bit(count, number) as i32 - 1;
    let ring = |count| u32::from(signed(count, 2) * signed(count, 5) > 0);
    assert_eq!(samples(&user), expected(&|count| gated(count) + 2 * ring(count)));

    // XOR turns a tone by half a period, here while the first example is high.
    user.click("Add gate");
    wire(&mut user, (0, 1), (1, 2), 'B');
    user.click("Add layer");
    user.pick("Gate function", "xor");
    wire(&mut user, (1, 0), (2, 2), 'B');
    let turned = |count| bit(count + 2 * gated(count), 1);
    let all_three = expected(&|count| gated(count) + 2 * ring(count) + 4 * turned(count));
    assert_eq!(samples(&user), all_three);

    let earlier = [
        (5, expected(&|count| gated(count) + 2 * ring(count))),
        (4, expected(&gated)),
        (3, expected(&|_| 0)),
    ];
    for (steps, sound) in earlier {
        (0..steps).for_each(|_| user.click("Undo"));
        assert_eq!(samples(&user), sound);
    }
    assert_eq!(text(&user), r#"[[["zero",0,0]]]"#);
    (0..12).for_each(|_| user.click("Redo"));
    assert_eq!(samples(&user), all_three);
}

#[test]
fn feedback_is_wired_backwards_and_every_step_is_undone() {
    let mut user = empty_board();
    let steps: [&dyn Fn(&mut User); 6] = [
        &|user| user.pick("Gate function", "not_or"),
        &|user| user.click("A was"),
        &|user| user.click("Add gate"),
        &|user| wire(user, (1, 0), (1, 1), 'A'),
        &|user| wire(user, (1, 1), (1, 0), 'B'),
        &|user| user.click("Add layer"),
    ];
    let mut before = Vec::new();
    for step in steps {
        before.push(text(&user));
        step(&mut user);
    }
    assert_eq!(samples(&user)[..7], [1, 2, 0, 1, 2, 0, 1]);
    assert!(user.reads("up to 2.048 MHz"));
    for before in before.iter().rev() {
        user.click("Undo");
        assert_eq!(text(&user), *before);
    }
    user.click("Undo");
    assert_eq!(network(&user).gates().len(), 216);
}

#[test]
fn paint_probe_and_was_stay_on_their_gates_as_others_come_and_go() {
    let original = r#"[[["a",3,3],["b",0,4]],[["toggle",0,1],["or",{"was":3},1]]]"#;
    let mut user = wiring(original);
    user.given("paint", "2=1 4=0");
    user.given("probe", "3");
    let state = |user: &User| [text(user), user.setting("paint"), user.setting("probe")];
    let sound = samples(&user);

    select(&mut user, (1, 0));
    user.click("Add layer");
    assert_eq!(state(&user)[1..], ["2=1 6=0", "5"]);
    assert!(text(&user).contains(r#"{"was":5}"#) && samples(&user) == sound);
    user.click("Remove layer");
    assert_eq!(state(&user), [original, "2=1 4=0", "3"]);

    select(&mut user, (1, 0));
    user.click("Remove gate");
    assert_eq!(
        state(&user),
        [r#"[[["b",0,4]],[["toggle",0,0],["or",{"was":2},0]]]"#, "1=1 3=0", "2"]
    );
    select(&mut user, (2, 0));
    user.click("Remove gate");
    assert_eq!(state(&user), [r#"[[["b",0,4]],[["or",0,0]]]"#, "1=1 2=0", "0"]);
    for left in [r#"[[["or",4,4]]]"#, r#"[[["zero",0,0]]]"#] {
        select(&mut user, (1, 0));
        user.click("Remove gate");
        assert_eq!(text(&user), left);
    }
}

#[test]
fn shift_carries_a_wire_across_layers_on_buffers_that_are_shared() {
    let mut user = wiring(r#"[[["a",3,3]],[["a",0,0]],[["and",0,0],["or",0,0]]]"#);
    user.send(Event::ModifiersChanged(Modifiers::SHIFT));
    wire(&mut user, (0, 9), (3, 0), 'B');
    wire(&mut user, (0, 9), (3, 1), 'A');
    let carried = r#"[[["a",3,3],["a",9,9]],[["a",0,0],["a",1,1]],[["and",0,1],["or",1,0]]]"#;
    assert_eq!(text(&user), carried);
}

#[test]
fn a_buffer_that_is_wired_forwards_again_has_no_memory_left() {
    let mut user = empty_board();
    user.click("Add gate");
    wire(&mut user, (1, 0), (1, 1), 'A');
    assert!(network(&user).has_memory());
    wire(&mut user, (0, 4), (1, 1), 'A');
    assert_eq!(text(&user), r#"[[["zero",0,0],["a",4,4]]]"#);
}

#[test]
fn both_sides_may_be_wired_before_the_function_is_picked() {
    for (first, second) in [((3, 'A'), (10, 'B')), ((10, 'B'), (3, 'A'))] {
        let mut user = empty_board();
        for (row, side) in [first, second] {
            wire(&mut user, (0, row), (1, 0), side);
            assert!(samples(&user).into_iter().eq((0..4096).map(|count| bit(count, row.into()))));
        }
        // A wire that is dropped on nothing leaves the gate selected.
        user.drag(point(&user, 0, 5.5), point(&user, 0, 7.5));
        user.pick("Gate function", "and");
        assert_eq!(text(&user), r#"[[["and",3,10]]]"#);
    }
}

#[test]
fn an_edit_beyond_a_limit_is_refused_with_the_cause() {
    let full = Network::grown(8, &[25, 24], 1).unwrap();
    let mut user = wiring(&full.to_string());
    select(&mut user, (2, 12));
    for button in ["Add gate", "Remove layer"] {
        user.click(button);
        assert!(user.reads("at most 24 gates") && network(&user) == full, "{button}");
    }
}

#[test]
fn memory_is_probed_and_its_ceiling_shown() {
    let mut user = wiring(r#"[[["not_or",{"was":1},{"was":2}],["a",{"was":1},0]]]"#);
    user.given("clock", "dsd64");
    assert!(user.reads("Over 2.048 MHz this network drops by octaves"));
    select(&mut user, (1, 0));
    user.enter("Input B", "1");
    user.click("A was");
    assert_eq!(text(&user), r#"[[["not_or",0,{"was":1}],["a",{"was":1},0]]]"#);
    user.click("Listen");
    user.click_at(user.rect("Circuit display").lerp_inside(vec2(0.75, 0.25)));
    assert_eq!(user.setting("probe"), "2");
    assert!(user.reads("a(was 1, 0)"));
}
