//! The faults of one list round one place.

use super::place_set::PlaceSet;
use super::weights::weight;
use crate::rule::Watcher;

/// The faults that one element has a say in: how many there are with it, and how many without it.
#[derive(Clone, Copy)]
pub struct Local {
    pub with: u64,
    pub without: u64,
}

/// The distances from one place to the nearest places of a list. Entry 0 of each side is the place
/// itself. The vectors are kept only so that they are not allocated again.
#[derive(Default)]
pub struct Neighbours {
    back: Vec<usize>,
    ahead: Vec<usize>,
}

impl Neighbours {
    /// The faults round `place`, with and without a listed element there. `others` are the list's
    /// other places, and `circle` is the length of the row if it is a circle.
    ///
    /// A watcher judges each *pair* of a listed element and the `nth` after it, where `nth` is k
    /// for `MaxRun(k)`, and otherwise 1. So a pair that reaches across `place` goes `nth` steps in
    /// all, back and ahead. Without an element there, it goes one step further.
    #[inline]
    pub fn faults(
        &mut self,
        others: &PlaceSet,
        place: usize,
        watcher: Watcher,
        circle: Option<usize>,
    ) -> Local {
        let mut faults = Local { with: 0, without: 0 };
        let nth = watcher.spacing().nth;
        if others.len() < nth {
            return faults;
        }
        self.measure(others, place, nth, circle);
        let fault = |back: usize, ahead: usize| {
            let (Some(back), Some(ahead)) = (self.back.get(back), self.ahead.get(ahead)) else {
                return 0;
            };
            let miss = watcher.miss(back + ahead);
            // On a circle breaks are only counted, so that any one of them can be forgiven.
            let only_counts = circle.is_some() && watcher == Watcher::Together;
            if only_counts { u64::from(miss > 0) } else { weight(miss) }
        };
        faults.with = (0..=nth).map(|back| fault(back, nth - back)).sum();
        if others.len() > nth {
            faults.without = (1..=nth).map(|back| fault(back, nth + 1 - back)).sum();
        }
        faults
    }

    /// Finds up to so many `steps` of `others` on each side. A circle has that many on both.
    #[inline]
    fn measure(&mut self, others: &PlaceSet, place: usize, steps: usize, circle: Option<usize>) {
        let Self { back, ahead } = self;
        back.clear();
        ahead.clear();
        back.push(0);
        ahead.push(0);
        let (below, above) = others.around(place);
        back.extend(below.take(steps).map(|other| place - other));
        ahead.extend(above.take(steps).map(|other| other - place));
        if let Some(length) = circle {
            let from_end = others.iter().rev().take(steps + 1 - back.len());
            back.extend(from_end.map(|other| place + length - other));
            let from_start = others.iter().take(steps + 1 - ahead.len());
            ahead.extend(from_start.map(|other| other + length - place));
        }
    }
}
