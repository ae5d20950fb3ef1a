//! A row of a product in which some places are open, and what its rules still ask of those.
//!
//! A class is *live* if its list's place is open and no filled place shuts it out. A required group
//! is *unmet* if no filled place holds one of its ids. Two open places are *linked* if one group has
//! a live class of each, unless that is a required group that is met. Places that no chain of links
//! joins can be filled independently.

use std::sync::Arc;

use super::rules::{ClassId, ProductRules};

/// Some open places, and the unmet groups that only those can meet. Both are ascending.
#[derive(Default)]
pub struct Region {
    pub places: Vec<usize>,
    pub unmet: Vec<usize>,
}

pub struct Partial {
    pub rules: Arc<ProductRules>,
    /// By place: the class that fills it.
    chosen: Vec<Option<ClassId>>,
    /// By class: how many times a filled place shuts it out.
    bans: Vec<u32>,
    /// By required group: how many filled places hold one of its ids.
    holders: Vec<u32>,
    /// The number of unmet groups.
    unmet: usize,
    /// Links do not lead to places that have a [harmless class](ProductRules::harmless_class). Such
    /// places change the number of rows, but never whether there is one.
    skips_harmless: bool,
    seen: Seen,
    /// The work done so far: a step for each class that was looked at.
    pub steps: u64,
}

/// The places and groups that the current search for links has reached. Each is marked with the
/// number of that `search`, so no mark need be cleared for the next.
struct Seen {
    search: u64,
    places: Vec<u64>,
    exclusive: Vec<u64>,
    required: Vec<u64>,
}

impl Partial {
    /// Every place is open.
    pub fn new(rules: Arc<ProductRules>, skips_harmless: bool) -> Self {
        let seen = Seen {
            search: 0,
            places: vec![0; rules.lists.len()],
            exclusive: vec![0; rules.exclusive.len()],
            required: vec![0; rules.required.len()],
        };
        Self {
            chosen: vec![None; rules.lists.len()],
            bans: vec![0; rules.classes.len()],
            holders: vec![0; rules.required.len()],
            unmet: rules.required.len(),
            rules,
            skips_harmless,
            seen,
            steps: 0,
        }
    }

    /// Fills an open place with `class`.
    pub fn fill(&mut self, class: ClassId) {
        let class_of_place = &mut self.chosen[self.rules.classes[class].list];
        debug_assert!(class_of_place.is_none());
        *class_of_place = Some(class);
        let groups = &self.rules.classes[class].groups;
        for &group in &groups.exclusive {
            let rivals = &self.rules.exclusive[group];
            self.steps += rivals.len() as u64;
            for &rival in rivals {
                self.bans[rival] += 1;
            }
        }
        for &group in &groups.required {
            self.unmet -= usize::from(self.holders[group] == 0);
            self.holders[group] += 1;
        }
    }

    /// Opens `place`, if it is filled.
    pub fn open(&mut self, place: usize) {
        let Some(class) = self.chosen[place].take() else { return };
        let groups = &self.rules.classes[class].groups;
        for &group in &groups.exclusive {
            for &rival in &self.rules.exclusive[group] {
                self.bans[rival] -= 1;
            }
        }
        for &group in &groups.required {
            self.holders[group] -= 1;
            self.unmet += usize::from(self.holders[group] == 0);
        }
    }

    pub fn open_all(&mut self) {
        for place in 0..self.chosen.len() {
            self.open(place);
        }
    }

    #[inline]
    pub fn is_open(&self, place: usize) -> bool {
        self.chosen[place].is_none()
    }

    #[inline]
    pub fn is_live(&self, class: ClassId) -> bool {
        self.bans[class] == 0 && self.is_open(self.rules.classes[class].list)
    }

    pub fn live_classes(&self, place: usize) -> impl Iterator<Item = ClassId> {
        self.rules.classes_of[place].clone().filter(|&class| self.is_live(class))
    }

    pub fn unmet_groups(&self) -> impl Iterator<Item = usize> {
        (0..self.holders.len()).filter(|&group| self.holders[group] == 0)
    }

