//! Grains and the filter bank.
