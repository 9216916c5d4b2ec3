//! Gathers the window's events for the next frame.

use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, pos2, vec2};
use keyboard_types::{Code, Key, KeyState, KeyboardEvent};
use nice_plug_egui::baseview::{DropData, MouseButton, MouseEvent, ScrollDelta};

use crate::FileDrag;

const IS_MAC: bool = cfg!(target_os = "macos");

#[derive(Default)]
pub(super) struct Input {
    pub events: Vec<Event>,
    pub drags: Vec<FileDrag>,
    /// In pixels, since the zoom may change before the pointer moves again.
    pointer: Option<Pos2>,
    modifiers: Modifiers,
    /// On X11 what was copied lasts only as long as this.
    clipboard: Option<ClipboardContext>,
}

impl Input {
    pub fn take_mouse(&mut self, event: MouseEvent, pixels_per_point: f32, scale: f32) {
        match event {
            MouseEvent::CursorMoved { position, modifiers } => {
                self.hold(modifiers);
                let pointer = *self.pointer.insert(pos2(position.x as f32, position.y as f32));
                self.events.push(Event::PointerMoved(pointer / pixels_per_point));
            }
            MouseEvent::ButtonPressed { button, modifiers }
            | MouseEvent::ButtonReleased { button, modifiers } => {
                let modifiers = self.hold(modifiers);
                let pressed = matches!(event, MouseEvent::ButtonPressed { .. });
                if let (Some(pointer), Some(button)) = (self.pointer, button_of(button)) {
                    let pos = pointer / pixels_per_point;
                    self.events.push(Event::PointerButton { pos, button, pressed, modifiers });
                }
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                let modifiers = self.hold(modifiers);
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y) * scale),
                };
                self.events.push(Event::MouseWheel {
                    unit,
                    delta: if IS_MAC { vec2(-delta.x, delta.y) } else { delta },
                    modifiers,
                    phase: egui::TouchPhase::Move,
                    source: egui::MouseWheelSource::Unknown,
                });
            }
            // The pointer's place is kept, or a button that is let go outside would stay down.
            MouseEvent::CursorLeft => self.events.push(Event::PointerGone),
            MouseEvent::DragEntered { data: DropData::Files(paths), .. } => {
                self.drags.push(FileDrag::Over(paths));
            }
            MouseEvent::DragDropped { data: DropData::Files(paths), .. } => {
                self.drags.push(FileDrag::Dropped(paths));
            }
            MouseEvent::DragLeft | MouseEvent::DragDropped { .. } => {
                self.drags.push(FileDrag::Left);
            }
            _ => {}
        }
    }

    pub fn take_key(&mut self, event: &KeyboardEvent) {
        let (modifiers, pressed) = (self.hold(event.modifiers), event.state == KeyState::Down);
        if let Some(key) = egui::Key::from_name(&event.key.to_string()) {
            let repeat = event.repeat;
            self.events.push(Event::Key { key, physical_key: None, pressed, repeat, modifiers });
        }
        if pressed {
            let typed = self.typed(event);
            self.events.extend(typed);
        }
    }

    pub fn copy(&mut self, text: String) {
        self.clipboard().map(|clipboard| clipboard.set_contents(text));
    }

    fn typed(&mut self, event: &KeyboardEvent) -> Option<Event> {
        let Modifiers { command, ctrl, shift, .. } = self.modifiers;
        let is = |letter: Code, on_windows: Code, with: bool| {
            command && event.code == letter || cfg!(windows) && with && event.code == on_windows
        };
        match &event.key {
            _ if is(Code::KeyX, Code::Delete, shift) => Some(Event::Cut),
            _ if is(Code::KeyC, Code::Insert, ctrl) => Some(Event::Copy),
            _ if is(Code::KeyV, Code::Insert, shift) => {
                self.clipboard()?.get_contents().ok().map(Event::Text)
            }
            Key::Character(text) if !ctrl && !command => Some(Event::Text(text.clone())),
            _ => None,
        }
    }

    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        if self.clipboard.is_none() {
            self.clipboard = ClipboardContext::new().ok();
        }
        self.clipboard.as_mut()
    }

    fn hold(&mut self, keys: keyboard_types::Modifiers) -> Modifiers {
        let modifiers = Modifiers {
            alt: keys.alt(),
            ctrl: keys.ctrl(),
            shift: keys.shift(),
            mac_cmd: IS_MAC && keys.meta(),
            command: if IS_MAC { keys.meta() } else { keys.ctrl() },
        };
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.events.push(Event::ModifiersChanged(modifiers));
        }
        modifiers
    }
}

fn button_of(button: MouseButton) -> Option<PointerButton> {
    match button {
        MouseButton::Left => Some(PointerButton::Primary),
        MouseButton::Right => Some(PointerButton::Secondary),
        MouseButton::Middle => Some(PointerButton::Middle),
        _ => None,
    }
}
