//! Topor's algorithm B, three ways: join each element to each row over the others.

use super::list::List;
use super::selection::Selection;

/// All the rows in `lex` order (Topor's equation 7). Rows grow at the front, so they share nothing.
pub fn permute2<T: Clone>(elements: &List<T>) -> List<List<T>> {
    permute2_with(elements, Selection::all())
}

/// [`permute2`] for shorter or distinct rows (equations 17 and 19).
pub fn permute2_with<T: Clone>(elements: &List<T>, selection: Selection<T>) -> List<List<T>> {
    let Some(length) = selection.length_for(elements) else { return List::new() };
    if length == 0 {
        return List::from_iter([List::new()]);
    }
    let mut rows: Vec<List<T>> = Vec::new();
    for (place, element) in choices(elements.iter(), selection) {
        let tails = permute2_with(&without(elements, place), selection.length(length - 1));
        rows.extend(tails.iter().map(|tail| List::cons(element.clone(), tail.clone())));
    }
    List::from_iter(rows)
}

/// All the rows in `reverse-colex` order (equation 10). Rows with the same end share it.
pub fn permute3<T: Clone>(elements: &List<T>) -> List<List<T>> {
    permute3_with(elements, Selection::all())
}

/// [`permute3`] for shorter or distinct rows.
pub fn permute3_with<T: Clone>(elements: &List<T>, selection: Selection<T>) -> List<List<T>> {
    let mut rows: List<List<T>> = List::new();
    visit(elements, selection, |row| rows = List::cons(row.clone(), rows.clone()));
    rows
}

/// Calls `visitor` on each row of [`permute3_with`], last row first, and keeps none (equation 21).
///
/// ```
/// use permgen::persistent::{List, Selection, visit};
///
/// let mut rows = Vec::new();
/// visit(&List::from_iter(['a', 'b']), Selection::all(), |row| rows.push(String::from_iter(row)));
/// assert_eq!(rows, ["ba", "ab"]);
/// ```
pub fn visit<T: Clone>(
    elements: &List<T>,
    selection: Selection<T>,
    mut visitor: impl FnMut(&List<T>),
) {
    if let Some(length) = selection.length_for(elements) {
        extend(elements, length, &List::new(), selection, &mut visitor);
    }
}

/// Visits each row that has `length` of `elements` in front of `end`.
fn extend<T: Clone>(
    elements: &List<T>,
    length: usize,
    end: &List<T>,
    selection: Selection<T>,
    visitor: &mut impl FnMut(&List<T>),
) {
    if length == 0 {
        visitor(end);
        return;
    }
    for (place, element) in choices(elements.iter(), selection) {
        let end = List::cons(element.clone(), end.clone());
        extend(&without(elements, place), length - 1, &end, selection, visitor);
    }
}

/// All the rows in `reverse-colex` order (equation 13), with every new node part of the result.
pub fn permute4<T: Clone>(elements: &List<T>) -> List<List<T>> {
    permute4_with(elements, Selection::all())
}

/// [`permute4`] for shorter or distinct rows.
pub fn permute4_with<T: Clone>(elements: &List<T>, selection: Selection<T>) -> List<List<T>> {
    let Some(length) = selection.length_for(elements) else { return List::new() };
    let all = elements.iter().count();
    settle(elements, all, all - length, selection, List::new())
}

/// `list` has `open` elements that are still to be placed, and then the end of a row. Moves each open
/// element in turn to that end, until only `spare` are open, and puts the finished rows in front of
/// `rows`.
fn settle<T: Clone>(
    list: &List<T>,
    open: usize,
    spare: usize,
    selection: Selection<T>,
    mut rows: List<List<T>>,
) -> List<List<T>> {
    if open == spare {
        return List::cons(list.after(spare), rows);
    }
    for (place, element) in choices(list.iter().take(open), selection) {
        let moved = move_behind_open(list, open, place, element);
        rows = settle(&moved, open - 1, spare, selection, rows);
    }
    rows
}

/// `list` with the `element` at `place` moved behind the others of its first `open` elements. With
/// three open, moving `a` makes `a b c d` into `b c a d`, which shares the node of `d`.
fn move_behind_open<T: Clone>(list: &List<T>, open: usize, place: usize, element: &T) -> List<T> {
    if place == open - 1 {
        return list.clone();
    }
    let end = List::cons(element.clone(), list.after(open));
    let others = list.iter().take(open).enumerate().filter(|&(other, _)| other != place);
    end.behind(others.map(|(_, other)| other.clone()))
}

/// Each element with its place, less the elements that are interchangeable with an earlier one.
fn choices<'a, T: Clone + 'a>(
    elements: impl Iterator<Item = &'a T>,
    selection: Selection<T>,
) -> impl Iterator<Item = (usize, &'a T)> {
    let mut elements = elements.enumerate();
    let mut tried: List<T> = List::new();
    std::iter::from_fn(move || {
        let (place, element) =
            elements.find(|(_, element)| !selection.is_among(element, &tried))?;
        tried = selection.remember(element, &tried);
        Some((place, element))
    })
}

/// `list` less the element at `place`. The nodes after it are shared.
fn without<T: Clone>(list: &List<T>, place: usize) -> List<T> {
    list.after(place + 1).behind(list.iter().take(place).cloned())
}
