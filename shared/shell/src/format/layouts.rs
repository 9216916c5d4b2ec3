//! The channel layouts on offer. Hosts remember their places in these lists.

use crate::process::Channels;
use crate::settings::Info;

#[derive(Clone, Copy)]
pub(super) struct BusLayout {
    pub name: &'static str,
    pub channels: Channels,
    /// Its channels, or 0.
    pub sidechain: usize,
}

const fn layout(name: &'static str, inputs: usize, outputs: usize, sidechain: usize) -> BusLayout {
    BusLayout { name, channels: Channels { inputs, outputs }, sidechain }
}

pub(super) const OF_INSTRUMENTS: [BusLayout; 2] =
    [layout("Stereo", 0, 2, 0), layout("Mono", 0, 1, 0)];
pub(super) const OF_QUAD_EFFECTS: [BusLayout; 14] = [
    layout("Stereo with sidechain", 2, 2, 2),
    layout("Mono with sidechain", 1, 1, 1),
    layout("Mono to stereo with sidechain", 1, 2, 1),
    layout("Mono with stereo sidechain", 1, 1, 2),
    layout("Mono to stereo with stereo sidechain", 1, 2, 2),
    layout("Stereo with mono sidechain", 2, 2, 1),
    layout("Stereo", 2, 2, 0),
    layout("Mono", 1, 1, 0),
    layout("Mono to stereo", 1, 2, 0),
    layout("Stereo to quad with sidechain", 2, 4, 2),
    layout("Quad with sidechain", 4, 4, 2),
    layout("Stereo to quad", 2, 4, 0),
    layout("Quad", 4, 4, 0),
    layout("Mono to quad", 1, 4, 0),
];
/// So many of those have at most two outputs.
pub(super) const COUNT_WITHOUT_QUAD: usize = 9;

pub(super) fn of(info: &Info) -> &'static [BusLayout] {
    match (info.is_instrument, info.about.has_quad_output) {
        (true, _) => &OF_INSTRUMENTS,
        (false, true) => &OF_QUAD_EFFECTS,
        (false, false) => &OF_QUAD_EFFECTS[..COUNT_WITHOUT_QUAD],
    }
}
