//! Rows that have one element of each of several lists.

mod odometer;
mod plain;

pub use plain::Product;
