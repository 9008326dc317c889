//! Views that are made the same way for every language.
