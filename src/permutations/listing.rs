//! A caller's elements, and the rows that are described over them.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use itertools::Itertools;

use crate::algo::Id;
use crate::error::{Error, Result, Work};
use crate::sequence::{Copies, Description, Lookalikes, Sequence};

/// What a `Permutations` and its iterators each hold: all that is needed to start on any row.
pub struct Listing<'a, T> {
    pub elements: &'a [T],
    pub description: Description,
    /// Made when it is first needed, unless the description is already known to be wrong.
    sequence: OnceLock<Result<Sequence>>,
    /// The first error in changing the description, such as a rule that names no element.
    mistake: Option<Error>,
}

impl<'a, T> Listing<'a, T> {
    pub fn new(elements: &'a [T]) -> Self {
        assert!(Id::try_from(elements.len()).is_ok(), "there must be fewer than 2^32 elements");
        let description = Description { elements: elements.len(), ..Description::default() };
        Self { elements, description, sequence: OnceLock::new(), mistake: None }
    }

    /// Changes the description. If that fails, so does every later use.
    pub fn with(mut self, change: impl FnOnce(&mut Description) -> Result<()>) -> Self {
        let changed = change(&mut self.description);
        let mistake = self.mistake.or(changed.err());
        Self { sequence: OnceLock::new(), mistake, ..self }
    }

    pub fn sequence(&self) -> Result<&Sequence> {
        if let Some(mistake) = &self.mistake {
            return Err(mistake.clone());
        }
        let sequence = self.sequence.get_or_init(|| Ok(self.description.sequence()?));
        sequence.as_ref().map_err(Error::clone)
    }

    /// The function from an id to its element. Under `unique` an id stands for a value, and gives
    /// the first element that has the value.
    #[inline]
    pub fn element_by_id(&self) -> impl Fn(&Id) -> &'a T {
        let (elements, stock) = (self.elements, self.description.unique.as_deref());
        move |&id| match stock {
            Some(stock) => &elements[stock.firsts[id as usize]],
            None => &elements[id as usize],
        }
    }

    pub fn elements_of(&self, row: &[Id]) -> Vec<&'a T> {
        row.iter().map(self.element_by_id()).collect()
    }

    /// The ids of the elements of `row`. It fails if an element is unknown, is used too often, or
    /// could be any of several equal ones that no chain tells apart.
    pub fn ids_of<'b>(&self, row: impl IntoIterator<Item = &'b T>) -> Result<Vec<Id>>
    where
        T: PartialEq + 'b,
    {
        if let Some(lists) = self.description.factors() {
            return self.ids_in_lists(lists, row.into_iter().collect());
        }
        if let Some(labels) = &self.description.labels
            && let Some(copies) = self.description.copies(|| labels.ids.clone())
        {
            return self.ids_among_copies(&copies, row.into_iter().collect());
        }
        let mut ids: Vec<Id> = Vec::new();
        let mut uses: Vec<u32> = vec![0; self.elements.len()];
        for wanted in row {
            let mut equal = self.elements.iter().positions(|element| element == wanted);
            let first = equal.next().ok_or(Error::NotInSequence)?;
            let (id, copies) = match &self.description.unique {
                Some(stock) => (stock.ids[first], stock.copies[stock.ids[first] as usize]),
                None if equal.next().is_some() => return Err(Error::AmbiguousRow),
                None => (first as Id, 1),
            };
            uses[first] += 1;
            if uses[first] > copies && !self.description.may_repeat() {
                return Err(Error::NotInSequence);
            }
            ids.push(id);
        }
        Ok(ids)
    }

    /// Like [`Self::ids_of`], where chains tell the `copies` of an element apart.
    fn ids_among_copies(&self, copies: &Copies, row: Vec<&T>) -> Result<Vec<Id>>
    where
        T: PartialEq,
    {
        let mut first_copies: Vec<Id> = Vec::new();
        for wanted in row {
            let first = self.elements.iter().position(|element| element == wanted);
            first_copies.push(first.ok_or(Error::NotInSequence)? as Id);
        }
        match copies.lookalikes(&first_copies) {
            Lookalikes::One(ids) => Ok(ids),
            Lookalikes::None => Err(Error::NotInSequence),
            Lookalikes::Several(_) => Err(Error::AmbiguousRow),
            Lookalikes::Unknown => Err(Work::Search.refusal()),
        }
    }

    /// Like [`Self::ids_of`], where each place takes an element of one of `lists`.
    fn ids_in_lists(&self, lists: &[Range<Id>], row: Vec<&T>) -> Result<Vec<Id>>
    where
        T: PartialEq,
    {
        if row.len() != lists.len() {
            return Err(Error::NotInSequence);
        }
        let mut ids: Vec<Id> = Vec::new();
        for (list, wanted) in lists.iter().zip(row) {
            let mut equal = list.clone().filter(|&id| self.elements[id as usize] == *wanted);
            ids.push(equal.next().ok_or(Error::NotInSequence)?);
            if equal.next().is_some() {
                return Err(Error::AmbiguousRow);
            }
        }
        Ok(ids)
    }
}

impl<T> Clone for Listing<'_, T> {
    fn clone(&self) -> Self {
        let Self { elements, description, sequence, mistake } = self;
        Self {
            elements,
            description: description.clone(),
            sequence: sequence.clone(),
            mistake: mistake.clone(),
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for Listing<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}, {:?}", self.elements, self.description)
    }
}
