//! The demands of the rules, indexed by label, for rows of any length.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::precedence;
use crate::algo::Id;
use crate::family::stock::Stock;
use crate::rule::{Demands, Label, Place, Spacing, Watcher};

/// A list of up to this many has few subsets, so its labels may be told apart cheaply.
const SHORT_LIST: usize = 6;

/// What rules are made from.
#[derive(Clone)]
pub struct Setup {
    /// The input by id, and by label.
    pub stock: Arc<Stock>,
    pub labels: Arc<Stock>,
    pub demands: Arc<Demands>,
    /// Some rows leave elements out.
    pub has_short_rows: bool,
    /// If elements may repeat without limit: the length of the longest row.
    pub repeat_up_to: Option<usize>,
}

impl Setup {
    /// By label: how many elements a row can have.
    pub fn elements(&self) -> Vec<usize> {
        let mut elements: Vec<usize> = vec![0; self.labels.copies.len()];
        for (&first, copies) in
            self.stock.firsts.iter().zip(self.stock.copies_for(self.repeat_up_to))
        {
            elements[self.labels.ids[first] as usize] += copies as usize;
        }
        elements
    }
}

/// What is asked of the elements with one label.
#[derive(Clone, Default)]
pub struct LabelRules {
    /// Its ids, ascending.
    pub ids: Vec<Id>,
    pub elements: usize,
    /// The labels that must not come after it, ascending.
    pub earlier: Vec<Label>,
    /// The labels that must not come before it.
    pub later: Vec<Label>,
    /// The watches that list it, ascending.
    pub watches: Vec<usize>,
    /// It is watched, chained or required.
    pub is_named: bool,
}

pub struct Watch {
    pub watcher: Watcher,
    pub spacing: Spacing,
    /// The same for all watches whose watchers do the same.
    pub sort: u32,
    pub labels: Vec<Label>,
    pub elements: usize,
}

pub struct Rules {
    pub setup: Setup,
    /// By id: how many interchangeable copies there are.
    pub copies: Vec<u32>,
    pub elements: usize,
    pub label_of: Vec<Label>,
    pub labels: Vec<LabelRules>,
    /// The labels in a chain, each after all its earlier ones.
    pub ordered: Vec<Label>,
    /// By sort, and then those with the most elements first.
    pub watches: Vec<Watch>,
    /// The first watch of each sort.
    pub sorts: Vec<usize>,
}

impl Rules {
    /// The error is a cycle: each label must come before the next, and the last before the first.
    pub fn new(setup: Setup) -> Result<Self, Vec<Label>> {
        let Setup { stock, labels: by_label, demands, has_short_rows, repeat_up_to } = &setup;
        let copies = stock.copies_for(*repeat_up_to);
        let label_at = |id: usize| by_label.ids[stock.firsts[id]] as Label;
        let mut watches = binding(demands.lists(by_label.copies.len()), &setup.elements());
        let stands_for = representatives(&setup, &watches);

        let label_of: Vec<Label> = (0..copies.len()).map(|id| stands_for[label_at(id)]).collect();
        let mut labels = vec![LabelRules::default(); by_label.copies.len()];
        for (id, &label) in label_of.iter().enumerate() {
            labels[label].ids.push(id as Id);
            labels[label].elements += copies[id] as usize;
        }
        for (which, watch) in watches.iter_mut().enumerate() {
            watch.labels.retain(|&label| stands_for[label] == label);
            watch.labels.iter().for_each(|&label| labels[label].watches.push(which));
        }
        let pairs = precedence::pairs(&demands.chains, *has_short_rows);
        for &(a, b) in &pairs {
            labels[a].later.push(b);
            labels[b].earlier.push(a);
        }
        for label in &mut labels {
            label.is_named = label.watches.len() + label.earlier.len() + label.later.len() > 0;
        }
        demands.required.iter().for_each(|&label| labels[label].is_named = true);
        let ordered =
            precedence::sort(labels.len(), |label| (&labels[label].earlier, &labels[label].later))?;
        let firsts = watches.iter().enumerate().dedup_by(|(_, a), (_, b)| a.sort == b.sort);
        Ok(Self {
            sorts: firsts.map(|(first, _)| first).collect(),
            copies,
            elements: labels.iter().map(|label| label.elements).sum(),
            setup,
            label_of,
            labels,
            ordered,
            watches,
        })
    }

