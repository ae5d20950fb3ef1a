//! How a watcher reads a circle, whose last place is the neighbour of its first.
//!
//! The first places of a circle leave a demand on its last ones, across the *seam*. A listing keeps
//! that demand as one number, which is 0 in a straight row. Here `x` is listed and `.` is not:
//!
//! | watcher | prefix | `seam` | the demand |
//! |---|---|---|---|
//! | `Gap(3)` | `. x` | 2 | the last 2 places are unlisted |
//! | `MaxRun(3)` | `x x .` | 2 | the last run is 2 shorter than the others may be |
//! | `Together` | `x .` | 1 | the list may *come back*, and must then fill the rest of the row |

use super::Classes;
use super::class::{Class, ClassId, Listing};
use crate::family::ruled::count::tally::Tally;
use crate::rule::{Judgement, Watcher};

impl Classes {
    /// `listing` once its watcher has read the element at `place`, unless the watcher then allows
    /// no more listed elements.
    pub(super) fn read(&self, listing: Listing, is_listed: bool, place: usize) -> Option<Listing> {
        let watcher = self.watcher(&listing);
        let memory = match watcher.read(listing.memory, is_listed) {
            Judgement::Remember(memory) => memory,
            // A list that opened the circle only pauses.
            Judgement::Closes if listing.seam > 0 => 0,
            Judgement::Breaks | Judgement::Closes => return None,
        };
        let mut seam = listing.seam;
        if self.problem.is_circular && is_listed {
            let is_in_first_run = listing.memory as usize == place;
            match watcher {
                Watcher::Together if place == 0 => seam = 1,
                Watcher::MaxRun(_) if is_in_first_run => seam = memory,
                Watcher::Gap(gap) if place < gap as usize => seam = gap - place as u32,
                _ => {}
            }
        }
        Some(Listing { memory, seam, ..listing })
    }

    /// Whether a listed element at `place` would be too near the start of the circle.
    pub(super) fn breaks_seam(&self, listing: &Listing, place: usize) -> bool {
        let open_places = self.problem.length - place;
        match self.watcher(listing) {
            Watcher::Gap(_) => open_places <= listing.seam as usize,
            Watcher::MaxRun(longest) => {
                let is_in_first_run = listing.memory as usize == place;
                open_places == 1 && !is_in_first_run && listing.memory + listing.seam >= longest
            }
            Watcher::Together | Watcher::AtMostOne => false,
        }
    }

    /// Whether a listed element would bring back a list that has paused.
    pub(super) fn comes_back(&self, listing: &Listing) -> bool {
        listing.seam > 0 && listing.memory == 0 && self.watcher(listing) == Watcher::Together
    }

    /// The class of a label of the class `id` that must not take the last place.
    pub fn avoiding_last_place(&mut self, id: ClassId) -> ClassId {
        let mut class = self.get(id).clone();
        class.also_avoided.add(self.problem.length as u32 - 1, 1);
        self.id_of(class)
    }

    /// The class of a label of the class `id` that is cut down to so many different `elements`.
    pub fn with_elements(&mut self, id: ClassId, elements: usize) -> ClassId {
        self.id_of(Class { copies: Tally::of(1, elements as u32), ..self.get(id).clone() })
    }
}
