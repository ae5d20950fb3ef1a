//! Tables are drawn as cells and then written, so the right reading is known.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::parse;
use crate::cli::input::List;

type Cells = Vec<Vec<String>>;

/// Records of two to four cells. Each cell is pieced from `tokens`, and has a letter somewhere.
fn records(tokens: &'static [&'static str]) -> impl Strategy<Value = Cells> {
    let pieces = move || prop::collection::vec(select(tokens), 0..4).prop_map(|it| it.concat());
    (2..5_usize).prop_flat_map(move |width| {
        let cell = (pieces(), pieces()).prop_map(|(before, after)| format!("{before}x{after}"));
        prop::collection::vec(prop::collection::vec(cell, width), 1..6)
    })
}

/// A header, and the `records` with each cell as `write` gives it.
fn written(
    records: &Cells,
    separator: &str,
    end: &str,
    mut write: impl FnMut(&str) -> String,
) -> String {
    let header = ["a", "b", "c", "d"][..records[0].len()].join(separator);
    let lines = records.iter().map(|cells| cells.iter().map(|cell| write(cell)).join(separator));
    format!("{header}{end}{}{end}", lines.format(end))
}

fn cells(list: &List) -> Cells {
    let text = |cell: &[u8]| String::from_utf8(cell.to_vec()).unwrap();
    list.elements.iter().map(|element| element.cells().map(text).collect()).collect()
}

const ANY: &[&str] = &["\"", "\"", ",", ";", "\t", "\n", "\r\n", " ", "\\", "é", "```"];
const IN_ONE_LINE: &[&str] = &["\"", "\"", "\"", ",", " ", "y"];
const SEPARATORS: &[&str] = &[",", ";", "\t"];
const ENDS: &[&str] = &["\n", "\r\n", "\r"];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn valid_csv_reads_as_it_was_written(
        records in records(ANY),
        separator in select(SEPARATORS),
        end in select(ENDS),
        seed in any::<u64>(),
    ) {
        let mut dice = fastrand::Rng::with_seed(seed);
        let text = written(&records, separator, end, |cell| {
            // A quote that does not open a cell needs no quoting.
            let needs_quotes = cell.starts_with('"') || cell.contains([',', ';', '\t', '\n']);
            if needs_quotes || dice.bool() {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell.to_owned()
            }
        });
        let list = parse(text.as_bytes()).unwrap();
        prop_assert_eq!(cells(&list), records);
        prop_assert!(!list.doubt.unwrap_or_default().contains("read as"));
    }

    /// The writer quotes every cell or none, and doubles no quote.
    #[test]
    fn stray_quotes_merge_and_drop_no_record(
        records in records(IN_ONE_LINE),
        separator in select(SEPARATORS),
        end in select(ENDS),
        quote in select(&["", "\""][..]),
    ) {
        let text = written(&records, separator, end, |cell| format!("{quote}{cell}{quote}"));
        let text = format!("sep={separator}{end}{text}");
        let start = "sep=;".len();
        let is_csv = super::csv::check_quotes(text.as_bytes(), start, separator.as_bytes()[0]).is_ok();
        if !is_csv && let Ok(list) = parse(text.as_bytes()) {
            let letters = |cells: &Vec<String>| cells.concat().matches(char::is_alphabetic).join("");
            prop_assert_eq!(
                cells(&list).iter().map(letters).collect_vec(),
                records.iter().map(letters).collect_vec()
            );
            prop_assert!(list.doubt.unwrap().contains("read as"));
        }
    }
}
