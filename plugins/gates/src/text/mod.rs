//! The plugin's two text fields.

mod network;
mod paint;

pub use network::{op_name, parse_network, write_network};
pub use paint::{parse_paint, write_paint};
