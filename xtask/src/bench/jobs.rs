//! What is measured.

use super::baseline::Baseline::{self, C, Csound, Faust};
use super::networks;
use std::sync::LazyLock;

/// A plugin at work. An effect is fed the built-in phrase, and an instrument holds the keys.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub plugin: &'a str,
    pub name: &'a str,
    pub keys: &'a [u8],
    pub settings: &'a str,
}

const fn job<'a>(plugin: &'a str, name: &'a str, keys: &'a [u8], settings: &'a str) -> Job<'a> {
    Job { plugin, name, keys, settings }
}

const DSD64_HZ: u32 = 2_822_400;
const ONE_KEY: &[u8] = &[69];
const CHORD: &[u8] = &[57, 60, 64];
const SIXTEEN_KEYS: &[u8] = &[69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81, 82, 83, 84];
const KEYS_ROUND_A4: &[u8] = &[61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76];
/// Low enough that all of 1,024 partials sound, as in the baseline.
const LOW_KEYS: &[u8] = &[30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45];
const HIGH_KEYS: &[u8] = &[90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 100, 101, 102, 103, 104, 105];
const KEYBOARD: &[u8] = &[36, 40, 43, 48, 52, 55, 60, 62, 64, 67, 69, 72, 76, 79, 84, 88];
/// The envelope is slow enough that the cutoff never rests.
const FILTERED: &str = "filter=low24 cutoff=400 resonance=50% key_track=50% sweep=48 decay2=30s";
const LOW_KEY: &[u8] = &[45];
const EVEN_PARTIALS: &str =
    "cells=1024 kind=elementary wolfram=30 period=80ms mapping=additive stretch=0.17";
const EXPONENTIAL_PARTIALS: &str =
    "cells=1024 kind=elementary wolfram=30 period=80ms mapping=exponential stretch=1.0048";

/// The sound of a fresh instance.
pub fn usual(plugin: &str) -> Job<'_> {
    job(plugin, "default sound", CHORD, "")
}

/// The same with the costliest listeners.
pub fn routed(plugin: &str) -> Job<'_> {
    job(plugin, "with four Adapt routes", CHORD, FOUR_ROUTES)
}

const FOUR_ROUTES: &str = "\
    adapt1_source=brightness adapt1_from=output adapt1_target=gain adapt1_depth=2% \
    adapt2_source=roughness adapt2_from=output adapt2_target=gain adapt2_depth=2% \
    adapt3_source=complexity adapt3_from=output adapt3_target=gain adapt3_depth=-2% \
    adapt4_source=spread adapt4_from=output adapt4_target=gain adapt4_depth=-2%";

static DRAWN_GATES: LazyLock<String> =
    LazyLock::new(|| format!("tune=fixed clock=dsd64 {}", networks::drawn()));

/// Jobs with their baselines, and how many times faster we mean to be.
#[rustfmt::skip]
pub fn races() -> [(Job<'static>, Baseline, f64); 7] {[
    (
        job("crusher", "order 2 with rot at DSD64", &[],
            "order=2 clock=dsd64 rot=0.1% rot_type=flip burst=0 tone=20kHz"),
        Faust("crusher.dsp", DSD64_HZ, 4), 3.0,
    ),
    (
        job("oscillator", "16 register voices round DSD64", KEYS_ROUND_A4,
            "source=lfsr tune=track clock=dsd64 width=15 taps=0x6000 dac_offset=0 dac_size=4 \
             stereo=0"),
        Faust("lfsr.dsp", DSD64_HZ, 2), 7.0,
    ),
    (
        job("oscillator", "16 ring4 voices round DSD64", KEYS_ROUND_A4,
            "source=network network=ring4 tune=track clock=dsd64 delay1=101 delay2=202 \
             delay3=303 delay4=404 dac_offset=0 dac_size=1 stereo=0"),
        Faust("network.dsp", DSD64_HZ, 1), 12.0,
    ),
    (job("gates", "216 random gates at DSD64", ONE_KEY, &DRAWN_GATES), C("gates.c", DSD64_HZ, 1), 80.0),
    (job("additive", "1,024 even partials", LOW_KEY, EVEN_PARTIALS), Csound("additive.csd"), 30.0),
    (
        job("additive", "1,024 exponential partials", LOW_KEY, EXPONENTIAL_PARTIALS),
        Csound("additive.csd"), 10.0,
    ),
    (
        job("granulator", "32 bands, a new row every 20 ms", &[],
            "cells=32 rule=30 grain=20ms scatter=0 pitch=0 reverse=0"),
        Faust("bank.dsp", 48_000, 20), 3.5,
    ),
]}

/// What is compared with another build. Every release has these settings.
#[rustfmt::skip]
pub const COMPARED: &[Job] = &[
    job("crusher", "default sound", &[], ""),
    job("oscillator", "16 random networks at the top clock", SIXTEEN_KEYS,
        "source=network network=random nodes=16 tune=fixed clock=12.288MHz delay1=0 delay2=0 \
         delay3=0 delay4=0"),
    job("additive", "16 voices of 1,024 partials", LOW_KEYS, EXPONENTIAL_PARTIALS),
    job("feedback", "default sound", &[], ""),
];

