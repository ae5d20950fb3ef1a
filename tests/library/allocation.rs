//! Stepping allocates nothing, as seen by a counting allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use permgen::{Algorithm, LinkedList, Permutations};

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system allocator unchanged, and the counter never allocates.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from `System` by way of `alloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn the_linked_list_allocates_nothing() {
    let mut list: LinkedList<u8> = (0..8).collect();
    let (before, mut rows) = (ALLOCATIONS.get(), 0);
    list.visit(|_| rows += 1);
    while list.step() {
        rows += 1;
    }
    assert_eq!((rows, ALLOCATIONS.get()), (2 * 40_320 - 1, before));
}

#[test]
fn a_visit_allocates_only_to_prepare_its_blocks() {
    let elements = [1, 2, 2, 3, 4, 4, 5, 6, 7, 8];
    let plain =
        Algorithm::ALL.iter().map(|&algorithm| Permutations::with_algorithm(&elements, algorithm));
    for rows in plain.chain(Permutations::unique(&elements, Algorithm::ReverseColex)) {
        // The 720 rows need no block. The others are 907,200 rows or more.
        for (length, most) in [(3, 0), (10, 2000)] {
            let (mut at_first_row, mut at_last_row) = (None, 0);
            rows.clone().length(length).iter().visit(|_| {
                at_last_row = ALLOCATIONS.get();
                at_first_row.get_or_insert(at_last_row);
            });
            let allocations = at_last_row - at_first_row.unwrap();
            assert!(allocations <= most, "{allocations} in {rows:?}");
        }
    }
}
