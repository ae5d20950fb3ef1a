//! One rule as it was typed.

use std::fmt;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use itertools::Itertools;

use super::names::Names;
use crate::cli::ending::quoted;
use crate::cli::values;
use crate::rule::definition::{Definition, Operand, Rule};
use crate::rule::demands::Label;

pub struct Typed {
    pub definition: &'static Definition,
    /// One for each operand. A list that has been split already has one for each name.
    pub words: Vec<Vec<u8>>,
}

#[derive(Clone)]
pub enum Origin {
    Flag,
    Line(Arc<str>, usize),
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag => Ok(()),
            Self::Line(file, line) => write!(f, "{file}: line {line}: "),
        }
    }
}

impl Typed {
    pub fn resolve(&self, names: &Names<'_>) -> Result<Rule<Label>> {
        let Self { definition, words } = self;
        let (flag, operands) = (definition.name, definition.operands);
        let usage =
            || [flag].into_iter().chain(operands.iter().map(|operand| operand.name())).join(" ");
        let is_complete = match operands.last() {
            Some(Operand::List) => words.len() >= operands.len(),
            _ => words.len() == operands.len(),
        };
        ensure!(
            is_complete,
            "write this rule as {}, with quotes round a name that holds spaces",
            usage()
        );

        let (mut number, mut labels) = (0, Vec::new());
        for (at, (&operand, word)) in operands.iter().zip(words).enumerate() {
            match operand {
                Operand::Name(_) => labels.push(names.label(flag, word)?),
                Operand::List => labels.extend(names.list(flag, &words[at..])?),
                Operand::Place | Operand::Count => {
                    number = values::signed(word).with_context(|| {
                        let place = names.place(word).filter(|_| operand == Operand::Place);
                        let (name, word) = (operand.name(), quoted(word));
                        let fix = place.map(|place| format!(". Its place in the input is {place}"));
                        anyhow!(
                            "--{} needs a whole number as {name}, but was given {word}{}",
                            usage(),
                            fix.unwrap_or_default()
                        )
                    })?
                }
            }
        }
        Ok(definition.rule(number, labels))
    }
}
