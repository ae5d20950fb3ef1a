//! Pairs out of order, counted in Fenwick's tree ("A new data structure for cumulative frequency
//! tables", 1994).

/// For each number of a permutation of 0, 1, 2, ..., how many smaller numbers come after it: for
/// `2 0 3 1` that is `2 0 1 0`. `tree` is scratch space.
pub fn smaller_after(
    permutation: impl ExactSizeIterator<Item = usize>,
    tree: &mut Vec<usize>,
) -> impl Iterator<Item = usize> {
    tree.clear();
    tree.resize(permutation.len() + 1, 0);
    let mut numbers = permutation;
    std::iter::from_fn(move || {
        let number = numbers.next()?;
        let smaller_before = count_below(tree, number);
        insert(tree, number);
        // There are `number` smaller numbers in all.
        Some(number - smaller_before)
    })
}

/// How many of the numbers in `tree` are below `bound`. Node k counts the numbers just below k, over
/// a range as long as the lowest bit of k: node 6 counts 4 and 5, and node 4 counts 0 to 3.
#[inline]
fn count_below(tree: &[usize], bound: usize) -> usize {
    let mut count: usize = 0;
    let mut node = bound;
    while node > 0 {
        count += tree[node];
        // This takes away the lowest bit.
        node &= node - 1;
    }
    count
}

/// Counts `number` in each node whose range holds it.
#[inline]
fn insert(tree: &mut [usize], number: usize) {
    let mut node = number + 1;
    while node < tree.len() {
        tree[node] += 1;
        let lowest_bit = node & node.wrapping_neg();
        node += lowest_bit;
    }
}
