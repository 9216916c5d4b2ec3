//! The parameters of Adapt's four routes.

use super::param::Range::{self, Linear, Log};
use super::param::{Param, Unit};
use super::text_field::TextField;
use bitloam_dsp::listen::{Curve, Feature};

pub(crate) const ROUTE_COUNT: usize = 4;

const GENERATORS: [&str; 3] = ["lorenz", "lfo", "random"];
const EXPRESSIONS: [&str; 6] = ["envelope", "velocity", "key", "wheel", "pressure", "slide"];
/// Effects have no voices, and so no expressions.
const SOURCES_OF_EFFECTS: usize = 1 + Feature::WORDS.len() + GENERATORS.len();

const SOURCES: [&str; SOURCES_OF_EFFECTS + EXPRESSIONS.len()] = {
    let mut sources = ["off"; _];
    let (listeners, rest) = sources.split_at_mut(1).1.split_at_mut(Feature::WORDS.len());
    let (generators, expressions) = rest.split_at_mut(GENERATORS.len());
    listeners.copy_from_slice(&Feature::WORDS);
    generators.copy_from_slice(&GENERATORS);
    expressions.copy_from_slice(&EXPRESSIONS);
    sources
};

/// The settings of one Adapt route.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RouteParams {
    /// What it follows. This is the instruments' list; an effect's own is in its `Info`.
    pub source: Param,
    /// A further [source](crate::Signal), which replaces that one unless it is empty.
    pub signal: TextField,
    /// Where a listener listens.
    pub from: Param,
    /// The ID of the parameter that it moves, or nothing.
    pub target: TextField,
    /// How far it moves it.
    pub depth: Param,
    /// How the source is bent on the way.
    pub curve: Param,
    /// A listener's response, or a generator's period.
    pub time: Param,
    /// The same as a note length.
    pub sync: Param,
}

macro_rules! route {
    ($number:literal) => {{
        macro_rules! id {
            ($part:literal) => {
                concat!("adapt", $number, "_", $part)
            };
        }
        macro_rules! name {
            ($part:literal) => {
                concat!("Adapt ", $number, " ", $part)
            };
        }
        RouteParams {
            source: Param::choice(
                id!("source"),
                name!("source"),
                &SOURCES,
                "off",
                "What this route follows",
            ),
            signal: TextField::new(
                id!("signal"),
                name!("signal"),
                "",
                "A further source, which replaces the chosen one",
            ),
            from: Param::choice(
                id!("from"),
                name!("from"),
                &["input", "output", "sidechain"],
                "input",
                "Which signal the listener hears",
            ),
            target: TextField::new(id!("target"), name!("target"), "", "The control that it moves"),
            depth: Param::new(
                id!("depth"),
                name!("depth"),
                Linear(-1.0, 1.0),
                Unit::Percent,
                0.0,
                "How far it turns the control, up or down; for vibrato, right-click Fine and centre its swing",
            ),
            curve: Param::choice(
                id!("curve"),
                name!("curve"),
                &Curve::WORDS,
                "linear",
                "How the source is bent on its way to the control",
            ),
            time: Param::new(
                id!("time"),
                name!("time"),
                Log(0.01, 60.0),
                Unit::Seconds,
                0.25,
                "How fast a listener answers, or how long one cycle takes",
            ),
            sync: Param::sync(id!("sync"), name!("sync"), "Takes the time from the song's tempo"),
        }
    }};
}

/// The four routes.
pub const ROUTES: [RouteParams; ROUTE_COUNT] = [route!(1), route!(2), route!(3), route!(4)];

pub(crate) fn all(is_instrument: bool) -> Vec<Param> {
    let sources = if is_instrument { &SOURCES } else { &SOURCES[..SOURCES_OF_EFFECTS] };
    let of_route = |route: &RouteParams| {
        let source = Param { range: Range::Choice(sources), ..route.source };
        [source, route.from, route.depth, route.curve, route.time, route.sync]
    };
    ROUTES.iter().flat_map(of_route).collect()
}
