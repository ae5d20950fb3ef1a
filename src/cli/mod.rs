//! The command: arguments are parsed, resolved once into a [`Plan`], and carried out.

mod action;
mod clash;
mod elements;
mod ending;
mod escapes;
mod flags;
mod input;
mod lists;
mod plan;
mod progress;
mod refusals;
mod rules;
mod settings;
mod style;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches};

use crate::os::signals;
use flags::args::Args;
use flags::words::Words;
use flags::{conflicts, generate, help, hints, tips};
use plan::Plan;

/// Runs the command on the process's arguments and streams.
pub fn main() -> ExitCode {
    signals::survive_size_limit();
    ending::conclude(run())
}

fn run() -> Result<()> {
    let args = parse()?;
    if args.summary {
        return ending::answer(help::SUMMARY.as_bytes());
    }
    if let Some(shell) = args.completions {
        return generate::completions(shell);
    }
    if args.man {
        return generate::manual();
    }
    if let Some(format) = args.each {
        return action::each::run(&args, format);
    }
    if let Some(command) = &args.test {
        return action::test::run(&args, command);
    }
    let plan = Plan::resolve(&args)?;
    match &args.rank {
        Some(row) => action::rank::run(&plan, row),
        None if args.count => action::count::run(&plan),
        None if args.stats => action::stats::run(&plan),
        None => action::print::run(&plan),
    }
}

/// The arguments of the process, with hints for any likely slips in them.
fn parse() -> Result<Args> {
    let mut command = Args::command();
    command.build();
    let words = Words::sort(std::env::args_os().skip(1), &command);
    ending::hint(|| hints::lost_dash(&words, &command).or_else(|| hints::stray_names(&words)));
    ending::hint(|| hints::late_flag(&words, &command));
    let mut matches = command.try_get_matches_from(words.for_clap()).map_err(tips::redirect)?;
    conflicts::check(&matches, words.has_dashes)?;
    let mut args = Args::from_arg_matches_mut(&mut matches)?;
    args.has_dashes = words.has_dashes;
    ending::hint(|| hints::slip(&args));
    Ok(args)
}
