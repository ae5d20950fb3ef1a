//! The command: arguments are parsed, resolved once into a [`Plan`], and carried out.

mod args;
mod conflicts;
mod constraints;
mod ending;
mod generate;
mod help;
mod input;
mod plan;
mod print;
mod progress;
mod rank;
mod report;
mod style;
mod values;

use std::process::ExitCode;

use anyhow::Result;

use crate::sink::signals;
use args::Args;
use plan::{Action, Plan};

/// Runs the command on the process's arguments and streams.
pub fn main() -> ExitCode {
    signals::survive_size_limit();
    ending::conclude(run())
}

fn run() -> Result<()> {
    let args = Args::from_process()?;
    if args.summary {
        return ending::answer(help::SUMMARY.as_bytes());
    }
    if let Some(shell) = args.completions {
        return generate::completions(shell);
    }
    if args.man {
        return generate::manual();
    }
    let (plan, action) = Plan::resolve(args)?;
    match action {
        Action::Print { progress } => print::rows(&plan, progress),
        Action::Count => report::count(&plan),
        Action::Stats => report::stats(&plan),
        Action::Rank(row) => rank::rows(&plan, &row),
    }
}
