//! The additive voice against reference rows, theory and a plain twin.

mod blocks;
mod changes;
mod measure;
mod partials;
mod rows;
mod tables;
mod text;
mod wav;
