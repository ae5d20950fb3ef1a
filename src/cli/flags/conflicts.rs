//! Flags that cannot go together, each pair with its reason.

use anyhow::{Result, bail};
use clap::ArgMatches;
use clap::parser::ValueSource;

/// Stands for elements on the command line, if only a bare `--`.
const ARGUMENTS: &str = "elements as arguments";
/// Stands for `--encoding` where it has no rules file to decode.
const ENCODING: &str = "encoding";
/// Stands for `--unique` where it acts on rows. In a product it acts on the lists.
const UNIQUE_ROWS: &str = "unique rows";

/// No flag of the first list may meet one of the second.
const CONFLICTS: &[(&[&str], &[&str], &str)] = &[
    (
        &[ARGUMENTS],
        &["chars", "input"],
        "the elements come from one source, and a value that holds spaces needs quotes",
    ),
    (&["chars"], &["input"], "the elements come from one source"),
    (&[ARGUMENTS, "chars"], &["input_format", ENCODING], "only a file is split or decoded"),
    (
        &["each"],
        &[ARGUMENTS, "chars", "input_format"],
        "it splits the lines of standard input, or of a file that -i names",
    ),
    (&["each"], &["cover", "skip", "shard", "rank", "stats"], "each line has rows of its own"),
    (&["product"], &["interleave"], "there is no such kind of row"),
    (&["product", "interleave"], &["each"], "each line is one list, with rows of its own"),
    (
        &["product"],
        &["length", "repeat", "combinations", "circular", "reversible"],
        "a row has one element of each list",
    ),
    (&["product"], &["stats"], "distances are measured between orders of the same elements"),
    (
        &["product"],
        &["test"],
        "it compares orders of the same elements. To run a command on each row, use -f shell | \
         xargs -L1 COMMAND",
    ),
    (
        &["interleave"],
        &["length", "repeat", "combinations", "circular", "reversible"],
        "a row has every element of every list once",
    ),
    (&["interleave"], &["unique"], "equal elements count as different"),
    (&["interleave"], &["sort"], "each list keeps its own order"),
    (
        &["cover"],
        &["algo", "length", UNIQUE_ROWS, "repeat", "combinations", "circular", "reversible"],
        "a cover picks its own full rows",
    ),
    (
        &["random"],
        &["algo", "cover", "sample", "shard", "rank", "stats"],
        "random rows have no order and no end",
    ),
    (&["circular", "reversible"], &["combinations"], "there is no such kind of row"),
    (&["sample"], &["shard", "skip", "take"], "a sample is drawn from the whole sequence"),
    (&["count"], &["rank", "stats"], "each prints something else instead of rows"),
    (&["rank"], &["stats"], "each prints something else instead of rows"),
    (
        &["rank"],
        &["shard", "skip", "take", "sample", "seed"],
        "an index counts from the start of the whole sequence",
    ),
    (&["rank"], &["number"], "the row is given without its index"),
    (&["stats"], &["separator", "prefix", "suffix", "number"], "no rows are printed"),
    (
        &["stats"],
        &["unique", "repeat", "combinations"],
        "distances are measured between orders of the same, different elements",
    ),
    (&["test"], &["count", "rank", "stats"], "each does something else instead of printing rows"),
    (
        &["test"],
        &["each", "length", "unique", "repeat", "combinations", "circular", "reversible"],
        "it compares full orders of one set of elements",
    ),
    (
        &["test"],
        &["separator"],
        "the command gets each element as an argument, and can join them itself, as in --test \
         'IFS=,; opt -passes=\"$*\"'",
    ),
    (&["test"], &["prefix", "suffix", "number"], "the command gets each element as an argument"),
    (&["same_output"], &["failures"], "runs are compared by their output or by their failures"),
];

pub fn check(matches: &ArgMatches, has_dashes: bool) -> Result<()> {
    let is_given = |id: &&str| matches.value_source(id) == Some(ValueSource::CommandLine);
    let flag = |id: &str| format!("--{}", id.replace('_', "-"));
    let given = |ids: &[&str]| {
        ids.iter().find_map(|&id| match id {
            ARGUMENTS => (has_dashes || is_given(&"elements")).then(|| id.to_owned()),
            ENCODING if is_given(&"rules") => None,
            UNIQUE_ROWS => (is_given(&"unique") && !is_given(&"product")).then(|| flag("unique")),
            _ => is_given(&id).then(|| flag(id)),
        })
    };
    if let Some(flag) = given(&["timeout", "failures", "same_output"])
        && !is_given(&"test")
    {
        bail!("{flag} only applies to the runs of a test. Add --test COMMAND, or drop {flag}");
    }
    for (these, those, reason) in CONFLICTS {
        if let (Some(this), Some(that)) = (given(these), given(those)) {
            bail!("{this} cannot be used with {that}: {reason}. Drop one of them");
        }
    }
    for id in ["chars", "input"] {
        let times = matches.get_raw_occurrences(id).map_or(0, |occurrences| occurrences.len());
        if times > 1 && given(&["product", "interleave"]).is_none() {
            bail!(
                "--{id} is given {times} times, but the elements are one list. Add --product for one \
                 element of each list, or --interleave to merge them"
            );
        }
    }
    if is_given(&"approximate") && !is_given(&"random") {
        bail!("--approximate only applies to --random. Add that, or drop --approximate");
    }
    if is_given(&"seed") && given(&["sample", "random"]).is_none() {
        bail!("--seed only seeds random rows. Add --sample M or --random, or drop --seed");
    }
    if let Some(flag) = given(&["count", "each", "test"])
        && is_given(&"random")
        && !is_given(&"take")
    {
        bail!("--random has no end, which {flag} needs. Add -n M, as in --random -n 100");
    }
    Ok(())
}
