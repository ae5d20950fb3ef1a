//! The places that one list holds, while elements are put into a row and taken out.

/// A bucket holds about so many places, if the list is spread evenly.
const USUAL_BUCKET: usize = 64;

/// A set of places. It is cut into *buckets* by place, so that a change to a long list shifts only
/// a few entries.
pub struct PlaceSet {
    /// Each bucket is ascending.
    buckets: Vec<Vec<u32>>,
    /// A place belongs to the bucket `place >> shift`.
    shift: u32,
    len: usize,
}

impl PlaceSet {
    /// An empty set for a row of `length`, in which the list will hold about so many `places`.
    pub fn new(length: usize, places: usize) -> Self {
        let width = length / (1 + places / USUAL_BUCKET);
        let shift = width.next_power_of_two().ilog2();
        Self { buckets: vec![Vec::new(); (length.saturating_sub(1) >> shift) + 1], shift, len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn insert(&mut self, place: usize) {
        let (which, at) = self.find(place);
        self.buckets[which].insert(at, place as u32);
        self.len += 1;
    }

    #[inline]
    pub fn remove(&mut self, place: usize) {
        let (which, at) = self.find(place);
        let removed = self.buckets[which].remove(at);
        debug_assert_eq!(removed as usize, place);
        self.len -= 1;
    }

    /// Removes `place`, and the places near it that share its bucket.
    #[inline]
    pub fn clear_near(&mut self, place: usize) {
        let bucket = &mut self.buckets[place >> self.shift];
        self.len -= bucket.len();
        bucket.clear();
    }

    /// The places below `place`, descending, and the others, ascending.
    #[inline]
    pub fn around(
        &self,
        place: usize,
    ) -> (impl Iterator<Item = usize>, impl Iterator<Item = usize>) {
        let (which, at) = self.find(place);
        let (below, above) = self.buckets[which].split_at(at);
        let below = self.buckets[..which].iter().flatten().chain(below).rev();
        let above = above.iter().chain(self.buckets[which + 1..].iter().flatten());
        (below.map(|&place| place as usize), above.map(|&place| place as usize))
    }

    /// All the places, ascending.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.buckets.iter().flatten().map(|&place| place as usize)
    }

    /// The bucket for `place`, and the position in it that `place` has or would have.
    #[inline]
    fn find(&self, place: usize) -> (usize, usize) {
        let which = place >> self.shift;
        (which, self.buckets[which].partition_point(|&other| (other as usize) < place))
    }
}
