//! An additive synth with one automaton cell per partial.
