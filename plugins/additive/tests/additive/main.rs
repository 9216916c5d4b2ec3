//! The additive plugin, played through a CLAP host.

mod editor;
mod player;
mod sound;

bitloam_contract::suite!(
    instrument bitloam_additive,
    steady: [("cells", "4"), ("start", "3333"), ("rule", "3333333333"), ("revive", "off")],
);
bitloam_contract::editor_tests!(bitloam_additive);
