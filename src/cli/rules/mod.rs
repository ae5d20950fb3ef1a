//! Rules from the command line and from files, with their elements looked up by text.

mod fields;
mod file;
pub mod flags;
pub mod idle;
mod names;
mod typed;

use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::input;
use crate::cli::flags::args::Args;
use crate::family::stock::Stock;
use crate::render::{Element, Table};
use crate::rule::{Label, Rule};
use names::Names;
use typed::Typed;

/// One word may name every element, so this bounds the memory of rules.
const MOST_NAMED: usize = 20_000_000;

/// The rules that were given.
#[derive(Clone, Default)]
pub struct Given {
    pub rules: Vec<Rule<Label>>,
    /// For each, how a message about it starts: with its file and line, if it has those.
    pub origins: Vec<String>,
    /// For each that goes by a field, the value of each of its groups.
    pub values: Vec<Vec<Vec<u8>>>,
    /// `None` unless a flag asked for rules.
    pub labels: Option<Arc<Stock>>,
}

/// `elements` is `None` where they differ from line to line, so that no rule may name one.
pub fn resolve(
    args: &Args,
    elements: Option<&[Element]>,
    table: Option<&Table>,
    notes: &mut Vec<String>,
) -> Result<Given> {
    let mut resolved = Given::default();
    if args.rules.typed.is_empty() && args.rules.files.is_empty() {
        return Ok(resolved);
    }
    let (labels, names) = Names::of(elements.unwrap_or_default(), table);
    let mut named: usize = 0;
    let mut add = |typed: &Typed, origin: String| {
        ensure!(
            elements.is_some() || !typed.names_elements(),
            "--each cannot be used with --{} that names elements: each line has elements of its \
             own. Drop one of them",
            typed.definition.name
        );
        let (rule, values) = typed.resolve(&names)?;
        named += rule.names.len();
        ensure!(
            named <= MOST_NAMED,
            "the rules name more than 20,000,000 elements in all, which is the limit. Use fewer"
        );
        resolved.rules.push(rule);
        resolved.values.push(values);
        resolved.origins.push(origin);
        Ok(())
    };
    args.rules.typed.iter().try_for_each(|typed| add(typed, String::new()))?;
    for path in &args.rules.files {
        let name = input::name(path);
        let add = |typed: &Typed, line: usize| add(typed, format!("{name}: line {line}: "));
        if file::read(path, args.encoding, &names, add).context(name.clone())? == 0 {
            notes.push(format!("{name} has no rules"));
        }
    }
    Ok(Given { labels: Some(Arc::new(labels)), ..resolved })
}
