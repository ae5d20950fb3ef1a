//! Sharing the rules out between the groups of a problem and its outer row.
//!
//! Each part gets the rules that can be judged from that part alone. Every row of the whole keeps
//! those, so no row is lost by splitting.

use itertools::Itertools;

use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Watch;
use crate::rule::{Demands, Label, Place, Set, Watcher};

/// Labels whose elements are side by side in every row.
pub struct Group {
    /// The first label stands for the whole group in the outer row.
    pub labels: Vec<Label>,
    /// The group's first place, if that is the same in every row.
    pub start: Option<usize>,
    pub elements: usize,
}

/// What the outer row does about a gap, which counts places and not groups.
#[derive(Clone, Copy, PartialEq)]
pub enum Gaps {
    /// The outer row only keeps the listed elements from touching. No row of the whole is lost.
    Weakened,
    /// The outer row keeps the gap as if each group took one place. That asks too much, and serves
    /// only where any row will do.
    Kept,
}

/// The demands on each part, in the labels of the whole.
pub struct Shares {
    pub outer: Demands,
    /// By group.
    pub inner: Vec<Demands>,
    /// A row keeps all the rules if its parts keep these demands.
    pub are_complete: bool,
}

/// The groups of a problem, with a way to look them up.
pub struct Sharer<'a> {
    problem: &'a Problem,
    groups: &'a [Group],
    /// By label. A label in no group is *loose*.
    pub group_of: Vec<Option<usize>>,
}

impl<'a> Sharer<'a> {
    pub fn new(problem: &'a Problem, groups: &'a [Group]) -> Self {
        let mut group_of: Vec<Option<usize>> = vec![None; problem.rules.labels.len()];
        for (which, group) in groups.iter().enumerate() {
            for &label in &group.labels {
                group_of[label] = Some(which);
            }
        }
        Self { problem, groups, group_of }
    }

    pub fn share(&self, gaps: Gaps) -> Shares {
        let problem = self.problem;
        let has_ruled_middle = (1..problem.length - 1).any(|place| problem.is_ruled(place));
        let mut shares = Shares {
            outer: Demands::default(),
            inner: vec![Demands::default(); self.groups.len()],
            are_complete: !has_ruled_middle,
        };
        self.share_chains(&mut shares);
        for watch in &problem.rules.watches {
            self.share_watch(watch, gaps, &mut shares);
        }
        self.share_fixed_places(&mut shares);
        self.share_avoided_places(&mut shares);
        self.share_end(Place(1), &mut shares);
        self.share_end(Place(-1), &mut shares);
        shares
    }

    /// The label that stands for `label` in the outer row.
    fn outer_label(&self, label: Label) -> Label {
        self.group_of[label].map_or(label, |which| self.groups[which].labels[0])
    }

    /// A link within a group goes to that group. Any other puts one whole group before another.
    fn share_chains(&self, shares: &mut Shares) {
        let rules = &self.problem.rules;
        let link = |earlier: Label, later: Label| vec![vec![earlier], vec![later]];
        let mut outer_links: Vec<(Label, Label)> = Vec::new();
        for &earlier in &rules.ordered {
            for &later in &rules.labels[earlier].later {
                match self.group_of[earlier] {
                    Some(which) if self.group_of[later] == Some(which) => {
                        shares.inner[which].chains.push(link(earlier, later));
                    }
                    _ => outer_links.push((self.outer_label(earlier), self.outer_label(later))),
                }
            }
        }
        for (earlier, later) in outer_links.into_iter().unique() {
            shares.outer.chains.push(link(earlier, later));
        }
    }

    /// Each group watches its own members of the list. The outer row spaces out the loose labels
    /// of the list, and the groups that are listed whole.
    fn share_watch(&self, watch: &Watch, gaps: Gaps, shares: &mut Shares) {
        let is_together = watch.watcher == Watcher::Together;
        if is_together && watch.elements == self.problem.length {
            return;
        }
        let mut labels = watch.labels.clone();
        labels.sort_by_key(|&label| self.group_of[label]);
        let pieces = labels.chunk_by(|&a, &b| self.group_of[a] == self.group_of[b]).collect_vec();

        let mut outer_list: Vec<Label> = Vec::new();
        for &piece in &pieces {
            let Some(which) = self.group_of[piece[0]] else {
                outer_list.extend(piece);
                continue;
            };
            let is_whole = piece.len() == self.groups[which].labels.len();
            if is_whole {
                outer_list.push(self.outer_label(piece[0]));
            }
            if !(is_whole && is_together) {
                shares.inner[which].watched.push((watch.watcher, piece.to_vec()));
            }
        }
        match watch.watcher {
            Watcher::Together => {}
            Watcher::Gap(_) if gaps == Gaps::Weakened => {
                shares.outer.watched.push((Watcher::MaxRun(1), outer_list));
            }
            watcher => shares.outer.watched.push((watcher, outer_list)),
        }

        let has_loose = self.group_of[labels[0]].is_none();
        let only_limits_runs = matches!(watch.watcher, Watcher::MaxRun(_));
        shares.are_complete &= pieces.len() == 1 && (!has_loose || only_limits_runs);
    }

    /// A group whose start is known takes its own fixed places.
    fn share_fixed_places(&self, shares: &mut Shares) {
        for (place, &holder) in self.problem.fixed.iter().enumerate() {
            if let Some(label) = holder
                && let Some((which, inside)) = self.place_in_group(label, place)
            {
                shares.inner[which].fixed.push((inside, vec![label]));
            }
        }
    }

    /// A group whose start is known takes its own avoided places.
    fn share_avoided_places(&self, shares: &mut Shares) {
        let mut avoid = |label: Label, place: usize| {
            if let Some((which, inside)) = self.place_in_group(label, place) {
                shares.inner[which].avoided.push((inside, vec![label]));
            }
        };
        for (place, &avoider) in self.problem.avoider.iter().enumerate() {
            if let Some(label) = avoider {
                avoid(label, place);
            }
        }
        for (label, places) in self.problem.also_avoided.iter() {
            for &place in places {
                avoid(label, place);
            }
        }
    }

    /// If only one group or loose label may stand at an `end` of the row, it is fixed at that end of
    /// the outer row. A group also learns which of its members may stand there.
    fn share_end(&self, end: Place, shares: &mut Shares) {
        let problem = self.problem;
        let place = end.within(problem.length).expect("a row with a group has two ends");
        if !problem.is_ruled(place) {
            return;
        }
        let labels = problem.rules.labels.iter().positions(|label| label.elements > 0);
        let admitted: Set = labels.filter(|&label| problem.admits(place, label)).collect();
        let Ok(only) = admitted.iter().map(|&label| self.outer_label(label)).all_equal_value()
        else {
            shares.are_complete = false;
            return;
        };
        shares.outer.fixed.push((end, vec![only]));
        if let Some(which) = self.group_of[only] {
            shares.inner[which].fixed.push((end, admitted));
        }
    }

    /// The group of `label`, and `place` as that group counts it, if the group always has that
    /// place.
    fn place_in_group(&self, label: Label, place: usize) -> Option<(usize, Place)> {
        let which = self.group_of[label]?;
        let group = &self.groups[which];
        let offset = place.checked_sub(group.start?)?;
        (offset < group.elements).then_some((which, Place(offset as isize + 1)))
    }
}
