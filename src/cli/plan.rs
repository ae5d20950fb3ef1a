//! Arguments and input, resolved into the rows that are wanted.

use anyhow::{Context, Result};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use super::flags::args::Args;
use super::flags::hints;
use super::lists::{self, Joined};
use super::progress::{Extent, Meter};
use super::rules::Given;
use super::{clash, elements, ending, refusals, rules, style};
use crate::algo::Id;
use crate::family::product::solver::unusable_ids;
use crate::render::{Cells, Element, Style, UnfitElement};
use crate::rule::{Label, Rule};
use crate::sequence::{Description, Lists, Part, Sequence, Window};

/// The most values that a note lists.
const MOST_VALUES_SHOWN: usize = 10;

/// All that an action needs to know: the elements, their rows, which of those are wanted, and how
/// they are written.
pub struct Plan<'a> {
    pub args: &'a Args,
    /// The elements of all lists, end to end. Each list is sorted if `--sort` is given.
    pub elements: Vec<Element>,
    /// Where each element was in its list, from 0.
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
    /// Reads the input and the rules, and checks them against the flags.
    pub fn resolve(args: &'a Args) -> Result<Self> {
        // The flags are checked first, so that a mistake does not wait for the input to end.
        let mut style = style::resolve(args)?;
        let input = lists::read(args)?;
        let mut notes = input.doubts;
        style::set_tables(&mut style, input.table, input.names, args)?;
        let Joined { elements, positions, sizes } = Joined::new(input.lists, args);
        ending::hint(|| hints::miscut_lists(args, &sizes));
        let lists = args.blend().map(|blend| Lists::new(blend, sizes.clone()));
        let mut given = rules::resolve(args, Some(&elements), &style, &mut notes)?;
        if args.interleave {
            given.interleave(&elements, &sizes);
        }
        let work = if args.cover.is_some() { "building the cover" } else { "counting the rows" };
        let _busy = Meter::busy(work, args.progress);
        let (description, sequence) = elements::describe(args, &elements, lists, &given)?;
        notes.extend(rules::idle::note(&given, &description));
        let part = part(args, &sequence, &mut notes)?;
        let mut plan =
            Self { args, elements, positions, description, sequence, part, style, notes, given };
        plan.notes.extend(plan.note_on_unusable_values());
        Ok(plan)
    }

    /// Shows that `work` is going on, until the meter is dropped.
    pub fn busy(&self, work: &'static str) -> Meter {
        Meter::busy(work, self.args.progress)
    }

    /// What progress needs to know of the rows.
    pub fn extent(&self) -> Extent {
        Extent {
            sequence: self.sequence.clone(),
            part: self.part.clone(),
            take: self.args.take.clone(),
        }
    }

    /// The elements encoded for the format, or the refusal of the first that it cannot carry.
    pub fn cells(&self) -> Result<Cells> {
        let Self { elements, description, style, .. } = self;
        let stock = description.stock();
        let lengths = self.sequence.lengths();
        let mut cells = Cells::default();
        let encoded = cells.encode(elements, &stock, style, &lengths, description.may_repeat());
        if let Err(UnfitElement { position, why }) = encoded {
            let place_in_list = self.positions[position] + 1;
            let refusal = style::unfit(style, place_in_list, &elements[position].text, why);
            return Err(match &description.lists {
                Some(lists) => refusal.context(self.title(lists.list_of(position))),
                None => refusal,
            });
        }
        Ok(cells)
    }

    /// What messages call the list at this `index`.
    fn title(&self, index: usize) -> String {
        lists::title(index, self.style.list_names.as_ref(), self.args)
    }

    /// Prints the notes. `no_rows` says that the part turned out to be empty.
    pub fn give_notes(&self, no_rows: bool) {
        self.notes.iter().for_each(ending::say);
        ending::hint(|| hints::repeated_rows(self.args, &self.elements));
        if let Some(note) = self.note_on_length().or_else(|| self.note_on_empty_list()) {
            ending::say(&note);
        } else if no_rows && let Some(note) = self.note_on_empty_part() {
            ending::say(&note);
        }
    }

    /// A note if `--length` asks for more places than the elements can fill.
    fn note_on_length(&self) -> Option<String> {
        let lengths = self.description.lengths().ok()?;
        if !lengths.is_empty() {
            return None;
        }
        let n = lengths.end();
        let mut note = format!("no rows, as --length is more than the number of elements, {n}");
        if self.description.may_repeat() {
            note += ". Give the longest too, as MIN-MAX";
        }
        Some(note)
    }

    /// A note if some list leaves a product without rows.
    fn note_on_empty_list(&self) -> Option<String> {
        let empty = self.description.factors()?.iter().position(|list| list.is_empty())?;
        Some(format!("no rows, as {} is empty", self.title(empty)))
    }

    /// A note on the values that a product's cover lacks, as the rules allow no row with them.
    fn note_on_unusable_values(&self) -> Option<String> {
        let Self { elements, description, .. } = self;
        if description.cover.is_none() || description.rules.is_empty() {
            return None;
        }
        let rules = description.product_rules(description.factors()?).ok()?;
        let unusable = unusable_ids(rules).ok()?;
        if unusable.is_empty() {
            return None;
        }
        let show = |&id: &Id| {
            let Element { text, list, .. } = &elements[id as usize];
            format!("{} of {}", ending::quoted(text), self.title(*list as usize))
        };
        let mut values = unusable.iter().take(MOST_VALUES_SHOWN).map(show).join(", ");
        if unusable.len() > MOST_VALUES_SHOWN {
            values += &format!(" and {} more", unusable.len() - MOST_VALUES_SHOWN);
        }
        Some(format!("the rules allow no row with {values}"))
    }

    /// Why the part has no rows, unless that is just what was asked for.
    fn note_on_empty_part(&self) -> Option<String> {
        if !self.description.rules.is_empty() && self.sequence.is_empty() == Ok(true) {
            return Some(self.why_no_row_keeps_the_rules());
        }
        let skips_some = self.args.skip.as_ref().is_some_and(|skip| !skip.is_zero());
        let takes_none = self.args.take.as_ref().is_some_and(BigUint::is_zero);
        if !skips_some || takes_none {
            return None;
        }
        let of_shard = if self.args.shard.is_some() { " of this shard" } else { "" };
        Some(format!("no rows, as --skip is past the end{of_shard}"))
    }

    /// The rules that clash and why, if there is a short reason why no row keeps them.
    pub fn clash(&self) -> Option<String> {
        clash::word(&self.description, &self.given, &self.elements)
    }

    fn why_no_row_keeps_the_rules(&self) -> String {
        let Self { args, elements, description, given, .. } = self;
        if args.product {
            return "no row keeps all the rules".into();
        }
        let leaves_some_out = |rule: &Rule<Label>| {
            rule.demands().watched.iter().any(|(watcher, _)| !watcher.minds_order())
        };
        let is_full = args.length.is_none() && !description.may_repeat();
        // An interleaving takes no other length, so the advice would not help there.
        if is_full && !args.interleave && description.rules.iter().any(leaves_some_out) {
            return "no row keeps all the rules. A full row has every element: for others, add -r 1-"
                .into();
        }
        match description.check_room() {
            Err(refusal) => refusals::word(refusal, args, given, elements).to_string(),
            Ok(()) => self.clash().unwrap_or_else(|| "no row keeps all the rules".into()),
        }
    }
}

