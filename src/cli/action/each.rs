//! `--each`: the same command, run on every line.
//!
//! Lines are mostly short and of few *forms*: so many elements, of which these are equal. The rows
//! of a form are worked out once, and kept as blocks that are then written with each line's text.

use std::collections::hash_map::Entry;
use std::fs::Metadata;
use std::sync::Arc;

use anyhow::Result;
use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::printer::Printer;
use crate::algo::Block;
use crate::cli::ending::{Stop, quoted, say};
use crate::cli::flags::args::Args;
use crate::cli::input::format::LineFormat;
use crate::cli::input::{self, Content, Line, each_line, split};
use crate::cli::rules::{self, Given};
use crate::cli::{elements, plan, settings, style};
use crate::family::stock::Stock;
use crate::render::{Cells, Element, Renderer, Style};
use crate::sequence::{Cursor, Part, Sequence};

/// The most elements in a form that is kept, and the most places in a row that is.
const SHORT: usize = 64;
/// A form with more blocks than this spends little of its time on finding them.
const MOST_BLOCKS: usize = 128;
/// When the forms hold about this much, they are forgotten.
const MOST_BYTES: usize = 6 << 20;
/// What a sequence is taken to hold. The counters of rules may hold far more.
const FORM_BYTES: usize = 2 << 10;
const RULED_FORM_BYTES: usize = MOST_BYTES / 64;

struct Form {
    sequence: Sequence,
    /// That of its first line. It serves them all, unless equal elements are one.
    stock: Arc<Stock>,
    /// By the most rows in a block, which depends on the text. `None` means that they are too many.
    blocks: FxHashMap<usize, Option<Vec<Block>>>,
}

struct Each<'a> {
    args: &'a Args,
    style: Style,
    rules: Given,
    part: Part,
    printer: Printer<'a>,
    renderer: Renderer,
    has_noted_guards: bool,
    forms: FxHashMap<Vec<u32>, Form>,
    bytes: usize,
}

pub fn run(args: &Args, format: LineFormat) -> Result<()> {
    let (vectors, may_splice) = (settings::vectors()?, settings::may_splice()?);
    let (style, mut notes) = (style::resolve(args)?, Vec::new());
    let (source, name) = input::source(args)?;
    let rules = rules::resolve(args, None, None, &mut notes)?;
    // Flags that make no sense are refused at once, and not as the fault of some line.
    let probe =
        Given { labels: rules.labels.as_ref().map(|_| Default::default()), ..rules.clone() };
    let (_, sequence) = elements::describe(args, &[], &probe)?;
    let part = plan::part(args, &sequence, &mut notes)?;
    notes.iter().for_each(say);

    let printer = Printer::new(args, None, &|_| None, may_splice);
    let renderer = Renderer::new(Cells::default(), &style, vectors);
    let (has_noted_guards, forms, bytes) = Default::default();
    let mut each =
        Each { args, style, rules, part, printer, renderer, has_noted_guards, forms, bytes };
    let mut notes_spaces = format == LineFormat::Chars;
    let size = args.input.iter().find_map(|path| path.metadata().ok().filter(Metadata::is_file));
    let outcome = each_line(source, args.encoding, Content::Stream, |next| match next {
        Some(Line { number, text, offset }) => {
            if let (Some(progress), Some(size)) = (&each.printer.progress, &size) {
                progress.show_share(offset as f64 / size.len() as f64);
            }
            if notes_spaces && input::trim(text).len() < text.len() {
                say(&format!(
                    "line {number}, {}, has white space at an end, which is permuted too. Remove \
                     it if that is not meant",
                    quoted(text)
                ));
                notes_spaces = false;
            }
            each.print(&mut split::line(text, format)?)
        }
        None => each.printer.flush(),
    });
    let outcome = outcome.map_err(|error| {
        error.downcast::<Stop>().map_or_else(|error| error.context(name), Into::into)
    });
    each.printer.finish(outcome)
}

