//! Topor's algorithm A: insert the head at each place of each row over the tail.

use super::list::List;
use super::selection::Selection;

/// All the rows in `insertion` order (Topor's equation 4).
pub fn permute1<T: Clone>(elements: &List<T>) -> List<List<T>> {
    permute1_with(elements, Selection::all())
}

/// [`permute1`] for shorter or distinct rows (equations 16, 18 and 20).
pub fn permute1_with<T: Clone>(elements: &List<T>, selection: Selection<T>) -> List<List<T>> {
    let Some(length) = selection.length_for(elements) else { return List::new() };
    rows(elements, length, List::new(), selection)
}

/// The rows of `length` that use the head, then the rows that do without it. An element that has
/// been done without is `barred`, as an equal element would bring the same rows again.
fn rows<T: Clone>(
    elements: &List<T>,
    length: usize,
    mut barred: List<T>,
    selection: Selection<T>,
) -> List<List<T>> {
    if length == 0 {
        // Equation 20 is misprinted here: the one row is empty.
        return List::from_iter([List::new()]);
    }
    // A head needs `length - 1` elements after it.
    let heads = elements.iter().count() + 1 - length;
    let mut with_head: Vec<List<T>> = Vec::new();
    for (head, tail) in elements.tails().filter_map(List::split_first).take(heads) {
        if selection.is_among(head, &barred) {
            continue;
        }
        let with_head_barred = selection.remember(head, &barred);
        for row in &rows(tail, length - 1, barred, selection) {
            // Past an equal element, the same row arises from inserting that element instead.
            let places = row.iter().take_while(|other| !selection.same(head, other)).count();
            with_head.extend((0..=places).map(|place| put(head, row, place)));
        }
        barred = with_head_barred;
    }
    List::from_iter(with_head)
}

/// `row` with `element` at `place`. The nodes after it are shared.
fn put<T: Clone>(element: &T, row: &List<T>, place: usize) -> List<T> {
    List::cons(element.clone(), row.after(place)).behind(row.iter().take(place).cloned())
}
