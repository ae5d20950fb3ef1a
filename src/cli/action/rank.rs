//! `--rank`: from printed rows to their indices.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::ControlFlow;

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigUint;

use crate::algo::Id;
use crate::cli::ending::{answer, quoted};
use crate::cli::input::{json, trim};
use crate::cli::plan::Plan;
use crate::cli::progress::Meter;
use crate::error::Error;
use crate::family::stock::Stock;
use crate::os::Input;
use crate::render::{Element, Format, Misread, Parser, Reading, Table};
use crate::sequence::{Copies, Lookalikes};

/// The longest line that is read as a row.
const LONGEST_LINE: u64 = 128 << 20;
const CUT_CLEARLY: &str = "Use a --separator that no element holds, or -f jsonl";
const ONE_OF_EACH: &str = "is not in the sequence. Write it as this command prints a row, with one \
                           element of each list, in the order of the lists";

/// Prints the index of `row`, or for `-` the index of each line of standard input.
pub fn run(plan: &Plan, row: &OsStr) -> Result<()> {
    let cells = plan.cells()?;
    let parser = Parser::new(&cells, &plan.description, &plan.style);
    // Elements look alike if their cells are equal.
    let looks = || Stock::of((0..plan.elements.len() as Id).map(|id| cells.bare(id))).ids;
    let mut ranker = LineRanker { plan, parser, copies: plan.description.copies(looks) };
    if row == "-" { ranker.rank_input() } else { ranker.rank_argument(row.as_encoded_bytes()) }
}

/// Finds the indices of rows that are given as text.
struct LineRanker<'a> {
    plan: &'a Plan<'a>,
    parser: Parser<'a>,
    /// Tells equal elements apart, if chains go by position.
    copies: Option<Copies>,
}

