//! Elementary automata, their pace and their renewal.

mod elementary;
mod life;
mod pace;
