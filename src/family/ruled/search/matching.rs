//! Whether the open places can be filled, as far as places and chains go.
//!
//! If two places admit only `a`, and there is one `a`, either can be filled, but not both. Only a
//! look at all the places together shows that.
//!
//! Without chains this is a matching of places to labels, found by augmenting paths (H. W. Kuhn,
//! "The Hungarian Method for the Assignment Problem", 1955). Say that place 1 has the only `a` and
//! admits `b` too, and that place 2 admits only `a`. Then place 2 takes the `a`, and place 1 a `b`.
//!
//! If a matching has a `b` before an `a` that must precede it, any *cut* between the two splits the
//! search: either no `a` stands after the cut, or no `b` stands before it. The matching is kept
//! from call to call, and mostly needs only a small repair.
//!
//! Watchers are looked at only one by one, in [`room`].

use std::ops::Range;

use super::prefix::{Left, Prefix};
use super::room::{self, Steps};
use crate::error::{Result, Work};
use crate::family::ruled::problem::Problem;
use crate::math::budget::{self, refuse_if};
use crate::rule::Label;

/// The steps that one matching takes for each label and each place, apart from augmenting paths.
const STEPS_PER_ENTRY: usize = 8;

/// The last matching that was found, and the work that has gone into the current row.
pub struct Matching {
    /// By place.
    matched: Vec<Option<Label>>,
    pub steps: Steps,
}

/// A chain that the matching breaks.
struct Clash {
    /// This label is matched after one of its later labels.
    label: Label,
    /// The first place after a cut between the two.
    cut: usize,
}

/// The first and the last place that a label is matched to.
#[derive(Clone, Copy)]
struct Span {
    first: usize,
    last: usize,
}

/// A place in the search for an augmenting path.
#[derive(Clone, Copy)]
struct Visit {
    place: usize,
    /// The earlier visit whose place wants the label that this place holds.
    wanted_by: usize,
}

impl Matching {
    pub fn new(length: usize) -> Self {
        Self { matched: vec![None; length], steps: Steps::default() }
    }

    /// Whether `prefix` may be finished. It is an error if finding out is too much work.
    pub fn can_finish(&mut self, prefix: &Prefix) -> Result<bool> {
        let anywhere = vec![0..prefix.problem.length; prefix.left.len()];
        self.solve(prefix, &anywhere, 0)
    }