impl LineRanker<'_> {
    fn rank_argument(&mut self, row: &[u8]) -> Result<()> {
        let busy = self.plan.busy("ranking");
        let row = self.least_tidied(&[row, row.trim_ascii_end()], trim(row));
        let index = self.index(row)?;
        drop(busy);
        self.plan.give_notes(false);
        answer(format!("{index}\n").as_bytes())
    }

    fn rank_input(&mut self) -> Result<()> {
        let style = &self.plan.style;
        let texts = [&style.prefix, &style.separator, &style.suffix];
        ensure!(
            !texts.iter().any(|text| text.contains(&b'\n')),
            "--rank - reads one row per line, but these rows hold newlines. Use another \
             --separator, --prefix or --suffix"
        );
        self.plan.give_notes(false);
        let mut unprinted: Vec<u8> = Vec::new();
        let outcome = self.rank_lines(&mut unprinted);
        // The indices of the lines before a bad one are still printed.
        answer(&unprinted)?;
        outcome
    }

    /// Ranks the lines of standard input. The indices gather in `unprinted` while more lines are at
    /// hand, and the caller prints those that are left there.
    fn rank_lines(&mut self, unprinted: &mut Vec<u8>) -> Result<()> {
        let mut input = BufReader::with_capacity(64 << 10, Input);
        let mut busy: Option<Meter> = None;
        let mut line: Vec<u8> = Vec::new();
        for number in 1u64.. {
            // Answer before waiting, so that another program can ask one row at a time.
            if !input.buffer().contains(&b'\n') {
                busy = None;
                let indices = std::mem::take(unprinted);
                answer(&indices)?;
            }
            line.clear();
            let mut limited = input.by_ref().take(LONGEST_LINE + 1);
            limited.read_until(b'\n', &mut line).context("cannot read rows from standard input")?;
            if line.is_empty() {
                break;
            }
            let row = line.strip_suffix(b"\n").unwrap_or(&line);
            ensure!(
                row.len() as u64 <= LONGEST_LINE,
                "line {number} passes the limit of 128 MiB. Give one row per line"
            );
            if busy.is_none() {
                busy = Some(self.plan.busy("ranking"));
            }

            // An editor may add a byte-order mark, CRs, spaces and blank lines.
            let unmarked = row.strip_prefix("\u{feff}".as_bytes()).unwrap_or(row);
            let without_cr = unmarked.strip_suffix(b"\r").unwrap_or(unmarked);
            let row =
                self.least_tidied(&[row, without_cr, unmarked.trim_ascii_end()], trim(unmarked));
            if row.is_empty() && !self.is_row(row) {
                continue;
            }
            let index = self.index(row).with_context(|| format!("line {number}"))?;
            writeln!(unprinted, "{index}")?;
        }
        Ok(())
    }

    /// The first of `versions` that reads as a row, or else `tidiest`. White space may be part of
    /// an element, so a line is tidied only as far as it takes to read it.
    fn least_tidied<'b>(&mut self, versions: &[&'b [u8]], tidiest: &'b [u8]) -> &'b [u8] {
        for &version in versions {
            if version == tidiest || self.is_row(version) {
                return version;
            }
        }
        tidiest
    }

    /// Whether `line` reads as a row of one of the lengths, even if the sequence lacks that row.
    fn is_row(&mut self, line: &[u8]) -> bool {
        let Ok(readings) = self.read(line) else { return false };
        let lengths = self.plan.sequence.lengths();
        !readings.indices.is_empty()
            || readings.rejected.is_some_and(|rejected| lengths.contains(&rejected.length))
    }

    /// The one index of `line`, or a refusal that says why it has none or several.
    fn index(&mut self, line: &[u8]) -> Result<BigUint> {
        let Readings { mut indices, has_lookalikes, is_tangled, rejected } = self.read(line)?;
        ensure!(
            !is_tangled,
            "{} can be shared out among the lists in too many ways. Rename their equal elements",
            quoted(line)
        );
        let rejected_length = match rejected {
            Some(rejected) if rejected.is_too_much_work() => return Err(rejected.why.into()),
            Some(rejected) => Some(rejected.length),
            None => None,
        };
        if indices.len() == 1 && !has_lookalikes {
            return Ok(indices.remove(0));
        }

        let Plan { args, description, .. } = self.plan;
        let fault = match indices.len() {
            1 if args.unique => {
                "has more than one index, as items of different types are printed alike. Use -f \
                 jsonl"
            }
            _ if has_lookalikes && args.cover.is_some() => {
                "uses a repeated element, whose copies a cover tells apart. Rename them"
            }
            0 if has_lookalikes && !description.kinds.is_empty() => {
                "uses a repeated element, whose copies these rows tell apart. Rename them, or add \
                 --unique"
            }
            0 => match rejected_length {
                None => why_unreadable(self.plan, line),
                Some(length) => &why_rejected(self.plan, length),
            },
            1 if description.goes_by_position() => {
                "has more than one index, as equal elements in it can change places. Rename them"
            }
            1 => "has more than one index, as it uses a repeated element. Add --unique",
            _ => &format!("has more than one reading. {CUT_CLEARLY}"),
        };
        bail!("{} {fault}", quoted(line))
    }

    /// Ranks each way to read `line`, until it is clear that the line has no single index.
    fn read(&mut self, line: &[u8]) -> Result<Readings> {
        let (plan, copies) = (self.plan, self.copies.as_ref());
        let mut readings = Readings::default();
        if plan.style.format == Format::Jsonl {
            let elements = json_row(line, plan.style.list_names.as_ref())
                .with_context(|| format!("{} is not a jsonl row", quoted(line)))?;
            if let Some(reading) = self.parser.row_of(&elements) {
                readings.identify_and_add(&reading, copies, plan);
            }
            return Ok(readings);
        }

        let longest = *plan.sequence.lengths().end();
        let searched = self.parser.readings(line, longest, |reading| {
            readings.identify_and_add(&reading, copies, plan);
            if readings.is_hopeless() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        match searched {
            Ok(()) => Ok(readings),
            Err(Misread::Frame) => {
                bail!("{} is not in the sequence: it lacks the --prefix or --suffix", quoted(line))
            }
            Err(Misread::Tangled) => {
                bail!("{} can be cut up in too many ways. {CUT_CLEARLY}", quoted(line))
            }
        }
    }
}

/// The elements of a row in JSON. If the lists have `names`, the row is an object whose members may
/// come in any order.
fn json_row(line: &[u8], names: Option<&Table>) -> Result<Vec<Element>> {
    let Some(names) = names else { return json::parse(line) };
    let members = json::members(line)?;
    let values: HashMap<&[u8], &str> =
        members.iter().map(|member| (member.key.as_bytes(), member.value)).collect();
    let mut row: Vec<Element> = Vec::new();
    for (list, name) in (0..).zip(&names.fields) {
        let Some(value) = values.get(&name[..]) else {
            bail!("it lacks the key {}. Write a value for each list", quoted(name))
        };
        row.push(Element { list, ..json::element(value)? });
    }
    ensure!(row.len() == members.len(), "it has a key that names no list. Drop that");
    Ok(row)
}

/// The end of the refusal of a `line` that cannot be cut into the elements.
fn why_unreadable(plan: &Plan, line: &[u8]) -> &'static str {
    if plan.description.elements == 0 {
        "is not in the sequence, as no elements were given"
    } else if plan.style.format == Format::Text && matches!(line, [b'[' | b'{', ..]) {
        "is not in the sequence. If it is JSON, add -f jsonl"
    } else if plan.args.product {
        ONE_OF_EACH
    } else {
        "is not in the sequence. Write it as this command prints a row, with the same separator \
         and each element no more often than the input has it"
    }
}