/// The rows of `sequence` that the flags ask for.
pub fn part(args: &Args, sequence: &Sequence, notes: &mut Vec<String>) -> Result<Part> {
    if let Some(rows) = args.sample.clone() {
        let seed = seed(args, Some(&rows), notes)?;
        return Ok(Part::Sample { seed, rows });
    }
    let window = window(args, sequence, notes)?;
    if args.random {
        let seed = seed(args, args.take.as_ref(), notes)?;
        return Ok(Part::Random { window, seed });
    }
    Ok(Part::Window(window))
}

/// The indices that `--shard`, `--skip` and `--take` leave.
fn window(args: &Args, sequence: &Sequence, notes: &mut Vec<String>) -> Result<Window> {
    let whole = match &args.shard {
        Some((number, shards)) => Window::shard(sequence, number, shards)?,
        None => Window::default(),
    };
    let skip = args.skip.clone().unwrap_or_default();
    if !skip.is_zero() && skip < whole.start {
        notes.push(format!(
            "--skip {skip} skips nothing, as this shard starts at index {}. To pass that many of \
             its rows, use --skip {}",
            whole.start,
            &whole.start + &skip
        ));
    }
    let rest = whole.skip(skip);
    match &args.take {
        Some(take) => Ok(rest.take(take)),
        None => Ok(rest),
    }
}

/// The seed for drawing so many `rows`, or endless ones. If it was not given, a note tells it.
fn seed(args: &Args, rows: Option<&BigUint>, notes: &mut Vec<String>) -> Result<u64> {
    if let Some(seed) = args.seed {
        return Ok(seed);
    }
    // No row is drawn, and the count is the same for every seed.
    if args.count || rows.is_some_and(BigUint::is_zero) {
        return Ok(0);
    }
    let seed = getrandom::u64().ok().context("cannot draw a random seed. Give one with --seed")?;
    notes.push(format!("repeat these rows with --seed {seed}"));
    Ok(seed)
}
