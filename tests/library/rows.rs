//! `Permutations`, its iterator, and the linked list.

use itertools::Itertools;
use permgen::{Algorithm, BigUint, Error, LinkedList, Permutations};

#[test]
fn nth_and_size_hint_agree_with_stepping() {
    for &algorithm in Algorithm::ALL {
        let rows = Permutations::with_algorithm(&[1, 2, 3, 4, 5], algorithm).lengths(2..=5);
        let all = rows.iter().collect_vec();
        assert_eq!(all.len(), 320);
        for (first, second) in
            [0, 1, 63, 64, 200, 319, 320, usize::MAX].into_iter().cartesian_product([0, 70, 400])
        {
            let (mut ours, mut plain) = (rows.iter(), all.iter().cloned());
            for n in [first, second] {
                assert_eq!(ours.nth(n), plain.nth(n));
                assert_eq!(ours.size_hint(), plain.size_hint());
            }
            assert!(ours.eq(plain));
        }
        let mut shard = rows.shard(2, 4).unwrap();
        assert_eq!((shard.nth(70), shard.size_hint()), (Some(all[150].clone()), (9, Some(9))));
        assert_eq!(shard.nth(70), None);
    }
}

#[test]
fn size_hint_is_exact_as_soon_as_it_fits() {
    let elements = (0..40).collect_vec();
    let rows = Permutations::new(&elements);
    assert_eq!(rows.iter().size_hint(), (usize::MAX, None));
    let mut near_the_end = rows.iter_from(rows.count().unwrap() - usize::MAX - 1u8).unwrap();
    assert_eq!(near_the_end.size_hint(), (usize::MAX, None));
    near_the_end.next();
    assert_eq!(near_the_end.size_hint(), (usize::MAX, Some(usize::MAX)));
    assert_eq!(near_the_end.nth(usize::MAX - 1).unwrap()[..4], [&1, &4, &3, &5]);
}

#[test]
fn elements_need_no_traits_and_rows_cross_threads() {
    struct Opaque(u8);
    let rows = Permutations::new(&[Opaque(1), Opaque(2)]).into_iter();
    let firsts = std::thread::spawn(move || rows.map(|row| row[0].0).collect_vec());
    assert_eq!(firsts.join().unwrap(), [1, 2]);
}

#[test]
fn errors_are_typed() {
    let elements = ['a', 'b', 'a'];
    let (rows, unique) =
        (Permutations::new(&elements), Permutations::unique(&elements, Algorithm::Lex).unwrap());
    assert_eq!(unique.rank(&['b', 'a', 'a']), Ok(BigUint::from(2u8)));
    assert_eq!(unique.rank(&['b', 'b', 'a']), Err(Error::NotInSequence));
    assert_eq!(unique.rank(&['b']), Err(Error::NotInSequence));
    assert_eq!(rows.rank(&elements), Err(Error::AmbiguousRow));
    assert_eq!(rows.row(6u8), Ok(None));
    assert_eq!(rows.shard(0, 3).err(), Some(Error::InvalidShard));
    assert_eq!(
        Permutations::unique(&elements, Algorithm::Heap).err(),
        Some(Error::UniqueUnsupported)
    );
    assert_eq!("quick".parse::<Algorithm>(), Err(Error::UnknownAlgorithm("quick".into())));
    assert_eq!(Permutations::new(&[(); 12]).sample(10_000_001, 0), Err(Error::SampleTooLarge));
    assert!(matches!(Permutations::new(&[(); 9_000_000]).count(), Err(Error::TooMuchWork(_))));
}

#[test]
fn a_sample_is_the_commands() {
    let sample =
        Permutations::with_algorithm(&['a', 'b', 'c'], Algorithm::Lex).sample(4, 0).unwrap();
    assert_eq!(sample.into_iter().map(String::from_iter).join(" "), "abc acb cba cab");
}

#[test]
fn the_linked_list_visits_what_the_iterator_lists_from_any_start() {
    for (n, steps) in (0..=7).cartesian_product([0, 1, 23, 24, 25]) {
        let elements = (0..n).collect_vec();
        let expected = Permutations::new(&elements)
            .iter()
            .skip(steps)
            .map(|row| row.into_iter().copied().collect_vec())
            .collect_vec();
        let mut list: LinkedList<i32> = (0..n).collect();
        if (0..steps).all(|_| list.step()) {
            let mut visited = Vec::new();
            list.visit(|row| visited.push(row.iter().copied().collect_vec()));
            assert_eq!(visited, expected);
        }
        assert!(list.iter().eq(&elements));
    }
}

#[test]
fn a_million_nodes_need_no_deep_recursion() {
    let mut list: LinkedList<u32> = (0..1_000_000).collect();
    assert!((0..23).all(|_| list.step()));
    assert!(list.iter().skip(999_996).eq(&[999_997, 999_998, 999_999, 999_996]));
}
