//! Blocks of products, with and without names and rules.

use itertools::Itertools;

use super::{Case, elements};
use crate::algo::Algorithm;
use crate::render::{Format, Style, Table, Vectors};
use crate::rule::Rule;
use crate::sequence::{Blend, Lists, Window};

/// A product of lists of these `sizes`, whose elements have the widths that `width` gives.
fn product(sizes: &[usize], width: fn(usize) -> usize) -> Case {
    let lists = Lists::new(Blend::Product, sizes.iter().copied());
    let mut elements = elements((0..sizes.iter().sum()).map(width));
    for (position, element) in elements.iter_mut().enumerate() {
        element.list = lists.list_of(position) as u32;
    }
    let plain = Case::new(elements, Algorithm::Lex, "");
    Case { lengths: sizes.len()..=sizes.len(), lists: Some(lists), ..plain }
}

#[test]
fn lists_of_any_sizes_come_in_blocks() {
    let with_ones = [&[30, 40][..], &[1; 10]].concat();
    for sizes in [
        &[10; 4][..],
        &[2; 13],
        &[26; 3],
        &[3, 40, 20, 20],
        &[9000, 2],
        &[2, 9000],
        &[700],
        &with_ones,
    ] {
        for width in [|_| 1, |id| 2 + id % 7] {
            let mut case = product(sizes, width);
            let (_, chunk, calls) = case.render(Some(Vectors::best()));
            assert!(calls * 100 < chunk.rows(), "{calls} calls for {sizes:?}");
            case.check();
            case.window = Window::default().skip(7_u8.into()).take(&1500_u32.into());
            case.check();
        }
    }
    product(&[3, 4, 300], |id| id % 90).check();
    product(&[&[3, 4][..], &[1; 70]].concat(), |_| 1).check();
}

#[test]
fn every_format_with_names_and_rules() {
    let sizes = [3, 5, 4, 6, 5];
    let formats = [Format::Jsonl, Format::Json, Format::Table, Format::Csv, Format::Nul];
    for (format, numbered) in formats.into_iter().cartesian_product([false, true]) {
        let fields = (0..sizes.len()).map(|list| format!("n{list}").into_bytes()).collect();
        let list_names = Some(Table { fields, separator: b',' });
        let separator = format.separator().into();
        let style = Style { format, separator, numbered, list_names, ..Style::default() };
        let mut case = Case { style, ..product(&sizes, |id| 1 + id % 3) };
        case.check();
        case.rules =
            vec![Rule::exclusive([0, 9, 20]), Rule::exclusive([4, 13]), Rule::require_any([5, 22])];
        let (_, chunk, calls) = case.render(Some(Vectors::best()));
        assert!(calls * 5 < chunk.rows(), "{calls} calls");
        case.check();
    }
}
