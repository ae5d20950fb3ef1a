//! The budget of work: every limit past which a request is refused with
//! [`Error::TooMuchWork`](crate::Error::TooMuchWork), and the times after which one method gives way
//! to the next.
//!
//! Limits of other sorts stand beside the code that words their own messages: the size of the input
//! and of a sample, the places that `--stats` reads, and the dead ends in reading a row for `--rank`.
//! So does the size up to which a single method applies.
//!
//! Work is estimated from sizes or counted in steps, never read from a clock, so every machine
//! refuses the same requests and picks the same methods. The times here are those of one processor.

use crate::error::{Result, Work};

/// Index arithmetic, in nanoseconds.
const ARITHMETIC: f64 = 1e10;
/// The bits in one count: 1,000,000! has 18.5 million, and takes seconds to compute and print.
const COUNT_BITS: f64 = 2e7;
/// The bits in the counts of a range of lengths, which are kept together: 512 MiB.
const TABLE_BITS: f64 = 4.2e9;
/// The places in the counters of a range of lengths under rules: about 1 GiB.
pub const COUNTER_PLACES: usize = 16_000_000;
/// The memory of those counters.
const COUNTER_BYTES: usize = 600 << 20;

/// The search for one row under rules, in steps of some 10 ns.
pub const SEARCH: u64 = 250_000_000;
/// The same for one combination, in steps of some 3 ns.
pub const COMBINATION_SEARCH: usize = 1_000_000_000;
/// The matchings that help the search for one row, in steps of some 3 ns.
pub const MATCHING: usize = 300_000_000;
/// The most splits within each other in such a matching, which bounds the stack.
pub const MATCHING_DEPTH: usize = 500;
/// The search of all the endings of one prefix: some milliseconds.
pub const SUBTREE: u64 = 1_000_000;
/// A first attempt to reach an index by stepping, about a quarter of a second, and how many times
/// that it may go on for if the goal is in sight.
pub const STRIDE: u64 = 25_000_000;
pub const STRIDES: u64 = 20;
/// Walking along circles to count or number them.
pub const WALK: u64 = 500_000_000;
/// Annealing one row, in the same steps.
pub const ANNEALING: u64 = 200_000_000;
/// Counting combinations under rules, in steps of some 50 ns.
pub const SERIES: usize = 100_000_000;
/// The most ids that such a count tries within each other, which bounds the stack.
pub const SERIES_DEPTH: usize = 1_000;

/// The nanoseconds for a few random rows by a method that beats any jump, and by one that is still
/// worth trying before a counter's whole budget is spent.
pub const QUICK_DRAW: f64 = 1e7;
pub const SLOW_DRAW: f64 = 8e9;
/// The same for one that is tried before annealing.
pub const TRIAL: f64 = 2e8;

/// Improving a cover, in tuples looked at, and in nanoseconds of packing: a second or two each.
pub const COVER_SEARCH: u64 = 1_200_000_000;
pub const COVER_PACKING: usize = 1_500_000_000;

/// Refuses index arithmetic that would take too many `nanoseconds`.
pub fn afford(nanoseconds: f64) -> Result<()> {
    refuse_if(nanoseconds > ARITHMETIC, Work::Index)
}

/// Refuses to compute a count of this many bits if it would take too long.
pub fn afford_count(bits: f64) -> Result<()> {
    refuse_if(bits > COUNT_BITS, Work::Count)
}

/// Refuses to keep counts of this many bits in all.
pub fn afford_table(bits: f64) -> Result<()> {
    refuse_if(bits > TABLE_BITS, Work::Lengths)
}

/// Refuses the named `work` if it is over its limit.
#[inline]
pub fn refuse_if(is_over: bool, work: Work) -> Result<()> {
    if is_over { Err(work.refusal()) } else { Ok(()) }
}

/// Meters a counter under rules, whose work shows only as it goes.
pub struct Budget {
    pub nanoseconds: usize,
    bytes: usize,
    /// The limit on `nanoseconds`. Work whose cost is known in advance may take five times that.
    limit: usize,
}

impl Budget {
    pub fn full() -> Self {
        Self { nanoseconds: 0, bytes: 0, limit: 2_000_000_000 }
    }

    /// For an oracle, as several may be asked in turn.
    pub fn half() -> Self {
        Self { limit: 1_000_000_000, ..Self::full() }
    }

    /// For a first attempt, where there is another way.
    pub fn small() -> Self {
        Self { limit: 30_000_000, ..Self::full() }
    }

    pub fn spend(&mut self, nanoseconds: usize, bytes: usize) -> Result<()> {
        self.nanoseconds = self.nanoseconds.saturating_add(nanoseconds);
        self.bytes = self.bytes.saturating_add(bytes);
        refuse_if(self.nanoseconds > self.limit || self.bytes > COUNTER_BYTES, Work::RuledCount)
    }

    /// Checks the cost of one piece of work in advance, and charges nothing.
    pub fn afford(&self, nanoseconds: f64) -> Result<()> {
        refuse_if(nanoseconds > 5.0 * self.limit as f64, Work::RuledCount)
    }

    /// Gives back the time, and says whether little memory is held.
    pub fn renew(&mut self) -> bool {
        self.nanoseconds = 0;
        self.bytes < COUNTER_BYTES / 64
    }
}
