//! Rows of positions.

use std::ops::Range;

/// An element, named by its position in the input.
pub type Id = u32;

/// The row `0 1 2 ...`.
pub fn identity(length: usize) -> Vec<Id> {
    (0..length as Id).collect()
}

/// The last `size` places of `row`.
pub fn tail(row: &mut [Id], size: usize) -> &mut [Id] {
    let start = row.len() - size;
    &mut row[start..]
}

/// Where `element` stands in a row that holds it.
pub fn place_of(row: &[Id], element: Id) -> usize {
    let place = row.iter().position(|&other| other == element);
    place.expect("the row holds the element")
}

/// Appends each of `ids` whose mark is not `used`.
///
/// A short row uses few of many ids, so most stretches are taken whole, which is much quicker.
#[inline]
pub fn list_unused<T: Copy + PartialEq>(marks: &[T], used: T, ids: Range<Id>, list: &mut Vec<Id>) {
    const STRETCH: usize = 16;
    let stretches = marks[ids.start as usize..ids.end as usize].chunks(STRETCH);
    for (stretch, start) in stretches.zip(ids.step_by(STRETCH)) {
        let ids = start..start + stretch.len() as Id;
        if stretch.iter().fold(false, |any, &mark| any | (mark == used)) {
            list.extend(ids.filter(|&id| marks[id as usize] != used));
        } else {
            list.extend(ids);
        }
    }
}
