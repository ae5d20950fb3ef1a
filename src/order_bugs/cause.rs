//! Which element of a failing row is at fault.

use crate::rule::Label;
use crate::shrink::Disagreement;

/// Failures with equal causes are one bug.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// This element spoils a *victim* that runs after it.
    Breaks(Label),
    /// A victim fails by itself, and passes only after this element.
    Needs(Label),
    /// No one element is at fault. A victim fails after all of these, in this order.
    After(Vec<Label>),
    /// No one element is at fault, and none is known to be the victim. This is the failing row.
    Other(Vec<Label>),
}

impl Cause {
    /// The element at fault.
    pub fn culprit(&self) -> Option<Label> {
        match *self {
            Self::Breaks(culprit) | Self::Needs(culprit) => Some(culprit),
            Self::After(_) | Self::Other(_) => None,
        }
    }

    /// The rows that would show this cause at work on `victims`. They differ only in the place of
    /// the culprit: where `c` breaks `x` and `y`, the row `c x y` fails and `x y c` passes.
    ///
    /// `None` if the cause has no culprit.
    pub fn rows_with(&self, victims: &[Label]) -> Option<Disagreement<Label>> {
        let culprit = [self.culprit()?];
        let culprit_first = [&culprit, victims].concat();
        let culprit_last = [victims, &culprit].concat();
        Some(match self {
            Self::Breaks(_) => Disagreement { pass: culprit_last, fail: culprit_first },
            _ => Disagreement { pass: culprit_first, fail: culprit_last },
        })
    }
}
