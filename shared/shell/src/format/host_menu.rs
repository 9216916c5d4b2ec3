//! The editor's request for the host's own menu, on its way to the main thread.

use crate::link::store::lock;
use std::sync::Mutex;

#[derive(Clone, Copy)]
pub(super) struct MenuRequest {
    /// The number that the host knows the parameter by.
    pub number: u32,
    pub at: [i32; 2],
}

/// A host may only be asked on its main thread whether it has a menu, so the answer is kept here.
#[derive(Default)]
pub(super) struct HostMenu(Mutex<State>);

#[derive(Default)]
struct State {
    is_offered: bool,
    is_open: bool,
    waiting: Option<MenuRequest>,
}

impl HostMenu {
    /// When a window opens or closes. What the last one asked for is forgotten.
    pub fn set_offered(&self, is_offered: bool) {
        let mut state = lock(&self.0);
        (state.is_offered, state.waiting) = (is_offered, None);
    }

    pub fn is_offered(&self) -> bool {
        lock(&self.0).is_offered
    }

    /// A menu is never opened from inside another's loop.
    pub fn post(&self, request: MenuRequest) {
        let mut state = lock(&self.0);
        state.waiting = (state.is_offered && !state.is_open).then_some(request);
    }

    /// On the main thread, with no lock held: until `pop_up` returns, the host may make any call.
    pub fn serve(&self, pop_up: impl FnOnce(MenuRequest)) {
        let mut state = lock(&self.0);
        let Some(request) = state.waiting.take() else { return };
        state.is_open = true;
        drop(state);
        pop_up(request);
        lock(&self.0).is_open = false;
    }
}
