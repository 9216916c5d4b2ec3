//! The piece for all six plugins: seventeen bars in D minor, in the [notation](super::notation).
//!
//! | Bars | Chords | |
//! |---|---|---|
//! | 1 to 4 | Dm B♭ F C | The pad and an arpeggio, then the hat |
//! | 5 to 8 | Dm B♭ F C | The tune, over bass and drums |
//! | 9, 10 | Gm A | The bass rests, and the drums fall through the crusher's clock |
//! | 11 to 16 | B♭ C Dm F Gm A | The tune climbs, and everyone plays |
//! | 17 | Dm | One chord, and its echoes |

pub const TEMPO_BPM: f64 = 116.0;
pub const BARS: usize = 17;

/// A factory preset of a plugin.
pub struct Device {
    pub plugin: &'static str,
    pub preset: &'static str,
    /// Parameters that move in straight lines, between values at so many bars from the start.
    pub lanes: &'static [(&'static str, &'static [(f64, &'static str)])],
}

pub struct Part {
    pub instrument: Device,
    /// Its loudness against the others on its bus.
    pub level_lu: f64,
    /// The mod wheel in each bar, from 0 to 127. It moves there during the bar before.
    pub wheel: [u8; BARS],
    pub bars: [&'static str; BARS],
}

/// Parts that go through one effect.
pub struct Bus {
    pub parts: &'static [Part],
    pub effect: Option<Device>,
    /// Its loudness against the other buses.
    pub level_lu: f64,
}

const fn device(plugin: &'static str, preset: &'static str) -> Device {
    Device { plugin, preset, lanes: &[] }
}

pub const BUSES: &[Bus] = &[
    Bus { parts: &[KICK, CLAP, HAT], effect: Some(FALLING_CLOCK), level_lu: -1.5 },
    Bus { parts: &[BASS], effect: None, level_lu: -2.0 },
    Bus { parts: &[PAD, ARPEGGIO], effect: Some(HALO), level_lu: -2.5 },
    Bus { parts: &[TUNE], effect: Some(ECHO), level_lu: 0.0 },
];

#[rustfmt::skip]
const FALLING_CLOCK: Device = Device {
    lanes: &[
        ("clock", &[(8.0, "700 kHz"), (9.9, "7 kHz"), (10.0, "700 kHz")]),
        ("tone", &[(0.0, "16 kHz")]),
        ("drive", &[(0.0, "0 dB")]),
    ],
    ..device("crusher", "Early Sampler")
};

const HALO: Device = Device {
    lanes: &[(
        "mix",
        &[(3.0, "55 %"), (4.0, "25 %"), (8.0, "25 %"), (9.5, "80 %"), (10.0, "35 %")],
    )],
    ..device("granulator", "Octave Halo")
};

const ECHO: Device = Device {
    lanes: &[(
        "mix",
        &[(7.5, "25 %"), (8.0, "50 %"), (10.0, "25 %"), (16.0, "25 %"), (16.5, "50 %")],
    )],
    ..device("feedback", "Dub Ping-Pong")
};

const BROKEN: &str = "A4:6 A4:4 A4:6";
const FOUR: &str = "A4:4 A4:4 A4:4 A4:4";
#[rustfmt::skip]
const KICK: Part = Part {
    instrument: device("oscillator", "Falling Clock Kick"),
    level_lu: 0.0,
    wheel: [0; BARS],
    bars: [
        "", "", "", "",
        BROKEN, BROKEN, BROKEN, "A4:6 A4:4 A4:4 A4:2",
        BROKEN, "A4:6 A4:6 -:4",
        FOUR, FOUR, FOUR, FOUR, FOUR, "A4:4 A4:4 A4:3 A4:3 A4:2",
        "A4:16",
    ],
};

const BACKBEAT: &str = "-:4 A4:8 A4:4";
#[rustfmt::skip]
const CLAP: Part = Part {
    instrument: device("oscillator", "Register Clap"),
    level_lu: -3.0,
    wheel: [0; BARS],
    bars: [
        "", "", "", "-:12 A4:2 A4:1 A4:1",
        BACKBEAT, BACKBEAT, BACKBEAT, "-:4 A4:8 A4:3 A4:1",
        BACKBEAT, "A4:2 A4:2 A4:2 A4:2 A4:1 A4:1 A4:1 A4:1 -:4",
        BACKBEAT, BACKBEAT, BACKBEAT, BACKBEAT, BACKBEAT, "-:4 A4:6 A4:2 A4:1 A4:1 A4:1 A4:1",
        "",
    ],
};

const OFFBEATS: &str = "-:2 A4:1 -:3 A4:1 -:3 A4:1 -:3 A4:2";
const GALLOP: &str = "A4:2 A4:1 A4:1 A4:2 A4:1 A4:1 A4:2 A4:1 A4:1 A4:2 A4:2";
#[rustfmt::skip]
const HAT: Part = Part {
    instrument: device("gates", "Scrap Metal Hat"),
    level_lu: -9.0,
    wheel: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 20, 40, 60, 127],
    bars: [
        "", "", OFFBEATS, OFFBEATS,
        OFFBEATS, OFFBEATS, OFFBEATS, GALLOP,
        OFFBEATS, "",
        GALLOP, GALLOP, GALLOP, GALLOP, GALLOP, GALLOP,
        "A4:16",
    ],
};

