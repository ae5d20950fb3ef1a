//! What can be done with the rows of a plan.

pub mod count;
mod distances;
pub mod each;
mod forms;
pub mod print;
mod printer;
pub mod rank;
pub mod stats;
pub mod test;
