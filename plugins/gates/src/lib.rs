//! Bitloam Gates: a network of logic gates fed by a counter, bent by painting on it.

mod export;
mod text;

pub use export::Format;
pub use text::{
    MAX_NETWORK_BYTES, op_name, parse_network, parse_paint, write_network, write_paint,
};
