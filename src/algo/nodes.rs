//! A singly linked list of elements that is reordered in place.

use std::cell::Cell;

use super::method::Storage;
use super::row::Id;

/// Node `i` holds element `i`. One more node stands before the first and after the last, so no
/// move has a special case at either end.
#[derive(Clone, Debug)]
pub struct Nodes {
    /// Cells, so that a visitor can hold the list while its nodes are relinked between calls.
    next: Vec<Cell<Id>>,
    /// `handles[k]` is the node before the last k. These are the pointers that Baruchel's
    /// recursive calls keep on the stack; `handles[1]` is the one that they hand back.
    handles: Vec<Id>,
}

impl Nodes {
    pub fn len(&self) -> usize {
        self.next.len() - 1
    }

    /// The elements from first to last.
    #[inline]
    pub fn iter(&self) -> Ids<'_> {
        Ids { next: &self.next, node: self.len() as Id, left: self.len() }
    }

    /// Moves the second of the last `size` nodes in front of them.
    #[inline]
    pub fn pull_second(&mut self, size: usize) {
        let first = self.handles[size - 1];
        self.handles[size - 1] = self.relink(first, self.handles[size]);
        self.handles[size - 2] = first;
    }

    /// Moves the last node in front of the last `size` nodes.
    #[inline]
    pub fn pull_last(&mut self, size: usize) {
        self.relink(self.handles[1], self.handles[size]);
        // Each level below starts again and takes its handle from its caller's, as in the
        // recursion. That is k - 1 reads for the (k - 1)! rows that follow.
        for below in (0..size).rev() {
            self.handles[below] = self.next[self.handles[below + 1] as usize].get();
        }
    }

    /// Unlinks the node after `from`, links it in after `to`, and returns it.
    #[inline]
    fn relink(&self, from: Id, to: Id) -> Id {
        let from_link = &self.next[from as usize];
        let to_link = &self.next[to as usize];
        let node = from_link.get();
        let new_successor = to_link.replace(node);
        let old_successor = self.next[node as usize].replace(new_successor);
        from_link.set(old_successor);
        node
    }

    /// The last four nodes of a list that has at least four.
    #[inline]
    pub fn last_four(&self) -> LastFour<'_> {
        let link = |id: Id| Link { id, next: &self.next[id as usize] };
        LastFour { links: std::array::from_fn(|k| link(self.handles[k])), end: self.len() as Id }
    }

    /// Takes over the handles of a [`LastFour`] that has made moves.
    #[inline]
    pub fn adopt(&mut self, handles: [Id; 5]) {
        self.handles[..5].copy_from_slice(&handles);
    }
}

impl From<Vec<Id>> for Nodes {
    fn from(row: Vec<Id>) -> Self {
        let end = row.len() as Id;
        let mut nodes =
            Self { next: vec![Cell::new(end); row.len() + 1], handles: vec![end; row.len() + 1] };
        nodes.set_tail(row.into_iter());
        nodes
    }
}

impl Storage for Nodes {
    fn write_row(&self, row: &mut [Id]) {
        for (place, element) in row.iter_mut().zip(self.iter()) {
            *place = element;
        }
    }

    fn set_tail(&mut self, elements: impl ExactSizeIterator<Item = Id>) {
        let size = elements.len();
        let mut previous = self.handles[size];
        for (handle, node) in self.handles[..size].iter_mut().rev().zip(elements) {
            self.next[previous as usize].set(node);
            *handle = node;
            previous = node;
        }
        self.next[previous as usize].set(self.len() as Id);
    }
}

/// The elements of a [`Nodes`] that come after `node`.
#[derive(Clone)]
pub struct Ids<'a> {
    next: &'a [Cell<Id>],
    node: Id,
    left: usize,
}

impl Iterator for Ids<'_> {
    type Item = Id;

    #[inline]
    fn next(&mut self) -> Option<Id> {
        self.left = self.left.checked_sub(1)?;
        self.node = self.next[self.node as usize].get();
        Some(self.node)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

/// A node, and its pointer to the next node.
#[derive(Clone, Copy)]
struct Link<'a> {
    id: Id,
    next: &'a Cell<Id>,
}

/// The first five handles of a [`Nodes`], in a form that stays in registers: a move is then three
/// stores and no load.
pub struct LastFour<'a> {
    links: [Link<'a>; 5],
    end: Id,
}

impl LastFour<'_> {
    /// [`Nodes::pull_second`] for a size from 2 to 4.
    #[inline(always)]
    pub fn pull_second(&mut self, size: usize) {
        let (first, second) = (self.links[size - 1], self.links[size - 2]);
        self.links[size].next.set(second.id);
        second.next.set(first.id);
        first.next.set(if size == 2 { self.end } else { self.links[size - 3].id });
        (self.links[size - 1], self.links[size - 2]) = (second, first);
    }

    /// [`Nodes::pull_last`] for size 4.
    #[inline(always)]
    pub fn pull_last(&mut self) {
        let [last, third, second, first, anchor] = self.links;
        anchor.next.set(last.id);
        last.next.set(first.id);
        third.next.set(self.end);
        self.links = [third, second, first, last, anchor];
    }

    #[inline(always)]
    pub fn handles(&self) -> [Id; 5] {
        self.links.map(|link| link.id)
    }
}
