//! The rules. Each has a file that says what it demands of a row, and a place in [`ALL`], from
//! which its flag, its help and its line in a rules file follow.

pub mod definition;
pub mod demands;

mod apart;
mod avoid;
mod before;
mod chain;
mod derange;
mod exclusive;
mod fix;
mod gap;
pub mod max_run;
mod require;
mod together;

use definition::Definition;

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
