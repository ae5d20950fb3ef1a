//! `--rank`: from printed rows to their indices.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Read, Write};

use anyhow::{Context, Result, anyhow, bail, ensure};
use num_bigint::BigUint;

use super::ending::answer;
use super::input::json;
use super::plan::Plan;
use super::style::quoted;
use crate::algo::Id;
use crate::error::Error;
use crate::render::{Format, Misread, Parser};

/// The longest line that is read as a row.
const LONGEST_LINE: u64 = 128 << 20;

pub fn rows(plan: &Plan, row: &OsStr) -> Result<()> {
    let cells = plan.cells()?;
    let mut ranker = Ranker { plan, parser: Parser::new(&cells, &plan.stock.copies, &plan.style) };
    if row != "-" {
        let index = ranker.index(row.as_encoded_bytes())?;
        plan.give_notes(false);
        return answer(format!("{index}\n").as_bytes());
    }
    let style = &plan.style;
    let spans_lines =
        [&style.prefix, &style.separator, &style.suffix].iter().any(|text| text.contains(&b'\n'));
    ensure!(
        !spans_lines,
        "--rank - reads one row per line, but these rows hold newlines. Use another --separator, --prefix or --suffix"
    );
    plan.give_notes(false);
    let mut indices: Vec<u8> = Vec::new();
    let outcome = ranker.read_lines(&mut indices);
    answer(&indices).and(outcome)
}

struct Ranker<'a> {
    plan: &'a Plan,
    parser: Parser<'a>,
}

impl Ranker<'_> {
    /// Ranks the lines of standard input. `indices` is left holding those not printed yet.
    fn read_lines(&mut self, indices: &mut Vec<u8>) -> Result<()> {
        let mut input = BufReader::with_capacity(64 << 10, io::stdin());
        let mut line: Vec<u8> = Vec::new();
        for number in 1u64.. {
            // Answer before waiting, so that another program can ask one row at a time.
            if !input.buffer().contains(&b'\n') {
                answer(&std::mem::take(indices))?;
            }
            line.clear();
            let read = input
                .by_ref()
                .take(LONGEST_LINE)
                .read_until(b'\n', &mut line)
                .context("cannot read rows from standard input")?;
            ensure!(
                (read as u64) < LONGEST_LINE,
                "line {number} passes the limit of 128 MiB. Give one row per line"
            );
            if read == 0 {
                break;
            }
            let row = line.strip_suffix(b"\n").unwrap_or(&line);
            // Rows saved on Windows gain a byte-order mark and CRs, but elements can hold those too.
            let bare = row.strip_prefix("\u{feff}".as_bytes()).unwrap_or(row);
            let bare = bare.strip_suffix(b"\r").unwrap_or(bare);
            let index = self
                .index(row)
                .or_else(|error| if bare == row { Err(error) } else { self.index(bare) });
            writeln!(indices, "{}", index.with_context(|| format!("line {number}"))?)?;
        }
        Ok(())
    }

    fn index(&mut self, line: &[u8]) -> Result<BigUint> {
        let (sequence, shown) = (&self.plan.sequence, || quoted(line));
        let mut found: Vec<(Vec<Id>, BigUint)> = Vec::new();
        let mut rejected: Option<(usize, Error)> = None;
        let mut consider = |row: &[Id]| {
            match sequence.rank(row) {
                Ok(index) => found.push((row.to_vec(), index)),
                Err(error) => rejected = Some((row.len(), error)),
            }
            found.len() < 2 && !matches!(rejected, Some((_, Error::TooMuchWork(_))))
        };
        if self.plan.style.format == Format::Jsonl {
            let elements =
                json::parse(line).with_context(|| format!("{} is not a jsonl row", shown()))?;
            self.parser.row_of(&elements).inspect(|row| _ = consider(row));
        } else {
            self.parser.readings(line, *sequence.lengths().end(), consider).map_err(|misread| match misread {
                Misread::Frame => anyhow!("{} is not in the sequence: it lacks the --prefix or --suffix", shown()),
                Misread::Tangled => anyhow!("{} can be cut into elements in too many ways. Use a --separator that no element holds, or -f jsonl", shown()),
            })?;
        }

        match (&found[..], rejected) {
            (_, Some((_, error @ Error::TooMuchWork(_)))) => Err(error.into()),
            ([(row, index)], _) => {
                let repeats =
                    |&id: &Id| self.parser.lookalikes(id) > self.plan.stock.copies[id as usize];
                ensure!(
                    !row.iter().any(repeats),
                    "{} has more than one index, as several elements are printed alike. Add --unique, or use -f jsonl if they differ in type",
                    shown()
                );
                Ok(index.clone())
            }
            ([], None) => bail!(
                "{} is not in the sequence. Write it as this command prints a row, with the same separator and each element no more often than the input has it",
                shown()
            ),
            ([], Some((length, _))) if sequence.lengths().contains(&length) => {
                bail!(
                    "{} is not in the sequence: it breaks a constraint or is not in the cover",
                    shown()
                )
            }
            ([], Some((length, _))) => bail!(
                "{} is not in the sequence: its length is {length}. Give a whole row, or add --length {length}",
                shown()
            ),
            _ => bail!(
                "{} has more than one reading. Use a --separator that no element holds, or -f jsonl",
                shown()
            ),
        }
    }
}
