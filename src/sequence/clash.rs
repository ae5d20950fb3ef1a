//! Narrowing a reason for no rows down to the few rules that clash.
//!
//! Rules are dropped for as long as the rest still have a short reason: first all that name no
//! element of the reason, then halves of the list, quarters and so on (Zeller and Hildebrandt,
//! "Simplifying and Isolating Failure-Inducing Input", 2002).

use rustc_hash::FxHashSet;

use super::description::Description;
use crate::algo::Id;
use crate::family::ruled::reasons::Reason;
use crate::rule::Label;

/// The narrowing stops once its trials have read this many elements and names in all, which takes
/// some tenths of a second. The rules that are left then clash too, but fewer might.
const MOST_READ: usize = 600_000;

/// Some rules that no row keeps.
pub struct Clash {
    /// Their positions among all the rules, ascending.
    pub rules: Vec<usize>,
    pub reason: Reason,
}

/// A clash, while it is narrowed.
struct Narrowing<'a> {
    whole: &'a Description,
    /// `whole`, with the rules of the last trial.
    trial: Description,
    clash: Clash,
    read: usize,
}

impl Clash {
    /// The rules of `description` that clash, if a short reason shows that it has no rows.
    pub fn of(description: &Description) -> Option<Self> {
        let reason = description.reason_for_no_rows()?;
        let clash = Self { rules: (0..description.rules.len()).collect(), reason };
        let mut narrowing =
            Narrowing { whole: description, trial: description.clone(), clash, read: 0 };
        narrowing.drop_bystanders();
        let mut run = narrowing.clash.rules.len();
        while run > 1 {
            run = run.div_ceil(2);
            narrowing.drop_runs(run);
        }
        Some(narrowing.clash)
    }
}

impl Narrowing<'_> {
    /// Tries dropping the rules that name elements, but none of those in the reason.
    fn drop_bystanders(&mut self) {
        let Some(labels) = &self.whole.labels else { return };
        let stock = self.whole.stock();
        let label_of = |&id: &Id| labels.ids[stock.firsts[id as usize]] as Label;
        let blamed: FxHashSet<Label> = self.clash.reason.ids.iter().map(label_of).collect();
        let mut kept = self.clash.rules.clone();
        kept.retain(|&which| {
            let names = &self.whole.rules[which].names;
            names.is_empty() || names.iter().any(|label| blamed.contains(label))
        });
        self.try_only(kept);
    }

    /// Tries dropping each run of so many rules.
    fn drop_runs(&mut self, run: usize) {
        let mut start = 0;
        while start < self.clash.rules.len() && self.read < MOST_READ {
            let mut kept = self.clash.rules.clone();
            kept.drain(start..kept.len().min(start + run));
            let is_narrowed = self.try_only(kept);
            if !is_narrowed {
                start += run;
            }
        }
    }

    /// Narrows the clash to these `rules` if they clash by themselves, and says whether they do.
    fn try_only(&mut self, rules: Vec<usize>) -> bool {
        self.trial.rules = rules.iter().map(|&which| self.whole.rules[which].clone()).collect();
        let names: usize = self.trial.rules.iter().map(|rule| rule.names.len()).sum();
        self.read += self.whole.elements + names;
        let Some(reason) = self.trial.reason_for_no_rows() else { return false };
        self.clash = Clash { rules, reason };
        true
    }
}
