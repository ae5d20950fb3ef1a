//! Rows of positions.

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
