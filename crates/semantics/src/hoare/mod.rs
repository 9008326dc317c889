//! Hoare logic for `while`.
