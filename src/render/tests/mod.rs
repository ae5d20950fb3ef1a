//! The fast path against the plain one, byte for byte.

mod products;
mod ruled;

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Cells, Chunk, Delivered, Element, Format, Renderer, Style, Vectors};
use crate::algo::Algorithm;
use crate::family::stock::Stock;
use crate::rule::{Label, Rule};
use crate::sequence::Kind::{self, *};
use crate::sequence::{Cursor, Description, Lists, Part, Window};

#[derive(Debug)]
struct Case {
    elements: Vec<Element>,
    algorithm: Algorithm,
    unique: bool,
    lengths: std::ops::RangeInclusive<usize>,
    kinds: Vec<Kind>,
    lists: Option<Lists>,
    rules: Vec<Rule<Label>>,
    style: Style,
    window: Window,
}

/// Elements of the given widths that differ in every byte.
fn elements(widths: impl IntoIterator<Item = usize>) -> Vec<Element> {
    let text = |(id, width): (usize, usize)| {
        (0..width).map(|at| b'0' + ((id + 7 * at) % 75) as u8).collect_vec()
    };
    widths.into_iter().enumerate().map(text).map(Element::new).collect()
}

impl Case {
    fn new(elements: Vec<Element>, algorithm: Algorithm, separator: &str) -> Self {
        let style = Style { separator: separator.into(), ..Style::default() };
        Self {
            lengths: elements.len()..=elements.len(),
            elements,
            algorithm,
            unique: false,
            kinds: Vec::new(),
            lists: None,
            rules: Vec::new(),
            style,
            window: Window::default(),
        }
    }

    fn description(&self) -> Description {
        let values = Arc::new(Stock::of(&self.elements));
        Description {
            elements: self.elements.len(),
            unique: self.unique.then(|| values.clone()),
            algorithm: Some(self.algorithm),
            lengths: self.lists.is_none().then(|| self.lengths.clone().into()),
            lists: self.lists.clone(),
            kinds: self.kinds.clone(),
            rules: self.rules.clone(),
            labels: (!self.rules.is_empty()).then_some(values),
            ..Description::default()
        }
    }

    /// The output, what the chunk says of it, and the calls it took. `None` is the plain path.
    fn render(&self, vectors: Option<Vectors>) -> (Vec<u8>, Chunk, usize) {
        let (n, description) = (self.elements.len(), self.description());
        let (sequence, stock) = (description.sequence().unwrap(), description.stock());
        let (mut cells, may_repeat) = (Cells::default(), description.may_repeat());
        cells.encode(&self.elements, &stock, &self.style, &self.lengths, may_repeat).unwrap();
        let start = &self.window.start;
        let mut renderer = Renderer::new(cells, &self.style, vectors.unwrap_or_else(Vectors::best));
        renderer.start(start, start);
        let mut cursor = Cursor::new(&sequence, &Part::Window(self.window.clone())).unwrap();
        let (mut out, mut chunk, mut calls) = (vec![0; renderer.reach(0)], Chunk::default(), 0);
        renderer.begin(&cursor, &mut out, &mut chunk);
        while !cursor.is_done() {
            // Exactly the room promised, so that writing past it panics.
            out.resize(chunk.len() + renderer.reach(n.max(*self.lengths.end())), b'#');
            let most = vectors.map_or(1, |_| renderer.most_rows(cursor.length()));
            renderer.render(&mut cursor, most, &mut out, &mut chunk).unwrap();
            calls += 1;
        }
        out.truncate(chunk.len());
        (out, chunk, calls)
    }

    fn check(&self) {
        let (plain, plain_chunk, _) = self.render(None);
        for vectors in levels() {
            let (fast, chunk, _) = self.render(Some(vectors));
            assert!(fast == plain, "{vectors:?} {self:?}");
            assert_eq!(chunk.rows(), plain_chunk.rows());
        }
    }
}

fn levels() -> Vec<Vectors> {
    let levels = Vectors::CAPS.into_iter().flat_map(Vectors::capped);
    levels.dedup_by(|a, b| format!("{a:?}") == format!("{b:?}")).collect()
}

