//! `--rank`: from printed rows to their indices.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigUint;

use crate::cli::ending::{answer, quoted};
use crate::cli::input::{json, trim};
use crate::cli::plan::Plan;
use crate::cli::progress::Meter;
use crate::error::Error;
use crate::os::Input;
use crate::render::{Format, Misread, Parser, Reading};

/// The longest line that is read as a row.
const LONGEST_LINE: u64 = 128 << 20;
const CUT_CLEARLY: &str = "Use a --separator that no element holds, or -f jsonl";

pub fn run(plan: &Plan, row: &OsStr) -> Result<()> {
    let cells = plan.cells()?;
    let mut ranker = Ranker {
        plan,
        parser: Parser::new(
            &cells,
            &plan.description.stock().copies,
            plan.description.may_repeat(),
            &plan.style,
        ),
    };
    if row != "-" {
        let busy = plan.busy("ranking");
        let row = row.as_encoded_bytes();
        let row = ranker.readable([row, row.trim_ascii_end(), trim(row)]);
        let index = ranker.index(row)?;
        drop(busy);
        plan.give_notes(false);
        return answer(format!("{index}\n").as_bytes());
    }
    let style = &plan.style;
    let spans_lines =
        [&style.prefix, &style.separator, &style.suffix].iter().any(|text| text.contains(&b'\n'));
    ensure!(
        !spans_lines,
        "--rank - reads one row per line, but these rows hold newlines. Use another --separator, \
         --prefix or --suffix"
    );
    plan.give_notes(false);
    let mut indices: Vec<u8> = Vec::new();
    let outcome = ranker.read_lines(&mut indices);
    answer(&indices).and(outcome)
}

struct Ranker<'a> {
    plan: &'a Plan<'a>,
    parser: Parser<'a>,
}

