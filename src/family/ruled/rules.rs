//! The demands of the rules, indexed by label, for rows of any length.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::clusters::Clusters;
use super::precedence::{self, ChainGroup};
use crate::algo::Id;
use crate::family::stock::Stock;
use crate::rule::{Demands, Label, Place, Watcher};

/// A list of up to this many labels has few subsets, so the counter can tell them apart cheaply.
const SHORT_LIST: usize = 6;
/// In a counter, this many labels take about the memory of one place.
const LABELS_PER_PLACE: usize = 8;

/// What rules are made from. For [`Rules::new`] no chain may go by position, and each set must be
/// ascending.
#[derive(Clone)]
pub struct Setup {
    /// The input, grouped by id.
    pub stock: Arc<Stock>,
    /// The input, grouped by label.
    pub labels: Arc<Stock>,
    pub demands: Arc<Demands>,
    /// Some rows leave elements out.
    pub has_short_rows: bool,
    /// If elements may repeat without limit: the length of the longest row.
    pub repeat_up_to: Option<usize>,
}

impl Setup {
    /// For the rows that use every element of `stock` once.
    pub fn for_full_rows(stock: Arc<Stock>, labels: Arc<Stock>, demands: Demands) -> Self {
        Self {
            stock,
            labels,
            demands: Arc::new(demands),
            has_short_rows: false,
            repeat_up_to: None,
        }
    }

    /// By label: how many elements a row can have.
    pub fn elements(&self) -> Vec<usize> {
        let mut elements: Vec<usize> = vec![0; self.labels.copies.len()];
        let copies = self.stock.copies_for(self.repeat_up_to);
        for (id, copies) in copies.into_iter().enumerate() {
            elements[self.label_of(id)] += copies as usize;
        }
        elements
    }

    /// The label that the input gives to `id`.
    fn label_of(&self, id: usize) -> Label {
        self.labels.ids[self.stock.firsts[id]] as Label
    }
}

/// What is asked of the elements with one label.
#[derive(Clone, Default)]
pub struct LabelRules {
    /// The label's ids, ascending.
    pub ids: Vec<Id>,
    /// The copies of all those ids together.
    pub elements: usize,
    /// The labels that chains put before this one, ascending. They must not come after it.
    pub earlier: Vec<Label>,
    /// The labels that chains put after this one, ascending. They must not come before it.
    pub later: Vec<Label>,
    /// An index in [`Rules::chain_groups`].
    pub chain_group: usize,
    /// The watches that list the label, ascending.
    pub watches: Vec<usize>,
    /// The label is watched, chained or required.
    pub is_named: bool,
}

impl LabelRules {
    pub fn is_chained(&self) -> bool {
        !self.earlier.is_empty() || !self.later.is_empty()
    }
}

/// A watcher with the list that it reads. Watches are known by their index in [`Rules::watches`].
pub struct Watch {
    pub watcher: Watcher,
    /// Equal watchers have the same number.
    pub watcher_number: u32,
    /// The list, ascending.
    pub labels: Vec<Label>,
    /// The elements that have those labels.
    pub elements: usize,
}

/// The demands, in the form in which the search, the counter and the draws look them up.
pub struct Rules {
    pub setup: Setup,
    /// By id: how many interchangeable copies there are.
    pub copies: Vec<u32>,
    /// The sum of `copies`.
    pub elements: usize,
    /// By id. Labels that no rule tells apart are merged into one here.
    pub label_of: Vec<Label>,
    /// By label. A label that is merged into another has no ids.
    pub labels: Vec<LabelRules>,
    /// The labels in a chain, each after all its earlier ones.
    pub ordered: Vec<Label>,
    pub chain_groups: Vec<ChainGroup>,
    /// Watches with equal watchers are neighbours, and those with the most elements come first.
    pub watches: Vec<Watch>,
    /// For each different watcher, its range of `watches`.
    pub by_watcher: Vec<Range<usize>>,
}

impl Rules {
    /// The error is a cycle: each label must come before the next, and the last before the first.
    pub fn new(setup: Setup) -> Result<Self, Vec<Label>> {
        let copies = setup.stock.copies_for(setup.repeat_up_to);
        let mut watches = breakable_watches(&setup);
        let stands_for = representatives(&setup, &watches);
        for watch in &mut watches {
            watch.labels.retain(|&label| stands_for[label] == label);
        }
        let label_of: Vec<Label> =
            (0..copies.len()).map(|id| stands_for[setup.label_of(id)]).collect();
        let mut labels = index_by_label(&setup, &copies, &label_of, &watches);
        let chain_groups = group_by_chains(&mut labels);
        let ordered = precedence::sort(
            labels.len(),
            |label| &labels[label].earlier,
            |label| &labels[label].later,
        )?;
        Ok(Self {
            by_watcher: ranges_of_equal_watchers(&watches),
            elements: labels.iter().map(|label| label.elements).sum(),
            copies,
            setup,
            label_of,
            labels,
            ordered,
            chain_groups,
            watches,
        })
    }

