//! The index in front of each row, counted in decimal.
//!
//! The kernels know nothing of indices. They write a block with the same *blank* in front of each
//! row, and its last digits are stamped afterwards.

use num_bigint::BigUint;

use super::pen::{Area, Bytes, Pen, Piece, SLACK, Snippet};

/// The digits of 000 to 999, after a spare byte so that one store writes them.
static LAST_DIGITS: [[u8; 4]; 1000] = {
    let mut table = [[0; 4]; 1000];
    let mut n = 0;
    while n < 1000 {
        table[n] = [0, b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8];
        n += 1;
    }
    table
};

/// How many digits a stamp covers.
const STAMPED: usize = 8;

/// The last three digits come from a table, so the others are rewritten once in 1,000 rows.
#[derive(Default)]
pub struct Number {
    lead: Vec<u8>,
    thousands: Vec<u8>,
    /// `lead` and `thousands` together.
    front: Snippet,
    units: usize,
    blank: Snippet,
    scratch: Vec<u8>,
}

impl Number {
    /// Counts from 0, writing `lead` in front of each index.
    pub fn new(lead: &[u8]) -> Self {
        Self { lead: lead.to_vec(), front: Snippet::new(&[lead]), ..Self::default() }
    }

    pub fn set(&mut self, index: &BigUint) {
        if self.thousands.is_empty() && index.bits() == 0 {
            return self.units = 0;
        }
        self.thousands = index.to_string().into_bytes();
        let units = self.thousands.len().saturating_sub(3);
        self.units = value(&self.thousands[units..]);
        self.thousands.truncate(units);
        self.front.set(&[&self.lead, &self.thousands]);
    }

    /// Writes the index and counts on.
    #[inline(always)]
    pub fn put_next(&mut self, pen: &mut Pen<'_>) {
        pen.put::<32>(self.front.piece());
        let kept = match self.units {
            ..10 if self.thousands.is_empty() => 1,
            ..100 if self.thousands.is_empty() => 2,
            _ => 3,
        };
        let digits = u32::from_le_bytes(LAST_DIGITS[self.units]) >> (8 * (4 - kept));
        *pen.claim(kept) = digits.to_le_bytes();
        self.count(1);
    }

    /// What each of the next `rows` rows, fewer than 9,000, starts with: a blank, then `open`.
    pub fn blank(&mut self, rows: usize, open: &Snippet) -> &Snippet {
        let zeros: &[u8] = if self.can_stamp(rows) { b"000" } else { b"0000" };
        self.blank.set(&[self.front.bytes(), zeros, open.bytes()]);
        &self.blank
    }

    /// Whether the next `rows` indices are equally long, and differ only where a stamp reaches.
    fn can_stamp(&self, rows: usize) -> bool {
        let reached = &self.thousands[self.thousands.len().saturating_sub(STAMPED - 3)..];
        let end = value(reached) * 1000 + self.units + rows;
        !reached.is_empty() && end <= 10usize.pow(reached.len() as u32 + 3)
    }

    /// Fills in the blanks of the rows that start `text`, and returns their new length in all.
    pub fn stamp(
        &mut self,
        text: &mut [u8],
        mut rows: usize,
        mut lens: impl Iterator<Item = usize>,
    ) -> usize {
        if !self.can_stamp(rows) {
            return self.rewrite(text, lens.take(rows).collect());
        }
        let end = self.front.piece().len + 3;
        let (text, mut at): (&mut Area, usize) = (text.lanes_mut(0), 0);
        while rows > 0 {
            let stretch = rows.min(1000 - self.units);
            let front = &self.front.piece().bytes[end.saturating_sub(STAMPED)..];
            let (high, thousand) = (*front.lanes(0), front[end.min(STAMPED) - 4]);
            let lows = LAST_DIGITS[self.units..][..stretch].iter();
            let lows = lows.map(move |digits| u32::from_le_bytes(*digits) | u32::from(thousand));
            (at, lens) = stamp(text, at, end, u32::from_le_bytes(high), lows, lens);
            rows -= stretch;
            self.count(stretch);
        }
        at
    }

    /// Copies each row behind its index.
    #[cold]
    fn rewrite(&mut self, text: &mut [u8], lens: Vec<usize>) -> usize {
        let (mut rows, blank) = (std::mem::take(&mut self.scratch), self.front.piece().len + 4);
        rows.clear();
        rows.extend_from_slice(&text[..lens.iter().sum::<usize>() + SLACK]);
        let (mut pen, mut at) = (Pen::new(text, 0), 0);
        for len in lens {
            self.put_next(&mut pen);
            pen.put::<32>(Piece { bytes: &rows[..], start: at + blank, len: len - blank });
            at += len;
        }
        self.scratch = rows;
        pen.at()
    }

    /// Counts on by `rows`, which at most complete the thousand.
    #[inline(always)]
    fn count(&mut self, rows: usize) {
        self.units += rows;
        if self.units == 1000 {
            self.carry();
        }
    }

    #[cold]
    fn carry(&mut self) {
        let nines = self.thousands.iter().rev().take_while(|&&digit| digit == b'9').count();
        let kept = self.thousands.len() - nines;
        self.thousands[kept..].fill(b'0');
        match kept {
            0 => self.thousands.insert(0, b'1'),
            _ => self.thousands[kept - 1] += 1,
        }
        self.front.set(&[&self.lead, &self.thousands]);
        self.units = 0;
    }
}

fn value(digits: &[u8]) -> usize {
    digits.iter().fold(0, |value, digit| value * 10 + usize::from(digit - b'0'))
}

/// Stamps the rows from `at` on, whose blanks end after `end` bytes. Each has the same four `high`
/// digits and its own four low ones. Returns where they end, and the lengths that are left.
#[inline(never)]
fn stamp<L: Iterator<Item = usize>>(
    text: &mut Area,
    at: usize,
    end: usize,
    high: u32,
    lows: impl Iterator<Item = u32>,
    mut lens: L,
) -> (usize, L) {
    let rows = lows.zip(&mut lens);
    let mut pen = Pen::new(text, at + end.saturating_sub(STAMPED));
    if end >= STAMPED {
        for (low, len) in rows {
            *pen.claim(len) = (u64::from(low) << 32 | u64::from(high)).to_le_bytes();
        }
    } else {
        for (low, len) in rows {
            *pen.ahead(0) = high.to_le_bytes();
            *pen.ahead(end - 4) = low.to_le_bytes();
            pen.claim::<0>(len);
        }
    }
    (pen.at() - end.saturating_sub(STAMPED), lens)
}
