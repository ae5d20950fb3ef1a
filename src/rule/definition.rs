//! What every rule has in common.

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

use super::demands::{Chain, Demands, Label, Set};
use super::watcher::Watcher;

/// A condition on rows, for [`Permutations::rules`](crate::Permutations::rules).
///
/// A rule names elements by a reference to an equal value, and a name stands for every element that
/// equals it. Each rule is read literally for each row, also if the row is short.
#[derive(Clone)]
pub struct Rule<N> {
    pub(crate) definition: &'static Definition,
    /// The rule's place or count, or 0 if it takes neither.
    pub(crate) number: isize,
    pub(crate) names: Vec<N>,
    pub(crate) parts: Parts,
}

/// How the elements of a rule are divided.
#[derive(Clone, PartialEq)]
pub enum Parts {
    /// The names are not divided. In a chain each name is a step, and for a gap equal elements are
    /// alike.
    Whole,
    /// The rule holds for each group by itself. This has the group of each name, numbered from 0
    /// without a hole.
    Groups(Vec<usize>),
    /// The rule is a chain. This has the step of each name, numbered from 0 without a hole.
    Steps(Vec<usize>),
    /// The rule has no names, and the input consists of lists of these lengths.
    Lists(Vec<usize>),
}

/// What a rule is called, what it takes and what it means.
pub struct Definition {
    /// The flag, without its dashes.
    pub name: &'static str,
    pub operands: &'static [Operand],
    /// The line of help.
    pub summary: &'static str,
    /// Adds what a rule of this definition asks of a row.
    pub demand: fn(&Rule<Label>, &mut Demands),
}

/// A value that follows a rule's flag.
#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    /// An element, and what help calls it.
    Name(&'static str),
    /// Any number of elements. No operand follows a list.
    List,
    Place,
    /// A number from 1 on, which may be followed by what counts as alike.
    Count,
}

impl Operand {
    /// What help calls the operand.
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
    /// A rule of this definition, with its place or count and the elements that it names.
    pub fn rule<N>(&'static self, number: isize, names: impl IntoIterator<Item = N>) -> Rule<N> {
        Rule { definition: self, number, names: names.into_iter().collect(), parts: Parts::Whole }
    }
}

impl<N> Rule<N> {
    /// The same rule on labels, or the first name that has none.
    pub(crate) fn labelled(&self, label: impl Fn(&N) -> Option<Label>) -> Result<Rule<Label>, &N> {
        let labels = self.names.iter().map(|name| label(name).ok_or(name));
        let names = labels.collect::<Result<Vec<Label>, &N>>()?;
        let parts = self.parts.clone();
        Ok(Rule { definition: self.definition, number: self.number, names, parts })
    }

    /// Makes a group of the elements of `list` that have the same `key`.
    pub(crate) fn among<K: Hash + Eq>(
        mut self,
        list: impl IntoIterator<Item = N>,
        mut key: impl FnMut(N) -> K,
    ) -> Self
    where
        N: Copy,
    {
        self.names = list.into_iter().collect();
        let mut numbers: HashMap<K, usize> = HashMap::new();
        let mut groups: Vec<usize> = Vec::new();
        for &name in &self.names {
            let unused_number = numbers.len();
            let group = numbers.entry(key(name)).or_insert(unused_number);
            groups.push(*group);
        }
        Self { parts: Parts::Groups(groups), ..self }
    }

    /// The rule's count. All counts beyond the length of any row mean the same, and are cut to one.
    pub(super) fn count(&self) -> u32 {
        self.number.clamp(1, i32::MAX as isize) as u32
    }

    /// The rule's number, if the rule takes it as this `operand`.
    pub(crate) fn number_as(&self, operand: Operand) -> Option<isize> {
        self.definition.operands.contains(&operand).then_some(self.number)
    }
}

impl Rule<Label> {
    /// What this rule alone asks of a row.
    pub(crate) fn demands(&self) -> Demands {
        let mut demands = Demands::default();
        self.add_to(&mut demands);
        demands
    }

    /// Whether the rule puts some elements before others, which covers and shrinking can keep.
    pub(crate) fn is_chain(&self) -> bool {
        let demands = self.demands();
        !demands.chains.is_empty() || demands.go_by_position()
    }

    /// The labels of each group or step. If the rule is not divided, all its names are one set.
    pub(crate) fn sets(&self) -> Vec<Set> {
        let (Parts::Groups(numbers) | Parts::Steps(numbers)) = &self.parts else {
            return vec![self.names.clone()];
        };
        let count = numbers.iter().max().map_or(0, |last| last + 1);
        let mut sets: Vec<Set> = vec![Vec::new(); count];
        for (&label, &number) in self.names.iter().zip(numbers) {
            sets[number].push(label);
        }
        sets
    }

    /// The rule's names, read as a chain.
    pub(super) fn steps(&self) -> Chain {
        match self.parts {
            Parts::Steps(_) => self.sets(),
            _ => self.names.iter().map(|&label| vec![label]).collect(),
        }
    }

    /// Has `watcher` read the rule's list, or each of its groups.
    pub(super) fn watch(&self, watcher: Watcher, demands: &mut Demands) {
        demands.watched.extend(self.sets().into_iter().map(|list| (watcher, list)));
    }

    /// Has `watcher` read each group of alike labels.
    pub(super) fn watch_alike(&self, watcher: Watcher, demands: &mut Demands) {
        if self.parts == Parts::Whole {
            demands.has_spacing |= matches!(watcher, Watcher::Gap(_));
            demands.each_watched.push(watcher);
        } else {
            demands.has_spacing = true;
            self.watch(watcher, demands);
        }
    }

    /// Adds what this rule asks of a row to the `demands` of others.
    pub(crate) fn add_to(&self, demands: &mut Demands) {
        (self.definition.demand)(self, demands);
    }
}

impl<N: fmt::Debug> fmt::Debug for Rule<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({}, {:?})", self.definition.name, self.number, self.names)
    }
}
