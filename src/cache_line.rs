//! Starting a buffer on a cache line, where vector loads and stores are fastest.

pub const CACHE_LINE: usize = 64;

/// `bytes` from the start of its first whole cache line.
#[inline]
pub fn aligned(bytes: &mut [u8]) -> &mut [u8] {
    let skipped = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
    &mut bytes[skipped..]
}
