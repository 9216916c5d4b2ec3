//! The channel layouts on offer. Hosts remember their places in these lists.

use nice_plug::prelude::{AudioIOLayout, NonZeroU32, PortNames, new_nonzero_u32};

const fn layout(
    name: &'static str,
    inputs: u32,
    outputs: u32,
    sidechain: &'static [NonZeroU32],
) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs),
        main_output_channels: NonZeroU32::new(outputs),
        aux_input_ports: sidechain,
        aux_output_ports: &[],
        names: PortNames {
            layout: Some(name),
            aux_inputs: &["Sidechain"],
            ..PortNames::const_default()
        },
    }
}

const MONO: &[NonZeroU32] = &[new_nonzero_u32(1)];
const STEREO: &[NonZeroU32] = &[new_nonzero_u32(2)];
pub(crate) const OF_INSTRUMENTS: &[AudioIOLayout] =
    &[layout("Stereo", 0, 2, &[]), layout("Mono", 0, 1, &[])];
pub(crate) const OF_QUAD_EFFECTS: &[AudioIOLayout] = &[
    layout("Stereo with sidechain", 2, 2, STEREO),
    layout("Mono with sidechain", 1, 1, MONO),
    layout("Mono to stereo with sidechain", 1, 2, MONO),
    layout("Mono with stereo sidechain", 1, 1, STEREO),
    layout("Mono to stereo with stereo sidechain", 1, 2, STEREO),
    layout("Stereo with mono sidechain", 2, 2, MONO),
    layout("Stereo", 2, 2, &[]),
    layout("Mono", 1, 1, &[]),
    layout("Mono to stereo", 1, 2, &[]),
    layout("Stereo to quad with sidechain", 2, 4, STEREO),
    layout("Quad with sidechain", 4, 4, STEREO),
    layout("Stereo to quad", 2, 4, &[]),
    layout("Quad", 4, 4, &[]),
    layout("Mono to quad", 1, 4, &[]),
];

/// Those without the five that have four outputs.
pub(crate) const OF_EFFECTS: &[AudioIOLayout] =
    OF_QUAD_EFFECTS.split_at(OF_QUAD_EFFECTS.len() - 5).0;
