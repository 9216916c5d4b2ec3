//! A plugin's parameters, as hosts see them.

use crate::ParamId;

/// A parameter as hosts see it. Its values run from 0 to `max`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Param {
    /// Its number.
    pub id: ParamId,
    /// The name that hosts show.
    pub name: String,
    /// 1, or the last step's index.
    pub max: f64,
    /// The value in a fresh instance.
    pub default: f64,
    /// Whether only whole values count.
    pub stepped: bool,
    /// Whether hosts offer it for automation.
    pub automatable: bool,
    /// Whether it is the host's bypass switch.
    pub bypass: bool,
    /// Whether hosts offer its values as a list of words.
    pub choice: bool,
    /// Its CLAP module, or the names of its VST3 units joined by slashes. Empty at the root.
    pub group: String,
}
