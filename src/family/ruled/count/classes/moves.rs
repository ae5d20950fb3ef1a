//! From a state to the next, by filling one place.
//!
//! Take the short rows of `a b c d d` under `before a b` and `apart b c`, and put `b` first:
//!
//! 1. The move breaks no rule, and the row can do without `a`.
//! 2. `a` may not follow `b`, so it leaves the state.
//! 3. The watcher of `b c` reads a listed element, so the class of `c` remembers a run of 1.
//! 4. `b` has no copy left, so it leaves the state too.
//! 5. `c d d` can still fill up to three places, as `d` can come first.

use itertools::Itertools;

use super::Classes;
use super::class::{Class, ClassId, Listing, Move};
use crate::family::ruled::count::tally::Tally;
use crate::family::ruled::problem::Constraint;
use crate::rule::Judgement;

impl Classes {
    /// The state after a move, unless the move breaks a rule or plainly leaves no way to finish.
    pub fn after(&mut self, state: &Tally, step: Move) -> Option<Tally> {
        if !self.suits_place(step) || self.breaks_a_watch(step) {
            return None;
        }
        let is_lost = |id: ClassId| self.shuts_out(step, id) && self.is_needed(id, step);
        if state.items().any(is_lost) {
            return None;
        }

        let has_watches = self.problem.has(Constraint::Watches);
        let has_required_sets = !self.problem.required_sets.is_empty();
        let mut next = self.other_labels(state, step);
        if has_watches || has_required_sets {
            next = self.others_after_reading(&next, step)?;
        }
        match self.taken_after(step) {
            Some(rest) => next.add(rest, 1),
            None if self.has_later_fixed_place(step.taken, step) => return None,
            None => {}
        }

        // Without watches, every label of a full row is still usable here.
        if self.problem.is_full && !has_watches {
            return Some(next);
        }
        let open_places = self.problem.length - step.place - 1;
        if has_required_sets && self.loses_a_required_set(state, step, &next) {
            return None;
        }
        if self.may_fill(&next, open_places) { Some(next) } else { None }
    }

    /// Whether the move from `state` to `next` leaves a required set unmet, with no usable label or
    /// no open place.
    fn loses_a_required_set(&self, state: &Tally, step: Move, next: &Tally) -> bool {
        let sets_in = |state: &Tally| {
            state.items().flat_map(|id| &self.get(id).lacking_sets).unique().count()
        };
        let lacking = sets_in(state) - self.get(step.taken).lacking_sets.len();
        let is_last_place = step.place + 1 == self.problem.length;
        sets_in(next) < lacking || (is_last_place && lacking > 0)
    }

    /// Whether the taken label may stand at the place, and can spare an element for it.
    fn suits_place(&self, step: Move) -> bool {
        let taken = self.get(step.taken);
        if let Some(label) = self.problem.fixed[step.place] {
            return taken.fixed_label == Some(label);
        }
        taken.elements() > self.reserved(taken, step.place)
            && taken.also_avoided.amount(step.place as u32) == 0
    }

    fn breaks_a_watch(&self, step: Move) -> bool {
        let breaks = |listing: &Listing| {
            self.watcher(listing).read(listing.memory, true) == Judgement::Breaks
                || (listing.seam > 0 && self.breaks_seam(listing, step.place))
        };
        self.get(step.taken).listings.iter().any(breaks)
    }

    /// Whether a chain forbids the labels of a class to come after the taken label.
    fn shuts_out(&self, step: Move, id: ClassId) -> bool {
        let earlier = &self.problem.rules.chain_groups[self.get(step.taken).chain_group].earlier;
        earlier.binary_search(&self.get(id).chain_group).is_ok()
    }

    /// Whether the rest of the row cannot do without the labels of a class.
    fn is_needed(&self, id: ClassId, step: Move) -> bool {
        self.problem.is_full || self.get(id).is_missing || self.has_later_fixed_place(id, step)
    }

    fn has_later_fixed_place(&self, id: ClassId, step: Move) -> bool {
        self.reserved(self.get(id), step.place + 1) > 0
    }

    /// The state without the taken label and those that it shuts out, and with one place fewer for
    /// the avoider to avoid.
    fn other_labels(&mut self, state: &Tally, step: Move) -> Tally {
        let mut others = state.clone();
        others.retain(|id| !self.shuts_out(step, id));
        others.remove(step.taken);
        if let Some(avoider) = step.avoider
            && !self.shuts_out(step, avoider)
        {
            let relieved = self.avoider_after(avoider, step.place);
            others.remove(avoider);
            others.add(relieved, 1);
        }
        others
    }

