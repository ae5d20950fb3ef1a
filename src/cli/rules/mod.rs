//! Rules from the command line and from files, with their elements looked up by text.

mod fields;
mod file;
mod given;
pub mod idle;
mod names;
mod operands;
pub mod spelling;
mod twins;
pub mod words;

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashSet;

use super::flags::args::Args;
use super::flags::rules::Typed;
use super::input;
use crate::render::{Element, Style};
use crate::rule::Label;
pub use given::Given;
use given::Source;
use names::Names;
use operands::Resolved;

/// The most elements that all rules together may name. One word may name every element, so a limit
/// on words would not bound the memory.
const MOST_NAMED: usize = 20_000_000;

/// The rules of the flags, and then those of each file.
///
/// `elements` is `None` under `--each`, where each line has its own and no rule may name any. `style`
/// has the names of any fields and lists.
pub fn resolve(
    args: &Args,
    elements: Option<&[Element]>,
    style: &Style,
    notes: &mut Vec<String>,
) -> Result<Given> {
    let mut given = Given::default();
    if args.rules.typed.is_empty() && args.rules.files.is_empty() {
        return Ok(given);
    }
    let (labels, names) = Names::of(elements.unwrap_or_default(), style);
    given.labels = Some(Arc::new(labels));

    let mut named: usize = 0;
    let mut add = |typed: &Typed, origin: String| -> Result<()> {
        ensure!(
            elements.is_some() || !typed.names_elements(),
            "--each cannot be used with --{} that names elements: each line has elements of its \
             own. Drop one of them",
            typed.definition.name
        );
        let Resolved { rule, group_values } = operands::resolve(typed, &names)?;
        named += rule.names.len();
        ensure!(
            named <= MOST_NAMED,
            "the rules name more than 20,000,000 elements in all, which is the limit. Use fewer"
        );
        given.rules.push(rule);
        given.sources.push(Source { origin, group_values });
        Ok(())
    };
    for typed in &args.rules.typed {
        add(typed, String::new())?;
    }
    for path in &args.rules.files {
        let name = input::name(path);
        let add_line = |typed: &Typed, line: usize| add(typed, format!("{name}: line {line}: "));
        let rules_read = file::read(path, args.encoding, &names, add_line).context(name.clone())?;
        if rules_read == 0 {
            notes.push(format!("{name} has no rules"));
        }
    }
    notes.extend(names.respelt.note());
    notes.extend(notes_on_twins(&given, &names));
    Ok(given)
}

/// Notes on near twins among the values that the rules go by. A rule on a field goes by each of its
/// values, and any other rule by those whose elements it names.
fn notes_on_twins(given: &Given, names: &Names<'_>) -> Vec<String> {
    let mut group_values: FxHashSet<&[u8]> = FxHashSet::default();
    let mut named: FxHashSet<Label> = FxHashSet::default();
    for (rule, source) in given.rules.iter().zip(&given.sources) {
        if source.group_values.is_empty() {
            named.extend(&rule.names);
        }
        group_values.extend(source.group_values.iter().map(Vec::as_slice));
    }
    names.fields.notes_on_twins(|value, labels| {
        group_values.contains(value) || labels.iter().all(|label| named.contains(label))
    })
}
