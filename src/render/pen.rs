//! Copying short byte strings fast.
//!
//! A copy of fixed size is one load and one store, where a copy of the exact size is a call and
//! several branches. So every source is followed by slack, every copy may run over, and the next
//! one overwrites the excess. Wide stores that mostly overlap are slow, though, so a kernel is
//! compiled for several sizes and the narrowest that fits is used.

/// The spare bytes after every source and every output: the widest copy.
pub const SLACK: usize = 128;

/// Evaluates `$body` with the constant `$size` set to the narrowest copy that suits `$len` bytes.
/// For a gap there is one more size, which stands for any above 64.
macro_rules! sized {
    ($size:ident >= $len:expr, $body:expr) => {
        sized!($size, $len, $body, 0..=8 => 8, 9..=16 => 16, 17..=32 => 32, _ => 64)
    };
    (gap $size:ident >= $len:expr, $body:expr) => {
        sized!($size, $len, $body, 0..=8 => 8, 9..=16 => 16, 17..=32 => 32, 33..=64 => 64, _ => 192)
    };
    ($size:ident, $len:expr, $body:expr, $($lens:pat => $bytes:literal),*) => {
        match $len {
            $($lens => {
                const $size: usize = $bytes;
                $body
            })*
        }
    };
}
pub(super) use sized;

/// Bytes that are read and written a fixed number at a time.
pub trait Bytes {
    fn lanes<const N: usize>(&self, at: usize) -> &[u8; N];
    fn lanes_mut<const N: usize>(&mut self, at: usize) -> &mut [u8; N];
}

impl Bytes for [u8] {
    #[inline(always)]
    fn lanes<const N: usize>(&self, at: usize) -> &[u8; N] {
        self[at..at + N].try_into().expect("the range has N bytes")
    }

    #[inline(always)]
    fn lanes_mut<const N: usize>(&mut self, at: usize) -> &mut [u8; N] {
        (&mut self[at..at + N]).try_into().expect("the range has N bytes")
    }
}

/// Room for a block. Offsets are cut to 17 bits, which changes none that a block uses and lets the
/// compiler drop every bounds check from the kernels.
pub type Area = [u8; AREA];
pub const AREA: usize = OFFSETS + SLACK;
const OFFSETS: usize = 1 << 17;

pub fn new_area() -> Box<Area> {
    vec![0; AREA].try_into().expect("the length is that of an area")
}

impl Bytes for Area {
    #[inline(always)]
    fn lanes<const N: usize>(&self, at: usize) -> &[u8; N] {
        self[..].lanes(at % OFFSETS)
    }

    #[inline(always)]
    fn lanes_mut<const N: usize>(&mut self, at: usize) -> &mut [u8; N] {
        self[..].lanes_mut(at % OFFSETS)
    }
}

/// `len` of `bytes` from `start` on. At least [`SLACK`] more follow them.
pub struct Piece<'a, B: ?Sized = [u8]> {
    pub bytes: &'a B,
    pub start: usize,
    pub len: usize,
}

/// A byte string that can be lent as a [`Piece`].
pub struct Snippet(Vec<u8>);

impl Default for Snippet {
    fn default() -> Self {
        Self(vec![0; SLACK])
    }
}

impl Snippet {
    pub fn new(parts: &[&[u8]]) -> Self {
        let mut snippet = Self::default();
        snippet.set(parts);
        snippet
    }

    #[inline]
    pub fn set(&mut self, parts: &[&[u8]]) {
        self.0.clear();
        parts.iter().for_each(|part| self.0.extend_from_slice(part));
        self.0.extend_from_slice(&[0; SLACK]);
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0[..self.0.len() - SLACK]
    }

    #[inline(always)]
    pub fn piece(&self) -> Piece<'_> {
        Piece { bytes: &self.0, start: 0, len: self.0.len() - SLACK }
    }
}

/// A position in an output buffer.
pub struct Pen<'a, B: ?Sized = [u8]> {
    out: &'a mut B,
    at: usize,
}

impl<'a, B: Bytes + ?Sized> Pen<'a, B> {
    #[inline(always)]
    pub fn new(out: &'a mut B, at: usize) -> Self {
        Self { out, at }
    }

    #[inline(always)]
    pub fn at(&self) -> usize {
        self.at
    }

    /// Writes `piece` in copies of `N` bytes, of which one should mostly be enough.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, piece: Piece<'_, impl Bytes + ?Sized>) {
        self.copy::<N>(&piece, 0);
        let mut done = N;
        while done < piece.len {
            cold_path();
            self.copy::<N>(&piece, done);
            done += N;
        }
        self.at += piece.len;
    }

    #[inline(always)]
    fn copy<const N: usize>(&mut self, piece: &Piece<'_, impl Bytes + ?Sized>, done: usize) {
        if N <= 32 {
            return *self.out.lanes_mut::<N>(self.at + done) =
                *piece.bytes.lanes(piece.start + done);
        }
        // Stores are quicker in rising order, which one wide copy would not keep.
        for done in [done, done + 32] {
            *self.out.lanes_mut::<32>(self.at + done) = *piece.bytes.lanes(piece.start + done);
        }
    }

    /// The `N` bytes that are `ahead` of it.
    #[inline(always)]
    pub fn ahead<const N: usize>(&mut self, ahead: usize) -> &mut [u8; N] {
        self.out.lanes_mut(self.at + ahead)
    }

    /// The next `N` bytes, of which the first `len` are kept.
    #[inline(always)]
    pub fn claim<const N: usize>(&mut self, len: usize) -> &mut [u8; N] {
        self.at += len;
        self.out.lanes_mut(self.at - len)
    }

    /// Takes back the last `len` bytes.
    #[inline(always)]
    pub fn back(&mut self, len: usize) {
        self.at -= len;
    }
}

impl<B: AsMut<[u8]> + ?Sized> Pen<'_, B> {
    /// Writes bytes that have no slack after them, or that are many enough to be worth a call.
    #[inline]
    pub fn put_exact(&mut self, bytes: &[u8]) {
        self.out.as_mut()[self.at..][..bytes.len()].copy_from_slice(bytes);
        self.at += bytes.len();
    }

    /// The same in parts. For longer copies glibc turns to `rep movsb`, which is slow on AMD when
    /// unaligned.
    #[inline]
    pub fn put_long(&mut self, bytes: &[u8]) {
        bytes.chunks(2048).for_each(|part| self.put_exact(part));
    }
}

impl Pen<'_> {
    /// Lets `write` fill what follows. It returns how many bytes to keep.
    #[inline(always)]
    pub fn put_with(&mut self, write: impl FnOnce(&mut [u8]) -> usize) {
        self.at += write(&mut self.out[self.at..]);
    }
}

/// Tells the compiler that the branch which calls it is rare.
#[cold]
#[inline]
fn cold_path() {}