    /// The `others` once their watchers have read the taken element, unless a watcher closes on a
    /// label that the row needs.
    fn others_after_reading(&mut self, others: &Tally, step: Move) -> Option<Tally> {
        let mut next = Tally::default();
        for &(id, labels) in others.entries() {
            match self.other_after(id, step) {
                Some(read) => next.add(read, labels),
                None if self.is_needed(id, step) => return None,
                None => {}
            }
        }
        Some(next)
    }

    /// The class of the avoider of `place`, once that place is filled.
    pub fn avoider_after(&mut self, id: ClassId, place: usize) -> ClassId {
        let mut class = self.get(id).clone();
        class.avoided.remove(self.segment[place]);
        self.id_of(class)
    }

    /// The class of the taken label after the move, if the label is still usable.
    pub fn taken_after(&mut self, step: Move) -> Option<ClassId> {
        let uses_up_copy = !self.problem.rules.may_repeat();
        let taken = self.get(step.taken);
        let is_last_element = taken.copies.entries() == [(1, 1)];
        if uses_up_copy && is_last_element {
            return None;
        }
        let mut class = Class { is_missing: false, lacking_sets: Vec::new(), ..taken.clone() };
        if uses_up_copy {
            class.copies.remove(step.copies);
            if step.copies > 1 {
                class.copies.add(step.copies - 1, 1);
            }
        }
        // The taken element is on every list of its own label.
        self.after_reading(class, step.place, |_| true)
    }

    /// The class of a label other than the taken one after the move, if its watchers leave it
    /// usable.
    pub fn other_after(&mut self, id: ClassId, step: Move) -> Option<ClassId> {
        let (class, taken) = (self.get(id), &self.get(step.taken).listings);
        // A list that comes back must fill the rest of the circle, which shuts out all other labels.
        let leaves_it_out =
            |listing: &Listing| self.comes_back(listing) && !is_also_in(listing, &class.listings);
        if self.problem.is_circular && taken.iter().any(leaves_it_out) {
            return None;
        }
        let is_met = |set: &usize| self.get(step.taken).lacking_sets.binary_search(set).is_ok();
        // An unlisted element leaves a memory of 0 as it is.
        let is_affected = |listing: &Listing| listing.memory > 0 || is_also_in(listing, taken);
        if !class.listings.iter().any(is_affected) && !class.lacking_sets.iter().any(is_met) {
            return Some(id);
        }
        let (mut class, taken) = (class.clone(), taken.clone());
        class.lacking_sets.retain(|set| !is_met(set));
        self.after_reading(class, step.place, |listing| is_also_in(listing, &taken))
    }

    /// `class` once each of its watchers has read the element at `place`, unless a watcher then
    /// allows no more listed elements. `is_listed` says on which of the lists that element is.
    fn after_reading(
        &mut self,
        mut class: Class,
        place: usize,
        is_listed: impl Fn(&Listing) -> bool,
    ) -> Option<ClassId> {
        for listing in &mut class.listings {
            *listing = self.read(*listing, is_listed(listing), place)?;
        }
        class.listings.sort_unstable();
        Some(self.id_of(class))
    }

    /// Whether `state` has enough elements for so many `places`, the places are enough for its
    /// missing labels, and each watcher has room.
    fn may_fill(&self, state: &Tally, places: usize) -> bool {
        let (mut usable, mut missing) = (0, 0);
        for &(id, labels) in state.entries() {
            let class = self.get(id);
            usable += class.elements() * labels as usize;
            missing += usize::from(class.is_missing) * labels as usize;
        }
        if places < missing || places > usable {
            return false;
        }
        let lists = self.shared_lists(state);
        for class in state.items().map(|id| self.get(id)) {
            for listing in &class.listings {
                let unlisted = usable - lists.size(class, listing).elements;
                if !self.watcher(listing).has_room(listing.memory, unlisted, places) {
                    return false;
                }
            }
        }
        true
    }
}

/// Whether `listing` is on a shared list that is also among another label's ascending `listings`.
fn is_also_in(listing: &Listing, listings: &[Listing]) -> bool {
    listing.is_shared && listings.binary_search(listing).is_ok()
}
