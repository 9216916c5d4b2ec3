//! Grains through a filter bank whose bands an automaton opens and closes.
