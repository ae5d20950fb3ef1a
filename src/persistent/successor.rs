//! Fischer and Krause's successor, which changes only the front of a list (Topor's section 9).

use super::list::List;

/// The row after `row` in `reverse-colex` order, or `None` if `row` descends (equation 22).
///
/// ```
/// use permgen::persistent::{List, nextperm};
///
/// let next = nextperm(&"HFEDGCAB".chars().collect::<List<char>>()).unwrap();
/// assert_eq!(String::from_iter(&next), "DEGHFCAB");
/// ```
pub fn nextperm<T: Clone + Ord>(row: &List<T>) -> Option<List<T>> {
    // The front descends up to the first ascent, so it is the last arrangement of its elements. In
    // the example it is `HFED`, and the element that rises after it is `G`.
    let mut neighbours = row.iter().zip(row.iter().skip(1));
    let front_length = neighbours.position(|(left, right)| left < right)? + 1;
    let from_riser = row.after(front_length);
    let (riser, rest) = from_riser.split_first()?;

    // The riser trades places with the largest smaller element of the front, `F`.
    let (traded_place, smaller) = row.iter().enumerate().find(|&(_, element)| element < riser)?;
    let mut next = List::cons(smaller.clone(), rest.clone());

    // The front is reversed, which makes it the first arrangement of its elements: `DEGH`.
    for (place, element) in row.iter().take(front_length).enumerate() {
        let element = if place == traded_place { riser } else { element };
        next = List::cons(element.clone(), next);
    }
    Some(next)
}

/// `first` and every row after it, by [`nextperm`] (equation 26).
///
/// For ascending input that is each distinct row once, in `reverse-colex` order.
pub fn permute5<T: Clone + Ord>(first: &List<T>) -> List<List<T>> {
    std::iter::successors(Some(first.clone()), nextperm).collect()
}
