//! The additive plugin, played through a CLAP host.

mod editor;
mod player;
mod sound;

const CHANGING: bitloam_contract::Settings =
    &[("rule", "0123012301"), ("start", "3210"), ("period", "60 ms"), ("smooth", "90 %")];

bitloam_contract::suite!(
    instrument bitloam_additive,
    steady: [("cells", "4"), ("start", "3333"), ("rule", "3333333333"), ("revive", "off")],
    audible: [
        heard("kind", &[("start", "3210")]),
        heard("rule", &[("period", "30 ms"), ("smooth", "100 %")]).to("1111111111"),
        heard("wolfram", &[("kind", "elementary"), ("wolfram", "255"), ("period", "30 ms")]).to("0"),
        heard("period sync smooth", CHANGING),
        heard("loop", CHANGING).to("3"),
        heard("revive", &[("period", "30 ms")]),
        heard("mapping", &[("stretch", "1.3")]),
        heard("vary", &[]).playing(LaterNotes),
    ],
);
bitloam_contract::editor_tests!(bitloam_additive);
