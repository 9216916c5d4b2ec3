//! Turns audio into a real 1-bit stream, lets it rot, and turns it back.
