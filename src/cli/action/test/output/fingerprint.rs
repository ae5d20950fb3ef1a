//! Telling outputs of any size apart, without keeping them.

use std::fs::File;
use std::io::Write;

use sha2::{Digest as _, Sha256};

/// How many bytes at the start of an output are kept. Most outputs differ within them.
const HEAD: usize = 64 << 10;

pub type Digest = [u8; 32];

#[derive(Default)]
pub struct Fingerprint {
    hasher: Sha256,
    pub head: Vec<u8>,
    /// A file with the whole output, if one was asked for and could be written.
    pub copy: Option<File>,
}

impl Fingerprint {
    pub fn add(&mut self, bytes: &[u8]) {
        self.hasher.update(bytes);
        let room = HEAD - self.head.len();
        self.head.extend(&bytes[..room.min(bytes.len())]);
        if let Some(file) = &mut self.copy {
            let written = file.write_all(bytes);
            if written.is_err() {
                self.copy = None;
            }
        }
    }

    pub fn digest(&self) -> Digest {
        self.hasher.clone().finalize().into()
    }
}
