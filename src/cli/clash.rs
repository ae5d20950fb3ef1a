//! The message for rules that clash: the reason, and then each rule with its file and line.

use itertools::Itertools;

use super::ending::quoted;
use super::rules::Given;
use crate::family::ruled::reasons::{Cause, Reason};
use crate::render::Element;
use crate::rule::{Operand, Parts};
use crate::sequence::Description;
use crate::sequence::clash::Clash;

/// The most elements of one list, and the most rules, that the message shows.
const MOST_ELEMENTS: usize = 6;
const MOST_RULES: usize = 6;

/// Why no row keeps the rules, if there is a short reason.
pub fn word(description: &Description, given: &Given, elements: &[Element]) -> Option<String> {
    let Clash { rules, reason: Reason { cause, ids } } = Clash::of(description)?;
    let stock = description.stock();
    let blamed = list(ids.iter().map(|&id| &elements[stock.firsts[id as usize]]));
    let reason = match cause {
        Cause::NoOrder => "must stand side by side, and break a rule in every order",
        Cause::NoPlaces => "must stand side by side, and no stretch of places suits them",
        Cause::Cycle => "must stand side by side, yet another must come both before and after them",
        Cause::NoNeighbours => "would have too few neighbours",
    };
    let shown = rules.iter().take(MOST_RULES).map(|&which| word_rule(which, given, elements));
    let mut shown: Vec<String> = shown.collect();
    if rules.len() > MOST_RULES {
        shown.push(format!("and {} more rules", rules.len() - MOST_RULES));
    }
    Some(format!(
        "no row keeps all the rules: {blamed} {reason}. Loosen or drop one of these: {}",
        shown.join("; ")
    ))
}

/// The rule at the position `which`, with the elements that it names, unless it goes by a field.
fn word_rule(which: usize, given: &Given, elements: &[Element]) -> String {
    let (rule, source) = (&given.rules[which], &given.sources[which]);
    let mut text = format!("{}--{}", source.origin, rule.definition.name);
    if let Some(number) = rule.number_as(Operand::Place).or(rule.number_as(Operand::Count)) {
        text += &format!(" {number}");
    }
    if !source.group_values.is_empty() && matches!(rule.parts, Parts::Groups(_)) {
        return text + " by a field";
    }
    if let Some(labels) = &given.labels
        && !rule.names.is_empty()
    {
        text += " ";
        text += &list(rule.names.iter().map(|&label| &elements[labels.firsts[label]]));
    }
    text
}

/// The first few of some elements, quoted.
fn list<'a>(elements: impl ExactSizeIterator<Item = &'a Element>) -> String {
    let more = elements.len().saturating_sub(MOST_ELEMENTS);
    let shown = elements.take(MOST_ELEMENTS).map(|element| quoted(&element.text)).join(" ");
    if more > 0 { format!("{shown} and {more} more") } else { shown }
}
