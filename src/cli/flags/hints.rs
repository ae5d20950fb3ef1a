//! Common slips, and what was probably meant.
//!
//! A *hint* is for a command that is valid as it stands, so it is given only on a terminal.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::Command;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::One;
use unicode_segmentation::UnicodeSegmentation;

use super::args::Args;
use super::words::{AfterFlag, Words};
use crate::cli::ending::quoted;
use crate::cli::escapes::inert_word;
use crate::render::Element;
use crate::rule::{self, Operand};

/// The most stray names that a hint puts in a list.
const MOST_STRAYS: usize = 20;

/// A hint for a long flag with one dash, such as `-count`. That reads as a bundle of short flags,
/// which may even be valid.
pub fn lost_dash(words: &Words, command: &Command) -> Option<String> {
    let mut after_dash = words.flags.iter().filter_map(|flag| flag[0].to_str()?.strip_prefix('-'));
    let long = after_dash.find(|name| is_long_flag(name, command))?;
    Some(format!("-{long} is read as -{} and more. The flag is --{long}", &long[..1]))
}

/// A hint for one of our long flags behind `--`, where it is an element.
pub fn late_flag(words: &Words, command: &Command) -> Option<String> {
    let mut after_dashes =
        words.elements.iter().filter_map(|word| word.to_str()?.strip_prefix("--"));
    let long = after_dashes.find(|name| is_long_flag(name, command))?;
    Some(format!("--{long} is an element, as it follows --. Put flags before the --"))
}

fn is_long_flag(name: &str, command: &Command) -> bool {
    command.get_arguments().any(|arg| arg.get_long() == Some(name))
}

/// A hint if equal `elements` make a listing show each row several times.
pub fn repeated_rows(args: &Args, elements: &[Element]) -> Option<String> {
    let is_drawn = args.random || args.sample.is_some();
    let is_listing =
        !is_drawn && args.cover.is_none() && args.test.is_none() && args.rank.is_none();
    let is_one_row = args.take.as_ref().is_some_and(|rows| *rows <= BigUint::one());
    if args.unique || args.stats || args.blend().is_some() || !is_listing || is_one_row {
        return None;
    }
    let repeated = quoted(&elements.iter().duplicates().next()?.text);
    Some(format!("{repeated} is there more than once, so rows repeat. -u gives each row once"))
}

/// A hint for *stray* names, which were meant for a rule but became elements. In
/// `--together a b a b c`, the first `b` is such a name: the sign is that `b` is listed again.
pub fn stray_names(words: &Words) -> Option<String> {
    words.after_flags.iter().find_map(|&after_flag| strays_at(after_flag, words))
}

/// The hint of [`stray_names`] for one flag and the elements that follow it.
fn strays_at(AfterFlag { flag, element }: AfterFlag, words: &Words) -> Option<String> {
    let (flag, operands) = words.flags[flag].split_first()?;
    let name = flag.to_str()?.strip_prefix("--")?;
    let rule = rule::ALL.iter().find(|rule| rule.name == name)?;

    // If the elements come from elsewhere, any name may be one of them.
    let is_source =
        |flag: &OsStr| ["-c", "--chars", "-i", "--input"].iter().any(|name| flag == *name);
    let has_source = words.flags.iter().any(|flag| is_source(&flag[0]));
    let is_listed = |name: &OsString, times: usize| {
        has_source || words.elements.iter().filter(|&other| other == name).count() >= times
    };
    let flag_for_list = match rule.operands {
        [Operand::Name(_), Operand::Name(_)] => "chain",
        [Operand::List | Operand::Name(_)] if is_listed(&operands[0], 1) => name,
        _ => return None,
    };

    let mut list: Vec<&OsString> = operands.iter().collect();
    for stray in words.elements[element..].iter().take(MOST_STRAYS) {
        if list.contains(&stray) || !is_listed(stray, 2) {
            break;
        }
        list.push(stray);
    }
    let first_stray = list.get(operands.len())?;
    let found = format!("{} after --{name} is an element", quoted(first_stray.as_encoded_bytes()));
    if let [Operand::Name(_)] = rule.operands {
        return Some(format!("{found}. Give each name its own --{name}"));
    }
    let list = list.iter().map(|name| name.to_string_lossy()).join(" ");
    Some(format!("{found}. For a list, use --{flag_for_list} {}", quoted(list.as_bytes())))
}

