//! Mistakes in rules, each blamed on the rule that completes it.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::refusal::{Fault, MOST_PAIRS, Refusal};
use crate::algo::Id;
use crate::family::cover::Cover;
use crate::family::product::cover::Size;
use crate::family::ruled::rules::Setup;
use crate::family::stock::Stock;
use crate::rule::{Demands, Label, Operand, Parts, Place, Rule, Set, Spacing};

/// What `rules` demand of rows of these lengths.
pub fn demands(
    rules: &[Rule<Label>],
    lengths: &RangeInclusive<usize>,
    has_short_rows: bool,
) -> Result<Demands, Refusal> {
    let mut demands = Demands::default();
    // By the key of a fixed place: the labels that may hold it.
    let mut holders: FxHashMap<isize, Set> = FxHashMap::default();
    let mut chained_pairs: usize = 0;
    for (which, rule) in rules.iter().enumerate() {
        let refusal = |fault: Fault| Refusal::Rule(which, fault);
        check_number(rule, *lengths.end()).map_err(refusal)?;

        let earlier_fixed = demands.fixed.len();
        let earlier_chains = demands.chains.len();
        rule.add_to(&mut demands);

        for (place, set) in &demands.fixed[earlier_fixed..] {
            let holders = holders.entry(place_key(*place, lengths)).or_insert_with(|| set.clone());
            narrow(holders, set).map_err(refusal)?;
        }
        for chain in &demands.chains[earlier_chains..] {
            // A chain of two is a pair already, and grows no larger by being spelt out.
            if chain.len() > 2 {
                chained_pairs += chain.len() * (chain.len() - 1) / 2;
            }
        }
        if has_short_rows && chained_pairs > MOST_PAIRS {
            return Err(refusal(Fault::ChainTooLong));
        }
    }
    Ok(demands)
}

/// Cuts the `holders` of a place down to those in `set`. It is a fault if none is left.
fn narrow(holders: &mut Set, set: &Set) -> Result<(), Fault> {
    let Some(&first) = holders.first() else { return Ok(()) };
    let allowed: FxHashSet<&Label> = set.iter().collect();
    holders.retain(|holder| allowed.contains(holder));
    if holders.is_empty() { Err(Fault::PlaceTaken(first)) } else { Ok(()) }
}

/// Checks the rules that go by position against the input, which has these `labels`.
pub fn positions(rules: &[Rule<Label>], labels: &Stock, is_unique: bool) -> Result<(), Refusal> {
    for (which, rule) in rules.iter().enumerate() {
        let in_input_order: Set = match &rule.parts {
            Parts::Whole | Parts::Steps(_) => continue,
            Parts::Groups(_) => rule.demands().in_input_order.concat(),
            Parts::Lists(lengths) => {
                if lengths.iter().copied().fold(0, usize::saturating_add) != labels.ids.len() {
                    return Err(Refusal::Rule(which, Fault::ListsDoNotFit));
                }
                (0..labels.copies.len()).collect()
            }
        };
        let repeated = in_input_order.into_iter().find(|&label| labels.copies[label] > 1);
        if is_unique && let Some(label) = repeated {
            return Err(Refusal::Rule(which, Fault::TellsCopiesApart(label)));
        }
    }
    Ok(())
}

/// Checks the place or the count that `rule` names, for rows of up to `longest` places.
fn check_number(rule: &Rule<Label>, longest: usize) -> Result<(), Fault> {
    if let Some(place) = rule.number_as(Operand::Place)
        && Place(place).within(longest).is_none()
    {
        return Err(Fault::PlaceOutside(longest));
    }
    if rule.number_as(Operand::Count).is_some_and(|count| count < 1) {
        return Err(Fault::CountBelowOne);
    }
    Ok(())
}

/// A number that two places share if they are the same at all these `lengths`. Places that are
/// counted from different ends can be the same only if there is a single length.
fn place_key(place: Place, lengths: &RangeInclusive<usize>) -> isize {
    let has_one_length = lengths.start() == lengths.end();
    match place.within(*lengths.end()) {
        Some(from_start) if has_one_length => from_start as isize + 1,
        _ => place.0,
    }
}

/// Combinations and products keep the rules that are only about which elements a row has.
pub fn only_in_any_order(rules: &[Rule<Label>]) -> Result<(), Refusal> {
    refuse_any(rules, Fault::MindsOrder, |rule| {
        let demands = rule.demands();
        let is_spaced = demands.watched.iter().any(|(watcher, _)| watcher.minds_order());
        demands.mind_places() || is_spaced || rule.number_as(Operand::Count).is_some()
    })
}

/// Circles and reversible rows keep the rules that all their readings agree on.
pub fn only_symmetric(rules: &[Rule<Label>]) -> Result<(), Refusal> {
    refuse_any(rules, Fault::MindsPlaces, |rule| rule.demands().mind_places())
}

