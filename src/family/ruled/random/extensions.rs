//! A uniform full row that keeps the chains: Mark Huber, "Fast perfect sampling from linear
//! extensions", Discrete Mathematics, 2006.
//!
//! Under `before a b`, the row `a b c` may become `a c b` and then `c a b`, but never `b a c`.
//! After enough such swaps it no longer matters where the row began. The art is to know when.
//!
//! Swapping neighbours on the toss of a coin, unless a chain forbids it, keeps uniform rows
//! uniform. A *bound* follows all rows at once: it has each element at the last place where it can
//! be, and blanks for elements that it knows nothing of yet. Once no blank is left, every row has
//! become the bound. If blanks are left, the swaps start again from further in the past (Propp and
//! Wilson, "Exact Sampling with Coupled Markov Chains", 1996). That takes O(n³ log n) steps on
//! average, so sets that no chain links are drawn separately.

use std::sync::Arc;

use itertools::Itertools;

use super::proposal::Proposal;
use crate::algo::Id;
use crate::family::draw;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::rules::Rules;
use crate::math::dice::Dice;
use crate::rule::Label;

/// The most elements that chains may link without fixing their order: a few seconds a row.
const LARGEST: usize = 600;
/// The nanoseconds for dealing one element its place, and for one step of a sweep.
const NANOSECONDS_PER_ELEMENT: f64 = 60.0;
const NANOSECONDS_PER_STEP: f64 = 3.0;

/// An element's position in [`Linked::ids`]. Among n elements, the number n is the blank.
type Number = u16;

/// A set of elements that chains link, directly or through each other.
struct Linked {
    /// The elements, in an order that keeps the chains.
    ids: Vec<Id>,
    orders: Orders,
}

/// The orders that the chains allow a set.
enum Orders {
    OnlyOne,
    Several {
        /// Entry `a * (n + 1) + b` says that the [`Number`] `a` must precede `b`. The entries of
        /// the blank are all false.
        precedes: Vec<bool>,
    },
}

/// A stretch of time, with the dice that it starts from, so that it can be run again.
struct Period {
    dice: Dice,
    sweeps: usize,
}

/// Full rows that keep the chains, unless these link too many elements.
pub fn proposal(problem: &Arc<Problem>) -> Option<Proposal> {
    let rules = &problem.rules;
    if !problem.is_full || !problem.has(Constraint::Chains) {
        return None;
    }
    let mut sets: Vec<Linked> = Vec::new();
    let mut set_of: Vec<Option<usize>> = vec![None; rules.copies.len()];
    let mut nanoseconds = NANOSECONDS_PER_ELEMENT * rules.elements as f64;
    for labels in linked_labels(rules) {
        let set = Linked::new(rules, &labels)?;
        for &id in &set.ids {
            set_of[id as usize] = Some(sets.len());
        }
        nanoseconds += set.nanoseconds();
        sets.push(set);
    }

    // A shuffle deals out the places, and each set then fills its own places in its own order.
    let mut shuffle = draw::shuffled(&rules.copies, problem.length);
    let draw = move |dice: &mut Dice, row: &mut Vec<Id>| {
        shuffle(dice, row)?;
        let mut orders = Vec::with_capacity(sets.len());
        for set in &sets {
            orders.push(set.draw(dice).into_iter());
        }
        for id in row {
            if let Some(set) = set_of[*id as usize] {
                *id = orders[set].next().expect("a set has an element for each of its places");
            }
        }
        Ok(())
    };
    Some(Proposal { draw: Box::new(draw), nanoseconds, keeps: &[Constraint::Chains] })
}

/// The sets of labels that chains link, each in an order that keeps the chains. The sets are sorted
/// by their first labels.
fn linked_labels(rules: &Rules) -> Vec<Vec<Label>> {
    let mut set_of: Vec<Option<usize>> = vec![None; rules.labels.len()];
    let mut sets: Vec<Vec<Label>> = Vec::new();
    for &label in &rules.ordered {
        if let Some(set) = set_of[label] {
            sets[set].push(label);
            continue;
        }
        let mut reached = vec![label];
        while let Some(other) = reached.pop() {
            if set_of[other].is_none() {
                set_of[other] = Some(sets.len());
                let neighbours = &rules.labels[other];
                reached.extend(neighbours.earlier.iter().chain(&neighbours.later));
            }
        }
        sets.push(vec![label]);
    }
    sets.sort_unstable_by_key(|labels| labels[0]);
    sets
}

