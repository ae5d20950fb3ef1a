//! A closed form, which takes the place of the sum over states for some rules.

use num_bigint::BigUint;

use super::classes::Classes;
use super::tally::Tally;

/// Gives a formula if it fits the rules, and is quicker than the sum.
pub type FindFormula = fn(&Classes) -> Option<Formula>;

/// A closed form, and what it costs.
#[derive(Clone, Copy)]
pub struct Formula {
    /// The ways to fill the places from a given one on, with what a state has left.
    pub completions: fn(&Classes, &Tally, usize) -> BigUint,
    /// Roughly how long `completions` takes for a whole row.
    pub nanoseconds: f64,
    pub uses_per_place: Uses,
}

/// How often a jump uses a formula to fill one place.
#[derive(Clone, Copy)]
pub enum Uses {
    /// Once for each class that the jump starts with.
    OncePerClass,
    /// About so many times, however many classes there are.
    About(usize),
}
