//! Copying short byte strings fast.
//!
//! A copy of fixed size is one load and one store, where a copy of the exact size is a call and
//! several branches. So every source is followed by padding, every copy may run over, and the next
//! one overwrites the excess.

/// The padding after every source and the room after every output: the widest copy.
pub const SLACK: usize = 64;

/// The first `len` of `bytes`, which go on for at least [`SLACK`] more.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub bytes: &'a [u8],
    pub len: usize,
}

/// A byte string that can be lent as a [`Piece`].
#[derive(Clone)]
pub struct Padded(Vec<u8>);

impl Padded {
    pub fn new(parts: &[&[u8]]) -> Self {
        let mut bytes = parts.concat();
        bytes.resize(bytes.len() + SLACK, 0);
        Self(bytes)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0[..self.0.len() - SLACK]
    }

    #[inline(always)]
    pub fn piece(&self) -> Piece<'_> {
        Piece { bytes: &self.0, len: self.0.len() - SLACK }
    }
}

/// A position in an output buffer.
pub struct Pen<'a> {
    out: &'a mut [u8],
    at: usize,
}

impl<'a> Pen<'a> {
    pub fn new(out: &'a mut [u8], at: usize) -> Self {
        Self { out, at }
    }

    #[inline(always)]
    pub fn at(&self) -> usize {
        self.at
    }

    /// A copy of the pen for a hot loop, to be followed by `go_to`. A local pen can live in
    /// registers, because the compiler sees that no store through it can change it.
    #[inline(always)]
    pub fn lend(&mut self) -> Pen<'_> {
        Pen::new(self.out, self.at)
    }

    #[inline(always)]
    pub fn go_to(&mut self, at: usize) {
        self.at = at;
    }

    /// Writes `piece` with one copy of `WIDTH` bytes, unless it is longer.
    #[inline(always)]
    pub fn put<const WIDTH: usize>(&mut self, piece: Piece<'_>) {
        self.out[self.at..self.at + WIDTH].copy_from_slice(&piece.bytes[..WIDTH]);
        if piece.len > WIDTH {
            std::hint::cold_path();
            self.out[self.at..self.at + piece.len].copy_from_slice(&piece.bytes[..piece.len]);
        }
        self.at += piece.len;
    }

    #[inline(always)]
    pub fn put_exact(&mut self, bytes: &[u8]) {
        self.claim(bytes.len(), bytes.len()).copy_from_slice(bytes);
    }

    /// The next `room` bytes, of which the first `len` are kept.
    #[inline(always)]
    pub fn claim(&mut self, len: usize, room: usize) -> &mut [u8] {
        let start = self.at;
        self.at += len;
        &mut self.out[start..start + room]
    }

    /// Takes back the last `len` bytes.
    #[inline(always)]
    pub fn back(&mut self, len: usize) {
        self.at -= len;
    }
}
