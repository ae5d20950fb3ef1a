//! From the words of one rule to its number and its labels.

use anyhow::{Result, anyhow, ensure};
use itertools::Itertools;

use super::fields::Column;
use super::names::Names;
use crate::cli::ending::quoted;
use crate::cli::flags::rules::Typed;
use crate::cli::flags::values;
use crate::rule::{Definition, Label, Operand, Rule};

/// A rule whose words have been looked up.
pub struct Resolved {
    pub rule: Rule<Label>,
    /// If the rule goes by a field, the value of that field in each of the rule's groups.
    pub group_values: Vec<Vec<u8>>,
}

pub fn resolve(typed: &Typed, names: &Names<'_>) -> Result<Resolved> {
    if typed.definition.operands == [Operand::Count] && typed.names_elements() {
        return among_alike(typed, names);
    }
    let rule = word_by_word(typed.definition, &typed.words, names)?;
    Ok(Resolved { rule, group_values: Vec::new() })
}

/// The rule in which each word is one operand, and a list takes all the words that are left.
fn word_by_word(
    definition: &'static Definition,
    words: &[Vec<u8>],
    names: &Names<'_>,
) -> Result<Rule<Label>> {
    let flag = definition.name;
    let operands = definition.operands;
    let is_complete = match operands.last() {
        Some(Operand::List) => words.len() >= operands.len(),
        _ => words.len() == operands.len(),
    };
    ensure!(
        is_complete,
        "write this rule as {}, with quotes round a name that holds spaces",
        usage(definition)
    );

    let mut number: isize = 0;
    let mut labels: Vec<Label> = Vec::new();
    for (at, (&operand, word)) in operands.iter().zip(words).enumerate() {
        match operand {
            Operand::Name(_) => labels.push(names.label(flag, word)?),
            Operand::List => labels.extend(names.list(flag, &words[at..])?),
            Operand::Place | Operand::Count => match values::signed(word) {
                Some(value) => number = value,
                None => return Err(not_a_number(definition, operand, word, names)),
            },
        }
    }
    Ok(definition.rule(number, labels))
}

/// How a rule is written, such as `fix PLACE A`.
fn usage(definition: &Definition) -> String {
    let operands = definition.operands.iter().map(|operand| operand.name());
    [definition.name].into_iter().chain(operands).join(" ")
}

/// The refusal of a `word` that stands where the rule needs a number.
fn not_a_number(
    definition: &Definition,
    operand: Operand,
    word: &[u8],
    names: &Names<'_>,
) -> anyhow::Error {
    let flag = definition.name;
    let fix = if operand == Operand::Count {
        format!(", as in --{flag} 2 or --{flag} 2:FIELD")
    } else if let Some(place) = names.place_in_input(word) {
        format!(". Its place in the input is {place}")
    } else {
        String::new()
    };
    anyhow!(
        "--{} needs a whole number as {}, but was given {}{fix}",
        usage(definition),
        operand.name(),
        quoted(word)
    )
}

/// A rule such as `--gap`, typed as `K:FIELD` or `K:LIST`. In a file, a space may stand for the
/// colon.
fn among_alike(typed: &Typed, names: &Names<'_>) -> Result<Resolved> {
    let flag = typed.definition.name;
    let first = &typed.words[0];
    let (count, after_colon): (&[u8], &[u8]) = match memchr::memchr(b':', first) {
        Some(colon) => (&first[..colon], &first[colon + 1..]),
        None => (first, b""),
    };
    let rule = word_by_word(typed.definition, &[count.to_vec()], names)?;

    let mut alike: Vec<Vec<u8>> = typed.words[1..].to_vec();
    if !after_colon.is_empty() {
        alike.insert(0, after_colon.to_vec());
    }
    ensure!(!alike.is_empty(), "--{flag} lacks its field or list, as in --{flag} '2:a b c'");
    let field = alike.join(&b' ');
    if let Some(column) = names.fields.column(&field)? {
        return Ok(grouped_by(column, rule));
    }
    match names.list(flag, &alike) {
        Ok(list) => Ok(Resolved { rule: rule.among(list, |_| ()), group_values: Vec::new() }),
        Err(error) if may_be_meant_as_field(&field, names) => {
            Err(names.fields.unknown(flag, &field).unwrap_or(error))
        }
        Err(error) => Err(error),
    }
}

/// Whether `text`, which is neither a field nor a list, has nothing of a list about it.
fn may_be_meant_as_field(text: &[u8], names: &Names<'_>) -> bool {
    !text.is_empty()
        && !text.contains(&b'=')
        && !text.split(u8::is_ascii_whitespace).any(|word| names.has(word))
}

/// `rule` with a group for each value in `column`.
fn grouped_by(column: &Column, rule: Rule<Label>) -> Resolved {
    let mut names: Vec<Label> = Vec::new();
    let mut groups: Vec<usize> = Vec::new();
    for (group, labels) in column.values().enumerate() {
        names.extend(labels);
        groups.resize(names.len(), group);
    }
    Resolved {
        rule: Rule { names, groups: Some(groups), ..rule },
        group_values: column.keys().cloned().collect(),
    }
}
