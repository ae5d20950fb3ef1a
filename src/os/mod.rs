//! The operating system: standard streams, signals and child processes.
//!
//! `unix` and `windows` offer the same items, and `linux` adds a faster way into a pipe. All the
//! crate's `unsafe` is here.

#![allow(unsafe_code, reason = "some system calls have no safe wrapper")]

mod device;
#[cfg(target_os = "linux")]
mod linux;
mod pages;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use device::Device;
#[cfg(target_os = "linux")]
pub use linux::{enlarge_pipe, pages};
pub use pages::Pages;
#[cfg(unix)]
pub use unix::{Group, Input, Output, shell, signals, tells_of_death};
#[cfg(windows)]
pub use windows::{Group, Input, Output, shell, signals, tells_of_death};

/// Elsewhere the reader's side decides the size of a pipe.
#[cfg(not(target_os = "linux"))]
pub fn enlarge_pipe() {}

/// Elsewhere a pipe can only be written.
#[cfg(not(target_os = "linux"))]
pub fn pages(_reach: usize) -> Option<Box<dyn Pages>> {
    None
}
