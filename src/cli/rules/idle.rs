//! Rules that plainly reject no row, which are likelier a slip than meant.

use super::given::Given;
use crate::rule::{Label, Operand, Rule, Watcher};
use crate::sequence::Description;

/// A note on the first such rule, if there is one.
pub fn note(given: &Given, description: &Description) -> Option<String> {
    let lengths = description
        .lengths()
        .ok()
        .filter(|lengths| !lengths.is_empty() && !given.rules.is_empty())?;
    let elements = description.setup(&lengths).ok()?.elements();
    let (total, longest) = (elements.iter().sum::<usize>(), *lengths.end());
    let is_full = *lengths.start() == total && !description.may_repeat();
    let why_idle = |rule: &Rule<Label>| {
        let demands = rule.demands();
        let bites = demands.lists(elements.len()).any(|(watcher, list)| {
            let (listed, spacing) =
                (list.iter().map(|&label| elements[label]).sum::<usize>(), watcher.spacing());
            // It takes a third place, and something else in it, to part two that stand together.
            listed.min(longest) > spacing.nth
                && !(watcher == Watcher::Together && (listed == total || longest < 3))
        });
        match rule.definition.operands {
            _ if !demands.required.is_empty() => {
                is_full.then_some("a full row has every element. For others, add -r")
            }
            _ if bites
                || demands.mind_places() && demands.chains.iter().all(|chain| chain.len() > 1) =>
            {
                None
            }
            [Operand::List] if rule.names.len() == 1 => {
                Some("it lists one element. A LIST is one argument, such as 'a b c'")
            }
            [Operand::Count] if rule.groups.is_none() && longest > rule.number as usize => {
                Some("too few elements are equal. Say which are alike, as K:LIST or K:FIELD")
            }
            _ => Some("every row of these elements keeps it"),
        }
    };
    let mut idle = given
        .rules
        .iter()
        .zip(given.sources.iter().map(|source| &source.origin))
        .filter_map(|(rule, origin)| Some((rule, origin, why_idle(rule)?)));
    let (rule, origin, why) = idle.next()?;
    Some(format!("{origin}--{} rejects no row: {why}", rule.definition.name))
}
