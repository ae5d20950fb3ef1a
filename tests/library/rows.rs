//! `Permutations`, its iterator, and the linked list.

use itertools::Itertools;
use permgen::{Algorithm, BigUint, Error, LinkedList, Permutations, Rule};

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

#[test]
fn count_last_and_clone_agree_with_stepping() {
    for &algorithm in Algorithm::ALL {
        let rows = Permutations::with_algorithm(&[1, 2, 3, 4, 5, 6, 7], algorithm).lengths(5..=7);
        for whole in [rows.iter(), rows.shard(2, 3).unwrap()] {
            let all = whole.clone().collect_vec();
            for taken in [0, 1, 100, 900, all.len() - 4096, all.len() - 1, all.len(), all.len() + 1]
            {
                let mut rest = whole.clone();
                (0..taken).for_each(|_| drop(rest.next()));
                let left = all.get(taken..).unwrap_or_default();
                assert_eq!(rest.size_hint(), (left.len(), Some(left.len())));
                assert_eq!(rest.clone().count(), left.len());
                assert_eq!(rest.clone().last().as_ref(), left.last());
                let mut folded = Vec::new();
                rest.clone().for_each(|row| folded.push(row));
                assert!(folded == left);
                assert!(rest.clone().eq(left.to_vec()) && rest.eq(left.to_vec()));
            }
        }
    }
}

#[test]
fn count_and_last_jump() {
    let elements = (0..20).collect_vec();
    let rows = Permutations::with_algorithm(&elements, Algorithm::Lex);
    assert_eq!(rows.iter().count(), 2_432_902_008_176_640_000);
    assert!(rows.iter().last().unwrap().into_iter().eq(elements.iter().rev()));
    let ruled = rows.rules([Rule::fix(1, &0)]);
    assert_eq!(ruled.iter().count(), 121_645_100_408_832_000);
    assert_eq!(ruled.iter().last().unwrap().unwrap()[..3], [&0, &19, &18]);
}

#[test]
fn an_error_is_the_last_item_of_every_clone() {
    let mut rows = Permutations::new(&[1, 2]).rules([Rule::before(&1, &9)]).iter();
    assert_eq!(rows.clone().count(), 1);
    assert_eq!(rows.clone().fold(0, |errors, item| errors + u8::from(item.is_err())), 1);
    assert!(matches!(rows.clone().last(), Some(Err(Error::Invalid(_)))));
    assert!(matches!(rows.clone().nth(100), Some(Err(Error::Invalid(_)))));
    assert!(matches!(rows.next(), Some(Err(Error::Invalid(_)))));
    assert_eq!((rows.clone().count(), rows.clone().last(), rows.next()), (0, None, None));
}

#[test]
fn an_index_may_be_any_integer_that_is_not_negative() {
    fn released_bound(rows: &Permutations<char>, index: impl Into<BigUint>) -> String {
        String::from_iter(rows.row(index).unwrap().unwrap())
    }
    let rows = Permutations::with_algorithm(&['a', 'b', 'c'], Algorithm::Lex);
    assert_eq!(rows.row(3), Ok(Some(vec![&'b', &'c', &'a'])));
    assert_eq!(released_bound(&rows, BigUint::from(3_u8)), "bca");
    assert_eq!(rows.iter_from(3).unwrap().count(), 3);
    assert!(matches!(rows.row(-1), Err(Error::Invalid(_))));
}

#[test]
fn a_borrowed_list_can_be_iterated_over() {
    let mut list: LinkedList<char> = "abc".chars().collect();
    list.step();
    let mut text = String::new();
    for &letter in &list {
        text.push(letter);
    }
    assert_eq!((text.as_str(), (&list).into_iter().len()), ("acb", 3));
}
