//! A file manager's side of X11's protocol for dragging, version 5.

use bitloam_host::{Library, Plugin};
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, PropMode,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;

use super::stage::{start, take_turn, wait_until};
use super::x11::Frame;
use super::{Subject, User};
use crate::saved_patch;

/// Returns once the target has accepted the drop, and finished with it.
fn drop_on(plugin: &mut Plugin, target: u32, uri: &str) {
    let (x11, screen) = x11rb::connect(None).unwrap();
    let (source, root) = (x11.generate_id().unwrap(), x11.setup().roots[screen].root);
    let options = CreateWindowAux::new();
    x11.create_window(0, source, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &options)
        .unwrap();
    let atom = |name: &str| x11.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
    let send = |name: &str, [a, b, c, d]: [u32; 4]| {
        let message = ClientMessageEvent::new(32, target, atom(name), [source, a, b, c, d]);
        x11.send_event(false, target, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    };
    let mut wait_for = |name: &str| {
        wait_until(plugin, name, |_| match x11.poll_for_event().unwrap() {
            Some(Event::SelectionRequest(asked)) => {
                let (to, place, list) = (asked.requestor, asked.property, format!("{uri}\r\n"));
                x11.change_property8(PropMode::REPLACE, to, place, asked.target, list.as_bytes())
                    .unwrap();
                let answer = SelectionNotifyEvent {
                    response_type: SELECTION_NOTIFY_EVENT,
                    sequence: 0,
                    time: asked.time,
                    requestor: to,
                    selection: asked.selection,
                    target: asked.target,
                    property: place,
                };
                x11.send_event(false, to, EventMask::NO_EVENT, answer).unwrap().check().unwrap();
                false
            }
            Some(Event::ClientMessage(message)) if message.type_ == atom(name) => {
                assert_eq!(message.data.as_data32()[1] & 1, 1, "{name} refuses the drop");
                true
            }
            _ => false,
        });
    };
    x11.set_selection_owner(source, atom("XdndSelection"), CURRENT_TIME).unwrap();
    send("XdndEnter", [5 << 24, atom("text/uri-list"), 0, 0]);
    send("XdndPosition", [0, 300 << 16 | 200, CURRENT_TIME, atom("XdndActionCopy")]);
    wait_for("XdndStatus");
    send("XdndDrop", [0, CURRENT_TIME, 0, 0]);
    wait_for("XdndFinished");
}

/// The file's name travels in a URI.
pub fn embedded_editor_takes_a_dropped_preset(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let (user, preset) = (User::new(subject), subject.info.factory_presets().flatten().nth(1));
    let preset = preset.unwrap();
    let path = user.file("é 1.toml", preset.to_text());
    let (frame, mut plugin) = (Frame::new(0), start(subject, library));
    frame.open(&mut plugin, 1.0);
    assert!(saved_patch(subject.info, &mut plugin) != preset.patch);
    let uri = format!("file://{}/%C3%A9%201.toml", path.parent().unwrap().display());
    drop_on(&mut plugin, frame.child(), &uri);
    wait_until(&mut plugin, "the preset", |it| saved_patch(subject.info, it) == preset.patch);
    plugin.close_editor().unwrap();
}
