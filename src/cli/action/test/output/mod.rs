//! Reading a command's output as it comes, in bounded memory.

mod difference;
mod fingerprint;
mod names;
mod transcript;

pub use difference::{Difference, first_difference};
pub use fingerprint::Digest;
pub use names::MOST_NAMES;
pub use transcript::{Printed, Task, Transcript, harmless};
