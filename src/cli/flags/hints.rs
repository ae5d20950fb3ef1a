//! Common slips, and what was probably meant.
//!
//! A *hint* is for a command that is valid as it stands, so it is given only on a terminal.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::Command;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use itertools::Itertools;
use unicode_segmentation::UnicodeSegmentation;

use super::args::Args;
use super::words::Words;
use crate::cli::ending::quoted;
use crate::render::shell_word;
use crate::rule::{self, Operand};

/// What other tools call our flags. Clap would suggest whichever is spelt most like them.
const OTHER_NAMES: &[(&[&str], &str)] = &[
    (&["--shuffle", "--rand"], "--random, or --sample for different rows"),
    (&["--limit", "--head", "--head-count", "--first", "--max"], "--take"),
    (&["--offset", "--start", "--resume"], "--skip"),
    (&["--delimiter", "--join"], "--separator"),
    (&["--distinct", "--dedup"], "--unique"),
    (&["--product", "--with-replacement", "--repetition"], "--repeat"),
    (&["--choose", "--subsets", "--powerset"], "--combinations"),
    (&["--file"], "--input"),
    (&["--order"], "--algo"),
    (&["--size"], "--length"),
    (&["--json"], "-f json, or -I json for the input"),
    (&["--jsonl", "--ndjson"], "-f jsonl"),
    (&["--csv", "--tsv"], "-f csv, or -I csv or -I table for the input"),
    (&["--table", "--header"], "-I table, and -f table for the output"),
    (&["--shell"], "-f shell"),
    (&["-z", "--null", "--nul", "--zero-terminated"], "-f nul, or -I nul for the input"),
    (&["-o", "--output", "--out", "--outfile"], "> FILE, as rows go to standard output"),
    (&["--spacing", "--spread", "--distance", "--min-gap"], "--gap"),
];

/// Replaces clap's suggestions where they would point the wrong way.
pub fn redirect(mut error: clap::Error) -> clap::Error {
    let text = |kind: ContextKind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (flag, value) = (text(ContextKind::InvalidArg), text(ContextKind::InvalidValue));
    let tip = match OTHER_NAMES.iter().find(|(names, _)| names.contains(&&*flag)) {
        Some((_, ours)) => format!("use {ours}"),
        None if value == "tsv" && flag.starts_with("--format") => {
            r"for tab-separated rows, use -f csv-raw -s $'\t'".to_owned()
        }
        None if value == "tsv" && flag.starts_with("--input-format") => {
            "-I csv reads tab-separated cells too".to_owned()
        }
        None if error.kind() == ErrorKind::ArgumentConflict
            && ["--man", "--completions"].iter().any(|name| flag.starts_with(name)) =>
        {
            format!("run permgen {flag} by itself")
        }
        None => return error,
    };
    error.remove(ContextKind::SuggestedArg);
    error.remove(ContextKind::SuggestedValue);
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    error
}

/// For a long flag with one dash, which reads as short flags, whether or not those are accepted.
pub fn lost_dash(words: &Words, command: &Command) -> Option<String> {
    let mut typed = words.flags.iter().filter_map(|flag| flag[0].to_str()?.strip_prefix('-'));
    let long =
        typed.find(|&name| command.get_arguments().any(|arg| arg.get_long() == Some(name)))?;
    Some(format!("-{long} is read as -{} and more. The flag is --{long}", &long[..1]))
}

