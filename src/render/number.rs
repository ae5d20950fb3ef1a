//! The index in front of each row, counted in decimal.

use num_bigint::BigUint;

use super::writer::{Padded, Piece, SLACK};

/// The digits of 000 to 999, end to end, with slack.
static LAST_DIGITS: [u8; 3000 + SLACK] = {
    let (mut table, mut n) = ([0; 3000 + SLACK], 0);
    while n < 1000 {
        table[3 * n] = b'0' + (n / 100) as u8;
        table[3 * n + 1] = b'0' + (n / 10 % 10) as u8;
        table[3 * n + 2] = b'0' + (n % 10) as u8;
        n += 1;
    }
    table
};

/// The last three digits come from a table, so the others are rewritten once in 1,000 rows.
pub struct Number {
    lead: Vec<u8>,
    thousands: Vec<u8>,
    /// `lead` and `thousands` together.
    front: Padded,
    units: usize,
}

impl Number {
    /// Counts from 0, writing `lead` in front of each index.
    pub fn new(lead: &[u8]) -> Self {
        Self { lead: lead.to_vec(), thousands: Vec::new(), front: Padded::new(&[lead]), units: 0 }
    }

    pub fn set(&mut self, index: &BigUint) {
        self.thousands = index.to_string().into_bytes();
        let units = self.thousands.drain(self.thousands.len().saturating_sub(3)..);
        self.units = units.fold(0, |value, digit| value * 10 + usize::from(digit - b'0'));
        self.front = Padded::new(&[&self.lead, &self.thousands]);
    }

    /// The text of the index.
    #[inline(always)]
    pub fn pieces(&self) -> [Piece<'_>; 2] {
        let len = match self.units {
            ..10 if self.thousands.is_empty() => 1,
            ..100 if self.thousands.is_empty() => 2,
            _ => 3,
        };
        [self.front.piece(), Piece { bytes: &LAST_DIGITS[3 * self.units + 3 - len..], len }]
    }

    #[inline(always)]
    pub fn count_on(&mut self) {
        self.units += 1;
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
        (self.front, self.units) = (Padded::new(&[&self.lead, &self.thousands]), 0);
    }
}
