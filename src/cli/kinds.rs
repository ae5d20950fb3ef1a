//! The flags of the kinds of row, which follow from their definitions.

use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::sequence::kind::Kind;

/// The heading in `--help`.
pub const KIND: &str = "Kind of row";

pub struct KindFlags(pub Vec<Kind>);

impl KindFlags {
    pub fn of(matches: &ArgMatches) -> Self {
        Self(Kind::ALL.iter().copied().filter(|kind| matches.get_flag(kind.name())).collect())
    }
}

impl clap::Args for KindFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Kind::ALL.iter().map(|kind| {
            let (name, summary) = (kind.name(), kind.summary());
            let flag = Arg::new(name).long(name).action(ArgAction::SetTrue).help_heading(KIND);
            let details =
                kind.definition().details.map(|details| format!("{summary}\n\n{details}"));
            details.into_iter().fold(flag.help(summary), Arg::long_help)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for KindFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self::of(matches))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