impl Ranker<'_> {
    /// Ranks the lines of standard input. `indices` is left holding those not printed yet.
    fn read_lines(&mut self, indices: &mut Vec<u8>) -> Result<()> {
        let mut input = BufReader::with_capacity(64 << 10, Input);
        let mut busy: Option<Meter> = None;
        let mut line: Vec<u8> = Vec::new();
        for number in 1u64.. {
            // Answer before waiting, so that another program can ask one row at a time.
            if !input.buffer().contains(&b'\n') {
                busy = None;
                answer(&std::mem::take(indices))?;
            }
            line.clear();
            let read = input
                .by_ref()
                .take(LONGEST_LINE + 1)
                .read_until(b'\n', &mut line)
                .context("cannot read rows from standard input")?;
            let row = line.strip_suffix(b"\n").unwrap_or(&line);
            ensure!(
                row.len() as u64 <= LONGEST_LINE,
                "line {number} passes the limit of 128 MiB. Give one row per line"
            );
            if read == 0 {
                break;
            }
            busy.get_or_insert_with(|| self.plan.busy("ranking"));
            // An editor may add a byte-order mark, CRs, spaces and blank lines. But a row can hold
            // all of those too, so it is tidied only as far as it takes to read it.
            let bare = row.strip_prefix("\u{feff}".as_bytes()).unwrap_or(row);
            let forms =
                [row, bare.strip_suffix(b"\r").unwrap_or(bare), bare.trim_ascii_end(), trim(bare)];
            let row = self.readable(forms);
            if row.is_empty() && !self.is_row(row) {
                continue;
            }
            let index = self.index(row);
            writeln!(indices, "{}", index.with_context(|| format!("line {number}"))?)?;
        }
        Ok(())
    }

    /// The first of `forms` that can be read as a row, or else the last.
    fn readable<'b, const N: usize>(&mut self, forms: [&'b [u8]; N]) -> &'b [u8] {
        forms
            .into_iter()
            .find(|&form| form == forms[N - 1] || self.is_row(form))
            .unwrap_or_default()
    }

    /// Whether `line` reads as a row of one of the lengths, even if not as one that is listed.
    fn is_row(&mut self, line: &[u8]) -> bool {
        let lengths = self.plan.sequence.lengths();
        self.read(line).is_ok_and(|Readings { found, rejected, .. }| {
            !found.is_empty() || rejected.is_some_and(|(length, _)| lengths.contains(&length))
        })
    }

    fn index(&mut self, line: &[u8]) -> Result<BigUint> {
        let Readings { found, rejected, lookalikes } = self.read(line)?;
        let (plan, is_text) = (self.plan, self.plan.style.format == Format::Text);
        let fault = match (&found[..], rejected) {
            (_, Some((_, error @ Error::TooMuchWork(_)))) => return Err(error.into()),
            ([index], _) if !lookalikes => return Ok(index.clone()),
            ([_], _) if plan.args.unique => {
                "has more than one index, as items of different types are printed alike. Use -f \
                 jsonl"
            }
            (_, _) if lookalikes && plan.args.cover.is_some() => {
                "uses a repeated element, whose copies a cover tells apart. Rename them"
            }
            ([], _) if lookalikes && !plan.description.kinds.is_empty() => {
                "uses a repeated element, whose copies these rows tell apart. Rename them, or add \
                 --unique"
            }
            ([_], _) => "has more than one index, as it uses a repeated element. Add --unique",
            ([], None) if plan.description.elements == 0 => {
                "is not in the sequence, as no elements were given"
            }
            ([], None) if is_text && line.starts_with(b"[") => {
                "is not in the sequence. If it is JSON, add -f jsonl"
            }
            ([], None) => {
                "is not in the sequence. Write it as this command prints a row, with the \
                same separator and each element no more often than the input has it"
            }
            ([], Some((length, _))) if !plan.sequence.lengths().contains(&length) => {
                &format!("is not in the sequence. Give a whole row, or use --length {length}")
            }
            ([], Some(_)) if plan.args.cover.is_some() => {
                "is not in the sequence: the cover has no such row"
            }
            ([], Some(_)) if plan.args.combinations => {
                "is not in the sequence: a combination has its elements in the input's order, and \
                 keeps any rules"
            }
            ([], Some(_)) if plan.args.circular || plan.args.reversible => {
                "is not in the sequence: it breaks a rule, or the same row, turned, comes first. \
                 Give that one"
            }
            ([], Some(_)) => "is not in the sequence: it breaks a rule",
            _ => &format!("has more than one reading. {CUT_CLEARLY}"),
        };
        bail!("{} {fault}", quoted(line))
    }

    /// Ranks each way to read `line`, until that shows it to have no single index.
    fn read(&mut self, line: &[u8]) -> Result<Readings> {
        let sequence = &self.plan.sequence;
        let mut readings = Readings::default();
        let mut consider = |Reading { row, has_lookalikes }: Reading<'_>| {
            let rank = sequence.rank(row);
            readings.lookalikes |= has_lookalikes
                && (rank.is_ok()
                    || self.plan.description.rules.is_empty()
                        && !self.plan.description.kinds.is_empty()
                    || self.plan.args.cover.is_some());
            match rank {
                Ok(index) => readings.found.push(index),
                Err(error) => readings.rejected = Some((row.len(), error)),
            }
            readings.found.len() < 2
                && !matches!(readings.rejected, Some((_, Error::TooMuchWork(_))))
        };
        if self.plan.style.format == Format::Jsonl {
            let elements = json::parse(line)
                .with_context(|| format!("{} is not a jsonl row", quoted(line)))?;
            if let Some(reading) = self.parser.row_of(&elements) {
                consider(reading);
            }
        } else if let Err(misread) = self.parser.readings(line, *sequence.lengths().end(), consider)
        {
            let row = quoted(line);
            match misread {
                Misread::Frame => {
                    bail!("{row} is not in the sequence: it lacks the --prefix or --suffix")
                }
                Misread::Tangled => bail!("{row} can be cut up in too many ways. {CUT_CLEARLY}"),
            }
        }
        Ok(readings)
    }
}

/// The rows that a line can be read as.
#[derive(Default)]
struct Readings {
    /// The indices of those in the sequence.
    found: Vec<BigUint>,
    /// One of them stands for several rows that are printed alike.
    lookalikes: bool,
    /// The length of the last other one, and why it has no index.
    rejected: Option<(usize, Error)>,
}
