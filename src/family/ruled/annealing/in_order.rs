//! Random times from 0 to 1 that keep the chains.
//!
//! A *sweep* gives each chained element in turn a new time, anywhere between its last predecessor
//! and its first successor. That is Gibbs sampling (Geman and Geman, "Stochastic Relaxation, Gibbs
//! Distributions, and the Bayesian Restoration of Images", 1984). It tends to a uniform point of the
//! order polytope, which sorts into a uniform row (Stanley, "Two Poset Polytopes", 1986).

use crate::algo::Id;
use crate::family::ruled::rules::Rules;
use crate::math::dice::Dice;
use crate::rule::Label;

/// There are so many sweeps for each chained label, as far as the next two limits allow.
const SWEEPS_PER_LABEL: usize = 4;
const MOST_SWEEPS: usize = 400;
const MOST_EFFORT: usize = 100_000_000;

/// A chained label, by its position in [`Rules::ordered`].
type Node = u32;

/// A list of numbers for each node, stored end to end so that a sweep reads memory in order.
#[derive(Default)]
struct Lists {
    numbers: Vec<u32>,
    /// By node: where its list ends in `numbers`.
    ends: Vec<usize>,
}

impl Lists {
    /// Adds the list of the next node.
    fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.numbers.extend(list);
        self.ends.push(self.numbers.len());
    }

    #[inline]
    fn of(&self, node: usize) -> &[u32] {
        let start = if node == 0 { 0 } else { self.ends[node - 1] };
        &self.numbers[start..self.ends[node]]
    }
}

/// The chains, on the elements of one row.
#[derive(Default)]
struct Graph {
    nodes: usize,
    earlier: Lists,
    later: Lists,
    /// The places of each node's elements.
    places: Lists,
}

/// The earliest and the latest time among the elements of a node.
#[derive(Clone, Copy)]
struct Period {
    first: f64,
    last: f64,
}

impl Period {
    /// The period of a node that has no element in the row. It bounds no other.
    const NONE: Self = Self { first: 1.0, last: 0.0 };
}

/// Replaces the `times` of the chained elements of `row`, which are listed by place.
pub fn retime(rules: &Rules, row: &[Id], times: &mut [f64], dice: &mut Dice) {
    let graph = Graph::new(rules, row);
    let mut periods = graph.first_periods(dice);
    // These are in the order of `graph.places`.
    let mut new_times: Vec<f64> = Vec::new();
    for _ in 0..sweeps(rules) {
        new_times.clear();
        graph.sweep(&mut periods, &mut new_times, dice);
    }
    for (&place, time) in graph.places.numbers.iter().zip(new_times) {
        times[place as usize] = time;
    }
}

/// Roughly the effort of [`retime`], in the steps that annealing counts.
pub fn effort(rules: &Rules) -> u64 {
    (sweeps(rules) * effort_per_sweep(rules)) as u64
}

fn sweeps(rules: &Rules) -> usize {
    let wanted = MOST_SWEEPS.min(SWEEPS_PER_LABEL * rules.ordered.len());
    wanted.min(1 + MOST_EFFORT / effort_per_sweep(rules))
}

fn effort_per_sweep(rules: &Rules) -> usize {
    let effort = |&label: &Label| rules.labels[label].elements + rules.labels[label].later.len();
    1 + rules.ordered.iter().map(effort).sum::<usize>()
}

impl Graph {
    fn new(rules: &Rules, row: &[Id]) -> Self {
        let mut node_of: Vec<Node> = vec![0; rules.labels.len()];
        for (node, &label) in rules.ordered.iter().enumerate() {
            node_of[label] = node as Node;
        }
        let mut places_of: Vec<Vec<u32>> = vec![Vec::new(); rules.labels.len()];
        for (place, &id) in row.iter().enumerate() {
            places_of[rules.label_of[id as usize]].push(place as u32);
        }
        let mut graph = Self { nodes: rules.ordered.len(), ..Self::default() };
        for &label in &rules.ordered {
            let asked = &rules.labels[label];
            graph.earlier.push(asked.earlier.iter().map(|&other| node_of[other]));
            graph.later.push(asked.later.iter().map(|&other| node_of[other]));
            graph.places.push(places_of[label].iter().copied());
        }
        graph
    }

    /// Draws every time afresh, and adds it to `times`.
    fn sweep(&self, periods: &mut [Period], times: &mut Vec<f64>, dice: &mut Dice) {
        for node in 0..self.nodes {
            let predecessors = self.earlier.of(node).iter().map(|&other| periods[other as usize]);
            let successors = self.later.of(node).iter().map(|&other| periods[other as usize]);
            let from = predecessors.map(|period| period.last).fold(0.0, f64::max);
            let to = successors.map(|period| period.first).fold(1.0, f64::min);
            let mut period = Period::NONE;
            for _ in self.places.of(node) {
                let time = from + (to - from) * dice.fraction();
                times.push(time);
                period = Period { first: period.first.min(time), last: period.last.max(time) };
            }
            periods[node] = period;
        }
    }

    /// By node: a period that keeps the chains, for the first sweep to start from.
    ///
    /// Sweeps shift a long chain only slowly, so the start must be about right. Each element gets a
    /// random duration. Take the longest path through a node: the node's time is the share of that
    /// path that lies before it. For one chain with exponential durations, that is exactly uniform.
    fn first_periods(&self, dice: &mut Dice) -> Vec<Period> {
        let mut durations: Vec<f64> = vec![0.0; self.nodes];
        // By node: the longest path up to the end of its duration, and the longest from there on.
        let mut before: Vec<f64> = vec![0.0; self.nodes];
        let mut after: Vec<f64> = vec![0.0; self.nodes];
        for node in 0..self.nodes {
            for _ in self.places.of(node) {
                durations[node] += duration(dice);
            }
            let paths = self.earlier.of(node).iter().map(|&other| before[other as usize]);
            before[node] = paths.fold(0.0, f64::max) + durations[node];
        }
        let mut periods = vec![Period::NONE; self.nodes];
        for node in (0..self.nodes).rev() {
            let successors = self.later.of(node).iter().map(|&other| other as usize);
            let paths = successors.map(|other| durations[other] + after[other]);
            after[node] = match paths.reduce(f64::max) {
                Some(longest) => longest,
                None => duration(dice),
            };
            let elements = self.places.of(node).len() as f64;
            if elements > 0.0 {
                // A node's elements stand at even steps along its duration, the last at its end.
                let width = durations[node] * (elements - 1.0) / elements;
                let path = before[node] + after[node];
                periods[node] =
                    Period { first: (before[node] - width) / path, last: before[node] / path };
            }
        }
        periods
    }
}

/// A positive duration that is nearly exponential: each whole number is half as likely as the one
/// before. A logarithm would not give the same bits on every machine.
fn duration(dice: &mut Dice) -> f64 {
    let whole = dice.bits().leading_zeros();
    f64::from(whole) + (1.0 - dice.fraction())
}