/// The end of the refusal of a row of `length` elements that the sequence lacks.
fn why_rejected(plan: &Plan, length: usize) -> String {
    if !plan.sequence.lengths().contains(&length) {
        if plan.args.product {
            return ONE_OF_EACH.to_owned();
        }
        if plan.args.interleave {
            return "is not in the sequence. Write every element of every list".to_owned();
        }
        return format!("is not in the sequence. Give a whole row, or use --length {length}");
    }
    let reason = if plan.args.cover.is_some() {
        "the cover has no such row"
    } else if plan.args.combinations {
        "a combination has its elements in the input's order, and keeps any rules"
    } else if plan.args.circular || plan.args.reversible {
        "it breaks a rule, or the same row, turned, comes first. Give that one"
    } else if plan.args.interleave {
        "it has a list out of order, or breaks a rule"
    } else {
        "it breaks a rule"
    };
    format!("is not in the sequence: {reason}")
}

/// The rows that a line can be read as.
#[derive(Default)]
struct Readings {
    /// The indices of the readings that are in the sequence.
    indices: Vec<BigUint>,
    /// Some reading stands for several rows that are printed alike, and may be in the sequence.
    has_lookalikes: bool,
    /// The copies in some reading were too hard to tell apart.
    is_tangled: bool,
    /// The last reading that got no index.
    rejected: Option<Rejected>,
}

struct Rejected {
    length: usize,
    why: Error,
}

impl Rejected {
    fn is_too_much_work(&self) -> bool {
        matches!(self.why, Error::TooMuchWork(_))
    }
}

impl Readings {
    /// Ranks one more reading, once `copies` has worked out which copy each of its elements is.
    fn identify_and_add(&mut self, reading: &Reading<'_>, copies: Option<&Copies>, plan: &Plan) {
        let Some(copies) = copies else { return self.add(reading, plan) };
        match copies.lookalikes(reading.row) {
            Lookalikes::One(row) => self.add(&Reading { row: &row, has_lookalikes: false }, plan),
            Lookalikes::Several(row) => {
                self.add(&Reading { row: &row, has_lookalikes: true }, plan)
            }
            Lookalikes::None => {
                let length = reading.row.len();
                self.rejected = Some(Rejected { length, why: Error::NotInSequence });
            }
            Lookalikes::Unknown => self.is_tangled = true,
        }
    }

    /// Ranks one more reading.
    fn add(&mut self, reading: &Reading<'_>, plan: &Plan) {
        let Plan { args, description, sequence, .. } = plan;
        let rank = sequence.rank(reading.row);
        // A cover or another kind of row may lack this reading, and yet have one of its lookalikes.
        let tells_copies_apart =
            args.cover.is_some() || (!description.kinds.is_empty() && description.rules.is_empty());
        if reading.has_lookalikes && (rank.is_ok() || tells_copies_apart) {
            self.has_lookalikes = true;
        }
        match rank {
            Ok(index) => self.indices.push(index),
            Err(why) => self.rejected = Some(Rejected { length: reading.row.len(), why }),
        }
    }

    /// Whether the line is sure to be refused, whatever other readings it has.
    fn is_hopeless(&self) -> bool {
        self.is_tangled
            || self.indices.len() > 1
            || self.rejected.as_ref().is_some_and(Rejected::is_too_much_work)
    }
}
