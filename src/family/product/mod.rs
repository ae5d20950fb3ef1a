//! Rows that have one element of each of several lists.
//!
//! | file | job |
//! |---|---|
//! | [`plain`], [`odometer`] | the family without rules, and its generator |
//! | [`ruled`], [`tree`] | the family under rules, and its tree of prefixes |
//! | [`rules`] | the rules, and the classes of ids that they do not tell apart |
//! | [`partial`], [`solver`] | a row with open places, and the ways to fill those |
//! | [`cover`] | a few rows that have every choice from any T lists |

pub mod cover;
mod odometer;
mod partial;
mod plain;
mod ruled;
mod rules;
pub mod solver;
mod tree;

pub use plain::Product;
pub use ruled::RuledProduct;
pub use rules::ProductRules;
