//! A uniform full row that keeps the chains: Mark Huber, "Fast perfect sampling from linear
//! extensions", Discrete Mathematics, 2006.
//!
//! Under `before a b`, the row `a b c` may become `a c b` and then `c a b`, but never `b a c`.
//! After enough such swaps it no longer matters where the row began. The art is to know when.
//!
//! Swapping neighbours on the toss of a coin, unless a chain forbids it, leaves the uniform law as
//! it is. A *bound* follows all rows at once: it has each element at the last place where it can
//! be, and blanks for elements that it knows nothing of yet. Once no blank is left, every row has
//! become the bound. If some are, the run is continued from further in the past (Propp and Wilson,
//! "Exact Sampling with Coupled Markov Chains", 1996). That takes O(n³ log n) steps on average, so
//! sets that no chain links are drawn apart.

use itertools::Itertools;

use crate::algo::Id;
use crate::family::draw::{self, Draw};
use crate::family::ruled::problem::Problem;
use crate::math::dice::Dice;

/// The most elements that chains may link without fixing their order: a few seconds a row.
const LARGEST: usize = 600;

/// Elements that chains link, numbered in an order that keeps those.
struct Linked {
    ids: Vec<Id>,
    /// Entry `a * (n + 1) + b` says that `a` must precede `b`. Number n is the blank. It is empty
    /// if there is only one order.
    precedes: Vec<bool>,
}

pub fn proposal(problem: &Problem) -> Option<(Draw, f64)> {
    let rules = problem.rules.clone();
    if !problem.is_full || rules.ordered.is_empty() {
        return None;
    }
    let mut set_of: Vec<Option<usize>> = vec![None; rules.labels.len()];
    for &first in &rules.ordered {
        let mut reached = vec![first];
        while let Some(label) = reached.pop() {
            if set_of[label].is_none() {
                set_of[label] = Some(first);
                reached
                    .extend(rules.labels[label].earlier.iter().chain(&rules.labels[label].later));
            }
        }
    }
    let (mut sets, mut cost) = (Vec::<Linked>::new(), 60.0 * rules.elements as f64);
    let by_set = rules
        .ordered
        .iter()
        .sorted_by_key(|&&label| set_of[label])
        .chunk_by(|&&label| set_of[label]);
    for (_, labels) in &by_set {
        let ids: Vec<Id> = labels.flat_map(|&label| rules.elements_of(label)).collect();
        let label = |at: usize| ids.get(at).map(|&id| rules.label_of[id as usize]);
        let precedes = |(a, b): (usize, usize)| {
            label(a)
                .zip(label(b))
                .is_some_and(|(a, b)| rules.labels[b].earlier.binary_search(&a).is_ok())
        };
        let n = ids.len();
        let precedes = match n {
            _ if (0..n).tuple_windows().all(|(a, b)| ids[a] == ids[b] || precedes((a, b))) => {
                Vec::new()
            }
            ..=LARGEST => (0..=n).cartesian_product(0..=n).map(precedes).collect(),
            _ => return None,
        };
        cost += if precedes.is_empty() { 0.0 } else { 3.0 * (n * first_sweeps(n)) as f64 };
        sets.push(Linked { ids, precedes });
    }

    let mut number_of: Vec<Option<usize>> = vec![None; rules.copies.len()];
    sets.iter().enumerate().for_each(|(number, set)| {
        set.ids.iter().for_each(|&id| number_of[id as usize] = Some(number))
    });
    let mut shuffled = draw::shuffled(&rules.copies, problem.length);
    // A shuffle deals out the places, and each set then fills its own in its own order.
    let draw = move |dice: &mut Dice, row: &mut Vec<Id>| {
        shuffled(dice, row)?;
        let mut orders: Vec<_> = sets.iter().map(|set| set.draw(dice).into_iter()).collect();
        for id in row {
            *id = number_of[*id as usize].and_then(|set| orders[set].next()).unwrap_or(*id);
        }
        Ok(())
    };
    Some((Box::new(draw), cost))
}

/// How many sweeps along `n` elements mostly leave no blank.
fn first_sweeps(n: usize) -> usize {
    n * n * n.ilog2() as usize / 4 + 2
}

impl Linked {
    fn draw(&self, dice: &mut Dice) -> Vec<Id> {
        if self.precedes.is_empty() {
            return self.ids.clone();
        }
        // Each stretch of time lies before the last, and is twice as long.
        let (mut stretches, mut sweeps) =
            (Vec::<(Dice, usize)>::new(), first_sweeps(self.ids.len()));
        let mut row = loop {
            let start = dice.clone();
            let bound = self.run(dice, sweeps, None);
            if bound.iter().all(|&element| usize::from(element) < self.ids.len()) {
                break bound;
            }
            stretches.push((start, sweeps));
            sweeps *= 2;
        };
        for (mut dice, sweeps) in stretches.into_iter().rev() {
            self.run(&mut dice, sweeps, Some(&mut row));
        }
        row.into_iter().map(|element| self.ids[usize::from(element)]).collect()
    }

    /// Sweeps a new bound, and `row` along with it. Returns the bound.
    fn run(&self, dice: &mut Dice, sweeps: usize, mut row: Option<&mut [u16]>) -> Vec<u16> {
        let n = self.ids.len();
        let may_swap = |a: u16, b: u16| !self.precedes[usize::from(a) * (n + 1) + usize::from(b)];
        let (blank, mut known, mut coins) = (n as u16, 1, 0);
        let mut bound = vec![blank; n];
        bound[n - 1] = 0;
        for _ in 0..sweeps {
            let mut carried = bound[0];
            for place in 0..n - 1 {
                coins = if place % 64 == 0 { dice.bits() } else { coins >> 1 };
                let (heads, next) = (coins & 1 == 1, bound[place + 1]);
                // The row reads the coin the other way where it would otherwise cross the bound.
                if let Some(row) = &mut row
                    && heads != (row[place] == next)
                    && may_swap(row[place], row[place + 1])
                {
                    row.swap(place, place + 1);
                }
                (bound[place], carried) = std::hint::select_unpredictable(
                    heads & may_swap(carried, next),
                    (next, carried),
                    (carried, next),
                );
            }
            bound[n - 1] = if carried == blank { known } else { carried };
            known += u16::from(carried == blank);
        }
        bound
    }
}
