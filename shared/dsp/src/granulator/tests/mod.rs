//! The granulator's signal path, without a plugin round it.

mod bank;
mod blocks;
mod grains;
mod layout;
mod pitch;
mod player;