/// Covers keep chains and nothing else, and a balanced cover keeps no rule.
pub fn only_chains(rules: &[Rule<Label>], cover: Cover) -> Result<(), Refusal> {
    refuse_any(rules, Fault::NotForCover, |rule| cover == Cover::Balanced || !rule.is_chain())
}

/// Refuses a cover of more than `most` elements.
pub fn cover_size(elements: usize, most: usize) -> Result<(), Refusal> {
    if elements > most { Err(Refusal::CoverTooLarge(most)) } else { Ok(()) }
}

/// Refuses a cover of a product that is past its limits. An empty list leaves nothing to cover.
pub fn product_cover_size(lists: &[Range<Id>], strength: usize) -> Result<(), Refusal> {
    let size = Size::of(lists, strength);
    if size.is_too_large() && !lists.iter().any(Range::is_empty) {
        return Err(Refusal::ProductCoverTooLarge(size));
    }
    Ok(())
}

/// Blames `fault` on the first rule that has it.
fn refuse_any(
    rules: &[Rule<Label>],
    fault: Fault,
    has_fault: impl Fn(&Rule<Label>) -> bool,
) -> Result<(), Refusal> {
    match rules.iter().position(has_fault) {
        Some(which) => Err(Refusal::Rule(which, fault)),
        None => Ok(()),
    }
}

/// A list whose elements a rule spaces out.
struct SpacedList {
    /// The first label of the list, by which a message names it.
    label: Label,
    /// How many of its elements every row must have.
    needed: usize,
    spacing: Spacing,
}

/// Refuses a rule whose lists have too many elements to be spaced out in a row of `length`. To keep
/// the three `a` of `a a a b` apart takes five places.
pub fn enough_room(
    rules: &[Rule<Label>],
    setup: &Setup,
    length: usize,
    is_circular: bool,
) -> Result<(), Refusal> {
    let elements_by_label = setup.elements();
    let left_out = elements_by_label.iter().sum::<usize>().saturating_sub(length);
    for (which, rule) in rules.iter().enumerate() {
        let lists = spaced_lists(rule, &elements_by_label, left_out);
        for (rivals, SpacedList { label, needed, spacing }) in lists.into_iter().enumerate() {
            // The lists of one rule share no label, so each ends at a place of its own.
            let mut places = spacing.span(needed).saturating_add(rivals);
            if is_circular {
                // On a circle the last element needs its distance from the first, too.
                places = places.max(needed.saturating_mul(spacing.least).div_ceil(spacing.nth));
            }
            if needed > spacing.nth && places > length {
                let fault = Fault::TooFrequent { label, needed, rivals, length };
                return Err(Refusal::Rule(which, fault));
            }
        }
    }
    Ok(())
}

/// The lists of `rule`, the most needed first, for rows that leave so many elements out.
fn spaced_lists(
    rule: &Rule<Label>,
    elements_by_label: &[usize],
    left_out: usize,
) -> Vec<SpacedList> {
    let demands = rule.demands();
    let mut lists: Vec<SpacedList> = Vec::new();
    for (watcher, labels) in demands.lists(elements_by_label.len()) {
        let Some(&label) = labels.first() else { continue };
        let listed: usize = labels.iter().map(|&label| elements_by_label[label]).sum();
        let needed = listed.saturating_sub(left_out);
        lists.push(SpacedList { label, needed, spacing: watcher.spacing() });
    }
    lists.sort_by_key(|list| Reverse(list.needed));
    lists
}

/// Blames a cycle on the last rule that puts one of its labels before the next.
pub fn blame(rules: &[Rule<Label>], cycle: Vec<Label>) -> Refusal {
    let next_in_cycle: FxHashMap<Label, Label> =
        cycle.iter().copied().circular_tuple_windows().collect();
    let is_to_blame = |rule: &Rule<Label>| {
        let Demands { mut chains, in_input_order, .. } = rule.demands();
        // Labels are numbered in the order in which the input first has them.
        let ascending = |set: Set| set.into_iter().sorted().map(|label| vec![label]).collect();
        chains.extend(in_input_order.into_iter().map(ascending));
        chains.iter().any(|chain| has_link(chain, &next_in_cycle))
    };
    let which = rules.iter().rposition(is_to_blame).unwrap_or(0);
    Refusal::Rule(which, Fault::Cycle(cycle))
}

/// Whether `chain` puts some label before the label that follows it in a cycle.
fn has_link(chain: &[Set], next_in_cycle: &FxHashMap<Label, Label>) -> bool {
    let mut later_labels: FxHashSet<Label> = FxHashSet::default();
    for step in chain.iter().rev() {
        let mut nexts = step.iter().filter_map(|label| next_in_cycle.get(label));
        if nexts.any(|next| later_labels.contains(next)) {
            return true;
        }
        later_labels.extend(step);
    }
    false
}
