//! The command, run as a process. Tests that need other programs are ignored unless asked for.

mod clashes;
mod covers;
mod each;
mod elements;
#[cfg(target_os = "linux")]
mod endings;
mod flags;
mod formats;
mod groups;
mod interleave;
mod kinds;
mod manual;
#[cfg(unix)]
mod order_bugs;
mod orders;
#[cfg(unix)]
mod pairs;
mod parts;
#[cfg(target_os = "linux")]
mod pipes;
mod products;
mod random;
mod rank;
#[cfg(unix)]
mod readers;
mod rule_files;
mod rules;
#[cfg(target_os = "linux")]
mod scaling;
mod spacing;
mod support;
mod systems;
mod tables;
#[cfg(target_os = "linux")]
mod terminal;