/// The preset sounds two octaves below these keys.
#[rustfmt::skip]
const BASS: Part = Part {
    instrument: device("oscillator", "Rubber Gate Bass"),
    level_lu: 0.0,
    wheel: [0, 0, 0, 0, 10, 10, 20, 30, 30, 30, 40, 50, 60, 70, 80, 90, 40],
    bars: [
        "", "", "", "",
        "D4:5 -:1 D4:3 -:1 D4:2 A3:2 C4:2",
        "Bb3:5 -:1 Bb3:3 -:1 Bb3:2 D4:2 E4:2",
        "F4:5 -:1 F4:3 -:1 C4:2 A3:2 Bb3:2",
        "C4:5 -:1 C4:3 -:1 C4:2 Bb3:2 A3:2",
        "G3:16",
        "",
        "Bb3:2 Bb3:2 Bb4:2 Bb3:3 Bb3:1 Bb4:2 F4:2 Bb3:2",
        "C4:2 C4:2 C5:2 C4:3 C4:1 C5:2 G4:2 C#4:2",
        "D4:2 D4:2 D5:2 D4:3 D4:1 D5:2 A4:2 E4:2",
        "F4:2 F4:2 F5:2 F4:3 F4:1 C5:2 C4:2 A3:2",
        "G3:2 G3:2 G4:2 G3:3 G3:1 G4:2 D4:2 Bb3:2",
        "A3:2 A3:2 A4:2 A3:2 E4:3 C#4:3 A3:2",
        "D4:16",
    ],
};

/// The preset sounds an octave below these keys.
#[rustfmt::skip]
const PAD: Part = Part {
    instrument: device("gates", "Mirror Counter Pad"),
    level_lu: -1.0,
    wheel: [0, 5, 15, 30, 10, 10, 10, 20, 40, 90, 40, 45, 50, 55, 60, 75, 20],
    bars: [
        "D4+F4+A4:16", "D4+F4+Bb4:16", "C4+F4+A4:16", "C4+E4+G4:16",
        "D4+F4+A4:16", "D4+F4+Bb4:16", "C4+F4+A4:16", "C4+E4+G4:16",
        "D4+G4+Bb4:16", "C#4+E4+A4:16",
        "F4+Bb4+D5:16", "E4+G4+C5:16", "F4+A4+D5:16", "F4+A4+C5:16", "G4+Bb4+D5:16", "E4+A4+C#5:16",
        "F4+A4+D5:16",
    ],
};

const OVER_D: &str = "D4:3 A4:3 F4:2 D5:3 A4:3 E5:2";
const OVER_B_FLAT: &str = "Bb3:3 F4:3 D4:2 Bb4:3 F4:3 D5:2";
const OVER_F: &str = "F4:3 C5:3 A4:2 F5:3 C5:3 A4:2";
const OVER_C: &str = "C4:3 G4:3 E4:2 C5:3 G4:3 E4:2";
const OVER_G: &str = "G3:3 D4:3 Bb4:2 G4:3 D5:3 Bb4:2";
#[rustfmt::skip]
const ARPEGGIO: Part = Part {
    instrument: device("additive", "Eroding String"),
    level_lu: 0.0,
    wheel: [0; BARS],
    bars: [
        OVER_D, OVER_B_FLAT, OVER_F, OVER_C,
        OVER_D, OVER_B_FLAT, OVER_F, OVER_C,
        OVER_G, "A3:2 C#4:2 E4:2 A4:2 C#4:1 E4:1 A4:1 C#5:1 E4:1 A4:1 C#5:1 E5:1",
        OVER_B_FLAT, OVER_C, OVER_D, OVER_F, OVER_G, "A3:3 E4:3 C#4:2 A4:3 E4:3 C#5:2",
        "D4+A4+F5:16",
    ],
};

#[rustfmt::skip]
const TUNE: Part = Part {
    instrument: device("additive", "Living Brass"),
    level_lu: 0.0,
    wheel: [0, 0, 0, 0, 0, 0, 10, 20, 0, 20, 30, 40, 60, 60, 70, 80, 20],
    bars: [
        "", "", "", "",
        "A4:3 D5:3 E5:2 F5:6 E5:2",
        "D5:6 -:2 F4:2 Bb4:2 D5:4",
        "C5:3 F5:3 G5:2 A5:6 G5:2",
        "E5:6 D5:2 C5:4 -:4",
        "D5:4 -:12",
        "-:10 A4:2 C#5:2 E5:2",
        "F5:3 Bb5:3 A5:2 F5:6 D5:2",
        "E5:3 G5:3 C6:2 Bb5:4 G5:4",
        "A5:6 F5:2 D6:7 -:1",
        "C6:3 A5:3 F5:2 A5:6 C6:2",
        "Bb5:3 A5:3 G5:2 D5:4 G5:4",
        "A5:4 G5:2 F5:2 E5:4 C#5:4",
        "D5:10 -:6",
    ],
};
