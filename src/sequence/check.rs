//! Mistakes in rules, each blamed on the rule that completes it.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::refusal::{Fault, MOST_PAIRS, Refusal};
use crate::family::cover::Cover;
use crate::family::ruled::rules::Setup;
use crate::rule::{Demands, Label, Operand, Place, Rule};

/// What `rules` demand of rows of these lengths.
pub fn demands(
    rules: &[Rule<Label>],
    lengths: &RangeInclusive<usize>,
    has_short_rows: bool,
) -> Result<Demands, Refusal> {
    let (mut demands, longest) = (Demands::default(), *lengths.end());
    let (mut holders, mut pairs) = (FxHashMap::<isize, Label>::default(), 0);
    for (which, rule) in rules.iter().enumerate() {
        let refuse = |fault: Fault| Err(Refusal::Rule(which, fault));
        if rule
            .number_as(Operand::Place)
            .is_some_and(|place| Place(place).within(longest).is_none())
        {
            return refuse(Fault::PlaceOutside(longest));
        }
        if rule.number_as(Operand::Count).is_some_and(|count| count < 1) {
            return refuse(Fault::CountBelowOne);
        }
        let (fixed, chains) = (demands.fixed.len(), demands.chains.len());
        rule.add_to(&mut demands);
        for &(place, label) in &demands.fixed[fixed..] {
            // Places that are counted from different ends are the same only at one length.
            let from_start = place.within(longest).filter(|_| *lengths.start() == longest);
            let holder =
                *holders.entry(from_start.map_or(place.0, |at| at as isize + 1)).or_insert(label);
            if holder != label {
                return refuse(Fault::PlaceTaken(holder));
            }
        }
        let long_chains = demands.chains[chains..].iter().filter(|chain| chain.len() > 2);
        pairs += long_chains.map(|chain| chain.len() * (chain.len() - 1) / 2).sum::<usize>();
        if has_short_rows && pairs > MOST_PAIRS {
            return refuse(Fault::ChainTooLong);
        }
    }
    Ok(demands)
}

/// Combinations keep the rules that are only about which elements a row has.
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

/// Covers keep chains and nothing else, and a balanced one not even those.
pub fn only_chains(rules: &[Rule<Label>], cover: Cover) -> Result<(), Refusal> {
    refuse_any(rules, Fault::NotForCover, |rule| cover == Cover::Balanced || !rule.is_chain())
}

/// Refuses a cover of more than `most` elements.
pub fn cover_size(elements: usize, most: usize) -> Result<(), Refusal> {
    if elements > most { Err(Refusal::CoverTooLarge(most)) } else { Ok(()) }
}

fn refuse_any(
    rules: &[Rule<Label>],
    fault: Fault,
    has_it: impl Fn(&Rule<Label>) -> bool,
) -> Result<(), Refusal> {
    rules.iter().position(has_it).map_or(Ok(()), |which| Err(Refusal::Rule(which, fault)))
}

/// Refuses a rule whose lists have too many elements to be spaced out in a row of `length`.
pub fn enough_room(
    rules: &[Rule<Label>],
    setup: &Setup,
    length: usize,
    is_circular: bool,
) -> Result<(), Refusal> {
    let elements = setup.elements();
    let spare = elements.iter().sum::<usize>().saturating_sub(length);
    for (which, rule) in rules.iter().enumerate() {
        let demands = rule.demands();
        let lists = demands.lists(elements.len()).filter(|(_, list)| !list.is_empty()).map(
            |(watcher, list)| {
                let listed: usize = list.iter().map(|&label| elements[label]).sum();
                (listed.saturating_sub(spare), list[0], watcher.spacing())
            },
        );
        // The lists of one rule share no label, so each ends at a place of its own.
        for (rivals, (needed, label, spacing)) in
            lists.sorted_by_key(|list| Reverse(list.0)).enumerate()
        {
            let mut places = spacing.span(needed).saturating_add(rivals);
            if is_circular {
                places = places.max(needed.saturating_mul(spacing.least).div_ceil(spacing.nth));
            }
            if needed > spacing.nth && places > length {
                return Err(Refusal::Rule(
                    which,
                    Fault::TooFrequent { label, needed, rivals, length },
                ));
            }
        }
    }
    Ok(())
}

/// Blames a cycle on the last rule that puts one of its labels before the next.
pub fn blame(rules: &[Rule<Label>], cycle: Vec<Label>) -> Refusal {
    let next: FxHashMap<&Label, &Label> = cycle.iter().circular_tuple_windows().collect();
    let has_a_link = |rule: &Rule<Label>| {
        rule.demands().chains.iter().any(|chain| {
            let last: FxHashMap<&Label, usize> = chain.iter().zip(0..).collect();
            let comes_later =
                |(at, label): (usize, &Label)| Some(*last.get(next.get(label)?)? > at);
            chain.iter().enumerate().filter_map(comes_later).contains(&true)
        })
    };
    Refusal::Rule(rules.iter().rposition(has_a_link).unwrap_or(0), Fault::Cycle(cycle))
}
