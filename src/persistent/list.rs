//! The immutable list, and the count of its nodes.

use std::cell::Cell;
use std::fmt;
use std::iter::FusedIterator;
use std::rc::Rc;

thread_local! {
    static NODES: Cell<u64> = const { Cell::new(0) };
}

/// Runs `work`, and returns its result with the number of [`List`] nodes that it allocated on this
/// thread.
pub fn count_nodes<R>(work: impl FnOnce() -> R) -> (R, u64) {
    let before = NODES.get();
    let result = work();
    (result, NODES.get() - before)
}

/// An immutable singly linked list. A clone shares every node.
pub struct List<T>(Option<Rc<Node<T>>>);

struct Node<T> {
    head: T,
    tail: List<T>,
}

impl<T> List<T> {
    /// The empty list.
    pub const fn new() -> Self {
        Self(None)
    }

    /// `head` followed by `tail`, in one new node.
    pub fn cons(head: T, tail: Self) -> Self {
        NODES.set(NODES.get() + 1);
        Self(Some(Rc::new(Node { head, tail })))
    }

    /// The head and the tail, unless the list is empty.
    pub fn split_first(&self) -> Option<(&T, &Self)> {
        self.0.as_deref().map(|node| (&node.head, &node.tail))
    }

    /// The elements from first to last.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self)
    }

    /// The list itself, its tail, and so on down to the empty list.
    pub(super) fn tails(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |list| list.split_first().map(|(_, tail)| tail))
    }

    /// What follows the first `skipped` elements, sharing its nodes.
    pub(super) fn after(&self, skipped: usize) -> Self {
        self.tails().nth(skipped).cloned().unwrap_or_default()
    }

    /// `front` followed by `self`, in one new node for each element of `front`.
    pub(super) fn behind(self, front: impl IntoIterator<Item = T>) -> Self {
        let front: Vec<T> = front.into_iter().collect();
        front.into_iter().rfold(self, |tail, head| Self::cons(head, tail))
    }
}

/// Unlinks nodes in a loop: the default would recurse once per node and overflow the stack.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut node) = next.and_then(Rc::into_inner) {
            next = node.tail.0.take();
        }
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other)
    }
}

impl<T: Eq> Eq for List<T> {}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::new().behind(elements)
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

/// An iterator over a [`List`].
#[derive(Debug)]
pub struct Iter<'a, T>(&'a List<T>);

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (head, tail) = self.0.split_first()?;
        self.0 = tail;
        Some(head)
    }
}

impl<T> FusedIterator for Iter<'_, T> {}
