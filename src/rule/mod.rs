//! The rules. Each has a file that says what it demands of a row, and a place in [`ALL`], from
//! which its flag, its help and its line in a rules file follow.

mod definition;
mod demands;
mod watcher;

mod apart;
mod avoid;
mod before;
mod chain;
mod derange;
mod exclusive;
mod fix;
mod gap;
mod interleave;
mod max_run;
mod require;
mod together;

pub use definition::{Definition, Operand, Parts, Rule};
pub use demands::{Chain, Demands, Label, Place, Requirements, Set};
pub use watcher::{Judgement, Memory, Spacing, Watcher};

/// Every rule, in the order of the help.
pub const ALL: &[&Definition] = &[
    &before::RULE,
    &chain::RULE,
    &together::RULE,
    &apart::RULE,
    &exclusive::RULE,
    &require::RULE,
    &fix::RULE,
    &avoid::RULE,
    &derange::RULE,
    &max_run::RULE,
    &gap::RULE,
];