/// Every voice has a seed of its own, which never rests.
static RESEEDED_PATTERNS: LazyLock<[String; 3]> = LazyLock::new(|| {
    let reseeded = "stereo=100% tone=5kHz adapt1_source=lfo adapt1_target=seed adapt1_depth=50% \
        adapt2_source=key adapt2_target=seed adapt2_depth=30%";
    [
        "source=network network=random nodes=8 tune=fixed clock=12.288MHz delay1=0 delay2=0 \
         delay3=0 delay4=40 dac_size=8",
        "source=network network=ring4 tune=fixed clock=12.288MHz delay1=0 delay2=17 delay3=40 \
         delay4=29 dac_size=4",
        "width=12 transpose=48",
    ]
    .map(|source| format!("{source} {reseeded} {FILTERED}"))
});

/// The most that the ceilings allow, with every voice bent in its own way.
static BENT_GATES: LazyLock<[String; 3]> = LazyLock::new(|| {
    let bent = "tune=fixed tone=5kHz touch=one touch_size=0 touch_x=0 adapt1_source=key \
        adapt1_target=touch_y adapt1_depth=50% adapt2_source=lfo adapt2_target=touch_y \
        adapt2_depth=50% adapt2_time=20ms";
    [
        ("clock=dsd64", networks::funnel(85)),
        ("clock=12.288MHz", networks::funnel(21)),
        ("clock=23.4kHz spread=100%", networks::looped()),
    ]
    .map(|(clock, network)| format!("{clock} {bent} {FILTERED} {network}"))
});

static GLIDING_PARTIALS: LazyLock<String> = LazyLock::new(|| {
    format!(
        "cells=640 wave='1 1' kind=continuous curve='0.5 1 0.2 0.9 0.3' mapping=exponential \
         stretch=1.004 period=1.01ms smooth=100% adapt1_source=lfo adapt1_target=fine \
         adapt1_depth=20% adapt2_source=lfo adapt2_target=seed adapt2_depth=20% adapt3_source=key \
         adapt3_target=tilt adapt3_depth=20% adapt4_source=complexity adapt4_target=spread \
         adapt4_depth=20% {FILTERED}"
    )
});

#[rustfmt::skip]
pub fn heavy() -> Vec<Job<'static>> { vec![
    job("crusher", "order 8 at DSD64", &[], "order=8 clock=dsd64 rot=0"),
    job("crusher", "costliest", &[],
        "clock=12.288MHz order=7 dither=30% logic=mean operand=sidechain rot=47% burst=4us \
         jitter=99% slip=1 delay=0 tone=5kHz follow=100% adapt1_source=lfo adapt1_target=order \
         adapt1_depth=15% adapt1_time=20ms adapt2_source=lfo adapt2_target=hold adapt2_depth=100% \
         adapt2_time=20ms adapt3_source=lfo adapt3_target=seed adapt3_depth=50%"),
    job("oscillator", "16 voices", KEYBOARD, ""),
    job("oscillator", "16 filtered voices", KEYBOARD, FILTERED),
    job("gates", "16 voices", KEYBOARD, ""),
    job("gates", "16 filtered voices", KEYBOARD, FILTERED),
    job("additive", "16 voices", KEYBOARD, ""),
    job("additive", "16 filtered voices", KEYBOARD, FILTERED),
    job("oscillator", "costliest random, 16 voices", KEYS_ROUND_A4, &RESEEDED_PATTERNS[0]),
    job("oscillator", "costliest ring4, 16 voices", KEYS_ROUND_A4, &RESEEDED_PATTERNS[1]),
    job("oscillator", "costliest in tune, 16 voices", HIGH_KEYS, &RESEEDED_PATTERNS[2]),
    job("gates", "costliest at DSD64, 16 voices", SIXTEEN_KEYS, &BENT_GATES[0]),
    job("gates", "costliest at the top, 16 voices", SIXTEEN_KEYS, &BENT_GATES[1]),
    job("gates", "loops at their ceiling, 16 voices", SIXTEEN_KEYS, &BENT_GATES[2]),
    job("additive", "16 voices of 1,024 partials", LOW_KEYS, EXPONENTIAL_PARTIALS),
    job("additive", "costliest, 16 voices", LOW_KEYS, &GLIDING_PARTIALS),
    job("granulator", "costliest", &[],
        "cells=128 low=20 high=20k density=8 pitch=24 scatter=2s grain=1ms ramp=100% \
         floor=10% spacing=scale scale=chromatic adapt1_source=lfo adapt1_target=bandwidth \
         adapt1_depth=50%"),
    job("feedback", "16 agents", &[], "agents=16 excite=on topology=full"),
    job("feedback", "costliest", &[],
        "agents=16 excite=on topology=full feedback=200% adapt1_source=lfo adapt1_target=seed \
         adapt1_depth=100% transpose=24 overrides='all: process=lorenz colour=100 setting=100 \
         join=xor listener=complexity second=highest'"),
]}

/// Jobs with a small setting and one that is ten times the work.
pub fn tenfold() -> Vec<(Job<'static>, String, String)> {
    let clocks = || ("clock=1.2288MHz".into(), "clock=12.288MHz".into());
    let cells = |count: u32| (format!("cells={count}"), format!("cells={}", 10 * count));
    [
        (job("crusher", "clock", &[], "order=2"), clocks()),
        (job("oscillator", "clock", ONE_KEY, "source=lfsr tune=fixed"), clocks()),
        (job("gates", "clock", ONE_KEY, "tune=fixed"), clocks()),
        (
            job("gates", "gates", ONE_KEY, "tune=fixed clock=dsd64"),
            (networks::dense(6), networks::dense(60)),
        ),
        (job("additive", "cells", LOW_KEY, EXPONENTIAL_PARTIALS), cells(100)),
        (job("granulator", "cells", &[], ""), cells(12)),
    ]
    .map(|(job, (small, large))| (job, small, large))
    .into()
}
