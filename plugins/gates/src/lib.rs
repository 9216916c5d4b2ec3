//! A network of logic gates fed by a counter, bent by painting on it.
