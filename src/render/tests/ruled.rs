//! The same under rules, where the plain path is the search and the fast one its recorded endings.

use super::*;
use crate::family::ruled::tests::any_rules;

#[test]
fn rows_whose_last_places_are_owed_come_in_blocks() {
    let owing = [
        vec![Rule::require(250)],
        vec![Rule::require(250), Rule::require(90), Rule::exclusive([3, 40, 250])],
        vec![Rule::require(200), Rule::require(100), Rule::require(299)],
        vec![Rule::fix(-1, 7), Rule::require(290), Rule::apart([7, 20]), Rule::before(30, 290)],
        vec![Rule::fix(-1, 7), Rule::fix(-2, 9), Rule::avoid(-3, 40)],
    ];
    let kinds = [vec![], vec![Repeat], vec![Combinations], vec![Repeat, Combinations]];
    for (rules, kinds) in owing.into_iter().cartesian_product(kinds) {
        let words = (0..300).map(|id| Element::new(id.to_string())).collect();
        let mut case =
            Case { rules, kinds, lengths: 5..=5, ..Case::new(words, Algorithm::Lex, " ") };
        if case.description().sequence().is_err() {
            continue;
        }
        case.window = Window::default().take(&3000u32.into());
        let (all, chunk, calls) = case.render(Some(Vectors::best()));
        assert!(calls * 10 < chunk.rows(), "{calls} calls for {:?} {:?}", case.kinds, case.rules);
        // A short jump steps over such blocks.
        for skip in [1, 2, 97, 500, 999] {
            case.window = Window::default().skip(skip.into()).take(&(3000 - skip).into());
            let rest = all.split_inclusive(|&byte| byte == b'\n').skip(skip).flatten();
            assert!(case.render(None).0.iter().eq(rest), "{skip} {:?}", case.rules);
            case.check();
        }
        case.style.numbered = true;
        case.check();
    }
}

#[test]
fn ruled_rows_come_in_blocks() {
    let rules =
        [Rule::derange(), Rule::chain([8, 2, 4]), Rule::together([0, 8]), Rule::apart([1, 7])];
    for (rule, vectors) in rules.into_iter().cartesian_product(levels()) {
        let case =
            Case { rules: vec![rule], ..Case::new(elements(vec![1; 9]), Algorithm::Lex, "") };
        let (_, chunk, calls) = case.render(Some(vectors));
        assert!(calls * 20 < chunk.rows(), "{calls} calls for {vectors:?} {case:?}");
    }
}

#[test]
fn short_rows_of_many_repeated_values() {
    let rules = [vec![], vec![Rule::max_run(1)], vec![Rule::chain([7, 2, 9])]];
    for (rules, (values, n)) in rules.into_iter().cartesian_product([(11, 29), (16, 20), (17, 40)])
    {
        let cells = elements(vec![1; values]).into_iter().cycle().take(n);
        let plain = Case::new(cells.collect(), Algorithm::Lex, "");
        let window = Window::default().take(&150_000u32.into());
        let case = Case { rules, unique: true, lengths: 8..=8, window, ..plain };
        assert!(case.render(Some(Vectors::best())).0 == case.render(None).0, "{case:?}");
    }
}

#[test]
fn long_tails_of_few_values() {
    for (rules, values, n) in [
        (vec![Rule::derange()], 3, 200),
        (vec![Rule::together([0, 1])], 3, 80),
        (vec![Rule::max_run(2)], 5, 300),
        (vec![Rule::max_run(60)], 3, 900),
        (vec![Rule::require(0)], 2, 1500),
        (vec![Rule::fix(-40, 1), Rule::avoid(-70, 2), Rule::apart([0])], 3, 120),
    ] {
        let cells = elements((0..values).map(|id| 1 + id % 2)).into_iter().cycle().take(n);
        let mut case =
            Case { rules, unique: true, ..Case::new(cells.collect(), Algorithm::Lex, "") };
        case.window = Window::default().take(&6000u32.into());
        case.check();
        // A short jump steps over such endings.
        let all = case.render(None).0;
        case.window = Window::default().skip(5990u32.into()).take(&10u32.into());
        assert!(all.ends_with(&case.render(None).0), "{:?}", case.rules);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_kind_and_rules_in_any_format(
        kinds in prop::sample::select(vec![
            &[][..], &[], &[], &[Repeat], &[Combinations], &[Repeat, Combinations], &[Circular], &[Reversible], &[Circular, Reversible],
        ]),
        ((values, n, length), rules) in (2..15usize, 0..12usize, 0..12usize).prop_flat_map(|(values, more, shorter)| {
            let n = values + more.saturating_sub(5);
            let length = n.saturating_sub(shorter.saturating_sub(5) * 2).max(1);
            (Just((values, n, length)), any_rules(values, length, 3))
        }),
        (low, spread) in (1..6usize, prop::sample::select(&[1, 1, 3, 9, 40][..])),
        format in prop::sample::select(Format::value_variants()),
        (unique, numbered) in (any::<bool>(), prop::bool::weighted(0.2)),
        (skip, take) in (0..900u32, 0..8000u32),
    ) {
        let values = elements((0..values).map(|id| low + id * 7 % spread));
        let case = Case {
            style: Style { format, separator: format.separator().into(), numbered, ..Style::default() },
            window: Window::default().skip((skip * (take % 2)).into()).take(&take.into()),
            lengths: length..=length + skip as usize % 2,
            rules,
            unique,
            ..Case::new(values.into_iter().cycle().take(n).collect(), Algorithm::Lex, "")
        };
        // Each kind without rules, and with those of the rules that it takes.
        let mut case = Case { kinds: kinds.to_vec(), ..case };
        for rule in std::mem::take(&mut case.rules).into_iter().filter(|_| kinds.is_empty() || take % 3 > 0) {
            case.rules.push(rule);
            if case.description().sequence().is_err() {
                case.rules.pop();
            }
        }
        if case.description().sequence().is_ok() {
            case.check();
        }
    }

    #[test]
    fn short_ruled_rows_from_many_elements(
        ((values, length), rules) in (8..40usize, 2..7usize).prop_flat_map(|(values, length)| (Just((values, length)), any_rules(values, length, 3))),
        (repeats, unique, twice, spread) in (any::<bool>(), any::<bool>(), 0..4usize, prop::sample::select(&[1, 7][..])),
        (skip, take) in (0..100_000u32, 0..12_000u32),
    ) {
        let values = elements((0..values).map(|id| 1 + id % spread));
        let case = Case {
            kinds: if repeats { vec![Repeat] } else { Vec::new() },
            window: Window::default().skip((skip * (take % 2)).into()).take(&take.into()),
            lengths: length..=length,
            rules,
            unique,
            ..Case::new([&values[..], &values[..twice]].concat(), Algorithm::Lex, "")
        };
        if take % 5 == 0 && case.description().sequence().is_ok() {
            case.check();
        }
    }
}