    /// Whether `prefix` may be finished with each label inside its range of places in `windows`.
    /// The search has been split `splits` times on the way to these windows.
    fn solve(&mut self, prefix: &Prefix, windows: &[Range<usize>], splits: usize) -> Result<bool> {
        refuse_if(splits >= budget::MATCHING_DEPTH, Work::Search)?;
        self.steps.spend(STEPS_PER_ENTRY * (windows.len() + self.matched.len()))?;
        let watchers_have_room = room::suffices(prefix, windows, &mut self.steps)?;
        if !watchers_have_room {
            return Ok(false);
        }
        let is_filled = self.fill(prefix, windows)?;
        if !is_filled {
            return Ok(false);
        }
        let Some(clash) = self.widest_clash(prefix) else { return Ok(true) };
        for narrow in [Clash::with_label_before_cut, Clash::with_later_ones_after_cut] {
            let narrowed = narrow(&clash, &prefix.problem, windows);
            let is_solved = self.solve(prefix, &narrowed, splits + 1)?;
            if is_solved {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Matches a label to every open place. Returns whether that can be done.
    fn fill(&mut self, prefix: &Prefix, windows: &[Range<usize>]) -> Result<bool> {
        let problem = &prefix.problem;
        let open = prefix.row.len()..problem.length;
        let suits = |place: usize, label: Label| {
            windows[label].contains(&place) && problem.admits(place, label)
        };
        // By label: its usable elements that are not matched.
        let mut spare: Vec<usize> = prefix.left.iter().map(Left::usable).collect();
        for place in open.clone() {
            match self.matched[place] {
                Some(label) if spare[label] > 0 && suits(place, label) => spare[label] -= 1,
                _ => self.matched[place] = None,
            }
        }
        let labels = usable_labels(prefix);
        for place in open.clone() {
            if self.matched[place].is_some() {
                continue;
            }
            let Some(used) = self.augment(place, &open, labels.clone(), &spare, suits)? else {
                return Ok(false);
            };
            spare[used] -= 1;
        }
        Ok(true)
    }

    /// Fills the `empty` place, by a breadth-first search for places that can pass their labels
    /// along. Returns the label of which a spare element is used, unless there is no way.
    ///
    /// `unseen` starts as the usable labels. A label leaves it with the first place that wants it.
    fn augment(
        &mut self,
        empty: usize,
        open: &Range<usize>,
        mut unseen: Vec<Label>,
        spare: &[usize],
        suits: impl Fn(usize, Label) -> bool,
    ) -> Result<Option<Label>> {
        let mut visits = vec![Visit { place: empty, wanted_by: 0 }];
        let mut at = 0;
        while let Some(&Visit { place, .. }) = visits.get(at) {
            self.steps.spend(1 + unseen.len())?;
            let mut wanted: Vec<Label> =
                unseen.extract_if(.., |label| suits(place, *label)).collect();
            if let Some(&label) = wanted.iter().find(|&&label| spare[label] > 0) {
                self.pass_along(label, &visits, at);
                return Ok(Some(label));
            }
            if !wanted.is_empty() {
                self.steps.spend(2 * open.len())?;
                wanted.sort_unstable();
                let holds_wanted = |&place: &usize| {
                    self.matched[place].is_some_and(|label| wanted.binary_search(&label).is_ok())
                };
                let holders = open.clone().filter(holds_wanted);
                visits.extend(holders.map(|place| Visit { place, wanted_by: at }));
            }
            at += 1;
        }
        Ok(None)
    }

    /// Gives `label` to the place of the visit `at`. That place passes its old label to the place
    /// that wanted it, and so on back to the empty place.
    fn pass_along(&mut self, mut label: Label, visits: &[Visit], mut at: usize) {
        loop {
            let Visit { place, wanted_by } = visits[at];
            let displaced = self.matched[place].replace(label);
            let Some(displaced) = displaced else { return };
            label = displaced;
            at = wanted_by;
        }
    }

    /// The clash whose two labels are furthest apart, so that the split is about even.
    fn widest_clash(&self, prefix: &Prefix) -> Option<Clash> {
        let rules = &prefix.problem.rules;
        let spans = self.spans(prefix);
        // By chain group: the first place that one of its labels is matched to.
        let mut firsts: Vec<usize> = vec![usize::MAX; rules.chain_groups.len()];
        for (label, span) in rules.labels.iter().zip(&spans) {
            let Some(Span { first, .. }) = *span else { continue };
            firsts[label.chain_group] = firsts[label.chain_group].min(first);
        }
        // Two labels that keep their chain have a width of 0.
        let (mut widest, mut greatest_width) = (None, 1);
        for &label in &rules.ordered {
            let Some(Span { last, .. }) = spans[label] else { continue };
            for &later in &rules.chain_groups[rules.labels[label].chain_group].later {
                let first = firsts[later];
                let width = last.saturating_sub(first);
                if width >= greatest_width {
                    greatest_width = width;
                    widest = Some(Clash { label, cut: first.midpoint(last) + 1 });
                }
            }
        }
        widest
    }

    /// By label: its span among the open places, if it is matched to any.
    fn spans(&self, prefix: &Prefix) -> Vec<Option<Span>> {
        let mut spans: Vec<Option<Span>> = vec![None; prefix.left.len()];
        for place in prefix.row.len()..self.matched.len() {
            let Some(label) = self.matched[place] else { continue };
            let first = spans[label].map_or(place, |span| span.first);
            spans[label] = Some(Span { first, last: place });
        }
        spans
    }
}

/// The two halves of a split. In a full row, what binds a label also binds those beyond it in its
/// chains. In a short row it does not, as the label may be left out. The labels of a chain group
/// have the same neighbours, so the chains are followed from only one of them.
impl Clash {
    fn with_label_before_cut(
        &self,
        problem: &Problem,
        windows: &[Range<usize>],
    ) -> Vec<Range<usize>> {
        let mut windows = windows.to_vec();
        let mut to_narrow = vec![self.label];
        let mut is_followed = vec![false; problem.rules.chain_groups.len()];
        while let Some(label) = to_narrow.pop() {
            if windows[label].end > self.cut {
                windows[label].end = self.cut;
                let asked = &problem.rules.labels[label];
                if problem.is_full && !is_followed[asked.chain_group] {
                    is_followed[asked.chain_group] = true;
                    to_narrow.extend(&asked.earlier);
                }
            }
        }
        windows
    }

    fn with_later_ones_after_cut(
        &self,
        problem: &Problem,
        windows: &[Range<usize>],
    ) -> Vec<Range<usize>> {
        let mut windows = windows.to_vec();
        let mut to_narrow = problem.rules.labels[self.label].later.clone();
        let mut is_followed = vec![false; problem.rules.chain_groups.len()];
        while let Some(label) = to_narrow.pop() {
            if windows[label].start < self.cut {
                windows[label].start = self.cut;
                let asked = &problem.rules.labels[label];
                if problem.is_full && !is_followed[asked.chain_group] {
                    is_followed[asked.chain_group] = true;
                    to_narrow.extend(&asked.later);
                }
            }
        }
        windows
    }
}

/// The labels that have usable elements. The chained ones come first, in the order of their chains,
/// as trying them in that order makes for few clashes.
fn usable_labels(prefix: &Prefix) -> Vec<Label> {
    let rules = &prefix.problem.rules;
    let unchained = (0..rules.labels.len()).filter(|&label| !rules.labels[label].is_chained());
    let labels = rules.ordered.iter().copied().chain(unchained);
    labels.filter(|&label| prefix.left[label].usable() > 0).collect()
}
