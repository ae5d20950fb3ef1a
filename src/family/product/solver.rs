//! The ways to fill the open places of a row under rules: how many there are, or whether there is
//! one.
//!
//! The solver fills one place with each of its live classes in turn. What is left falls apart into
//! regions, whose numbers of ways multiply (Bayardo and Pehoushek, "Counting Models Using Connected
//! Components", 2000). Each region is solved once, and remembered (Sang, Bacchus, Beame, Kautz and
//! Pitassi, "Combining Component Caching and Clause Learning for Effective Model Counting", 2004).
//!
//! Take `a b` by `m n` by `x y`, where `m` excludes `a`, and `m` excludes `x`. The middle place has
//! the most links. With `m` there, each other place has one way left, and with `n` each has two. So
//! there are 1 · 1 + 2 · 2 = 5 rows.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::partial::{Partial, Region};
use super::rules::{ClassId, ProductRules};
use crate::algo::Id;
use crate::error::{Result, Work};
use crate::math::budget::{self, refuse_if};
use crate::math::dice::Dice;

/// When the memo has grown to this size, it is begun again.
const MOST_BYTES: usize = 256 << 20;
/// Roughly the memory of an entry in the memo, besides its key.
const ENTRY_BYTES: usize = 128;
/// The steps of making a region and of arithmetic on its ways, besides those for its classes.
const REGION_STEPS: u64 = 20;
/// Ends the classes in a key of the memo.
const END_OF_CLASSES: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The exact number of ways.
    Count,
    /// Any number above zero, if there is a way.
    Find,
}

pub struct Solver {
    pub row: Partial,
    goal: Goal,
    /// By a region's live classes and unmet groups: its ways.
    memo: FxHashMap<Vec<u32>, BigUint>,
    memo_bytes: usize,
    /// Work is refused once the row's steps pass this.
    limit: u64,
}

impl Solver {
    /// Every place is open.
    pub fn new(rules: Arc<ProductRules>, goal: Goal) -> Self {
        Self {
            row: Partial::new(rules, goal == Goal::Find),
            goal,
            memo: FxHashMap::default(),
            memo_bytes: 0,
            limit: budget::PRODUCT_RULES,
        }
    }

    /// Gives the solver its whole budget again.
    pub fn renew(&mut self) {
        self.limit = self.row.steps + budget::PRODUCT_RULES;
    }

    /// The ways to fill all the open places.
    pub fn ways(&mut self) -> Result<BigUint> {
        let whole = self.row.whole();
        self.ways_in(&whole, 0)
    }

    /// The ways to fill the other places of `region`, with `class` in one of them. `depth` is the
    /// number of such calls that this one is within.
    pub fn ways_with(&mut self, class: ClassId, region: &Region, depth: usize) -> Result<BigUint> {
        self.row.fill(class);
        let ways = self.ways_in(region, depth + 1);
        self.row.open(self.row.rules.classes[class].list);
        ways
    }

    /// Whether `class` *leads on*: the row can still be finished with `class` in its place. The row
    /// as it stands must have a way to be finished.
    pub fn leads_on(&mut self, class: ClassId) -> Result<bool> {
        let place = self.row.rules.classes[class].list;
        if self.row.rules.harmless_class(place) == Some(class) {
            return Ok(true);
        }
        if !self.row.is_live(class) {
            return Ok(false);
        }
        let region = self.row.region_of(place);
        Ok(!self.ways_with(class, &region, 0)?.is_zero())
    }

    /// Puts `id` in its open place if that [leads on](Self::leads_on), and says whether it did.
    pub fn admit(&mut self, id: Id) -> Result<bool> {
        let class = self.row.rules.class_of(id);
        let leads_on = self.leads_on(class)?;
        if leads_on {
            self.row.fill(class);
        }
        Ok(leads_on)
    }

