//! What a stream leads to.

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(any(portable, not(unix)), allow(dead_code, reason = "only Unix tells them apart"))]
pub enum Device {
    File,
    Pipe,
    Terminal,
    Other,
}
