//! A random row that has its fixed places right, whatever the other rules say.
//!
//! With `fix 2 a` on `a a b c`, place 2 is dealt one of `a a`, and the others are dealt the rest.

use std::sync::Arc;

use itertools::Itertools;

use crate::algo::Id;
use crate::family::draw::Draw;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Rules;
use crate::rule::Label;

/// The rows are uniform, unless they are short and there are copies. `problem` must be possible.
pub fn draw(problem: Arc<Problem>) -> Draw {
    let is_free = |&label: &Label| problem.pinned.from(label, 0).is_empty();
    let free = (0..problem.rules.labels.len()).filter(is_free);
    let free: Vec<Id> = free.flat_map(|label| deck(&problem.rules, label)).collect();
    Box::new(move |dice, row| {
        let may_repeat = problem.rules.setup.repeat_up_to.is_some();
        let mut deal = |deck: &mut Vec<Id>| {
            let at = dice.below(deck.len());
            if may_repeat { deck[at] } else { deck.swap_remove(at) }
        };
        let mut rest = free.clone();
        row.resize(problem.length, 0);
        for (label, places) in problem.pinned.iter().sorted() {
            let mut own = deck(&problem.rules, label);
            places.iter().for_each(|&place| row[place] = deal(&mut own));
            rest.append(&mut own);
        }
        let open = row.iter_mut().zip(&problem.fixed).filter(|(_, holder)| holder.is_none());
        open.for_each(|(id, _)| *id = deal(&mut rest));
        Ok(())
    })
}

/// The elements with a label. One that may repeat is there once.
fn deck(rules: &Rules, label: Label) -> Vec<Id> {
    match rules.setup.repeat_up_to {
        Some(_) => rules.labels[label].ids.clone(),
        None => rules.elements_of(label).collect(),
    }
}