    /// Looser rules, in which those on every label bind only the few that others name, singly or
    /// in short lists. The rest are then much alike. `None` if that loosens nothing.
    pub fn loosened(&self) -> Option<Self> {
        let Setup { labels, demands, .. } = &self.setup;
        let lists = demands.watched.iter().map(|(_, list)| list);
        let listed = lists.filter(|list| list.len() <= SHORT_LIST).flatten().copied();
        let named: Vec<Label> = singled_out(demands).chain(listed).sorted().dedup().collect();
        if !demands.derange && demands.each_watched.is_empty() || named.len() == self.labels.len() {
            return None;
        }
        let mut looser =
            Demands { derange: false, each_watched: Vec::new(), ..Demands::clone(demands) };
        let each = demands.each_watched.iter().cartesian_product(&named);
        looser.watched.extend(each.map(|(&watcher, &label)| (watcher, vec![label])));
        let homes = (1..).map(Place).zip(labels.ids.iter().map(|&label| label as Label));
        looser.avoided.extend(
            homes.filter(|(_, label)| demands.derange && named.binary_search(label).is_ok()),
        );
        Self::new(Setup { demands: Arc::new(looser), ..self.setup.clone() }).ok()
    }

    /// Rules for plain rows that each valid circle keeps at equally many of its cuts. A circle may
    /// be cut inside a list that stands together. So those lists are dropped, except in rows that
    /// `are_full` for some that share no label: they take away the same number of cuts each time.
    pub fn cut_open(&self, is_circular: bool, are_full: bool) -> Self {
        let (mut demands, mut taken) = (Demands::clone(&self.setup.demands), FxHashSet::default());
        demands.watched.retain(|(watcher, list)| {
            !(is_circular && *watcher == Watcher::Together)
                || are_full && list.iter().unique().all(|&label| taken.insert(label))
        });
        let setup = Setup { demands: Arc::new(demands), ..self.setup.clone() };
        Self::new(setup).expect("there are no new chains")
    }

    /// The ids with a label, each as often as it has copies.
    pub fn elements_of(&self, label: Label) -> impl Iterator<Item = Id> {
        let ids = self.labels[label].ids.iter();
        ids.flat_map(|&id| std::iter::repeat_n(id, self.copies[id as usize] as usize))
    }

    /// The length of the shortest row that has every fixed place.
    pub fn shortest(&self) -> usize {
        self.setup.demands.fixed.iter().map(|(place, _)| place.0.unsigned_abs()).max().unwrap_or(0)
    }

    /// Whether a row that keeps the rules still does when it is cut, down to the shortest.
    pub fn survive_cutting(&self) -> bool {
        let Demands { required, fixed, avoided, .. } = &*self.setup.demands;
        required.is_empty() && fixed.iter().chain(avoided).all(|(place, _)| place.0 > 0)
    }

    /// Whether a watcher cares where in the row its elements are.
    pub fn minds_order(&self) -> bool {
        self.sorts.iter().any(|&first| self.watches[first].watcher.minds_order())
    }
}

/// The watches whose lists have enough elements to break them, each once.
fn binding(lists: impl Iterator<Item = (Watcher, Vec<Label>)>, elements: &[usize]) -> Vec<Watch> {
    let lists: Vec<(Watcher, Vec<Label>)> = lists.collect();
    let sorts = Stock::of(lists.iter().map(|(watcher, _)| watcher)).ids;
    let watches = lists.into_iter().zip(sorts).map(|((watcher, labels), sort)| {
        let elements = labels.iter().map(|&label| elements[label]).sum();
        Watch { watcher, spacing: watcher.spacing(), sort, labels, elements }
    });
    fn key(watch: &Watch) -> (u32, Reverse<usize>, &[Label]) {
        (watch.sort, Reverse(watch.elements), &watch.labels)
    }
    watches
        .filter(|watch| watch.watcher.can_break(0, watch.elements))
        .sorted_unstable_by(|a, b| key(a).cmp(&key(b)))
        .dedup_by(|a, b| key(a) == key(b))
        .collect()
}

/// The labels that something other than a watcher names.
fn singled_out(demands: &Demands) -> impl Iterator<Item = Label> {
    let placed = demands.fixed.iter().chain(&demands.avoided).map(|(_, label)| label);
    demands.chains.iter().flatten().chain(&demands.required).chain(placed).copied()
}

/// By label, the one that stands for it. Labels that are on the same lists, and that nothing else
/// tells apart, become one. Ten couples that each sit together are then ten labels of one class.
fn representatives(setup: &Setup, watches: &[Watch]) -> Vec<Label> {
    let mut stands_for: Vec<Label> = (0..setup.labels.copies.len()).collect();
    let listed = watches
        .iter()
        .enumerate()
        .flat_map(|(which, watch)| watch.labels.iter().map(move |&label| (label, which)));
    let mut lists = listed.filter(|_| !setup.demands.derange).into_group_map();
    singled_out(&setup.demands).for_each(|label| _ = lists.remove(&label));
    for alike in lists.into_iter().map(|(label, lists)| (lists, label)).into_group_map().values() {
        let first = alike.iter().copied().fold(Label::MAX, Label::min);
        alike.iter().for_each(|&label| stands_for[label] = first);
    }
    stands_for
}