    /// How many unmet groups `class` is in.
    #[inline]
    pub fn met_by(&self, class: ClassId) -> usize {
        let required = &self.rules.classes[class].groups.required;
        required.iter().filter(|&&group| self.holders[group] == 0).count()
    }

    /// Whether `class` is in every unmet group.
    #[inline]
    pub fn is_completed_by(&self, class: ClassId) -> bool {
        self.met_by(class) == self.unmet
    }

    /// How many groups link the live classes of `place` to other places.
    pub fn links(&self, place: usize) -> usize {
        let rules = &*self.rules;
        let is_elsewhere = |&class: &ClassId| {
            let other = rules.classes[class].list;
            other != place && self.is_live(class) && self.matters(other)
        };
        let links_of = |class: ClassId| {
            let exclusive = rules.classes[class].groups.exclusive.iter();
            let linking =
                exclusive.filter(|&&group| rules.exclusive[group].iter().any(is_elsewhere));
            linking.count() + self.met_by(class)
        };
        self.live_classes(place).map(links_of).sum()
    }

    /// Whether links may lead to `place`.
    #[inline]
    fn matters(&self, place: usize) -> bool {
        !self.skips_harmless || self.rules.harmless_class(place).is_none()
    }

    /// Every open place, and every unmet group.
    pub fn whole(&self) -> Region {
        let places = (0..self.chosen.len()).filter(|&place| self.is_open(place));
        Region { places: places.collect(), unmet: self.unmet_groups().collect() }
    }

    /// The open `place`, and all that chains of links join to it.
    pub fn region_of(&mut self, place: usize) -> Region {
        self.seen.search += 1;
        self.spread_from(place)
    }

    /// Cuts what is still open of `region` into regions that no link joins, smallest first. `None`
    /// if one of its groups can no longer be met.
    pub fn split(&mut self, region: &Region) -> Option<Vec<Region>> {
        self.seen.search += 1;
        let mut regions: Vec<Region> = Vec::new();
        for &place in &region.places {
            let is_new = self.seen.places[place] != self.seen.search;
            if is_new && self.is_open(place) && self.matters(place) {
                regions.push(self.spread_from(place));
            }
        }
        self.steps += region.places.len() as u64;
        let is_lost = |&group: &usize| {
            self.holders[group] == 0 && self.seen.required[group] != self.seen.search
        };
        if region.unmet.iter().any(is_lost) {
            return None;
        }
        regions.sort_by_key(|region| region.places.len());
        Some(regions)
    }

    /// Follows the links from `start`, breadth first.
    fn spread_from(&mut self, start: usize) -> Region {
        let rules = self.rules.clone();
        let search = self.seen.search;
        let mut region = Region { places: vec![start], unmet: Vec::new() };
        self.seen.places[start] = search;
        let mut done: usize = 0;
        while let Some(&place) = region.places.get(done) {
            done += 1;
            for class in rules.classes_of[place].clone() {
                self.steps += 1;
                if !self.is_live(class) {
                    continue;
                }
                let groups = &rules.classes[class].groups;
                for &group in &groups.exclusive {
                    self.steps += 1;
                    if self.seen.exclusive[group] != search {
                        self.seen.exclusive[group] = search;
                        self.reach(&rules.exclusive[group], &mut region.places);
                    }
                }
                for &group in &groups.required {
                    if self.holders[group] == 0 && self.seen.required[group] != search {
                        self.seen.required[group] = search;
                        region.unmet.push(group);
                        self.reach(&rules.required[group], &mut region.places);
                    }
                }
            }
        }
        region.places.sort_unstable();
        region.unmet.sort_unstable();
        region
    }

    /// Adds to `places` those of a group's live `classes` that the search has not reached yet.
    #[inline]
    fn reach(&mut self, classes: &[ClassId], places: &mut Vec<usize>) {
        self.steps += classes.len() as u64;
        for &class in classes {
            let place = self.rules.classes[class].list;
            let is_new = self.seen.places[place] != self.seen.search;
            if is_new && self.is_live(class) && self.matters(place) {
                self.seen.places[place] = self.seen.search;
                places.push(place);
            }
        }
    }
}
