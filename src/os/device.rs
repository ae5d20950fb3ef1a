//! What a stream leads to.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Device {
    File,
    Pipe,
    Terminal,
    Other,
}
