//! The changes that annealing makes to a row. Each is as likely as the change that undoes it, so
//! they favour no row over another.
//!
//! An element that leaves its `Together` list breaks a rule, so such a list must move as one. To
//! swap the places of `b` and `x` in `(a b) c (x y z)`, each is *widened* to the stretch that lists
//! hold to it, and the result is `(x y z) c (a b)`. Lists that have both elements are not counted,
//! so two albums of one artist can change places within that artist's stretch.

use std::ops::Range;
use std::sync::Arc;

use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::math::dice::Dice;
use crate::rule::Watcher;

/// Half of the swaps are at most this many places apart, as a tight row can often bear only those.
const NEAR: usize = 8;
/// No swap reaches further than this, so that the places at work fit the processor's cache.
pub const FAR: usize = 4096;
/// A move of stretches may always change this many places. One that changes k times as many is
/// allowed once in k times, so that large groups do not take up all the effort.
const USUAL_CHANGE: usize = 8;
/// In a short row, one move in so many brings in an unused element.
const MOVES_PER_REPLACEMENT: usize = 3;
/// The effort of picking a move, and of widening a stretch by one place.
const EFFORT_PER_MOVE: u64 = 8;
const EFFORT_PER_WIDENING: u64 = 4;

/// A change to a row.
pub enum Move {
    Swap {
        place: usize,
        other: usize,
    },
    /// In a short row, an unused element takes the place.
    Replace {
        place: usize,
        id: Id,
    },
    /// Two stretches change places. If their lengths differ, what lies between them shifts.
    Exchange {
        left: Range<usize>,
        right: Range<usize>,
        /// How many lists have both stretches.
        shared_lists: usize,
    },
    /// A stretch of overlapping lists, such as `a b` and `b c`, is turned round.
    Reverse(Range<usize>),
}

impl Move {
    /// The places that the move changes.
    #[inline]
    pub fn places(&self) -> impl Iterator<Item = usize> + use<> {
        let (first, second) = self.stretches();
        first.chain(second)
    }

    /// The places that the move changes, in two stretches of which the second may be empty.
    #[inline]
    fn stretches(&self) -> (Range<usize>, Range<usize>) {
        match self {
            &Self::Swap { place, other } => (place..place + 1, other..other + 1),
            &Self::Replace { place, .. } => (place..place + 1, 0..0),
            Self::Exchange { left, right, .. } if left.len() == right.len() => {
                (left.clone(), right.clone())
            }
            Self::Exchange { left, right, .. } => (left.start..right.end, 0..0),
            Self::Reverse(stretch) => (stretch.clone(), 0..0),
        }
    }

    /// Changes `row`, and returns the move that changes it back.
    #[inline]
    pub fn apply(&self, row: &mut [Id]) -> Self {
        match self {
            &Self::Swap { place, other } => {
                row.swap(place, other);
                Self::Swap { place, other }
            }
            &Self::Replace { place, id } => {
                let old = std::mem::replace(&mut row[place], id);
                Self::Replace { place, id: old }
            }
            Self::Exchange { left, right, shared_lists } => {
                exchange(row, left, right);
                Self::Exchange {
                    left: left.start..left.start + right.len(),
                    right: right.end - left.len()..right.end,
                    shared_lists: *shared_lists,
                }
            }
            Self::Reverse(stretch) => {
                row[stretch.clone()].reverse();
                Self::Reverse(stretch.clone())
            }
        }
    }
}

/// Turns `left middle right` into `right middle left`.
fn exchange(row: &mut [Id], left: &Range<usize>, right: &Range<usize>) {
    if left.len() == right.len() {
        for (place, other) in left.clone().zip(right.clone()) {
            row.swap(place, other);
        }
        return;
    }
    let all = &mut row[left.start..right.end];
    all.rotate_right(right.len());
    all[right.len()..].rotate_left(left.len());
}

/// Picks moves at random.
pub struct Mover {
    problem: Arc<Problem>,
    has_lists_together: bool,
    /// The work done so far, in steps of some ten nanoseconds.
    pub effort: u64,
}

impl Mover {
    pub fn new(problem: Arc<Problem>) -> Self {
        let has_lists_together = problem.rules.holds_some_together();
        Self { problem, has_lists_together, effort: 0 }
    }