#[test]
fn blocks_are_taken_at_every_level_that_this_processor_has() {
    use std::io::Write;
    // Straight to the descriptor, so that the harness does not hide which levels were tested.
    writeln!(std::io::stderr(), "vector levels tested: {:?}", levels()).unwrap();
    for (&algorithm, vectors) in Algorithm::ALL.iter().cartesian_product(levels()) {
        for (widths, length) in
            [(vec![1; 8], 8), ((1..9).collect(), 8), (vec![2; 8], 6), (vec![3; 40], 3)]
        {
            let case =
                Case { lengths: length..=length, ..Case::new(elements(widths), algorithm, " ") };
            let (_, chunk, calls) = case.render(Some(vectors));
            assert!(calls * 5 < chunk.rows(), "{calls} calls for {vectors:?} {case:?}");
        }
    }
}

#[test]
fn every_kind_comes_in_blocks() {
    for (kinds, n, length) in [
        (&[Repeat][..], 40, 3),
        (&[Repeat], 2, 16),
        (&[Repeat], 300, 2),
        (&[Combinations], 24, 5),
        (&[Repeat, Combinations], 16, 6),
        (&[Circular], 9, 9),
        (&[Reversible], 8, 8),
        (&[Circular, Reversible], 30, 4),
    ] {
        for widths in [vec![1; n], (0..n).map(|id| 2 + id % 7).collect()] {
            let plain = Case::new(elements(widths), Algorithm::Lex, "");
            let case = Case { kinds: kinds.to_vec(), lengths: length..=length, ..plain };
            let (_, chunk, calls) = case.render(Some(Vectors::best()));
            assert!(calls * 5 < chunk.rows(), "{calls} calls for {case:?}");
            case.check();
        }
    }
}

#[test]
fn every_algorithm_and_size() {
    for (&algorithm, n) in Algorithm::ALL.iter().cartesian_product(0..=9) {
        Case::new(elements(vec![1; n]), algorithm, "").check();
        Case::new(elements((0..n).map(|id| 2 + id * 5 % 4)), algorithm, " ").check();
    }
}

#[test]
fn every_width_equal_and_mixed() {
    use Algorithm::{Baruchel, Heap, Lex, Sjt};
    for (width, separator) in (0..=70).cartesian_product(["", " ", " → "]) {
        for algorithm in [Baruchel, Heap, Lex, Sjt] {
            let n = if width < 12 { 7 } else { 6 };
            Case::new(elements(vec![width; n]), algorithm, separator).check();
            Case::new(elements((0..n).map(|id| width * (id % 3) / 2)), algorithm, separator)
                .check();
        }
    }
}

#[test]
fn long_rows_and_wide_cells() {
    use Algorithm::{Baruchel, Exchange, HeapMirror, Lex, Sjt};
    for (n, width) in [(30, 40), (70, 4), (254, 3), (255, 2), (1500, 9), (4, 5000), (4, 5200)] {
        for (algorithm, length) in
            [Baruchel, HeapMirror, Lex, Sjt, Exchange].into_iter().cartesian_product([2, 3, n])
        {
            let case = Case::new(elements((0..n).map(|id| width - id % 3)), algorithm, " ");
            let rows = 400_000 / (width * length) + 30;
            let window = Window::default().take(&rows.into());
            Case { window, lengths: length..=length, ..case }.check();
        }
    }
}

#[test]
fn long_rows_outside_blocks() {
    use Algorithm::{Exchange, Insertion, Lex, ReverseColex, SjtMirror};
    for (n, spread) in [47, 48, 65, 300].into_iter().cartesian_product([1, 9]) {
        let cells = elements((0..n).map(|id| id % spread + n % 3));
        let window = Window::default().take(&1000u32.into());
        for algorithm in [Exchange, Insertion, SjtMirror] {
            Case { window: window.clone(), ..Case::new(cells.clone(), algorithm, ",") }.check();
        }
        for (algorithm, length) in [Lex, ReverseColex].into_iter().cartesian_product([n - 9, n]) {
            let case =
                Case::new(cells[..3].iter().cycle().take(n).cloned().collect(), algorithm, "");
            Case { unique: true, lengths: length..=length, window: window.clone(), ..case }.check();
        }
    }
}

#[test]
fn text_that_is_not_utf8_is_kept() {
    let plain = || Case::new(elements(1..8), Algorithm::Baruchel, " ");
    let mut cases = [plain(), plain(), plain(), plain()];
    cases[0].elements[3].text[0] = 0xff;
    cases[1].style.separator = vec![0xff];
    cases[2].style.prefix = vec![0xff];
    cases[3].style.suffix = vec![0xff];
    cases.iter().for_each(Case::check);
}