impl Each<'_> {
    fn print(&mut self, elements: &mut [Element]) -> Result<()> {
        if self.args.sort {
            elements.sort_by(|a, b| a.text.cmp(&b.text));
        }
        let values = self.args.unique.then(|| Stock::of(&*elements));
        let by_text = |_| Arc::new(Stock::of(elements.iter().map(|element| &element.text)));
        self.rules.labels = self.rules.labels.take().map(by_text);
        if self.bytes > MOST_BYTES {
            (self.forms, self.bytes) = Default::default();
        }
        let form = match self.forms.entry(key(elements, values.as_ref(), &self.rules)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let (description, sequence) = elements::describe(self.args, elements, &self.rules)?;
                self.bytes += match elements.len() {
                    ..=SHORT if self.rules.rules.is_empty() => FORM_BYTES,
                    ..=8 => 4 * FORM_BYTES,
                    9..=12 => RULED_FORM_BYTES,
                    _ => MOST_BYTES + 1,
                };
                let blocks = FxHashMap::default();
                unknown.insert(Form { sequence, stock: description.stock(), blocks })
            }
        };
        let (part, lengths) = (&mut self.part, form.sequence.lengths());
        if self.args.count {
            return self.printer.line(format!("{}\n", part.count(&form.sequence)?).as_bytes());
        }

        let (style, stock) = (&self.style, values.as_ref().unwrap_or(&form.stock));
        let encoded =
            self.renderer.cells.encode(elements, stock, style, &lengths, self.args.repeat);
        encoded.map_err(|(at, unfit)| style::unfit(style, at + 1, &elements[at].text, unfit))?;
        self.has_noted_guards =
            self.has_noted_guards || !lengths.is_empty() && elements::note_guarded(elements, style);
        let (renderer, longest) = (&mut self.renderer, *lengths.end());
        if let Part::Sample { .. } | Part::Random { .. } = part {
            let mut cursor = Cursor::new(&form.sequence, part)?;
            if let Part::Sample { seed, .. } | Part::Random { seed, .. } = part {
                *seed = seed.wrapping_add(1);
            }
            let largest = if self.args.random { BigUint::ZERO } else { form.sequence.count()? };
            renderer.start(&BigUint::ZERO, &largest);
            return self.printer.print(&mut cursor, renderer, longest);
        }
        renderer.start(&BigUint::ZERO, &BigUint::ZERO);
        if longest <= SHORT {
            // Rounding down lets lines of about the same width share their blocks.
            let most = 1 << renderer.most_rows(longest).max(1).ilog2();
            let blocks = match form.blocks.entry(most) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(unknown) => {
                    let blocks = all_blocks(Cursor::new(&form.sequence, part)?, most)?;
                    self.bytes += blocks.as_deref().map_or(0, bytes_of);
                    unknown.insert(blocks)
                }
            };
            if let Some(blocks) = blocks {
                return self.printer.replay(blocks, renderer, longest);
            }
        }
        self.printer.print(&mut Cursor::new(&form.sequence, part)?, renderer, longest)
    }
}

/// All that the rows of a line depend on. Only rules care where its equal elements are.
fn key(elements: &[Element], values: Option<&Stock>, rules: &Given) -> Vec<u32> {
    let mut key = Vec::with_capacity(1 + 3 * elements.len());
    key.push(elements.len() as u32);
    key.extend(values.iter().flat_map(|values| &values.copies));
    if let Some(labels) = &rules.labels {
        key.extend(values.iter().flat_map(|values| &values.ids).chain(&labels.ids));
    }
    key
}

/// The blocks of at most `most` rows that `cursor` gives, unless they are too many.
fn all_blocks(mut cursor: Cursor, most: usize) -> Result<Option<Vec<Block>>> {
    let mut blocks: Vec<Block> = Vec::new();
    while !cursor.is_done() && blocks.len() < MOST_BLOCKS {
        blocks.push(cursor.block(most).clone());
        cursor.advance()?;
    }
    Ok(cursor.is_done().then_some(blocks))
}

/// Roughly the memory that `blocks` hold.
fn bytes_of(blocks: &[Block]) -> usize {
    let patterns = blocks.iter().map(|block| &block.pattern).unique_by(|pattern| pattern.id);
    let ids: usize = blocks.iter().map(|block| block.front.len() + block.movers.len()).sum();
    size_of_val(blocks) + 4 * ids + patterns.map(|pattern| 2 * pattern.slots.len()).sum::<usize>()
}
