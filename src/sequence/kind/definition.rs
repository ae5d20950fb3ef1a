//! What every kind of row has in common.

use crate::sequence::numbering::Sequence;
use crate::sequence::refusal::Refusal;
use crate::sequence::request::Request;

pub struct Definition {
    /// What `--help` adds to its summary.
    pub details: Option<&'static str>,
    /// The other kinds that its sequence can be as well. It mixes with no more.
    pub takes: &'static [&'static str],
    /// If it takes no rules, the flags that give such rows in its stead.
    pub instead_of_rules: Option<&'static str>,
    /// Which rows it leaves out, for `--rank` to say.
    pub leaves_out: Option<&'static str>,
    /// An element may recur without limit, so rows may be longer than the input.
    pub may_repeat: bool,
    /// Its full rows are different orders of all the elements.
    pub reorders: bool,
    pub sequence: fn(&Request<'_>) -> Result<Sequence, Refusal>,
}
