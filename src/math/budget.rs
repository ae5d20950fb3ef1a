//! The budget of work: every limit past which a request is refused with
//! [`Error::TooMuchWork`](crate::Error::TooMuchWork), and the times after which one method gives
//! way to the next.
//!
//! Limits of other sorts stand beside the code that words their own messages: the size of the input
//! and of a sample, the places that `--stats` reads, and the dead ends in reading a row for
//! `--rank`. So does the size up to which a single method applies.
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
/// The memory of the counters under rules.
const COUNTER_BYTES: usize = 600 << 20;
/// The time of those counters, in nanoseconds, and the time for a first attempt where there is
/// another way.
const COUNTING: usize = 2_000_000_000;
const BRIEF_COUNTING: usize = 30_000_000;
/// The nanoseconds for a count once brief annealing has failed.
const MODERATE_COUNTING: usize = 300_000_000;
/// The nanoseconds for counting all the parts of a problem that cannot be drawn otherwise.
pub const COUNTING_PARTS: usize = 500_000_000;

/// The search for one row under rules, in steps of some 10 ns.
pub const SEARCH: u64 = 250_000_000;
/// The search for a row of one group by itself, and the searches of all groups, in the same steps.
pub const SMALL_ROW: u64 = 2_000_000;
pub const SMALL_ROWS: u64 = 10_000_000;
/// What each place adds to both of those limits.
pub const SMALL_ROW_PER_PLACE: u64 = 1_000;
/// The search for one combination under rules, in steps of some 3 ns.
pub const COMBINATION_SEARCH: usize = 1_000_000_000;
/// The matchings that help the search for one row, in steps of some 3 ns.
pub const MATCHING: usize = 300_000_000;
/// The most splits within each other in such a matching, which bounds the stack.
pub const MATCHING_DEPTH: usize = 500;
/// The search of all the endings of one prefix: some milliseconds.
pub const SUBTREE: u64 = 1_000_000;
/// One round of stepping towards an index, in the steps of `SEARCH`: about a quarter of a second.
pub const STEPPING_ROUND: u64 = 25_000_000;
/// The most rounds, if the index is in sight.
pub const STEPPING_ROUNDS: u64 = 20;
/// How many lengths of a range may be counted by a round of stepping each.
pub const STEPPED_LENGTHS: usize = 16;
/// Telling the copies in a row apart for a rank, in steps of some 30 ns and 4 bytes.
pub const LOOKALIKES: usize = 50_000_000;
/// Walking along circles to count or number them, and a first attempt where there is another way.
pub const WALK: u64 = 500_000_000;
pub const BRIEF_WALK: u64 = 5_000_000;
/// What each pair of places adds to that first attempt, if its index may be within reach.
pub const BRIEF_WALK_PER_PAIR: u64 = 100;
/// Annealing one row, in steps of some 10 ns, and a first attempt where there is another way. Both
/// are allowed so much more for each place.
pub const ANNEALING: u64 = 200_000_000;
pub const BRIEF_ANNEALING: u64 = 15_000_000;
pub const ANNEALING_PER_PLACE: u64 = 2_000;
/// Counting combinations under rules, in steps of some 50 ns.
pub const SERIES: usize = 100_000_000;
/// The most ids that such a count tries within each other, which bounds the stack.
pub const SERIES_DEPTH: usize = 1_000;

/// The nanoseconds for a few random rows by a method that beats any jump, and by one that is still
/// worth trying before a counter's whole budget is spent.
pub const QUICK_DRAW: f64 = 1e7;
pub const SLOW_DRAW: f64 = 8e9;
/// The nanoseconds for a few exact rows before brief annealing, and before long annealing.
pub const TRIAL: f64 = 2e8;
pub const MODERATE_DRAW: f64 = 1e9;
/// The nanoseconds for each place in which sieving must give a few rows to beat a jump.
pub const QUICK_SIEVE_PER_PLACE: f64 = 5e3;
/// However long a row is, one proposal may take this many nanoseconds for each place, and sieving
/// may go on for this many.
pub const PROPOSAL_PER_PLACE: f64 = 100.0;
pub const SIEVE_PER_PLACE: f64 = 1e3;

/// Improving a cover, in tuples looked at, and in nanoseconds of packing: a second or two each.
pub const COVER_SEARCH: u64 = 1_200_000_000;
pub const COVER_PACKING: usize = 1_500_000_000;

/// One count, jump or search under the rules of a product, in steps of some 4 ns.
pub const PRODUCT_RULES: u64 = 500_000_000;
/// The first cover of a product weighs fewer ids for each place, to look at about so many tuples.
pub const PRODUCT_WEIGHING: f64 = 3e8;
/// Shortening that cover, in steps of about 1 ns.
pub const PRODUCT_TABU: u64 = 1_200_000_000;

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
    /// The time spent so far.
    pub nanoseconds: usize,
    /// The memory taken so far.
    bytes: usize,
    /// The limit on `nanoseconds`.
    limit: usize,
}

impl Budget {
    /// For the counts and jumps of all lengths together.
    pub fn full() -> Self {
        Self::with_limit(COUNTING)
    }

    /// For one of several counters that may be asked in turn.
    pub fn half() -> Self {
        Self::with_limit(COUNTING / 2)
    }

    /// For a first attempt, where there is another way.
    pub fn small() -> Self {
        Self::with_limit(BRIEF_COUNTING)
    }

    /// For a second attempt, where the other way has proved slow.
    pub fn moderate() -> Self {
        Self::with_limit(MODERATE_COUNTING)
    }

    fn with_limit(limit: usize) -> Self {
        Self { nanoseconds: 0, bytes: 0, limit }
    }

    /// Charges for work that has been done, and refuses to go on if the budget is spent.
    pub fn spend(&mut self, nanoseconds: usize, bytes: usize) -> Result<()> {
        self.nanoseconds = self.nanoseconds.saturating_add(nanoseconds);
        self.bytes = self.bytes.saturating_add(bytes);
        refuse_if(self.nanoseconds > self.limit || self.bytes > COUNTER_BYTES, Work::RuledCount)
    }

    /// Checks the cost of one piece of work in advance, and charges nothing. Such work is sure to
    /// end with an answer, so it may take five times the limit.
    pub fn afford(&self, nanoseconds: f64) -> Result<()> {
        refuse_if(nanoseconds > 5.0 * self.limit as f64, Work::RuledCount)
    }

    /// Gives back the time that has been spent, but not the memory.
    pub fn renew_time(&mut self) {
        self.nanoseconds = 0;
    }

    /// Whether the counter's memory is small enough to keep for further work.
    pub fn holds_little_memory(&self) -> bool {
        self.bytes < COUNTER_BYTES / 64
    }
}