/// How many sweeps along `n` elements mostly leave no blank.
fn first_sweeps(n: usize) -> usize {
    n * n * n.ilog2() as usize / 4 + 2
}

impl Linked {
    /// The set of the elements with these `labels`, unless it is too large to draw.
    fn new(rules: &Rules, labels: &[Label]) -> Option<Self> {
        let ids: Vec<Id> = labels.iter().flat_map(|&label| rules.elements_of(label)).collect();
        let must_precede = |a: Id, b: Id| {
            let earlier = &rules.labels[rules.label_of[b as usize]].earlier;
            earlier.binary_search(&rules.label_of[a as usize]).is_ok()
        };
        if ids.iter().tuple_windows().all(|(&a, &b)| a == b || must_precede(a, b)) {
            return Some(Self { ids, orders: Orders::OnlyOne });
        }
        let n = ids.len();
        if n > LARGEST {
            return None;
        }
        let mut precedes = vec![false; (n + 1) * (n + 1)];
        for (a, b) in (0..n).cartesian_product(0..n) {
            precedes[a * (n + 1) + b] = must_precede(ids[a], ids[b]);
        }
        Some(Self { ids, orders: Orders::Several { precedes } })
    }

    /// Roughly how long one `draw` takes.
    fn nanoseconds(&self) -> f64 {
        let n = self.ids.len();
        match self.orders {
            Orders::OnlyOne => 0.0,
            Orders::Several { .. } => NANOSECONDS_PER_STEP * (n * first_sweeps(n)) as f64,
        }
    }

    /// The elements in a uniform order that keeps the chains.
    fn draw(&self, dice: &mut Dice) -> Vec<Id> {
        let Orders::Several { precedes } = &self.orders else { return self.ids.clone() };
        let n = self.ids.len();
        // Each period lies further in the past, and is twice as long, until one leaves no blank.
        let mut later_periods: Vec<Period> = Vec::new();
        let mut sweeps = first_sweeps(n);
        let mut row = loop {
            let period = Period { dice: dice.clone(), sweeps };
            let bound = sweep(precedes, n, dice, sweeps, None);
            if bound.iter().all(|&number| usize::from(number) < n) {
                break bound;
            }
            later_periods.push(period);
            sweeps *= 2;
        };
        // That bound is the row at the end of its period. It is carried on to the present.
        for mut period in later_periods.into_iter().rev() {
            sweep(precedes, n, &mut period.dice, period.sweeps, Some(&mut row));
        }
        row.into_iter().map(|number| self.ids[usize::from(number)]).collect()
    }
}

/// Sweeps a new bound of `n` elements so many times, and `row` along with it. Returns the bound.
///
/// A sweep goes from left to right, and offers each two neighbours a swap. A blank that comes to
/// the last place becomes the next element that is not in the bound yet.
#[inline(always)]
fn sweep(
    precedes: &[bool],
    n: usize,
    dice: &mut Dice,
    sweeps: usize,
    mut row: Option<&mut [Number]>,
) -> Vec<Number> {
    let may_swap = |a: Number, b: Number| !precedes[usize::from(a) * (n + 1) + usize::from(b)];
    let blank = n as Number;
    let mut bound = vec![blank; n];
    bound[n - 1] = 0;
    let mut known: Number = 1;
    let mut coins = 0;
    for _ in 0..sweeps {
        // This is the bound's entry at `place`, which is stored only once it has stopped moving.
        let mut carried = bound[0];
        for place in 0..n - 1 {
            // One roll of the dice is 64 coins.
            coins = if place % 64 == 0 { dice.bits() } else { coins >> 1 };
            let (heads, next) = (coins & 1 == 1, bound[place + 1]);
            // The row reads the coin the other way where it would otherwise cross the bound.
            if let Some(row) = &mut row
                && heads != (row[place] == next)
                && may_swap(row[place], row[place + 1])
            {
                row.swap(place, place + 1);
            }
            // A branch on a coin would be mispredicted half of the time.
            let swaps = heads & may_swap(carried, next);
            (bound[place], carried) =
                std::hint::select_unpredictable(swaps, (next, carried), (carried, next));
        }
        bound[n - 1] = if carried == blank { known } else { carried };
        known += Number::from(carried == blank);
    }
    bound
}
