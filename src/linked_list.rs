//! Baruchel's list, holding a caller's elements.

use std::fmt;

use crate::algo::method::{Method, Storage, count_up};
use crate::algo::nodes::{Ids, Nodes};
use crate::algo::orders::baruchel::{Baruchel, visit_four};
use crate::algo::{Id, identity};

/// A singly linked list that steps through its own permutations, in Baruchel's order.
///
/// Each step relinks one node, in constant amortised time. Elements are never moved or cloned, and
/// nothing is allocated once the list is built. It holds fewer than 2^32 elements.
///
/// ```
/// let mut list: permgen::LinkedList<char> = "abc".chars().collect();
/// let mut rows = Vec::new();
/// list.visit(|row| rows.push(row.iter().collect::<String>()));
/// assert_eq!(rows, ["abc", "acb", "cab", "cba", "bca", "bac"]);
/// ```
#[derive(Clone)]
pub struct LinkedList<T> {
    elements: Vec<T>,
    nodes: Nodes,
    turns: Vec<usize>,
}

impl<T> LinkedList<T> {
    /// The elements in their current order, as `for element in &list` also gives them.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> + Clone {
        self.into_iter()
    }

    /// Moves to the next row. After the last one it returns `false` and is back on the first.
    ///
    /// ```
    /// let mut list = permgen::LinkedList::from_iter([1, 2]);
    /// assert!(list.step() && list.iter().eq(&[2, 1]));
    /// assert!(!list.step() && list.iter().eq(&[1, 2]));
    /// ```
    #[inline]
    pub fn step(&mut self) -> bool {
        let advanced = count_up(&mut self.turns, Baruchel::MOTION);
        match advanced {
            Some(size) => Baruchel::step(&mut self.nodes, &self.turns, size),
            None => self.nodes.set_tail(0..self.elements.len() as Id),
        }
        advanced.is_some()
    }

    /// Calls `visitor` on the current row and each later one, and ends back on the first.
    pub fn visit(&mut self, mut visitor: impl FnMut(&Self)) {
        loop {
            if self.turns.get(2..=4).is_some_and(|turns| turns == [0; 3]) {
                let mut nodes = self.nodes.last_four();
                visit_four(&mut nodes, &mut || visitor(self));
                self.nodes.adopt(nodes.handles());
                self.turns[2..=4].copy_from_slice(&[1, 2, 3]);
            } else {
                visitor(self);
            }
            if !self.step() {
                return;
            }
        }
    }
}

/// The iterator of `&LinkedList`. It is not exported, as only its traits matter.
pub struct Iter<'a, T> {
    elements: &'a [T],
    ids: Ids<'a>,
}

impl<'a, T> IntoIterator for &'a LinkedList<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        Iter { elements: &self.elements, ids: self.nodes.iter() }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        let id = self.ids.next()?;
        Some(&self.elements[id as usize])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.ids.size_hint()
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { elements: self.elements, ids: self.ids.clone() }
    }
}

impl<T> FromIterator<T> for LinkedList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let elements: Vec<T> = elements.into_iter().collect();
        assert!(Id::try_from(elements.len()).is_ok(), "a list holds fewer than 2^32 elements");
        Self {
            nodes: identity(elements.len()).into(),
            turns: vec![0; elements.len() + 1],
            elements,
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for LinkedList<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
