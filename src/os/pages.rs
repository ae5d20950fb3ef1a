//! Memory that is lent to the pipe on standard output, where a write would copy it.

use std::io;
use std::ops::Range;

pub trait Pages {
    /// The bytes that have not been handed over.
    fn unspent(&mut self) -> &mut [u8];

    /// One attempt to send `part` of the unspent bytes. Returns how many were sent.
    fn send(&mut self, part: Range<usize>) -> io::Result<usize>;

    /// Moves past `used` bytes, leaving more than `reach` unspent. `None` ends the lending.
    fn advance(self: Box<Self>, used: usize, reach: usize) -> Option<Box<dyn Pages>>;
}
