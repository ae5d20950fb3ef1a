use itertools::Itertools;

use super::{check, tarui};
use crate::algo::Id;

#[test]
fn the_direct_construction_covers_triples() {
    for elements in (4..=40).chain([70, 71, 126, 127, 252, 253]) {
        assert!(check::covers(&tarui::rows(elements), 3), "{elements} elements");
    }
}

#[test]
fn the_check_finds_a_single_gap() {
    for strength in [3, 4] {
        let all: Vec<Vec<Id>> = (0..5).permutations(5).collect();
        assert!(check::covers(&all, strength));
        for gap in (0..5).permutations(strength) {
            let lacks_it = |row: &&Vec<Id>| !row.iter().filter(|id| gap.contains(id)).eq(&gap);
            assert!(!check::covers(&all.iter().filter(lacks_it).cloned().collect_vec(), strength));
        }
    }
}
