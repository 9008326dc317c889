//! Unification, rule by rule.
