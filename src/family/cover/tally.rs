//! How many rows cover each tuple, kept up to date while a search changes the rows.
//!
//! A *tuple* is some elements in an order, and a row *covers* it if it has them in that order. The
//! tuples of one element in a row are found by choosing `OTHERS` other elements, two or three. The
//! element's *position* in the tuple is how many of those others it follows. In `a x b c`:
//!
//! | the others | position of `x` | tuple |
//! |---|---|---|
//! | `a b` | 1 | `a x b` |
//! | `a c` | 1 | `a x c` |
//! | `b c` | 0 | `x b c` |
//!
//! A function here that takes a `row` and an `element` is given the row without that element.

use crate::algo::Id;

/// The work of changing the count of one tuple. Reading a count is one unit.
const CHANGE_WORK: u64 = 2;
/// The work of weighing one place, besides reading counts.
const PLACE_WORK: u64 = 20;

pub struct Tally<const OTHERS: usize> {
    elements: usize,
    /// By [`tuple_number`]: how many rows cover the tuple.
    covering_rows: Vec<u16>,
    missing: usize,
    work: u64,
}

impl<const OTHERS: usize> Tally<OTHERS> {
    /// The tally of no rows.
    pub fn new(elements: usize) -> Self {
        Self {
            elements,
            covering_rows: vec![0; elements.pow(OTHERS as u32 + 1)],
            missing: (elements - OTHERS..=elements).product(),
            work: 0,
        }
    }

    /// How many tuples no row covers.
    pub fn missing(&self) -> usize {
        self.missing
    }

    /// The work done so far, in the units of `budget::COVER_SEARCH`.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Counts the tuples of `row`, by adding its elements from the left. Each tuple is counted when
    /// its last element is added.
    pub fn add_row(&mut self, row: &[Id]) {
        for place in OTHERS..row.len() {
            self.add_element(&row[..place], row[place], place);
        }
    }

    pub fn remove_row(&mut self, row: &[Id]) {
        for place in OTHERS..row.len() {
            self.remove_element(&row[..place], row[place], place);
        }
    }

    /// Counts the tuples that `element` makes when it is put into `row` at `place`.
    pub fn add_element(&mut self, row: &[Id], element: Id, place: usize) {
        for_each_tuple::<OTHERS>(self.elements, row, element, place, |tuple| {
            self.missing -= usize::from(self.covering_rows[tuple] == 0);
            self.covering_rows[tuple] += 1;
            self.work += CHANGE_WORK;
        });
    }

    /// Undoes `add_element`.
    pub fn remove_element(&mut self, row: &[Id], element: Id, place: usize) {
        for_each_tuple::<OTHERS>(self.elements, row, element, place, |tuple| {
            debug_assert!(self.covering_rows[tuple] > 0, "the tuple has been counted");
            self.covering_rows[tuple] -= 1;
            self.missing += usize::from(self.covering_rows[tuple] == 0);
            self.work += CHANGE_WORK;
        });
    }

    /// How many tuples would go missing without `row`, which has been added.
    pub fn covered_only_by(&self, row: &[Id]) -> usize {
        let mut tuples: usize = 0;
        for place in OTHERS..row.len() {
            for_each_tuple::<OTHERS>(self.elements, &row[..place], row[place], place, |tuple| {
                tuples += usize::from(self.covering_rows[tuple] == 1);
            });
        }
        tuples
    }

    /// The gain of `element` at each place in `row`. A place is worth the tuples that the element
    /// would make there and that no other row covers. Its *gain* is that worth, less the worth of
    /// place 0. If the element was lifted out of this row, `lifted_from` is its old place, where the
    /// tally still counts it.
    ///
    /// A tuple changes only where the element passes one of its others. So the changes are noted at
    /// those places and summed afterwards: the changes `0 +1 +1 -2` make the gains `0 1 2 0`.
    pub fn gains(&mut self, row: &[Id], element: Id, lifted_from: Option<usize>) -> Vec<i32> {
        let mut changes: Vec<i32> = vec![0; row.len() + 1];
        for_each_choice::<OTHERS>(row.len(), |others| {
            let old_position = lifted_from.map(|from| position_among(others, from));
            // 1 if no other row covers the tuple that has the element at `position`, or else 0.
            let worth = |position: usize| {
                let tuple = tuple_number(self.elements, row, others, element, position);
                let own_count = u16::from(old_position == Some(position));
                i32::from(self.covering_rows[tuple] == own_count)
            };
            for (position, passed) in others.into_iter().enumerate() {
                changes[passed + 1] += worth(position + 1) - worth(position);
            }
            self.work += OTHERS as u64 + 1;
        });
        self.work += PLACE_WORK * changes.len() as u64;

        let mut gains = changes;
        for place in 1..gains.len() {
            gains[place] += gains[place - 1];
        }
        gains
    }
}

/// Visits the number of each tuple that `element` makes when it is put into `row` at `place`.
#[inline(always)]
fn for_each_tuple<const OTHERS: usize>(
    elements: usize,
    row: &[Id],
    element: Id,
    place: usize,
    mut visit: impl FnMut(usize),
) {
    for_each_choice::<OTHERS>(row.len(), |others| {
        let position = position_among(others, place);
        visit(tuple_number(elements, row, others, element, position));
    });
}

/// Visits each ascending choice of `OTHERS` places in a row of `length`.
#[inline(always)]
fn for_each_choice<const OTHERS: usize>(length: usize, mut visit: impl FnMut([usize; OTHERS])) {
    const { assert!(OTHERS == 2 || OTHERS == 3) };
    // Pairs use the same loops as triples, with one dummy first place that is left out. `visit` is
    // then called from a single spot, so that it is inlined.
    let are_pairs = OTHERS == 2;
    let firsts = if are_pairs { 0..1 } else { 0..length };
    for first in firsts {
        let seconds = if are_pairs { 0..length } else { first + 1..length };
        for second in seconds {
            for third in second + 1..length {
                let places = [first, second, third];
                visit(*places.last_chunk().expect("there are at most three others"));
            }
        }
    }
}

/// How many of the places `others` an element follows if it is put in at `place`.
#[inline(always)]
fn position_among<const OTHERS: usize>(others: [usize; OTHERS], place: usize) -> usize {
    others.iter().filter(|&&other| other < place).count()
}

/// The number of the tuple that has the elements at the places `others`, with `element` put in at
/// `position`. The tuple's elements are the digits of that number, in the base `elements`.
#[inline(always)]
fn tuple_number<const OTHERS: usize>(
    elements: usize,
    row: &[Id],
    others: [usize; OTHERS],
    element: Id,
    position: usize,
) -> usize {
    let mut number: usize = 0;
    for digit in 0..OTHERS + 1 {
        let id = if digit == position {
            element
        } else {
            let other = if digit < position { digit } else { digit - 1 };
            row[others[other]]
        };
        number = number * elements + id as usize;
    }
    number
}
