//! Which vector instructions the kernels use. It is decided once, when the program runs.

use fearless_simd::Level;

/// The vector instructions in use.
#[derive(Clone, Copy, Debug)]
pub struct Vectors {
    pub(super) level: Level,
    /// Without an instruction for it, a byte shuffle is slower than copies.
    pub(super) can_shuffle: bool,
}

impl Vectors {
    /// The names that [`Vectors::capped`] knows, best first.
    pub const CAPS: [&str; 4] = ["avx512", "avx2", "sse4.2", "none"];

    /// The best that this processor has.
    pub fn best() -> Self {
        Self::capped(Self::CAPS[0]).expect("the cap is listed")
    }

    /// The best that this processor has up to the level named, if the name is known.
    pub fn capped(cap: &str) -> Option<Self> {
        let first_allowed = Self::CAPS.iter().position(|&name| name == cap)?;
        for name in &Self::CAPS[first_allowed..] {
            if let Some(level) = level_named(name) {
                return Some(Self { level, can_shuffle: true });
            }
        }
        Some(Self { level: Level::baseline(), can_shuffle: false })
    }
}

/// The level with this name, if the processor has it.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
fn level_named(name: &str) -> Option<Level> {
    match name {
        "avx512" => Level::new().as_avx512().map(Level::Avx512),
        "avx2" => Level::new().as_avx2().map(Level::Avx2),
        "sse4.2" => Level::new().as_sse4_2().map(Level::Sse4_2),
        _ => None,
    }
}

/// Other processors have one level, which any name but `none` stands for.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
fn level_named(name: &str) -> Option<Level> {
    let level = Level::new();
    if name == "none" || level.is_fallback() {
        return None;
    }
    Some(level)
}
