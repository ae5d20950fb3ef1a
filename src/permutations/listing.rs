//! A caller's elements, and the rows that are described over them.

use std::fmt;
use std::sync::OnceLock;

use crate::algo::Id;
use crate::error::{Error, Result};
use crate::sequence::{Description, Sequence};

pub struct Listing<'a, T> {
    pub elements: &'a [T],
    pub description: Description,
    /// Made when it is first needed, unless the description is already known to be wrong.
    sequence: OnceLock<Result<Sequence>>,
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
        let mistake = self.mistake.or(change(&mut self.description).err());
        Self { sequence: OnceLock::new(), mistake, ..self }
    }

    pub fn sequence(&self) -> Result<&Sequence> {
        let make = || self.mistake.clone().map_or_else(|| Ok(self.description.sequence()?), Err);
        self.sequence.get_or_init(make).as_ref().map_err(Error::clone)
    }

    pub fn elements_of(&self, row: &[Id]) -> impl Iterator<Item = &'a T> {
        let stock = self.description.unique.as_deref();
        let position = move |id: usize| stock.map_or(id, |stock| stock.firsts[id]);
        row.iter().map(move |&id| &self.elements[position(id as usize)])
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
