//! Rules from the command line and from files, with their elements looked up by text.

mod file;
pub mod flags;
mod names;
mod typed;

use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::args::Args;
use super::input;
use crate::family::stock::Stock;
use crate::render::Element;
use crate::rule::definition::{Definition, Operand, Rule};
use crate::rule::demands::Label;
use names::Names;
use typed::{Origin, Typed};

/// The rules that were given.
#[derive(Clone, Default)]
pub struct Given {
    pub rules: Vec<Rule<Label>>,
    /// Where each was given.
    pub origins: Vec<Origin>,
    /// `None` unless a flag asked for rules.
    pub labels: Option<Arc<Stock>>,
}

/// `elements` is `None` where they differ from line to line, so that no rule may name one.
pub fn resolve(
    args: &Args,
    elements: Option<&[Element]>,
    notes: &mut Vec<String>,
) -> Result<Given> {
    let mut resolved = Given::default();
    if args.rules.typed.is_empty() && args.rules.files.is_empty() {
        return Ok(resolved);
    }
    let (labels, names) = Names::of(elements.unwrap_or_default());
    let mut add = |typed: &Typed, origin: Origin| {
        let Definition { name, operands, .. } = typed.definition;
        ensure!(
            elements.is_some() || operands.iter().all(|&operand| operand == Operand::Count),
            "--each cannot be used with --{name}: each line has elements of its own. Drop one of them"
        );
        resolved.rules.push(typed.resolve(&names)?);
        resolved.origins.push(origin);
        Ok(())
    };
    args.rules.typed.iter().try_for_each(|typed| add(typed, Origin::Flag))?;
    for path in &args.rules.files {
        let name: Arc<str> = input::name(path).into();
        let add = |typed: &Typed, line: usize| add(typed, Origin::Line(name.clone(), line));
        if file::read(path, args.encoding, &names, add).context(name.clone())? == 0 {
            notes.push(format!("{name} has no rules"));
        }
    }
    Ok(Given { labels: Some(Arc::new(labels)), ..resolved })
}
