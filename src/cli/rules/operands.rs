//! From the words of one rule to its number and its labels.

use anyhow::{Result, anyhow, ensure};
use itertools::Itertools;

use super::fields::Column;
use super::names::Names;
use crate::cli::ending::quoted;
use crate::cli::flags::rules::Typed;
use crate::cli::flags::values;
use crate::rule::{Definition, Label, Operand, Parts, Rule, Set};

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
    if typed.definition.operands == [Operand::List] && !typed.words.is_empty() {
        return field_or_list(typed, names);
    }
    let rule = word_by_word(typed.definition, &typed.words, names)?;
    Ok(Resolved { rule, group_values: Vec::new() })
}

/// A rule such as `--together`, typed with a FIELD or a LIST.
fn field_or_list(typed: &Typed, names: &Names<'_>) -> Result<Resolved> {
    let Typed { definition, words } = typed;
    if let Some(column) = names.field_for_list(words)? {
        return Ok(grouped_by(column, definition.rule(0, [])));
    }
    match word_by_word(definition, words, names) {
        Ok(rule) => Ok(Resolved { rule, group_values: Vec::new() }),
        Err(error) => {
            Err(neither_field_nor_list(definition.name, &words.join(&b' '), error, names))
        }
    }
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
    let mut sets: Vec<Set> = Vec::new();
    for (at, (&operand, word)) in operands.iter().zip(words).enumerate() {
        match operand {
            Operand::Name(_) => sets.push(names.labels(flag, word)?),
            Operand::List => sets.extend(names.list(flag, &words[at..])?),
            Operand::Place | Operand::Count => match values::signed(word) {
                Some(value) => number = value,
                None => return Err(not_a_number(definition, operand, word, names)),
            },
        }
    }
    let rule = definition.rule(number, sets.concat());
    let has_only_single_labels = rule.names.len() == sets.len();
    if has_only_single_labels || !rule.is_chain() {
        return Ok(rule);
    }
    Ok(Rule { parts: Parts::Steps(number_of_each(&sets)), ..rule })
}

/// The number of the set that each label is from: `0 0 1` for the sets `a b` and `c`.
fn number_of_each<'a>(sets: impl IntoIterator<Item = &'a Set>) -> Vec<usize> {
    let numbered = sets.into_iter().enumerate();
    numbered.flat_map(|(number, set)| std::iter::repeat_n(number, set.len())).collect()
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
        Ok(list) => {
            Ok(Resolved { rule: rule.among(list.concat(), |_| ()), group_values: Vec::new() })
        }
        Err(error) => Err(neither_field_nor_list(flag, &field, error, names)),
    }
}

/// The refusal of a `text` that is neither a field nor a list. `as_list` is the error from reading
/// it as a list, and is given unless a field was more likely meant.
fn neither_field_nor_list(
    flag: &str,
    text: &[u8],
    as_list: anyhow::Error,
    names: &Names<'_>,
) -> anyhow::Error {
    let is_meant_as_list = text.is_empty()
        || text.contains(&b'=')
        || text.split(u8::is_ascii_whitespace).any(|word| names.has(word))
        || names.is_miswritten_list(text);
    if is_meant_as_list {
        return as_list;
    }
    names.fields.unknown(flag, text).unwrap_or(as_list)
}

/// `rule` with a group for each value in `column`.
fn grouped_by(column: &Column, rule: Rule<Label>) -> Resolved {
    let names: Vec<Label> = column.values().flatten().copied().collect();
    Resolved {
        rule: Rule { names, parts: Parts::Groups(number_of_each(column.values())), ..rule },
        group_values: column.keys().cloned().collect(),
    }
}
