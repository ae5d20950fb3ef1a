//! The index in front of each row, counted in decimal.

use num_bigint::BigUint;

use super::writer::{Padded, Piece, SLACK};

/// The digits of 000 to 999, end to end, with slack.
static LAST_DIGITS: [u8; 3000 + SLACK] = {
    let mut table = [0; 3000 + SLACK];
    let mut n = 0;
    while n < 1000 {
        table[3 * n] = b'0' + (n / 100) as u8;
        table[3 * n + 1] = b'0' + (n / 10 % 10) as u8;
        table[3 * n + 2] = b'0' + (n % 10) as u8;
        n += 1;
    }
    table
};

/// An index as text. The last three digits come from a table, so the others are rewritten only once
/// in 1,000 rows. The index 12034 has the thousands `12` and the units 34.
pub struct Number {
    /// What the format puts before the index.
    lead: Vec<u8>,
    /// All digits but the last three.
    thousands: Vec<u8>,
    lead_and_thousands: Padded,
    /// The value of the last three digits.
    units: usize,
}

impl Number {
    /// Counts from 0, writing `lead` in front of each index.
    pub fn new(lead: &[u8]) -> Self {
        Self {
            lead: lead.to_vec(),
            thousands: Vec::new(),
            lead_and_thousands: Padded::new(&[lead]),
            units: 0,
        }
    }

    pub fn set(&mut self, index: &BigUint) {
        let mut digits = index.to_string().into_bytes();
        let last_three = digits.drain(digits.len().saturating_sub(3)..);
        self.units = last_three.fold(0, |value, digit| value * 10 + usize::from(digit - b'0'));
        self.thousands = digits;
        self.lead_and_thousands = Padded::new(&[&self.lead, &self.thousands]);
    }

    /// The lead and the index, in two pieces.
    #[inline(always)]
    pub fn pieces(&self) -> [Piece<'_>; 2] {
        // An index below 100 has no leading zeros.
        let len = match self.units {
            ..10 if self.thousands.is_empty() => 1,
            ..100 if self.thousands.is_empty() => 2,
            _ => 3,
        };
        let units = Piece { bytes: &LAST_DIGITS[3 * self.units + 3 - len..], len };
        [self.lead_and_thousands.piece(), units]
    }

    /// Adds 1 to the index.
    #[inline(always)]
    pub fn count_on(&mut self) {
        self.units += 1;
        if self.units == 1000 {
            self.carry();
        }
    }

    /// Turns 1,000 units into one more thousand: the thousands `1299` become `1300`.
    #[cold]
    fn carry(&mut self) {
        let nines = self.thousands.iter().rev().take_while(|&&digit| digit == b'9').count();
        let kept = self.thousands.len() - nines;
        self.thousands[kept..].fill(b'0');
        match kept {
            0 => self.thousands.insert(0, b'1'),
            _ => self.thousands[kept - 1] += 1,
        }
        self.lead_and_thousands = Padded::new(&[&self.lead, &self.thousands]);
        self.units = 0;
    }
}
