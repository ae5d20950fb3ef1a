//! The variations of Topor's sections 6 and 7.

use super::list::List;

/// Which rows a program lists.
///
/// ```
/// use permgen::persistent::{List, Selection, permute2_with};
///
/// let elements = List::from_iter(['a', 'a', 'b']);
/// let rows = permute2_with(&elements, Selection::all().length(2).unique());
/// assert!(rows.iter().map(String::from_iter).eq(["aa", "ab", "ba"]));
/// ```
#[derive(Debug)]
pub struct Selection<T> {
    length: Option<usize>,
    equal: Option<fn(&T, &T) -> bool>,
}

impl<T> Selection<T> {
    /// Every full row, with equal elements counted as different.
    pub const fn all() -> Self {
        Self { length: None, equal: None }
    }

    /// Rows of `length` elements.
    #[must_use]
    pub const fn length(self, length: usize) -> Self {
        Self { length: Some(length), ..self }
    }

    /// Each distinct row once. Only sorted input gives the order of the streaming generators.
    #[must_use]
    pub fn unique(self) -> Self
    where
        T: PartialEq,
    {
        Self { equal: Some(T::eq), ..self }
    }

    /// The length of the rows over `elements`, unless there are too few elements.
    pub(super) fn length_for(self, elements: &List<T>) -> Option<usize> {
        let all = elements.iter().count();
        let length = self.length.unwrap_or(all);
        if length <= all { Some(length) } else { None }
    }

    /// Whether two elements are interchangeable.
    pub(super) fn same(self, a: &T, b: &T) -> bool {
        self.equal.is_some_and(|equal| equal(a, b))
    }

    /// Whether `tried` has an element that is interchangeable with `element`.
    pub(super) fn is_among(self, element: &T, tried: &List<T>) -> bool {
        tried.iter().any(|other| self.same(element, other))
    }

    /// `tried` with `element` added. If all elements count as different, the list stays empty and
    /// costs no node.
    pub(super) fn remember(self, element: &T, tried: &List<T>) -> List<T>
    where
        T: Clone,
    {
        match self.equal {
            Some(_) => List::cons(element.clone(), tried.clone()),
            None => List::new(),
        }
    }
}

impl<T> Clone for Selection<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Selection<T> {}
