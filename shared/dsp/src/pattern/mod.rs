//! Bit patterns that play as oscillators.
