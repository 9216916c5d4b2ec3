//! Shift registers, Boolean networks and automata, played from the keyboard.
