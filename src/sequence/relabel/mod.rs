//! From the labels that rules name to the labels that the engine works on.
//!
//! Rules know an element by its text, and a name may stand for a set of texts. The engine has no
//! term for a position in the input, and is quickest where a name is one label. So:
//!
//! 1. [`split`] gives copies labels of their own, where a chain goes by position.
//! 2. [`merge`] joins the labels that no rule tells apart, after which most sets are one label.
//!
//! Rules that name only single labels skip both steps. For a rank, [`copies`] goes back from the
//! text of a row to the positions of its elements.

mod copies;
mod links;
mod merge;
mod split;

use super::refusal::Refusal;
use crate::family::ruled::rules::Setup;
pub use copies::{Copies, Lookalikes};
pub use split::split;

/// A setup that has the same rows, and that the engine can take.
pub fn for_engine(setup: Setup) -> Result<Setup, Refusal> {
    if !setup.demands.go_by_position() && !setup.demands.name_several() {
        return Ok(setup);
    }
    let setup = merge::merge(split(setup)?);
    links::check(links::count(&setup))?;
    Ok(setup)
}
