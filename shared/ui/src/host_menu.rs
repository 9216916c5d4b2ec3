//! The entry of a control's menu that leads to the host's own.

use bitloam_shell::Param;
use egui::{Context, Id, Pos2, Ui};

use crate::Model;

type Request = Option<(Param, Pos2)>;

fn request_id() -> Id {
    Id::unique("host menu")
}

/// The menu does not open here, since the host may draw or close the editor from its loop.
pub(crate) fn entry(ui: &mut Ui, model: &Model, param: &Param) {
    if !model.remote.has_host_menu() {
        return;
    }
    ui.separator();
    let entry = ui.button("Host menu…").on_hover_text("What your host offers, such as automation");
    if entry.clicked() {
        let at = entry.interact_pointer_pos().unwrap_or(entry.rect.left_top());
        ui.data_mut(|data| data.insert_temp::<Request>(request_id(), Some((*param, at))));
    }
}

/// The parameter whose menu is wanted, and where.
pub(crate) fn take_request(ctx: &Context) -> Request {
    ctx.data_mut(|data| data.remove_temp::<Request>(request_id())).flatten()
}
