//! A small multiset of numbers, in one canonical form so that it can key a map.

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tally(
    /// `(item, how many)`, ascending by item, with no zero amounts.
    Vec<(u32, u32)>,
);

impl Tally {
    /// A tally of one item, `amount` times.
    pub fn of(item: u32, amount: u32) -> Self {
        let mut tally = Self::default();
        tally.add(item, amount);
        tally
    }

    pub fn with_capacity(entries: usize) -> Self {
        Self(Vec::with_capacity(entries))
    }

    /// Each different item with its amount, ascending.
    pub fn entries(&self) -> &[(u32, u32)] {
        &self.0
    }

    /// The different items, ascending.
    pub fn items(&self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|&(item, _)| item)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The sum of all amounts.
    pub fn total(&self) -> usize {
        self.0.iter().map(|&(_, amount)| amount as usize).sum()
    }

    pub fn amount(&self, item: u32) -> u32 {
        self.find(item).map_or(0, |at| self.0[at].1)
    }

    pub fn add(&mut self, item: u32, amount: u32) {
        match self.find(item) {
            Ok(at) => self.0[at].1 += amount,
            Err(at) if amount > 0 => self.0.insert(at, (item, amount)),
            Err(_) => {}
        }
    }

    /// Takes out one `item`, which must be there.
    pub fn remove(&mut self, item: u32) {
        let at = self.find(item).expect("the tally holds the item");
        self.0[at].1 -= 1;
        if self.0[at].1 == 0 {
            self.0.remove(at);
        }
    }

    pub fn retain(&mut self, keep: impl Fn(u32) -> bool) {
        self.0.retain(|&(item, _)| keep(item));
    }

    /// The entry of `item`, or else where it would go, as from a binary search.
    fn find(&self, item: u32) -> Result<usize, usize> {
        match self.0.last() {
            // Tallies are mostly filled in ascending order.
            Some(&(last, _)) if last < item => Err(self.0.len()),
            _ => self.0.binary_search_by_key(&item, |&(item, _)| item),
        }
    }
}

impl FromIterator<u32> for Tally {
    fn from_iter<I: IntoIterator<Item = u32>>(items: I) -> Self {
        let mut tally = Self::default();
        for item in items {
            tally.add(item, 1);
        }
        tally
    }
}
