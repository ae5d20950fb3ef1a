//! Outside Unix, only a child itself can be ended.

use std::io;
use std::process::{Child, Command};

pub struct Offspring;

impl Offspring {
    pub fn adopt() -> Self {
        Self
    }

    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        command.spawn()
    }

    pub fn reap(&self, _leader: &Child) {}

    pub fn ask_to_end(&self, _leader: &Child) {}

    pub fn end(&self, mut leader: Child) {
        let _ = leader.kill().and_then(|()| leader.wait());
    }
}