/// For names that were meant for a rule but became elements, as their being listed again suggests.
pub fn stray_names(words: &Words) -> Option<String> {
    let has_source = words
        .flags
        .iter()
        .any(|flag| ["-c", "--chars", "-i", "--input"].iter().any(|name| flag[0] == *name));
    words.followed.iter().find_map(|&(flag, element)| {
        let (flag, operands) = words.flags[flag].split_first()?;
        let rule =
            rule::ALL.iter().find(|rule| flag.to_str() == Some(&format!("--{}", rule.name)))?;
        let is_element = |name: &OsString, times: usize| {
            has_source || words.elements.iter().filter(|&other| other == name).count() >= times
        };
        let flag = match rule.operands {
            [Operand::Name(_), Operand::Name(_)] => "chain",
            [Operand::List | Operand::Name(_)] if is_element(&operands[0], 1) => rule.name,
            _ => return None,
        };
        let mut list: Vec<&OsString> = operands.iter().collect();
        for stray in words.elements[element..].iter().take(20) {
            if list.contains(&stray) || !is_element(stray, 2) {
                break;
            }
            list.push(stray);
        }
        let stray = quoted(list.get(operands.len())?.as_encoded_bytes());
        if let [Operand::Name(_)] = rule.operands {
            return Some(format!(
                "{stray} after --{flag} is an element. Give each name its own --{flag}"
            ));
        }
        let list = quoted(list.iter().map(|name| name.to_string_lossy()).join(" ").as_bytes());
        Some(format!(
            "{stray} after --{} is an element. For a list, use --{flag} {list}",
            rule.name
        ))
    })
}

/// For arguments that parsed.
pub fn slips(args: &Args) -> impl Iterator<Item = String> {
    let texts =
        [("--separator", &args.separator), ("--prefix", &args.prefix), ("--suffix", &args.suffix)];
    let escape = texts.into_iter().find_map(|(flag, text)| escape(flag, text.as_deref()?));
    let lone = match &args.elements[..] {
        [element] => lone_element(element),
        _ => None,
    };
    let dash = args.chars.iter().filter(|&text| text == "-").map(|_| {
        "-c - is the character -. For the characters of each line of input, use --each chars"
            .to_owned()
    });
    let has_braces = |command: &&OsString| command.to_string_lossy().split(' ').contains(&"{}");
    let braces = args
        .test
        .iter()
        .filter(has_braces)
        .map(|_| r#"--test does not replace {}. Write "$@" where the elements go"#.to_owned());
    lone.into_iter().chain(escape).chain(dash).chain(braces)
}

fn escape(flag: &str, text: &OsStr) -> Option<String> {
    let escape =
        [r"\t", r"\n"].into_iter().find(|escape| text.to_string_lossy().contains(escape))?;
    Some(format!("{flag} is used as typed, backslash and all. In bash and zsh, write $'{escape}'"))
}

fn lone_element(element: &OsStr) -> Option<String> {
    let (text, word) = (element.to_string_lossy(), shell_word(element.as_encoded_bytes()));
    let word = String::from_utf8_lossy(&word);
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let ends = text.trim_matches(['{', '}']);
    let range = ends.split_once("..").or_else(|| ends.split_once('-'));
    let fix = match range.filter(|&(first, last)| is_number(first) && is_number(last)) {
        _ if text == "-" => "To read standard input, use -i -".to_owned(),
        _ if Path::new(element).is_file() => format!("For the file's lines, use -i {word}"),
        _ if Path::new(element).is_dir() => format!("For the files in it, use {word}/*"),
        _ if ends.len() == 4 && ends.get(1..3) == Some("..") && !is_number(&ends[..1]) => {
            format!("For that range, use {{{ends}}}")
        }
        _ if text == "0" || text == "1" => return None,
        _ if is_number(&text) && text.len() < 3 => format!("For 1 to {text}, use $(seq {text})"),
        Some((first, last)) => format!("For those numbers, use $(seq {first} {last})"),
        _ if text.contains([',', ';']) => "Put spaces between the elements instead".to_owned(),
        _ if text.trim().contains(' ') => "For its words, leave out the quotes".to_owned(),
        _ if text.graphemes(true).count() > 1 => format!("For its characters, use -c {word}"),
        _ => return None,
    };
    Some(format!("{} is one element. {fix}", quoted(element.as_encoded_bytes())))
}
