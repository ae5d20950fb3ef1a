//! Rules that plainly reject no row, which are likelier a slip than meant.

use itertools::Itertools;

use super::given::Given;
use crate::family::stock::Stock;
use crate::rule::{Demands, Label, Operand, Parts, Rule, Set, Watcher};
use crate::sequence::{Blend, Description, Lists};

/// What every row is made from.
struct RowBounds {
    /// How many elements have each label.
    copies: Vec<usize>,
    /// The sum of `copies`.
    elements: usize,
    /// The length of the longest row.
    longest: usize,
    /// Every row has every element once.
    is_full: bool,
}

impl RowBounds {
    fn elements_in(&self, labels: &[Label]) -> usize {
        labels.iter().map(|&label| self.copies[label]).sum()
    }
}

/// A note on the first rule that rejects no row, if there is one.
pub fn note(given: &Given, description: &Description) -> Option<String> {
    let lengths = description.lengths().ok()?;
    if given.rules.is_empty() || lengths.is_empty() {
        return None;
    }
    let copies = description.setup(&lengths).ok()?.elements();
    let elements: usize = copies.iter().sum();
    let is_full = *lengths.start() == elements && !description.may_repeat();
    let bounds = RowBounds { copies, elements, longest: *lengths.end(), is_full };
    for (rule, source) in given.rules.iter().zip(&given.sources) {
        let why = match &description.lists {
            Some(lists) if lists.blend == Blend::Product => {
                why_idle_in_product(rule, lists, given.labels.as_ref()?)
            }
            _ => why_idle(rule, &bounds),
        };
        if let Some(why) = why {
            return Some(format!(
                "{}--{} rejects no row: {why}",
                source.origin, rule.definition.name
            ));
        }
    }
    None
}

/// Why `rule` rejects no row, or `None` if it may reject some.
fn why_idle(rule: &Rule<Label>, bounds: &RowBounds) -> Option<&'static str> {
    let demands = rule.demands();
    if !demands.required.is_empty() {
        return bounds.is_full.then_some("a full row has every element. For others, add -r");
    }
    if minds_some_place(&demands, bounds) || may_break_spacing(&demands, bounds) {
        return None;
    }
    Some(match rule.definition.operands {
        [Operand::List] if matches!(rule.parts, Parts::Groups(_)) && !has_a_pair(rule, bounds) => {
            "no two elements have the same value of that field"
        }
        [Operand::List] if matches!(rule.parts, Parts::Steps(_)) && rule.names.len() > 1 => {
            "it has one step. Give a name for each, as in 'block=1 block=2', or a FIELD to keep \
             each value's elements in the input's order"
        }
        [Operand::List] if rule.names.len() == 1 => {
            "it lists one element. A LIST is one argument, such as 'a b c'"
        }
        [Operand::Count] if rule.parts == Parts::Whole && bounds.longest > rule.number as usize => {
            "too few elements are equal. Say which are alike, as K:LIST or K:FIELD"
        }
        _ => "every row of these elements keeps it",
    })
}

/// Like [`why_idle`], in the product of `lists`. No label is in two lists.
fn why_idle_in_product(rule: &Rule<Label>, lists: &Lists, labels: &Stock) -> Option<&'static str> {
    let list_of = |&label: &Label| lists.list_of(labels.firsts[label]);
    let is_in_one_list = |set: &Set| set.iter().map(list_of).all_equal();
    let is_idle = rule.demands().required.is_empty() && rule.sets().iter().all(is_in_one_list);
    is_idle.then_some(
        "a row has only one element of a list anyway. Name elements of several lists, in one \
         argument such as 'a x'",
    )
}

/// Whether the demands of one rule are about places or order. A chain of one step is not.
fn minds_some_place(demands: &Demands, bounds: &RowBounds) -> bool {
    if !demands.in_input_order.is_empty() {
        return demands.in_input_order.iter().any(|set| bounds.elements_in(set) > 1);
    }
    demands.mind_places() && demands.chains.iter().all(|chain| chain.len() > 1)
}

/// Whether some group or list of `rule` has two elements.
fn has_a_pair(rule: &Rule<Label>, bounds: &RowBounds) -> bool {
    rule.sets().iter().any(|set| bounds.elements_in(set) > 1)
}

/// Whether a row can hold enough elements of some watched list for its watcher to object.
fn may_break_spacing(demands: &Demands, bounds: &RowBounds) -> bool {
    demands.lists(bounds.copies.len()).any(|(watcher, list)| {
        let listed = bounds.elements_in(&list);
        // It takes a third place, and something else in it, to part two that stand together.
        if watcher == Watcher::Together && (listed == bounds.elements || bounds.longest < 3) {
            return false;
        }
        listed.min(bounds.longest) > watcher.spacing().nth
    })
}
