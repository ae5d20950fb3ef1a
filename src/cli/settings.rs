//! The environment variables. Neither changes the output.

use anyhow::{Result, bail};

use crate::render::Vectors;

/// The vector instructions that `PERMGEN_SIMD` allows.
pub fn vectors() -> Result<Vectors> {
    let cap = std::env::var_os("PERMGEN_SIMD").unwrap_or_default();
    if cap.is_empty() {
        return Ok(Vectors::best());
    }
    match cap.to_str().and_then(Vectors::capped) {
        Some(vectors) => Ok(vectors),
        None => {
            bail!("PERMGEN_SIMD is {cap:?}. Unset it, or use one of {}", Vectors::CAPS.join(", "))
        }
    }
}

/// Whether `PERMGEN_SPLICE` allows lending memory to a pipe.
pub fn may_splice() -> Result<bool> {
    let setting = std::env::var_os("PERMGEN_SPLICE").unwrap_or_default();
    match setting.to_str() {
        Some("" | "on") => Ok(true),
        Some("off") => Ok(false),
        _ => bail!("PERMGEN_SPLICE is {setting:?}. Unset it, or use on or off"),
    }
}