/// A hint for the first likely slip in arguments that parsed.
pub fn slip(args: &Args) -> Option<String> {
    if let [element] = &args.elements[..]
        && args.blend().is_none()
        && let Some(fix) = fix_for_lone(element)
    {
        return Some(format!("{} is one element. {fix}", quoted(element.as_encoded_bytes())));
    }
    let texts =
        [("--separator", &args.separator), ("--prefix", &args.prefix), ("--suffix", &args.suffix)];
    for (flag, text) in texts {
        if let Some(escape) = text.as_deref().and_then(escape_in) {
            return Some(format!(
                "{flag} is used as typed, backslash and all. In bash and zsh, write $'{escape}'"
            ));
        }
    }
    if args.chars.iter().any(|text| text == "-") {
        return Some(
            "-c - is the character -. For the characters of each line of input, use --each chars"
                .to_owned(),
        );
    }
    if let Some(command) = &args.test
        && command.to_string_lossy().split(' ').any(|word| word == "{}")
    {
        return Some(r#"--test does not replace {}. Write "$@" where the elements go"#.to_owned());
    }
    None
}

/// A hint if the input, whose lists have these `sizes`, was probably meant to be cut up otherwise.
pub fn miscut_lists(args: &Args, sizes: &[usize]) -> Option<String> {
    args.blend()?;
    if args.elements.len() > 1 && sizes.iter().all(|&size| size == 1) {
        return Some(
            "each argument is a list. Put quotes round its words, as in 'a b' 'x y'".into(),
        );
    }
    if sizes.len() != 1 {
        return None;
    }
    let or_named = if args.product { ", or a table or JSON object, named with -I" } else { "" };
    Some(format!("there is only one list. Give an argument, -c or -i for each{or_named}"))
}

/// An escape in `text` that was probably meant as a tab or a newline.
fn escape_in(text: &OsStr) -> Option<&'static str> {
    let text = text.to_string_lossy();
    [r"\t", r"\n"].into_iter().find(|escape| text.contains(escape))
}

/// What to type instead, if the only `element` looks as if it was meant to be several.
fn fix_for_lone(element: &OsStr) -> Option<String> {
    let text = element.to_string_lossy();
    let word = inert_word(element.as_encoded_bytes());
    if text == "-" {
        return Some("To read standard input, use -i -".to_owned());
    }
    if Path::new(element).is_file() {
        return Some(format!("For the file's lines, use -i {word}"));
    }
    if Path::new(element).is_dir() {
        return Some(format!("For the files in it, use {word}/*"));
    }
    if let Some(fix) = fix_for_range(&text) {
        return Some(fix);
    }
    if text.contains([',', ';']) {
        return Some("Put spaces between the elements instead".to_owned());
    }
    if text.trim().contains(' ') {
        return Some("For its words, leave out the quotes".to_owned());
    }
    if text.graphemes(true).count() > 1 {
        return Some(format!("For its characters, use -c {word}"));
    }
    None
}

/// How to have the shell list a range that was typed as `a..e`, `5`, `1-5` or `{1..5}`.
fn fix_for_range(text: &str) -> Option<String> {
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let range = text.trim_matches(['{', '}']);
    if range.len() == 4 && range.get(1..3) == Some("..") && !is_number(&range[..1]) {
        return Some(format!("For that range, use {{{range}}}"));
    }
    // A longer number is likelier meant as its digits.
    if is_number(text) && text.len() < 3 && text != "0" && text != "1" {
        return Some(format!("For 1 to {text}, use $(seq {text})"));
    }
    let (first, last) = range.split_once("..").or(range.split_once('-'))?;
    if is_number(first) && is_number(last) {
        return Some(format!("For those numbers, use $(seq {first} {last})"));
    }
    None
}
