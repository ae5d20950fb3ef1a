//! Copying short byte strings fast.
//!
//! A copy of fixed size is one load and one store, where a copy of the exact size is a call and
//! several branches. So every source is followed by spare bytes, its *slack*. Every copy may run
//! over, and the next copy overwrites the excess.

/// The spare bytes after every source and every output: the widest copy.
pub const SLACK: usize = 64;

/// The most bytes in a block and the start of one more row: many against the cost of opening a
/// block, and few against the second-level cache.
pub const BLOCK_BYTES: usize = 1 << 17;

/// The first `len` of `bytes`. At least [`SLACK`] more follow them.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub bytes: &'a [u8],
    pub len: usize,
}

/// A byte string with slack after it.
pub struct Padded(Vec<u8>);

impl Padded {
    pub fn new(parts: &[&[u8]]) -> Self {
        let mut bytes = parts.concat();
        bytes.extend_from_slice(&[0; SLACK]);
        Self(bytes)
    }

    #[inline(always)]
    pub fn piece(&self) -> Piece<'_> {
        Piece { bytes: &self.0, len: self.0.len() - SLACK }
    }
}

/// A position in an output buffer.
pub struct Writer<'a> {
    pub out: &'a mut [u8],
    pub at: usize,
}

impl Writer<'_> {
    /// Writes `piece` with one copy of `N` bytes. A longer piece is written too, but slowly.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, piece: Piece<'_>) {
        debug_assert!(N <= SLACK && piece.len + SLACK <= piece.bytes.len());
        self.out[self.at..self.at + N].copy_from_slice(&piece.bytes[..N]);
        if piece.len > N {
            copy_exactly(&piece.bytes[..piece.len], &mut self.out[self.at..]);
        }
        self.at += piece.len;
    }

    /// Takes back the last `len` bytes, so that the next write goes over them.
    #[inline(always)]
    pub fn take_back(&mut self, len: usize) {
        debug_assert!(len <= self.at);
        self.at -= len;
    }

    /// Writes bytes that have no slack after them.
    pub fn put_exact(&mut self, bytes: &[u8]) {
        copy_exactly(bytes, &mut self.out[self.at..]);
        self.at += bytes.len();
    }
}

/// Kept out of line, so that the loops around [`Writer::put`] stay small.
#[cold]
#[inline(never)]
fn copy_exactly(bytes: &[u8], out: &mut [u8]) {
    out[..bytes.len()].copy_from_slice(bytes);
}