    /// Looser rules, which are easier to count, or `None` if there is nothing to loosen.
    ///
    /// Rules such as `derange` and `max-run` apply to every label. Here they are kept only for the
    /// few labels that other rules name, singly or in short lists. The remaining labels are then
    /// much alike.
    pub fn loosened(&self) -> Option<Self> {
        let demands = &*self.setup.demands;
        if !demands.derange && demands.each_watched.is_empty() {
            return None;
        }
        let lists = demands.watched.iter().map(|(_, list)| list);
        let listed = lists.filter(|list| list.len() <= SHORT_LIST).flatten().copied();
        let named: Vec<Label> = singled_out(demands).chain(listed).sorted().dedup().collect();
        if named.len() == self.labels.len() {
            return None;
        }

        let mut looser = Demands { derange: false, each_watched: Vec::new(), ..demands.clone() };
        for &watcher in &demands.each_watched {
            looser.watched.extend(named.iter().map(|&label| (watcher, vec![label])));
        }
        if demands.derange {
            for (&label, place) in self.setup.labels.ids.iter().zip(1..) {
                if named.binary_search(&(label as Label)).is_ok() {
                    looser.avoided.push((Place(place), vec![label as Label]));
                }
            }
        }
        Some(self.with_demands(looser))
    }

    /// Rules for the straight rows that come of cutting circles open. Every circle that keeps the
    /// present rules has the same number of cuts whose rows keep the new ones.
    ///
    /// A circle may be cut inside a `Together` list, so such lists are dropped. With
    /// `keeps_some_together`, which is right only for full rows, those that form [`Clusters`] are
    /// kept: each cluster rules out the same number of cuts of every circle.
    pub fn cut_open(&self, is_circular: bool, keeps_some_together: bool) -> Self {
        let mut demands = Demands::clone(&self.setup.demands);
        let mut clusters = Clusters::new(self.setup.elements());
        for (watcher, list) in std::mem::take(&mut demands.watched) {
            if is_circular && watcher == Watcher::Together {
                let is_in_cluster = clusters.join(&list);
                if !keeps_some_together || !is_in_cluster {
                    continue;
                }
            }
            demands.watched.push((watcher, list));
        }
        self.with_demands(demands)
    }

    /// Rules on the same input, for `demands` that have the same chains.
    fn with_demands(&self, demands: Demands) -> Self {
        let setup = Setup { demands: Arc::new(demands), ..self.setup.clone() };
        Self::new(setup).expect("the chains had no cycle before")
    }

    /// How many elements have one of these labels.
    pub fn size_of(&self, labels: &[Label]) -> usize {
        labels.iter().map(|&label| self.labels[label].elements).sum()
    }

    /// The ids with a label, each as often as it has copies.
    pub fn elements_of(&self, label: Label) -> impl Iterator<Item = Id> {
        let ids = self.labels[label].ids.iter();
        ids.flat_map(|&id| std::iter::repeat_n(id, self.copies[id as usize] as usize))
    }

    /// Whether an element may be used any number of times.
    pub fn may_repeat(&self) -> bool {
        self.setup.repeat_up_to.is_some()
    }

    /// Whether some id has more than one copy.
    pub fn has_copies(&self) -> bool {
        self.elements != self.copies.len()
    }

    /// The length of the shortest row that has every fixed place.
    pub fn shortest(&self) -> usize {
        self.setup.demands.fixed.iter().map(|(place, _)| place.0.unsigned_abs()).max().unwrap_or(0)
    }

    /// Whether a row that keeps the rules still does when its end is cut off, down to the
    /// [`Self::shortest`]. A length without rows then has no longer one with rows.
    pub fn survive_cutting(&self) -> bool {
        let Demands { required, fixed, avoided, .. } = &*self.setup.demands;
        let all_count_from_start = fixed.iter().chain(avoided).all(|(place, _)| place.0 > 0);
        required.is_empty() && all_count_from_start
    }

    /// The memory of a counter for rows of `length` that has summed nothing, in places.
    pub fn counter_places(&self, length: usize) -> usize {
        length + self.labels.len() / LABELS_PER_PLACE
    }

