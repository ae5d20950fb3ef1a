//! Arguments and input, resolved into the rows that are wanted.

use std::ops::RangeInclusive;

use anyhow::{Context, Result};
use num_bigint::BigUint;
use num_traits::Zero;

use super::flags::args::Args;
use super::progress::{Extent, Meter};
use super::rules::Given;
use super::{elements, ending, input, refusals, rules, style};
use crate::render::{Cells, Element, Style};
use crate::rule::{Label, Rule};
use crate::sequence::{Description, Part, Sequence, Window};

pub struct Plan<'a> {
    pub args: &'a Args,
    /// After `--sort`.
    pub elements: Vec<Element>,
    /// Where each element was in the input, from 0.
    positions: Vec<usize>,
    pub description: Description,
    pub sequence: Sequence,
    pub part: Part,
    pub style: Style,
    /// What to say once nothing can be refused any more.
    notes: Vec<String>,
    given: Given,
}

impl<'a> Plan<'a> {
    pub fn resolve(args: &'a Args) -> Result<Self> {
        // The flags are checked first, so that a mistake does not wait for the input to end.
        let mut style = style::resolve(args)?;
        let input::List { elements, doubt, table } = input::read(args)?;
        let mut notes = Vec::from_iter(doubt);
        style::set_table(&mut style, table, args)?;
        let mut numbered: Vec<(usize, Element)> = elements.into_iter().enumerate().collect();
        if args.sort {
            numbered.sort_by(|(_, a), (_, b)| a.text.cmp(&b.text));
        }
        let (positions, elements): (Vec<usize>, Vec<Element>) = numbered.into_iter().unzip();
        let given = rules::resolve(args, Some(&elements), style.table.as_ref(), &mut notes)?;
        let work = if args.cover.is_some() { "building the cover" } else { "counting the rows" };
        let _busy = Meter::busy(work, args.progress);
        let (description, sequence) = elements::describe(args, &elements, &given)?;
        notes.extend(rules::idle::note(&given, &description));
        let part = part(args, &sequence, &mut notes)?;
        Ok(Self { args, elements, positions, description, sequence, part, style, notes, given })
    }

    pub fn busy(&self, work: &'static str) -> Meter {
        Meter::busy(work, self.args.progress)
    }

    pub fn extent(&self) -> Extent {
        (self.sequence.clone(), self.part.clone(), self.args.take.clone())
    }

    pub fn cells(&self) -> Result<Cells> {
        let (elements, style) = (&self.elements, &self.style);
        let (lengths, mut cells) = (self.sequence.lengths(), Cells::default());
        let (stock, may_repeat) = (self.description.stock(), self.description.may_repeat());
        let encoded = cells.encode(elements, &stock, style, &lengths, may_repeat);
        encoded.map(|()| cells).map_err(|(at, unfit)| {
            style::unfit(style, self.positions[at] + 1, &elements[at].text, unfit)
        })
    }

    fn why_no_row_keeps_the_rules(&self) -> String {
        let Self { args, elements, description, given, .. } = self;
        let leaves_some_out = |rule: &Rule<Label>| {
            rule.demands().watched.iter().any(|(watcher, _)| !watcher.minds_order())
        };
        let is_full = args.length.is_none() && !description.may_repeat();
        match description.check_room() {
            _ if is_full && description.rules.iter().any(leaves_some_out) => {
                "no row keeps all the rules. A full row has every element: for others, add -r 1-"
                    .into()
            }
            Err(refusal) => refusals::word(refusal, args, given, elements).to_string(),
            Ok(()) => "no row keeps all the rules".into(),
        }
    }

    /// Prints the notes. `no_rows` says that the part turned out to be empty.
    pub fn give_notes(&self, no_rows: bool) {
        self.notes.iter().for_each(ending::say);
        let (Args { skip, take, .. }, lengths) = (self.args, self.description.lengths());
        let is_empty = || self.sequence.is_empty() == Ok(true);
        if let Some(n) = lengths.ok().filter(RangeInclusive::is_empty).map(|lengths| *lengths.end())
        {
            let fix = if self.description.may_repeat() {
                ". Give the longest too, as MIN-MAX"
            } else {
                ""
            };
            ending::say(&format!(
                "no rows, as --length is more than the number of elements, {n}{fix}"
            ));
        } else if no_rows && !self.description.rules.is_empty() && is_empty() {
            ending::say(&self.why_no_row_keeps_the_rules());
        } else if no_rows && *skip > Some(BigUint::ZERO) && *take != Some(BigUint::ZERO) {
            let of_shard = if self.args.shard.is_some() { " of this shard" } else { "" };
            ending::say(&format!("no rows, as --skip is past the end{of_shard}"));
        }
    }
}

pub fn part(args: &Args, sequence: &Sequence, notes: &mut Vec<String>) -> Result<Part> {
    if let Some(rows) = args.sample.clone() {
        return Ok(Part::Sample { seed: seed(args, &rows, notes)?, rows });
    }
    let whole = match &args.shard {
        Some((number, shards)) => Window::shard(sequence, number, shards)?,
        None => Window::default(),
    };
    if let Some(skip) = args.skip.as_ref().filter(|&skip| !skip.is_zero() && *skip < whole.start) {
        notes.push(format!(
            "--skip {skip} skips nothing, as this shard starts at index {}. To pass that many of \
             its rows, use --skip {}",
            whole.start,
            &whole.start + skip
        ));
    }
    let rest = whole.skip(args.skip.clone().unwrap_or_default());
    let window = args.take.iter().fold(rest, Window::take);
    if args.random {
        return Ok(Part::Random {
            window,
            seed: seed(args, args.take.as_ref().unwrap_or(&BigUint::ONE), notes)?,
        });
    }
    Ok(Part::Window(window))
}

fn seed(args: &Args, rows: &BigUint, notes: &mut Vec<String>) -> Result<u64> {
    match args.seed {
        Some(seed) => Ok(seed),
        // The count is the same for every seed.
        None if args.count || rows.is_zero() => Ok(0),
        None => {
            let seed =
                getrandom::u64().ok().context("cannot draw a random seed. Give one with --seed")?;
            notes.push(format!("repeat these rows with --seed {seed}"));
            Ok(seed)
        }
    }
}
