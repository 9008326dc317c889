//! Sugar, rewritten into the smaller language beneath it.
