//! The tips in clap's errors.

use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::cli::escapes::visible;
use crate::cli::rules::spelling::nearest;

/// What other tools call our flags. Clap would suggest whichever is spelt most like them.
const OTHER_NAMES: &[(&[&str], &str)] = &[
    (&["--shuffle", "--rand"], "--random, or --sample for different rows"),
    (&["--limit", "--head", "--head-count", "--max"], "--take"),
    (&["--first"], "--fix 1 A to put A first, or --take M for the first M rows"),
    (&["--last"], "--fix -1 A to put A last"),
    (&["--pairs"], "--combinations -r 2 for every pair, or --product --cover 2 for pairwise tests"),
    (&["--offset", "--start", "--resume"], "--skip"),
    (&["--delimiter", "--join"], "--separator"),
    (&["--distinct", "--dedup"], "--unique"),
    (&["--with-replacement", "--repetition"], "--repeat"),
    (&["--cartesian", "--cross", "--matrix"], "--product"),
    (&["--pairwise", "--all-pairs", "--allpairs"], "--product --cover 2"),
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

/// Shows what was typed without its control characters, and replaces or drops clap's suggestions
/// where they would point the wrong way.
pub fn redirect(mut error: clap::Error) -> clap::Error {
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue] {
        if let Some(ContextValue::String(typed)) = error.get(kind) {
            error.insert(kind, ContextValue::String(visible(typed.as_bytes())));
        }
    }
    drop_far_suggestion(&mut error, ContextKind::InvalidArg, ContextKind::SuggestedArg);
    drop_far_suggestion(&mut error, ContextKind::InvalidValue, ContextKind::SuggestedValue);
    let Some(tip) = better_tip(&error) else { return error };
    error.remove(ContextKind::SuggestedArg);
    error.remove(ContextKind::SuggestedValue);
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    error
}

/// Clap suggests any name that shares enough letters, such as `--apart` for `--parity`. A
/// suggestion stays only if what was `typed` is a misspelling of it, or one of them holds the other.
fn drop_far_suggestion(error: &mut clap::Error, typed: ContextKind, suggested: ContextKind) {
    let name = |kind: ContextKind| text(error, kind).trim_start_matches('-').to_lowercase();
    let (typed, ours) = (name(typed), name(suggested));
    let is_misspelt = nearest(typed.as_bytes(), [ours.as_bytes()].into_iter()).is_some();
    if !is_misspelt && !ours.contains(&typed) && !typed.contains(&ours) {
        error.remove(suggested);
    }
}

fn text(error: &clap::Error, kind: ContextKind) -> String {
    error.get(kind).map(ToString::to_string).unwrap_or_default()
}

/// Our own suggestion for `error`, if we have one.
fn better_tip(error: &clap::Error) -> Option<String> {
    let flag = text(error, ContextKind::InvalidArg);
    let value = text(error, ContextKind::InvalidValue);
    if let Some((_, ours)) = OTHER_NAMES.iter().find(|(names, _)| names.contains(&flag.as_str())) {
        return Some(format!("use {ours}"));
    }
    if value == "tsv" && flag.starts_with("--format") {
        return Some(r"for tab-separated rows, use -f csv-raw -s $'\t'".to_owned());
    }
    if value == "tsv" && flag.starts_with("--input-format") {
        return Some("-I csv reads tab-separated cells too".to_owned());
    }
    let stands_alone = flag.starts_with("--man") || flag.starts_with("--completions");
    if error.kind() == ErrorKind::ArgumentConflict && stands_alone {
        return Some(format!("run permgen {flag} by itself"));
    }
    None
}
