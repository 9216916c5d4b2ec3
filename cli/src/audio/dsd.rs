//! What readers and writers of DSD both know, from Sony's DSF 1.01 and Philips' DSDIFF 1.5.

/// 64, 128 and 256 times 44.1 and 48 kHz.
pub const DSD_CLOCKS_HZ: [u32; 6] =
    [2_822_400, 3_072_000, 5_644_800, 6_144_000, 11_289_600, 12_288_000];

/// A DSF file holds so many bytes of each channel in turn.
pub(super) const DSF_BLOCK_BYTES: usize = 4096;
/// The speakers of DSF's channel types, from type 1 on.
pub(super) const DSF_MASKS: [u32; 7] = [0x4, 0x3, 0x7, 0x33, 0xF, 0x37, 0x3F];
/// DSDIFF's names for the speakers of more than two channels, in the order of a mask's bits.
pub(super) const DFF_SPEAKERS: [&[u8; 4]; 6] =
    [b"MLFT", b"MRGT", b"C   ", b"LFE ", b"LS  ", b"RS  "];

/// A DSD clock as `clock` takes it.
pub fn dsd_name(clock_hz: u32) -> String {
    match clock_hz % 44_100 {
        0 => format!("dsd{}", clock_hz / 44_100),
        _ => format!("{}MHz", f64::from(clock_hz) / 1e6),
    }
}
