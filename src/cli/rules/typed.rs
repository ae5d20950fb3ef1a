//! One rule as it was typed.

use anyhow::{Context, Result, ensure};
use itertools::Itertools;

use super::names::Names;
use crate::cli::ending::quoted;
use crate::cli::flags::values;
use crate::rule::{Definition, Label, Operand, Rule};

pub struct Typed {
    pub definition: &'static Definition,
    /// One for each operand. A list that has been split already has one for each name.
    pub words: Vec<Vec<u8>>,
}

impl Typed {
    pub fn names_elements(&self) -> bool {
        match self.definition.operands {
            [Operand::Count] => self.words.len() > 1 || self.words.concat().contains(&b':'),
            operands => !operands.is_empty(),
        }
    }

    /// The rule, and the value of each of its groups if it goes by a field.
    pub fn resolve(&self, names: &Names<'_>) -> Result<(Rule<Label>, Vec<Vec<u8>>)> {
        let Self { definition, words } = self;
        let (flag, operands) = (definition.name, definition.operands);
        if operands == [Operand::Count] && self.names_elements() {
            return self.among_alike(names);
        }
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
                        let fix = match (operand, names.place(word)) {
                            (Operand::Count, _) => {
                                format!(", as in --{flag} 2 or --{flag} 2:FIELD")
                            }
                            (_, Some(place)) => format!(". Its place in the input is {place}"),
                            (_, None) => String::new(),
                        };
                        let (usage, name, word) = (usage(), operand.name(), quoted(word));
                        format!(
                            "--{usage} needs a whole number as {name}, but was given {word}{fix}"
                        )
                    })?
                }
            }
        }
        Ok((definition.rule(number, labels), Vec::new()))
    }

    /// `K:FIELD` or `K:LIST`. In a file, a space may stand for the colon.
    fn among_alike(&self, names: &Names<'_>) -> Result<(Rule<Label>, Vec<Vec<u8>>)> {
        let mut words = self.words[0].splitn(2, |&byte| byte == b':').map(<[u8]>::to_vec);
        let (count, _) =
            Self { words: words.next().into_iter().collect(), ..*self }.resolve(names)?;
        let words =
            words.filter(|word| !word.is_empty()).chain(self.words[1..].to_vec()).collect_vec();
        let (flag, whole) = (self.definition.name, words.join(&b' '));
        ensure!(!words.is_empty(), "--{flag} lacks its field or list, as in --{flag} '2:a b c'");
        let Some(column) = names.fields.column(&whole)? else {
            let is_one_name = !whole.is_empty()
                && !whole.contains(&b'=')
                && !whole.split(u8::is_ascii_whitespace).any(|word| names.has(word));
            let unknown = || names.fields.unknown(flag, &whole).filter(|_| is_one_name);
            let list = names.list(flag, &words).map_err(|error| unknown().unwrap_or(error))?;
            return Ok((count.among(list, |_| ()), Vec::new()));
        };
        let groups =
            column.values().enumerate().flat_map(|(group, labels)| vec![group; labels.len()]);
        let names = column.values().flatten().copied().collect();
        Ok((
            Rule { names, groups: Some(groups.collect()), ..count },
            column.keys().cloned().collect(),
        ))
    }
}
