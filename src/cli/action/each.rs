//! `--each`: the same command, run on every line. What lines share is kept in [`super::forms`].

use std::sync::Arc;

use anyhow::Result;
use num_bigint::BigUint;

use super::forms::{FormId, Forms, LONGEST_KEPT};
use super::printer::Printer;
use crate::cli::ending::{Stop, quoted, say};
use crate::cli::flags::args::Args;
use crate::cli::input::format::LineFormat;
use crate::cli::input::{self, Arrival, Content, Line, each_line, split};
use crate::cli::rules::{self, Given};
use crate::cli::{elements, plan, settings, style};
use crate::family::stock::Stock;
use crate::render::{Cells, Element, Renderer, Style, UnfitElement};
use crate::sequence::{Cursor, Part};

/// A run of `--each`.
struct Each<'a> {
    args: &'a Args,
    format: LineFormat,
    style: Style,
    /// The rules, with the labels of the current line.
    given: Given,
    /// The rows wanted of each line. A seed in it goes up by 1 for each line.
    part: Part,
    /// The bytes of the input, if it is a regular file.
    input_size: Option<u64>,
    forms: Forms,
    renderer: Renderer,
    printer: Printer<'a>,
    /// Each of these notes is given for only one line.
    has_noted_spaces: bool,
    has_noted_guards: bool,
    has_noted_stiff: bool,
}

pub fn run(args: &Args, format: LineFormat) -> Result<()> {
    let vectors = settings::vectors()?;
    let may_splice = settings::may_splice()?;
    let style = style::resolve(args)?;
    let source = input::source(args)?;
    let mut notes: Vec<String> = Vec::new();
    let given = rules::resolve(args, None, &style, &mut notes)?;

    // Flags that make no sense are refused at once, and not as the fault of some line. So they are
    // tried on a line of no elements.
    let (_, sequence) = elements::describe(args, &[], None, &given)?;
    let part = plan::part(args, &sequence, &mut notes)?;
    notes.iter().for_each(say);

    let mut each = Each {
        args,
        format,
        given,
        part,
        input_size: input_size(args),
        forms: Forms::default(),
        renderer: Renderer::new(Cells::default(), &style, vectors),
        printer: Printer::new(args, None, &|_| None, may_splice),
        style,
        has_noted_spaces: false,
        has_noted_guards: false,
        has_noted_stiff: false,
    };
    let outcome = each_line(source.reader, args.encoding, Content::Stream, |next| match next {
        Arrival::Line(line) => each.print_line(&line),
        Arrival::Pause => each.printer.flush(),
    });
    // A failed write or a signal is no fault of the input, and so names no file or line.
    let outcome = outcome.map_err(|error| match error.downcast::<Stop>() {
        Ok(stop) => stop.into(),
        Err(refusal) => refusal.context(source.name),
    });
    each.printer.finish(outcome)
}

fn input_size(args: &Args) -> Option<u64> {
    let metadata = args.input.first()?.metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}

impl Each<'_> {
    /// Prints the rows of one line, or under `--count` their number.
    fn print_line(&mut self, line: &Line<'_>) -> Result<()> {
        if let (Some(progress), Some(size)) = (&self.printer.progress, self.input_size) {
            progress.show_share(line.offset as f64 / size as f64);
        }
        self.note_spaces(line);
        let mut elements = split::line(line.text, self.format)?;
        if self.args.sort {
            elements.sort_by(|a, b| a.text.cmp(&b.text));
        }
        if let Some(labels) = &mut self.given.labels {
            *labels = Arc::new(Stock::of(elements.iter().map(|element| &element.text)));
        }
        let values = self.args.unique.then(|| Stock::of(&elements));
        let form = self.forms.find(self.args, &elements, values.as_ref(), &self.given)?;

        if self.args.count {
            let count = self.part.count(&self.forms.get(form).sequence)?;
            return self.printer.line(format!("{count}\n").as_bytes());
        }
        self.encode(&elements, values.as_ref(), form)?;
        match self.part {
            Part::Window(_) => self.print_window(form),
            Part::Sample { .. } | Part::Random { .. } => self.print_drawn(form),
        }
    }

    /// Says once that white space at the ends of a line counts among its characters.
    fn note_spaces(&mut self, &Line { number, text, .. }: &Line<'_>) {
        if self.has_noted_spaces || self.format != LineFormat::Chars {
            return;
        }
        if input::trim(text).len() < text.len() {
            say(&format!(
                "line {number}, {}, has white space at an end, which is permuted too. Remove it if \
                 that is not meant",
                quoted(text)
            ));
            self.has_noted_spaces = true;
        }
    }

    /// Gives the renderer the cells of a line. `values` is the line's stock under `--unique`.
    fn encode(&mut self, elements: &[Element], values: Option<&Stock>, form: FormId) -> Result<()> {
        let form = self.forms.get(form);
        let stock = values.unwrap_or(&form.stock);
        let lengths = form.sequence.lengths();
        let cells = &mut self.renderer.cells;
        let encoded = cells.encode(elements, stock, &self.style, &lengths, self.args.repeat);
        if let Err(UnfitElement { position, why }) = encoded {
            return Err(style::unfit(&self.style, position + 1, &elements[position].text, why));
        }
        if !self.has_noted_guards && !lengths.is_empty() {
            self.has_noted_guards = elements::note_guarded(elements, &self.style, &form.sequence);
        }
        Ok(())
    }

    /// Prints consecutive rows: from the form's blocks if those are kept, and otherwise afresh.
    fn print_window(&mut self, form: FormId) -> Result<()> {
        let longest = *self.forms.get(form).sequence.lengths().end();
        self.renderer.start(&BigUint::ZERO, &BigUint::ZERO);
        if longest <= LONGEST_KEPT {
            // Rounding down to a power of two lets lines of about the same width share blocks.
            let most_rows = 1 << self.renderer.most_rows(longest).max(1).ilog2();
            let kept = self.forms.blocks(form, &self.part, most_rows)?;
            if let Some(blocks) = kept {
                return self.printer.replay(blocks, &mut self.renderer, longest);
            }
        }
        let mut cursor = Cursor::new(&self.forms.get(form).sequence, &self.part)?;
        self.printer.print(&mut cursor, &mut self.renderer, longest)
    }

    /// Prints a sample or random rows, and moves on to the seed of the next line.
    fn print_drawn(&mut self, form: FormId) -> Result<()> {
        let sequence = &self.forms.get(form).sequence;
        let mut cursor = Cursor::new(sequence, &self.part)?;
        if !self.has_noted_stiff {
            self.has_noted_stiff = elements::note_stiff(&cursor);
        }
        if let Part::Sample { seed, .. } | Part::Random { seed, .. } = &mut self.part {
            *seed = seed.wrapping_add(1);
        }
        // Random rows are numbered from 0, but a sample may have any index of the sequence.
        let largest_index = if self.args.random { BigUint::ZERO } else { sequence.count()? };
        self.renderer.start(&BigUint::ZERO, &largest_index);
        self.printer.print(&mut cursor, &mut self.renderer, *sequence.lengths().end())
    }
}
