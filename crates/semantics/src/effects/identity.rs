//! `type M a = a`
//!
//! It takes no request, so a fault is the value `<wrong>` and the run goes on.

use super::Effect;

pub static EFFECT: Effect = Effect {
    name: "identity",
    summary: "no effect: a fault is the value <wrong>",
    example: r"(\x. x + x) (10 + 11)",
    operations: &[],
    also_takes: &[],
    last_resort: &[],
    wrap: |layer, _| layer.inner,
};
