//! What every rule has in common.

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

use super::demands::{Demands, Label, Watcher};

/// A condition on rows, for [`Permutations::rules`](crate::Permutations::rules).
///
/// A rule names elements by a reference to an equal value, and a name stands for every element that
/// equals it. Each rule is read literally for each row, also if the row is short.
#[derive(Clone)]
pub struct Rule<N> {
    pub(crate) definition: &'static Definition,
    /// Its place or count, if it has one.
    pub(crate) number: isize,
    pub(crate) names: Vec<N>,
    /// For a rule on alike elements: the group of each name. Without these, equal ones are alike.
    pub(crate) groups: Option<Vec<usize>>,
}

pub struct Definition {
    /// The flag, without its dashes.
    pub name: &'static str,
    pub operands: &'static [Operand],
    pub summary: &'static str,
    pub demand: fn(&Rule<Label>, &mut Demands),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    /// An element, and what help calls it.
    Name(&'static str),
    /// Any number of elements. Nothing follows it.
    List,
    Place,
    /// At least 1. What counts as alike may follow it.
    Count,
}

impl Operand {
    pub fn name(self) -> &'static str {
        match self {
            Self::Name(name) => name,
            Self::List => "LIST",
            Self::Place => "PLACE",
            Self::Count => "K",
        }
    }
}

impl Definition {
    pub fn rule<N>(&'static self, number: isize, names: impl IntoIterator<Item = N>) -> Rule<N> {
        Rule { definition: self, number, names: names.into_iter().collect(), groups: None }
    }
}

impl<N> Rule<N> {
    /// The same rule on labels, or the first name that has none.
    pub(crate) fn labelled(&self, label: impl Fn(&N) -> Option<Label>) -> Result<Rule<Label>, &N> {
        let names: Result<Vec<Label>, &N> =
            self.names.iter().map(|name| label(name).ok_or(name)).collect();
        Ok(Rule { groups: self.groups.clone(), ..self.definition.rule(self.number, names?) })
    }

    /// Makes alike those of `list` that have the same `key`.
    pub(crate) fn among<K: Hash + Eq>(
        mut self,
        list: impl IntoIterator<Item = N>,
        key: impl FnMut(N) -> K,
    ) -> Self
    where
        N: Copy,
    {
        self.names = list.into_iter().collect();
        let mut numbers: HashMap<K, usize> = HashMap::new();
        let groups = self.names.iter().copied().map(key).map(|key| {
            let next = numbers.len();
            *numbers.entry(key).or_insert(next)
        });
        Self { groups: Some(groups.collect()), ..self }
    }

    /// Its count. One that is longer than any row stands for all such.
    pub(super) fn count(&self) -> u32 {
        self.number.clamp(1, i32::MAX as isize) as u32
    }

    /// Its number, if that is an `operand` of this sort.
    pub(crate) fn number_as(&self, operand: Operand) -> Option<isize> {
        self.definition.operands.contains(&operand).then_some(self.number)
    }
}

impl Rule<Label> {
    pub(crate) fn demands(&self) -> Demands {
        let mut demands = Demands::default();
        self.add_to(&mut demands);
        demands
    }

    /// Whether it puts some elements before others, which covers and shrinking can keep.
    pub(crate) fn is_chain(&self) -> bool {
        !self.demands().chains.is_empty()
    }

    /// Has `watcher` read each group of alike labels.
    pub(super) fn watch_alike(&self, watcher: Watcher, demands: &mut Demands) {
        demands.has_spacing |=
            self.groups.is_some() || watcher.spacing().least > watcher.spacing().nth + 1;
        let Some(groups) = &self.groups else { return demands.each_watched.push(watcher) };
        let first = demands.watched.len();
        for (&label, &group) in self.names.iter().zip(groups) {
            // Groups are numbered as they first appear.
            match demands.watched.get_mut(first + group) {
                Some((_, list)) => list.push(label),
                None => demands.watched.push((watcher, vec![label])),
            }
        }
    }

    pub(crate) fn add_to(&self, demands: &mut Demands) {
        (self.definition.demand)(self, demands);
    }
}

impl<N: fmt::Debug> fmt::Debug for Rule<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({}, {:?})", self.definition.name, self.number, self.names)
    }
}
