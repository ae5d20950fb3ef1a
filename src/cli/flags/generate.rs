//! Completion scripts and the manual page, from the definition of the flags.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::args::Args;
use super::help::EXAMPLES;
use crate::cli::ending::answer;
use crate::rule;

/// When the flags or their help last changed.
const MANUAL_DATE: &str = "2026-12-24";

/// Bash splits `--algo=sj` into three words, so the flag may be two words back.
const BASH_EQUALS: &str = r#"    prev="$3"
    if [[ ${prev} == = ]]; then
        prev="${COMP_WORDS[COMP_CWORD-2]}"
    fi
"#;

/// Prints the completion script for `shell`.
pub fn completions(shell: Shell) -> Result<()> {
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "permgen", &mut script);
    let script = String::from_utf8(script)?;
    let script = match shell {
        Shell::Zsh => corrected_for_zsh(script),
        Shell::Bash => script.replacen("    prev=\"$3\"\n", BASH_EQUALS, 1),
        _ => script,
    };
    answer(script.as_bytes())
}

fn corrected_for_zsh(mut script: String) -> String {
    // A flag with two values takes none of them after `=`.
    for rule in rule::ALL.iter().filter(|rule| rule.operands.len() > 1) {
        script = script.replace(&format!("--{}=[", rule.name), &format!("--{}[", rule.name));
    }
    // With two colons, every word after the first element is taken for an element too.
    script.replace("'*::elements", "'*:elements")
}

/// Prints the manual page.
pub fn manual() -> Result<()> {
    let mut page: Vec<u8> = Vec::new();
    let man = Man::new(Args::command().after_long_help(None::<&str>));
    man.title("PERMGEN").date(MANUAL_DATE).manual("User Commands").render(&mut page)?;
    let mut examples = Roff::new();
    examples.control("SH", ["EXAMPLES"]);
    for (what, command) in EXAMPLES {
        examples.control("TP", []).text([roman(what)]).text([roman(command)]);
    }
    page.extend(examples.to_roff().into_bytes());
    // The generator surrounds some blank lines with breaks that `mandoc` warns of.
    answer(String::from_utf8(page)?.replace(".br\n\n.br\n", "\n").as_bytes())
}
