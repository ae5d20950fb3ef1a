//! From a set of elements and the flags to a description of their rows.

use std::sync::Arc;

use anyhow::Result;

use super::flags::args::Args;
use super::rules::Given;
use super::{ending, refusals};
use crate::family::stock::Stock;
use crate::render::{Element, Format, Style};
use crate::sequence::{Cursor, Description, Kind, Lists, Sequence};

/// The description of the rows of `elements`, and their sequence. A refusal is worded with flags.
/// `lists` is `None` if the elements are one list.
pub fn describe(
    args: &Args,
    elements: &[Element],
    lists: Option<Lists>,
    given: &Given,
) -> Result<(Description, Sequence)> {
    let kinds = [
        (args.repeat, Kind::Repeat),
        (args.combinations, Kind::Combinations),
        (args.circular, Kind::Circular),
        (args.reversible, Kind::Reversible),
    ];
    let description = Description {
        elements: elements.len(),
        // The lists of a product have lost their repeats already.
        unique: (args.unique && !args.product).then(|| Arc::new(Stock::of(elements))),
        algorithm: args.algo,
        lengths: args.length,
        kinds: kinds.into_iter().filter_map(|(is_given, kind)| is_given.then_some(kind)).collect(),
        lists,
        rules: given.rules.clone(),
        labels: given.labels.clone(),
        cover: args.cover,
        is_approximate: args.approximate,
    };
    let sequence =
        description.sequence().map_err(|refusal| refusals::word(refusal, args, given, elements))?;
    Ok((description, sequence))
}

/// Says which elements a format for spreadsheets alters, and returns whether there are any.
pub fn note_guarded(elements: &[Element], style: &Style, sequence: &Sequence) -> bool {
    let guarded = style.guarded(elements, &sequence.lengths());
    let Some((first, more)) = guarded.split_first() else { return false };
    let first = ending::quoted(first);
    let others = if more.is_empty() { String::new() } else { format!(" and {} more", more.len()) };
    let exact = if style.format == Format::Table { "jsonl" } else { "csv-raw" };
    ending::say(&format!(
        "put a ' before each formula in {first}{others}, so that a spreadsheet runs none. \
         -f {exact} alters nothing"
    ));
    true
}

/// Warns if `cursor` has drawn a *stiff* row: one that the rules left too few moves to be well
/// mixed. Returns whether it warned.
pub fn note_stiff(cursor: &Cursor) -> bool {
    if !cursor.has_stiff_row() {
        return false;
    }
    ending::say(
        "these rules leave --approximate hardly any move, so its rows may be much alike and far \
         from uniform. For fair rows, loosen a rule or try without --approximate",
    );
    true
}
