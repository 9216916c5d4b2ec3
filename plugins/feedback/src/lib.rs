//! A self-regulating feedback network grown from one seed.
