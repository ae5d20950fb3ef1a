//! What permgen is measured against. Each writes straight to the descriptor of standard output.

use std::fs::File;
use std::hint::black_box;
use std::io::{self, BufWriter, Write};

use itertools::Itertools;
use permutohedron::control::Control;

const BUFFER: usize = 256 << 10;

pub fn run(args: &[String]) -> io::Result<()> {
    let number = |text: &str| text.parse::<usize>().expect("a number");
    let out = raw_stdout()?;
    match args.iter().map(String::as_str).collect_vec()[..] {
        ["fill", bytes] => fill(out, number(bytes)),
        ["byte-loop", text, rows] => byte_loop(out, text, number(rows)),
        ["byte-loop-each", path] => byte_loop_each(out, &std::fs::read(path)?),
        ["shuffle-loop", rows, ref words @ ..] => shuffle_loop(out, words, number(rows)),
        ["crate-loop", format, rows, ref words @ ..] => {
            crate_loop(out, format, words, number(rows))
        }
        ["itertools-loop", length, rows, ref words @ ..] => {
            itertools_loop(out, words, number(length), number(rows))
        }
        ["product-loop", "-i", first, "-i", second] => {
            product_loop(out, &std::fs::read_to_string(first)?, &std::fs::read_to_string(second)?)
        }
        _ => panic!("no such baseline: {args:?}"),
    }
}

fn raw_stdout() -> io::Result<File> {
    #[cfg(unix)]
    let owned = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
    #[cfg(windows)]
    let owned = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?;
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(&owned, 1 << 20);
    Ok(owned.into())
}

/// The limit: set a buffer's bytes and write it.
fn fill(mut out: File, bytes: usize) -> io::Result<()> {
    let mut buffer: Vec<u8> = vec![0; BUFFER];
    for sent in (0..bytes).step_by(BUFFER) {
        buffer.fill(black_box(b'x'));
        out.write_all(&buffer[..BUFFER.min(bytes - sent)])?;
    }
    Ok(())
}

/// The dictionary successor in place, each row copied into a buffer. Values rank by their first
/// appearance, as in permgen.
fn byte_loop(mut out: File, text: &str, rows: usize) -> io::Result<()> {
    // The successor compares bytes, so the values are renamed to sort in that order.
    let values = text.bytes().unique().collect_vec();
    let rename = |byte: u8| b'a' + values.iter().take_while(|&&value| value != byte).count() as u8;
    let (n, mut row) = (text.len(), [b'\n'; 32]);
    row[..n].copy_from_slice(&text.bytes().map(rename).sorted().collect_vec());
    let (mut buffer, mut len) = (vec![0; BUFFER + row.len()], 0);
    for _ in 0..rows {
        buffer[len..len + row.len()].copy_from_slice(&row);
        len += n + 1;
        if len >= BUFFER {
            out.write_all(&buffer[..len])?;
            len = 0;
        }
        if !successor(&mut row[..n]) {
            break;
        }
    }
    out.write_all(&buffer[..len])
}

#[inline]
fn successor(row: &mut [u8]) -> bool {
    let n = row.len();
    let Some(ascent) = (1..n).rfind(|&place| row[place - 1] < row[place]) else { return false };
    let larger =
        (ascent..n).rfind(|&place| row[place] > row[ascent - 1]).expect("the ascent is larger");
    row.swap(ascent - 1, larger);
    row[ascent..].reverse();
    true
}

/// The byte loop on each line, sorted. The letters of a line must differ.
fn byte_loop_each(mut out: File, list: &[u8]) -> io::Result<()> {
    let (mut buffer, mut len) = (vec![0; BUFFER + 32], 0);
    for word in list.split(|&byte| byte == b'\n') {
        let (n, mut row) = (word.len(), [b'\n'; 32]);
        row[..n].copy_from_slice(word);
        row[..n].sort_unstable();
        loop {
            buffer[len..len + row.len()].copy_from_slice(&row);
            len += n + 1;
            if len >= BUFFER {
                out.write_all(&buffer[..std::mem::take(&mut len)])?;
            }
            if !successor(&mut row[..n]) {
                break;
            }
        }
    }
    out.write_all(&buffer[..len])
}

/// A word encoded in advance, with what follows it inside a row and at the end of one.
struct Cell {
    inner: Vec<u8>,
    last: Vec<u8>,
}

fn cells(words: &[&str], format: &str) -> Vec<Cell> {
    let (quote, separator, end) = match format {
        "jsonl" => ("\"", ",", "]\n"),
        "csv" => ("", ",", "\n"),
        _ => ("", " ", "\n"),
    };
    let cell = |word: &str, then: &str| format!("{quote}{word}{quote}{then}").into_bytes();
    words.iter().map(|word| Cell { inner: cell(word, separator), last: cell(word, end) }).collect()
}

#[inline]
fn write_row(out: &mut BufWriter<File>, row: &[&Cell]) -> io::Result<()> {
    let (last, inner) = row.split_last().expect("rows are not empty");
    inner.iter().try_for_each(|cell| out.write_all(&cell.inner))?;
    out.write_all(&last.last)
}

/// Heap's order from a crate, each cell written to a `BufWriter`.
fn crate_loop(out: File, format: &str, words: &[&str], mut rows: usize) -> io::Result<()> {
    let (cells, mut out) = (cells(words, format), BufWriter::with_capacity(64 << 10, out));
    let (is_jsonl, is_numbered) = (format == "jsonl", format == "numbered");
    let (mut index, mut digits) = (0u64, itoa::Buffer::new());
    let mut write = |row: &[&Cell]| {
        if is_jsonl {
            out.write_all(b"[")?;
        } else if is_numbered {
            out.write_all(digits.format(index).as_bytes())?;
            out.write_all(b"\t")?;
            index += 1;
        }
        write_row(&mut out, row)
    };
    permutohedron::heap_recursive(&mut cells.iter().collect_vec(), |row| {
        write(row).expect("the output is open");
        rows -= 1;
        if rows == 0 { Control::Break(()) } else { Control::Continue }
    });
    out.flush()
}

/// The same for short rows, in dictionary order.
fn itertools_loop(out: File, words: &[&str], length: usize, rows: usize) -> io::Result<()> {
    let (cells, mut out) = (cells(words, "text"), BufWriter::with_capacity(64 << 10, out));
    cells.iter().permutations(length).take(rows).try_for_each(|row| write_row(&mut out, &row))?;
    out.flush()
}

/// The same for a line of `first` and a line of `second`. No row is allocated.
fn product_loop(out: File, first: &str, second: &str) -> io::Result<()> {
    let [first, second] = [first, second].map(|list| cells(&list.lines().collect_vec(), "text"));
    let mut out = BufWriter::with_capacity(64 << 10, out);
    first.iter().cartesian_product(&second).try_for_each(|(a, b)| write_row(&mut out, &[a, b]))?;
    out.flush()
}

/// Fisher and Yates's shuffle from a small, fast generator.
fn shuffle_loop(out: File, words: &[&str], rows: usize) -> io::Result<()> {
    let (cells, mut out) = (cells(words, "text"), BufWriter::with_capacity(64 << 10, out));
    let (mut row, mut random) = (cells.iter().collect_vec(), fastrand::Rng::with_seed(1));
    for _ in 0..rows {
        random.shuffle(&mut row);
        write_row(&mut out, &row)?;
    }
    out.flush()
}
