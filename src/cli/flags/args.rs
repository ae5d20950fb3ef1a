//! The flags. `--help`, completions and the manual page are generated from this definition.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgAction, Parser, ValueHint};
use clap_complete::Shell;
use encoding_rs::Encoding;
use num_bigint::BigUint;
use regex::Regex;

use super::rules::RuleFlags;
use super::{help, values};
use crate::algo::Algorithm;
use crate::cli::input::format::{InputFormat, LineFormat};
use crate::family::cover::Cover;
use crate::render::Format;
use crate::sequence::Blend;
use crate::sequence::description::Lengths;

const ELEMENTS: &str = "Elements";
const KIND: &str = "Kind of row";
const WHICH_ROWS: &str = "Which rows";
const OUTPUT: &str = "Output";
const REPORTS: &str = "Reports";
const TESTING: &str = "Testing";

#[derive(Parser)]
#[command(
    name = "permgen",
    version,
    about = "Print the permutations of some elements, one row per line",
    long_about = "Print the permutations of some elements, one row per line.\n\n\
        The elements are the arguments, the characters of --chars, or the contents of a file or \
        standard input. Every row has an index, from 0, and --skip jumps to it without making the \
        rows before. Circles with repeated elements and rows under tangled rules may have to be \
        walked instead. Work that would take too long is refused.\n\n\
        The status is 0 when done or when the reader closes the pipe, 1 when a write fails or \
        --test finds that the order matters, and 2 for bad arguments or input, or a test with no \
        verdict.",
    override_usage = "permgen [OPTIONS] [ELEMENT]...",
    after_long_help = help::examples(),
    disable_help_flag = true,
    max_term_width = 100,
    mut_args = values::of_any_spelling,
)]
pub struct Args {
    /// The elements; put -- before any that start with a dash
    ///
    /// Negative numbers need no --. With a bare -- and nothing after it there are no elements, and
    /// standard input is not read.
    #[arg(value_name = "ELEMENT", help_heading = ELEMENTS)]
    pub elements: Vec<OsString>,

    /// Use the characters of TEXT, joined without spaces
    ///
    /// A character is a grapheme cluster of Unicode, so accents and emoji stay whole. With
    /// --product or --interleave, give it once for each list.
    #[arg(short, long, value_name = "TEXT", help_heading = ELEMENTS)]
    pub chars: Vec<OsString>,

