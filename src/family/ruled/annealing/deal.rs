//! Dealing the elements of a row again, place by place and in about their present order, so that they
//! keep the rules.
//!
//! An element that would break a rule *waits*, and the next takes the place. Under `gap 1`,
//! the order `a a b c` is dealt as `a b a c`. An element of a spaced list also has a *deadline*: the
//! last place that leaves room for the rest of its list. It is taken then, even out of turn, so
//! `b c a a` is dealt as `b a c a`.
//!
//! Nothing is ever taken back. If no element may stand at a place, one stands there all the same.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Rules;
use crate::rule::{Label, Watcher};

/// After this many waits for each place, the rest is dealt in its present order. Rules that
/// cannot be kept would otherwise have ever more elements wait at every place.
const MOST_WAITS_PER_PLACE: usize = 32;

/// An element to be dealt, known by its position in the present order of its layer.
type Card = usize;

struct Dealer<'a> {
    problem: &'a Problem,
    /// By watch: the places that its list has been dealt, ascending.
    held: Vec<Vec<usize>>,
    /// By label: its elements that are still to come.
    to_come: Vec<usize>,
    waits_left: usize,
    /// By card of the present layer.
    ids: Vec<Id>,
    is_dealt: Vec<bool>,
    /// The cards that are not waiting. This heap and the next two may still have dealt cards.
    ready: BinaryHeap<Reverse<Card>>,
    /// The cards that wait, each with the first place at which it may be allowed.
    waiting: BinaryHeap<Reverse<(usize, Card)>>,
    /// The cards that have a deadline, each with that place.
    deadlines: BinaryHeap<Reverse<(usize, Card)>>,
}

/// Deals each layer of `row` again. Its fixed places stay as they are.
pub fn deal_again(problem: &Problem, row: &mut [Id]) {
    let mut dealer = Dealer::new(problem, row);
    for layer in &problem.layers().layers {
        dealer.pick_up(row, layer.places.clone());
        for place in layer.places.clone() {
            if problem.fixed[place].is_none() {
                let card = dealer.choose(place);
                dealer.is_dealt[card] = true;
                row[place] = dealer.ids[card];
            }
            dealer.record(place, row[place]);
        }
    }
}

/// The deadline of each card of a spaced list, in a layer that ends before the place `end`. `ids`
/// has the id of each card.
///
/// Two lists cannot both end at the last place. So they end in the order of their last cards, each
/// one place before the next.
fn deadlines(rules: &Rules, ids: &[Id], end: usize) -> BinaryHeap<Reverse<(usize, Card)>> {
    /// What is known of a list, going back from the last card.
    struct Seen {
        cards: usize,
        /// The place before which the list must end.
        end: usize,
    }
    let mut lists: FxHashMap<usize, Seen> = FxHashMap::default();
    let mut deadlines: Vec<Reverse<(usize, Card)>> = Vec::new();
    let mut next_end = end;
    for (card, &id) in ids.iter().enumerate().rev() {
        let lists_before = lists.len();
        for &watch in &rules.labels[rules.label_of[id as usize]].watches {
            let watcher = rules.watches[watch].watcher;
            if matches!(watcher, Watcher::MaxRun(_) | Watcher::Gap(_)) {
                let seen = lists.entry(watch).or_insert(Seen { cards: 0, end: next_end });
                seen.cards += 1;
                let deadline = seen.end.saturating_sub(watcher.spacing().span(seen.cards));
                deadlines.push(Reverse((deadline, card)));
            }
        }
        let ends_a_list = lists.len() > lists_before;
        next_end -= usize::from(ends_a_list);
    }
    deadlines.into()
}

impl<'a> Dealer<'a> {
    fn new(problem: &'a Problem, row: &[Id]) -> Self {
        let rules = &problem.rules;
        let mut to_come: Vec<usize> = vec![0; rules.labels.len()];
        for &id in row {
            to_come[rules.label_of[id as usize]] += 1;
        }
        Self {
            problem,
            held: vec![Vec::new(); rules.watches.len()],
            to_come,
            waits_left: MOST_WAITS_PER_PLACE * row.len(),
            ids: Vec::new(),
            is_dealt: Vec::new(),
            ready: BinaryHeap::new(),
            waiting: BinaryHeap::new(),
            deadlines: BinaryHeap::new(),
        }
    }

    /// Makes cards of the elements at those `places` of `row` that are not fixed.
    fn pick_up(&mut self, row: &[Id], places: Range<usize>) {
        let unfixed = places.clone().filter(|&place| self.problem.fixed[place].is_none());
        self.ids = unfixed.map(|place| row[place]).collect();
        self.is_dealt = vec![false; self.ids.len()];
        self.ready = (0..self.ids.len()).map(Reverse).collect();
        self.waiting.clear();
        self.deadlines = deadlines(&self.problem.rules, &self.ids, places.end);
    }

    /// The card for `place`, which is not fixed.
    fn choose(&mut self, place: usize) -> Card {
        while let Some(&Reverse((until, card))) = self.waiting.peek()
            && until <= place
        {
            self.waiting.pop();
            self.ready.push(Reverse(card));
        }
        if let Some(card) = self.urgent(place) {
            return card;
        }
        if let Some(card) = self.first_allowed(place) {
            return card;
        }
        // Every card waits, so a rule must break. The card that waits least breaks it least.
        loop {
            let Reverse((_, card)) = self.waiting.pop().expect("each free place has a card");
            if !self.is_dealt[card] {
                return card;
            }
        }
    }

    /// The card with the first deadline, if that has come and the card may stand at `place`.
    fn urgent(&mut self, place: usize) -> Option<Card> {
        loop {
            let &Reverse((deadline, card)) = self.deadlines.peek()?;
            if !self.is_dealt[card] {
                let is_urgent = deadline <= place && self.wait_until(card, place) == place;
                return is_urgent.then_some(card);
            }
            self.deadlines.pop();
        }
    }

    /// The first ready card that may stand at `place`. Those before it begin to wait.
    fn first_allowed(&mut self, place: usize) -> Option<Card> {
        loop {
            let Reverse(card) = self.ready.pop()?;
            if self.is_dealt[card] {
                continue;
            }
            let until = self.wait_until(card, place);
            if until == place || self.waits_left == 0 {
                return Some(card);
            }
            self.waiting.push(Reverse((until, card)));
            self.waits_left -= 1;
        }
    }

    /// `place` if `card` may stand there, and otherwise the next place that is worth a look.
    fn wait_until(&self, card: Card, place: usize) -> usize {
        let rules = &self.problem.rules;
        let label: Label = rules.label_of[self.ids[card] as usize];
        let asked = &rules.labels[label];
        let predecessors = &self.problem.layers().links[label].earlier;
        let lacks_predecessor = predecessors.iter().any(|&earlier| self.to_come[earlier] > 0);
        let is_barred = lacks_predecessor || !self.problem.admits(place, label);
        let mut until = place + usize::from(is_barred);
        for &watch in &asked.watches {
            let spacing = rules.watches[watch].watcher.spacing();
            if let Some(&previous) = self.held[watch].iter().nth_back(spacing.nth - 1) {
                until = until.max(previous.saturating_add(spacing.least));
            }
        }
        until
    }

    /// Notes that `id` stands at `place`.
    fn record(&mut self, place: usize, id: Id) {
        let rules = &self.problem.rules;
        let label = rules.label_of[id as usize];
        self.to_come[label] -= 1;
        for &watch in &rules.labels[label].watches {
            self.held[watch].push(place);
        }
    }
}
