//! The flags of the rules, which follow from their definitions.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use super::typed::Typed;
use crate::rule::{self, Definition};

const FILES: &str = "rules";
const ABOUT_FILES: &str = "Only rows that keep the rules in FILE";
const DETAILS: &str = "Rules need lex, may be repeated, and combine with each other. Indices count \
    only the rows kept. A LIST is one argument, split into words as a shell splits them. Equal \
    elements are alike; write K:FIELD for those with the same value of a field, or K:LIST for \
    those listed. FIELD=VALUE names the elements with that value. FILE has \
    one rule a line, such as: chain open write 'shut down'";

#[derive(Default)]
pub struct RuleFlags {
    pub typed: Vec<Typed>,
    pub files: Vec<PathBuf>,
}

impl clap::Args for RuleFlags {
    fn augment_args(command: Command) -> Command {
        let flag = |name: &'static str| Arg::new(name).long(name).help_heading("Rules");
        let rules = rule::ALL.iter().map(|Definition { name, operands, summary, .. }| {
            let (flag, names) =
                (flag(name).help(summary), operands.iter().map(|operand| operand.name()));
            match operands {
                [] => flag.action(ArgAction::SetTrue).overrides_with(name),
                _ => flag
                    .action(ArgAction::Append)
                    .value_names(names)
                    .value_parser(value_parser!(OsString)),
            }
        });
        let files = flag(FILES)
            .action(ArgAction::Append)
            .value_name("FILE")
            .value_hint(ValueHint::FilePath);
        let files = files.help(ABOUT_FILES).long_help(format!("{ABOUT_FILES}\n\n{DETAILS}"));
        command.args(rules).arg(files.value_parser(value_parser!(PathBuf)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for RuleFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut typed: Vec<Typed> = Vec::new();
        for &definition in rule::ALL {
            if definition.operands.is_empty() {
                let is_given = matches.get_flag(definition.name);
                typed.extend(is_given.then(|| Typed { definition, words: Vec::new() }));
                continue;
            }
            for words in matches.get_occurrences::<OsString>(definition.name).into_iter().flatten()
            {
                let words = words.map(|word| word.as_encoded_bytes().to_vec()).collect();
                typed.push(Typed { definition, words });
            }
        }
        Ok(Self { typed, files: matches.get_many(FILES).into_iter().flatten().cloned().collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
