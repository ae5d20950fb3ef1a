//! The command line: its flags, their help, and the slips that people make in it.

pub mod args;
pub mod conflicts;
pub mod generate;
pub mod help;
pub mod hints;
pub mod rules;
pub mod tips;
pub mod values;
pub mod words;