    /// Opens every place, and then admits `ids`, which are of different lists. `false` if no row has
    /// them all. There must be some row.
    pub fn start_with(&mut self, ids: &[Id]) -> Result<bool> {
        if self.row.rules.clash(ids) {
            return Ok(false);
        }
        self.row.open_all();
        for &id in ids {
            let is_admitted = self.admit(id)?;
            if !is_admitted {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Fills an open `place` with a random one of the ids that lead on, and returns that id.
    pub fn admit_any(&mut self, place: usize, dice: &mut Dice) -> Result<Id> {
        let rules = self.row.rules.clone();
        let mut classes: Vec<ClassId> = self.row.live_classes(place).collect();
        loop {
            let size = |&class: &ClassId| BigUint::from(rules.classes[class].ids.len());
            let sizes: Vec<BigUint> = classes.iter().map(size).collect();
            let ids = &rules.classes[classes.swap_remove(dice.pick(&sizes))].ids;
            let id = ids[dice.below(ids.len())];
            let is_admitted = self.admit(id)?;
            if is_admitted {
                return Ok(id);
            }
        }
    }

    /// The ways to fill what is still open of `region`.
    fn ways_in(&mut self, region: &Region, depth: usize) -> Result<BigUint> {
        let work = if self.goal == Goal::Count { Work::RuledCount } else { Work::Search };
        refuse_if(self.row.steps > self.limit || depth > budget::SERIES_DEPTH, work)?;
        let Some(regions) = self.row.split(region) else { return Ok(BigUint::ZERO) };
        let mut ways = BigUint::ONE;
        for linked in &regions {
            self.row.steps += REGION_STEPS;
            ways *= self.ways_in_linked(linked, depth)?;
            if ways.is_zero() {
                break;
            }
        }
        Ok(ways)
    }

    /// The ways to fill a `region` that does not fall apart.
    fn ways_in_linked(&mut self, region: &Region, depth: usize) -> Result<BigUint> {
        let rules = self.row.rules.clone();
        if let [place] = region.places[..] {
            let meets_all = |&class: &ClassId| self.row.met_by(class) == region.unmet.len();
            let classes = self.row.live_classes(place).filter(meets_all);
            return Ok(classes.map(|class| rules.classes[class].ids.len()).sum::<usize>().into());
        }
        let key = self.key(region);
        self.row.steps += key.len() as u64;
        if let Some(known) = self.memo.get(&key) {
            return Ok(known.clone());
        }

        let place = self.tightest_place(region);
        self.row.steps += REGION_STEPS + 2 * key.len() as u64;
        let mut ways = BigUint::ZERO;
        for class in rules.classes_of[place].clone() {
            if !self.row.is_live(class) {
                continue;
            }
            ways += self.ways_with(class, region, depth)? * rules.classes[class].ids.len();
            if self.goal == Goal::Find && !ways.is_zero() {
                break;
            }
        }
        self.remember(key, &ways);
        Ok(ways)
    }

    /// All that decides the ways to fill `region`.
    fn key(&self, region: &Region) -> Vec<u32> {
        let classes = region.places.iter().flat_map(|&place| self.row.live_classes(place));
        let mut key: Vec<u32> = classes.map(|class| class as u32).collect();
        key.push(END_OF_CLASSES);
        key.extend(region.unmet.iter().map(|&group| group as u32));
        key
    }

    fn remember(&mut self, key: Vec<u32>, ways: &BigUint) {
        if self.memo_bytes > MOST_BYTES {
            self.memo = FxHashMap::default();
            self.memo_bytes = 0;
        }
        self.memo_bytes += ENTRY_BYTES + key.capacity() * size_of::<u32>();
        self.memo.insert(key, ways.clone());
    }

    /// A place that has no choice, or else the one with the fewest live classes for each link
    /// (Bessière and Régin, "MAC and Combined Heuristics", 1996).
    fn tightest_place(&self, region: &Region) -> usize {
        let mut tightest = region.places[0];
        let mut fewest_per_link = f64::INFINITY;
        for &place in &region.places {
            let classes = self.row.live_classes(place).count();
            if classes == 1 {
                return place;
            }
            let per_link = classes as f64 / self.row.links(place) as f64;
            if per_link < fewest_per_link {
                tightest = place;
                fewest_per_link = per_link;
            }
        }
        tightest
    }
}

/// The ids that no row has, ascending. It is empty if there is no row at all.
pub fn unusable_ids(rules: Arc<ProductRules>) -> Result<Vec<Id>> {
    let mut solver = Solver::new(rules.clone(), Goal::Find);
    let mut ids: Vec<Id> = Vec::new();
    if solver.ways()?.is_zero() {
        return Ok(ids);
    }
    for class in 0..rules.classes.len() {
        let leads_on = solver.leads_on(class)?;
        if !leads_on {
            ids.extend(&rules.classes[class].ids);
        }
    }
    ids.sort_unstable();
    Ok(ids)
}