    /// A move that involves `place`, unless the dice pick one that cannot be made. `unused` has the
    /// spare copies of each id.
    #[inline]
    pub fn pick(
        &mut self,
        row: &[Id],
        unused: &[u32],
        place: usize,
        dice: &mut Dice,
    ) -> Option<Move> {
        self.effort += EFFORT_PER_MOVE;
        let replaces = !self.problem.is_full && dice.below(MOVES_PER_REPLACEMENT) == 0;
        let step = if replaces {
            let id = dice.below(unused.len());
            if unused[id] == 0 || id as Id == row[place] {
                return None;
            }
            Move::Replace { place, id: id as Id }
        } else {
            let other = other_place(place, row.len(), dice);
            if row[place] == row[other] {
                return None;
            }
            let widens = self.has_lists_together && dice.coin();
            if widens {
                self.widened(row, place.min(other), place.max(other), dice)?
            } else {
                Move::Swap { place, other }
            }
        };
        let is_fixed = |place: usize| self.problem.fixed[place].is_some();
        if !self.problem.fixed_places.is_empty() && step.places().any(is_fixed) {
            return None;
        }
        Some(step)
    }

    /// Whether no rule tells two ids apart.
    #[inline]
    pub fn are_alike(&self, id: Id, other: Id) -> bool {
        let label_of = &self.problem.rules.label_of;
        label_of[id as usize] == label_of[other as usize]
    }

    /// Whether `step` can be picked in `row`. An exchange that brings two pieces of one list
    /// together could not be undone, as the pieces would then be widened to one stretch.
    #[inline]
    pub fn could_pick(&self, row: &[Id], step: &Move) -> bool {
        let Move::Exchange { left, right, shared_lists } = step else { return true };
        let borders = [left.start, left.end, right.start, right.end];
        borders.into_iter().all(|border| !self.is_held(row, border, *shared_lists))
    }

    /// The move of the stretches round two places, of which `left` is the lower.
    fn widened(&mut self, row: &[Id], left: usize, right: usize, dice: &mut Dice) -> Option<Move> {
        let most_changed = USUAL_CHANGE * row.len() / (1 + dice.below(row.len()));
        let shared_lists = self.shared_lists(row[left], row[right]);
        let left = self.stretch_round(row, left, shared_lists, most_changed)?;
        if left.contains(&right) {
            return Some(Move::Reverse(left));
        }
        let right = self.stretch_round(row, right, shared_lists, most_changed)?;
        let step = Move::Exchange { left, right, shared_lists };
        let (first, second) = step.stretches();
        (first.len() + second.len() <= most_changed).then_some(step)
    }

    /// The stretch round `place` whose neighbours all share more than so many lists, unless it is
    /// longer than `longest`.
    fn stretch_round(
        &mut self,
        row: &[Id],
        place: usize,
        shared_lists: usize,
        longest: usize,
    ) -> Option<Range<usize>> {
        let mut stretch = place..place + 1;
        while stretch.len() <= longest {
            self.effort += EFFORT_PER_WIDENING;
            if self.is_held(row, stretch.start, shared_lists) {
                stretch.start -= 1;
            } else if self.is_held(row, stretch.end, shared_lists) {
                stretch.end += 1;
            } else {
                return Some(stretch);
            }
        }
        None
    }

    /// Whether the element at `border` and the one before it share more than so many lists.
    fn is_held(&self, row: &[Id], border: usize, shared_lists: usize) -> bool {
        (1..row.len()).contains(&border)
            && self.shared_lists(row[border - 1], row[border]) > shared_lists
    }

    /// How many `Together` lists have both ids.
    fn shared_lists(&self, id: Id, other: Id) -> usize {
        let rules = &self.problem.rules;
        let watches_of = |id: Id| &rules.labels[rules.label_of[id as usize]].watches;
        let is_shared = |watch: &&usize| {
            rules.watches[**watch].watcher == Watcher::Together
                && watches_of(other).binary_search(watch).is_ok()
        };
        watches_of(id).iter().filter(is_shared).count()
    }
}

/// A place on either side of `place`, near or far. Distances go round the ends of the row.
#[inline]
fn other_place(place: usize, length: usize, dice: &mut Dice) -> usize {
    let reach = if dice.coin() { FAR } else { NEAR };
    let distance = 1 + dice.below(reach.min(length));
    let ahead = if dice.coin() { distance } else { length - distance };
    (place + ahead) % length
}