#[test]
fn a_window_may_start_and_end_inside_a_block() {
    for (&algorithm, (skip, take)) in Algorithm::ALL.iter().cartesian_product([
        (0, 719),
        (0, 721),
        (1, 1440),
        (700, 1000),
        (719u32, 2u32),
    ]) {
        let window = Window::default().skip(skip.into()).take(&take.into());
        Case { window, ..Case::new(elements(vec![1; 8]), algorithm, "") }.check();
    }
}

#[test]
fn indices_are_counted_like_big_integers() {
    let carries = (4..12).chain([40]).cartesian_product([1u8, 3]);
    let starts = carries.map(|(power, digit)| BigUint::from(10u8).pow(power) * digit - 1500u32);
    for start in starts.chain([BigUint::ZERO]) {
        let mut case = Case::new(elements(vec![1; 40]), Algorithm::Baruchel, "");
        case.style.numbered = true;
        case.window = Window::default().skip(start.clone()).take(&3000u32.into());
        let text = String::from_utf8(case.render(Some(Vectors::best())).0).unwrap();
        let indices = text.lines().map(|line| line.split('\t').next().unwrap()).collect_vec();
        assert_eq!(indices, (0..3000u32).map(|row| (&start + row).to_string()).collect_vec());
    }
}

#[test]
fn every_cut_of_a_chunk_is_accounted_for() {
    for (&format, numbered) in Format::value_variants().iter().cartesian_product([false, true]) {
        let awkward = if format.is_csv() || format.is_json() { "\"\n" } else { "\"" };
        let mut case =
            Case::new(["a", "bb", awkward, "dddd"].map(Element::new).into(), Algorithm::Lex, "");
        let suffix = if format == Format::Text { b"\n".to_vec() } else { Vec::new() };
        case.style = Style {
            format,
            separator: format.separator().into(),
            numbered,
            suffix,
            ..Style::default()
        };
        case.lengths = 3..=4;
        let (out, chunk, _) = case.render(Some(Vectors::best()));
        // The plain path marks each row, so it needs no search for their ends.
        let (_, by_row, _) = case.render(None);
        for cut in 0..out.len() - 2 {
            assert_eq!(
                chunk.delivered(&out, cut, format),
                by_row.delivered(&out, cut, format),
                "{format:?} {cut}"
            );
        }
        let all = Delivered { whole_rows: 48, partial_bytes: 0 };
        assert_eq!(chunk.delivered(&out, out.len(), format), all);
    }
}

fn seeded() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2);
    ProptestConfig { cases: 2500, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_mode_in_any_format(
        widths in (0..4usize, 1..30usize, 1..45usize).prop_flat_map(|(low, spread, n)| prop::collection::vec(low..low + (spread / 3).max(1).pow(2), n)),
        repeats in prop::option::of(prop::collection::vec(0..9usize, 1..22)),
        algorithm in prop::sample::select(Algorithm::ALL),
        format in prop::sample::select(Format::value_variants()),
        (short, longer) in (0..50usize, 0..2usize),
        (prefix, suffix, separator) in ("[<\n]{0,2}|x{70}", "[>\n]{0,2}|y{70}", ",{0,3}|;{20}"),
        numbered: bool,
        (skip, take) in (0..3000u32, 0..6000u32),
    ) {
        let mut case = Case::new(elements(widths), algorithm, &separator);
        if let Some(repeats) = repeats {
            case.elements = repeats.iter().map(|id| case.elements[id % case.elements.len()].clone()).collect();
            case.algorithm = if skip % 2 == 0 { Algorithm::Lex } else { Algorithm::ReverseColex };
            case.unique = true;
        }
        let length = if short < 25 { short % 9 } else { case.elements.len().saturating_sub(short % 5) };
        case.lengths = length..=length + longer;
        case.style = match format {
            Format::Text | Format::Shell => Style { format, prefix: prefix.into(), suffix: suffix.into(), numbered, ..case.style },
            _ => Style { format, separator: format.separator().into(), numbered, ..Style::default() },
        };
        case.window = Window::default().skip((skip / (1 + take % 2 * 999)).into()).take(&take.into());
        case.check();
    }
}