    /// Read the elements from FILE (- is standard input)
    ///
    /// With --product or --interleave, give it once for each list. The limits are 1,000,000
    /// elements and 64 MiB in all.
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = ELEMENTS)]
    pub input: Vec<PathBuf>,

    /// How the input is split [default: lines]
    #[arg(short = 'I', long, value_name = "F", help_heading = ELEMENTS)]
    pub input_format: Option<InputFormat>,

    /// Take each line as a set of elements of its own
    ///
    /// The output is that of the same command run on each line in turn, except that each line has a
    /// seed of its own. Blank lines are skipped.
    #[arg(long, value_name = "F", help_heading = ELEMENTS)]
    pub each: Option<LineFormat>,

    /// Decode the input and any rules file, from windows-1252 for example
    ///
    /// A byte-order mark for UTF-8 or UTF-16 is honoured without this. Other bytes pass through.
    #[arg(long, value_name = "LABEL", value_parser = values::encoding, help_heading = ELEMENTS)]
    pub encoding: Option<&'static Encoding>,

    /// Sort the elements bytewise first
    ///
    /// Otherwise every order is relative to the order of the input.
    #[arg(long, help_heading = ELEMENTS)]
    pub sort: bool,

    /// The order of the rows [default: baruchel]
    ///
    /// With --unique, another kind of row or a rule, the default is lex.
    #[arg(short, long, value_name = "NAME", value_parser = values::algorithm())]
    #[arg(help_heading = KIND)]
    pub algo: Option<Algorithm>,

    /// Rows of R elements, or of each length MIN-MAX
    ///
    /// MIN- goes up to the number of elements.
    #[arg(short = 'r', long, value_name = "R", value_parser = values::lengths, help_heading = KIND)]
    pub length: Option<Lengths>,

    /// Each distinct row once, where elements repeat
    ///
    /// Needs lex or reverse-colex. Without it, equal elements count as different.
    #[arg(short, long, help_heading = KIND)]
    pub unique: bool,

    /// An element may be used any number of times
    ///
    /// Rows may then be longer than the input, up to 1,000,000.
    #[arg(long, help_heading = KIND)]
    pub repeat: bool,

    /// Order does not matter: one row for each choice of elements
    ///
    /// It needs --length.
    #[arg(long, help_heading = KIND)]
    pub combinations: bool,

    /// Rotations of a row count as one
    ///
    /// Under rules, the last place is the neighbour of the first.
    #[arg(long, help_heading = KIND)]
    pub circular: bool,

    /// A row and its reverse count as one
    #[arg(long, help_heading = KIND)]
    pub reversible: bool,

    /// One element of each of several lists
    ///
    /// Each argument is a list, such as 'a b c', and so is each --chars or --input. The columns of
    /// one table, or the arrays of one JSON object, are lists with names. The last list changes
    /// fastest. --unique and --sort act on each list, and the rules are --exclusive and --require.
    #[arg(long, help_heading = KIND)]
    pub product: bool,

    /// Merge several lists, with each in its own order
    ///
    /// Each argument is a list, such as 'a b c', and so is each --chars or --input. Equal elements
    /// count as different. Any rule may be added, and --cover and --test work as under --chain.
    #[arg(long, help_heading = KIND)]
    pub interleave: bool,

    /// A few rows with every T elements in every order
    ///
    /// The rows are the same on every machine, but a later release may find fewer. All but balanced
    /// can keep --before and --chain. With --product, T is 2, 3 or 4, and the rows have every
    /// choice of values from any T lists: 2 is pairwise testing.
    #[arg(long, value_name = "T", value_parser = values::cover(), help_heading = KIND)]
    pub cover: Option<Cover>,

    #[command(flatten)]
    pub rules: RuleFlags,

    /// Slice I, from 1, of N equal slices
    #[arg(long, value_name = "I/N", value_parser = values::shard, help_heading = WHICH_ROWS)]
    pub shard: Option<(BigUint, BigUint)>,

    /// Jump to the row with index K
    ///
    /// K counts from the start of the whole sequence, also with --shard. If this is given twice the
    /// last one holds, so that a command can be resumed by adding to it.
    #[arg(long, value_name = "K", value_parser = values::number, overrides_with = "skip")]
    #[arg(help_heading = WHICH_ROWS)]
    pub skip: Option<BigUint>,

    /// Stop after M rows
    ///
    /// If this is given twice the last one holds.
    #[arg(short = 'n', long, value_name = "M", value_parser = values::number, overrides_with = "take")]
    #[arg(help_heading = WHICH_ROWS)]
    pub take: Option<BigUint>,

    /// M different rows at random
    ///
    /// With one seed, a smaller M gives a prefix of a larger one. The limit is 10,000,000.
    #[arg(long, value_name = "M", value_parser = values::number, help_heading = WHICH_ROWS)]
    pub sample: Option<BigUint>,

    /// Endless random rows, each exactly uniform
    ///
    /// Rows may recur, and most kinds need no count. Row K depends only on the seed and K.
    #[arg(long, help_heading = WHICH_ROWS)]
    pub random: bool,

    /// Let --random be only nearly uniform, for tight rules on long rows
    ///
    /// Every row still keeps every rule. A later release may change these rows.
    #[arg(long, help_heading = WHICH_ROWS)]
    pub approximate: bool,

    /// The 64-bit seed of --sample or --random
    ///
    /// It gives the same rows on every machine. Without it, one is drawn and printed on standard
    /// error.
    #[arg(long, value_name = "S", value_parser = values::seed, help_heading = WHICH_ROWS)]
    pub seed: Option<u64>,

    /// How rows are written [default: text]
    #[arg(short, long, value_name = "F", help_heading = OUTPUT)]
    pub format: Option<Format>,

    /// What goes between elements
    ///
    /// For text and shell; in the CSV formats and table it must be one byte. It is used as typed,
    /// with no escapes.
    #[arg(short, long, value_name = "TEXT", help_heading = OUTPUT)]
    pub separator: Option<OsString>,

    /// What goes before each row, in text and shell
    #[arg(long, value_name = "TEXT", help_heading = OUTPUT)]
    pub prefix: Option<OsString>,

    /// What goes after each row, in text and shell
    #[arg(long, value_name = "TEXT", help_heading = OUTPUT)]
    pub suffix: Option<OsString>,

    /// Lead each row with its index
    #[arg(long, help_heading = OUTPUT)]
    pub number: bool,

    /// Show progress on standard error
    ///
    /// On a terminal, work of over a second that prints no rows is shown without this.
    #[arg(short, long, help_heading = OUTPUT)]
    pub progress: bool,

    /// Print how many rows there would be
    #[arg(long, help_heading = REPORTS)]
    pub count: bool,

    /// Print the index of ROW (- reads rows from standard input)
    ///
    /// Write ROW as the same command would print it, in text or jsonl.
    #[arg(long, value_name = "ROW", help_heading = REPORTS)]
    pub rank: Option<OsString>,

    /// Print how much neighbouring rows differ
    ///
    /// For full rows without --unique. With -f json it prints one object.
    #[arg(long, help_heading = REPORTS)]
    pub stats: bool,

    /// Run COMMAND on each row, and find which elements' order makes it fail
    ///
    /// sh runs it with the row as "$@", which is added to a simple command that lacks it. If it
    /// mentions $PERMGEN_ROW, that is a file with an element on each line. Once one row passes and
    /// one fails, the two are shrunk to one swap among the fewest elements, confirmed, and printed.
    /// Use it with --cover adjacent, which finds every bug of two elements, or with --cover 3 for a
    /// first look. The only rules it takes are --before and --chain.
    #[arg(long, value_name = "COMMAND", value_hint = ValueHint::CommandString)]
    #[arg(help_heading = TESTING)]
    pub test: Option<OsString>,

    /// Tell the failures of --test apart by what REGEX matches
    ///
    /// In each line of the command's output, a match names a failure: its first group, or else all
    /// of it. Every row is run. Each failure that depends on the order is shrunk and printed, and a
    /// summary names each cause. Those that are flaky or always there get a note. For pytest, use '^FAILED (\S+)'.
    #[arg(long, value_name = "REGEX", value_parser = values::pattern, help_heading = TESTING)]
    pub failures: Option<Regex>,

    /// Make --test find two orders whose output differs
    ///
    /// For a command whose result should not depend on the order, as with flags or patches. Two
    /// rows disagree if their standard output or their status differs, and the first line that
    /// differs is shown. Standard error is not compared.
    #[arg(long, help_heading = TESTING)]
    pub same_output: bool,

    /// End a run of --test after SECONDS, and count it as failing
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, help_heading = TESTING)]
    pub timeout: Option<Duration>,

    /// Print a completion script
    #[arg(long, value_name = "SHELL", exclusive = true, help_heading = REPORTS)]
    pub completions: Option<Shell>,

    /// Print the manual page
    #[arg(long, exclusive = true, help_heading = REPORTS)]
    pub man: bool,

    /// Print a short summary
    #[arg(short = 'h')]
    pub summary: bool,

    /// Print this help
    #[arg(long, action = ArgAction::HelpLong)]
    help: (),

    /// A `--` ended the flags.
    #[arg(skip)]
    pub has_dashes: bool,
}

impl Args {
    /// What a row makes of the lists, if the input is several lists.
    pub fn blend(&self) -> Option<Blend> {
        if self.product {
            return Some(Blend::Product);
        }
        self.interleave.then_some(Blend::Interleave)
    }
}
