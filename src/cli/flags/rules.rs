//! The flags of the rules, which follow from their definitions.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use crate::rule::{self, Definition, Operand};

const HEADING: &str = "Rules";
const FILES: &str = "rules";
const ABOUT_FILES: &str = "Only rows that keep the rules in FILE";
const DETAILS: &str = "Rules need lex, may be repeated, and combine with each other. Indices count \
    only the rows kept. A LIST is one argument, split into words as a shell splits them. Equal \
    elements are alike; write K:FIELD for those with the same value of a field, or K:LIST for \
    those listed. A FIELD in place of a LIST lays the rule on each of its values, as in --together \
    album. FIELD=VALUE names all the elements with that value, in any rule. FILE has \
    one rule a line, such as: chain open write 'shut down'";

/// One rule as it was typed, as a flag or in a file. Its words are not yet looked up.
pub struct Typed {
    pub definition: &'static Definition,
    /// A word for each operand. A list that has been split already has a word for each name.
    pub words: Vec<Vec<u8>>,
}

impl Typed {
    /// Whether any of its words names elements, or a field of theirs.
    pub fn names_elements(&self) -> bool {
        match self.definition.operands {
            // `--gap 2` names none, but `--gap 2:artist` does, as does `gap 2 artist` in a file.
            [Operand::Count] => self.words.len() > 1 || self.words.concat().contains(&b':'),
            operands => !operands.is_empty(),
        }
    }
}

#[derive(Default)]
pub struct RuleFlags {
    pub typed: Vec<Typed>,
    pub files: Vec<PathBuf>,
}

impl clap::Args for RuleFlags {
    fn augment_args(command: Command) -> Command {
        let rules = rule::ALL.iter().map(|definition| flag_of(definition));
        let files = Arg::new(FILES)
            .long(FILES)
            .help_heading(HEADING)
            .help(ABOUT_FILES)
            .long_help(format!("{ABOUT_FILES}\n\n{DETAILS}"))
            .action(ArgAction::Append)
            .value_name("FILE")
            .value_hint(ValueHint::FilePath)
            .value_parser(value_parser!(PathBuf));
        command.args(rules).arg(files)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

fn flag_of(definition: &Definition) -> Arg {
    let Definition { name, operands, summary, .. } = definition;
    let flag = Arg::new(name).long(name).help_heading(HEADING).help(summary);
    if operands.is_empty() {
        // Overriding itself lets the flag be repeated, as every other rule may be.
        return flag.action(ArgAction::SetTrue).overrides_with(name);
    }
    flag.action(ArgAction::Append)
        .value_names(operands.iter().map(|operand| operand.name()))
        .value_parser(value_parser!(OsString))
}

impl clap::FromArgMatches for RuleFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut typed: Vec<Typed> = Vec::new();
        for &definition in rule::ALL {
            if definition.operands.is_empty() {
                if matches.get_flag(definition.name) {
                    typed.push(Typed { definition, words: Vec::new() });
                }
                continue;
            }
            let occurrences = matches.get_occurrences::<OsString>(definition.name);
            for words in occurrences.into_iter().flatten() {
                let words = words.map(|word| word.as_encoded_bytes().to_vec()).collect();
                typed.push(Typed { definition, words });
            }
        }
        let files: Vec<PathBuf> = matches.get_many(FILES).into_iter().flatten().cloned().collect();
        Ok(Self { typed, files })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