    /// Whether some list must stand together.
    pub fn holds_some_together(&self) -> bool {
        self.by_watcher
            .iter()
            .any(|watches| self.watches[watches.start].watcher == Watcher::Together)
    }

    /// Whether some watcher cares where in the row its elements are.
    pub fn minds_order(&self) -> bool {
        self.by_watcher.iter().any(|watches| self.watches[watches.start].watcher.minds_order())
    }
}

/// The watches whose lists have enough elements to break them, each once, in the order of
/// [`Rules::watches`].
fn breakable_watches(setup: &Setup) -> Vec<Watch> {
    let elements_by_label = setup.elements();
    let lists: Vec<(Watcher, Vec<Label>)> = setup.demands.lists(elements_by_label.len()).collect();
    let numbers = Stock::of(lists.iter().map(|&(watcher, _)| watcher)).ids;
    let mut watches: Vec<Watch> = Vec::new();
    for ((watcher, labels), watcher_number) in lists.into_iter().zip(numbers) {
        let elements = labels.iter().map(|&label| elements_by_label[label]).sum();
        if watcher.can_break(0, elements) {
            watches.push(Watch { watcher, watcher_number, labels, elements });
        }
    }
    fn key(watch: &Watch) -> (u32, Reverse<usize>, &[Label]) {
        (watch.watcher_number, Reverse(watch.elements), &watch.labels)
    }
    watches.sort_unstable_by(|a, b| key(a).cmp(&key(b)));
    watches.dedup_by(|a, b| key(a) == key(b));
    watches
}

fn ranges_of_equal_watchers(watches: &[Watch]) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut start = 0;
    for equal in watches.chunk_by(|a, b| a.watcher == b.watcher) {
        ranges.push(start..start + equal.len());
        start += equal.len();
    }
    ranges
}

/// By label, the label that stands for it. Labels that are on the same lists, and that nothing else
/// tells apart, are merged. Ten couples that each sit together are then ten labels of one class.
fn representatives(setup: &Setup, watches: &[Watch]) -> Vec<Label> {
    let mut stands_for: Vec<Label> = (0..setup.labels.copies.len()).collect();
    if setup.demands.derange {
        // Each label avoids places of its own.
        return stands_for;
    }
    let mut watches_of: FxHashMap<Label, Vec<usize>> = FxHashMap::default();
    for (which, watch) in watches.iter().enumerate() {
        for &label in &watch.labels {
            watches_of.entry(label).or_default().push(which);
        }
    }
    for label in singled_out(&setup.demands) {
        watches_of.remove(&label);
    }
    let mut first_with: FxHashMap<Vec<usize>, Label> = FxHashMap::default();
    for (label, watches) in watches_of.into_iter().sorted_unstable_by_key(|&(label, _)| label) {
        let first = first_with.entry(watches).or_insert(label);
        stands_for[label] = *first;
    }
    stands_for
}

/// Gathers for each label its ids, its watches and its neighbours in chains.
fn index_by_label(
    setup: &Setup,
    copies: &[u32],
    label_of: &[Label],
    watches: &[Watch],
) -> Vec<LabelRules> {
    let mut labels = vec![LabelRules::default(); setup.labels.copies.len()];
    for (id, &label) in label_of.iter().enumerate() {
        labels[label].ids.push(id as Id);
        labels[label].elements += copies[id] as usize;
    }
    for (which, watch) in watches.iter().enumerate() {
        for &label in &watch.labels {
            labels[label].watches.push(which);
        }
    }
    for (earlier, later) in precedence::pairs(&setup.demands.chains, setup.has_short_rows) {
        labels[earlier].later.push(later);
        labels[later].earlier.push(earlier);
    }
    for label in &mut labels {
        label.is_named = !label.watches.is_empty() || label.is_chained();
    }
    for &label in setup.demands.required.iter().flatten() {
        labels[label].is_named = true;
    }
    labels
}

/// Gives each label its chain group, and returns the groups.
fn group_by_chains(labels: &mut [LabelRules]) -> Vec<ChainGroup> {
    if !labels.iter().any(LabelRules::is_chained) {
        return vec![ChainGroup::default()];
    }
    let neighbours = labels.iter().map(|label| [&label.earlier[..], &label.later[..]]);
    let (group_of, groups) = precedence::groups(&neighbours.collect_vec());
    for (label, group) in labels.iter_mut().zip(group_of) {
        label.chain_group = group;
    }
    groups
}

/// The labels that are chained, required, fixed or kept from a place. A label may come twice.
fn singled_out(demands: &Demands) -> impl Iterator<Item = Label> {
    demands.singled_out().flatten().copied()
}
