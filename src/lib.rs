mod algo;
mod error;
pub use algo::registry::Algorithm;
pub use error::Error;
