//! Which vector instructions the kernels use. It is decided once, when the program runs.

use fearless_simd::Level;

/// The vector instructions in use.
#[derive(Clone, Copy, Debug)]
pub struct Vectors {
    pub(super) level: Level,
    /// The longest source of a shuffle, or 0 if there are no shuffles.
    pub(super) lanes: usize,
}

impl Vectors {
    /// The names that [`Vectors::capped`] knows.
    pub const CAPS: [&str; 4] = ["avx512", "avx2", "sse4.2", "none"];

    /// The longest source of a stream: two vectors.
    pub(super) fn stream_source(self) -> usize {
        2 * self.lanes
    }

    /// Whether one instruction drops chosen bytes from a vector, as with AVX-512.
    pub(super) fn squeeze(self) -> bool {
        self.lanes == 64
    }

    /// The best that this processor has.
    pub fn best() -> Self {
        Self::capped(Self::CAPS[0]).expect("the cap is listed")
    }

    /// The best that this processor has up to the level named, if the name is known.
    pub fn capped(cap: &str) -> Option<Self> {
        let allowed = &Self::CAPS[Self::CAPS.iter().position(|&name| name == cap)?..];
        let none = Self { level: Level::baseline(), lanes: 0 };
        Some(allowed.iter().find_map(|name| Self::exactly(name)).unwrap_or(none))
    }

    /// Narrower vectors are paired, because few sources fit 16 bytes.
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    fn exactly(name: &str) -> Option<Self> {
        let found = Level::new();
        let (level, lanes) = match name {
            "avx512" => (Level::Avx512(found.as_avx512()?), 64),
            "avx2" => (Level::Avx2(found.as_avx2()?), 32),
            "sse4.2" => (Level::Sse4_2(found.as_sse4_2()?), 32),
            _ => return None,
        };
        Some(Self { level, lanes })
    }

    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    fn exactly(name: &str) -> Option<Self> {
        let level = Level::new();
        (name != "none" && !level.is_fallback()).then_some(Self { level, lanes: 32 })
    }
}
