//! The matching's test for watchers: each must have room in the places that its list may take.
//!
//! The watcher is run along the open places in every way that they admit. Take `apart a b`, with
//! three open places of which the last is fixed to `c`. The table has how many listed elements can
//! have come so far, for each memory that the watcher can then have:
//!
//! | places filled | memory 0 | memory 1 |
//! |---|---|---|
//! | 1 | 0 | 1 |
//! | 2 | 0 to 1 | 1 |
//! | 3 | 0 to 1 | |
//!
//! So there is no room if the row needs both `a` and `b`.

use std::ops::Range;

use super::prefix::Prefix;
use crate::error::{Result, Work};
use crate::family::ruled::rules::Watch;
use crate::math::budget::{self, refuse_if};
use crate::rule::{Judgement, Label, Memory, Watcher};

/// The steps at one place, for each pair of readings: each new one is looked for among the others.
const STEPS_PER_PAIR: usize = 12;

/// The steps that a matching, with this test, has spent on one row.
#[derive(Default)]
pub struct Steps(pub usize);

impl Steps {
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.0 += steps;
        refuse_if(self.0 >= budget::MATCHING, Work::Search)
    }
}

/// A state that a watcher can come to, and the fewest and the most listed elements on the way.
#[derive(Clone, Copy)]
struct Reading {
    /// `None` once the watch has closed.
    memory: Option<Memory>,
    fewest: usize,
    most: usize,
}

impl Reading {
    /// The reading after one more element, unless that element breaks the rule.
    fn after(self, watcher: Watcher, is_listed: bool) -> Option<Self> {
        let Some(memory) = self.memory else {
            // A closed watch allows only unlisted elements.
            return if is_listed { None } else { Some(self) };
        };
        let memory = match watcher.read(memory, is_listed) {
            Judgement::Remember(memory) => Some(memory),
            Judgement::Closes => None,
            Judgement::Breaks => return None,
        };
        let more = usize::from(is_listed);
        Some(Self { memory, fewest: self.fewest + more, most: self.most + more })
    }

    /// Adds this reading to `readings`, which has one entry for each memory.
    fn merge_into(self, readings: &mut Vec<Self>) {
        let Some(same) = readings.iter_mut().find(|other| other.memory == self.memory) else {
            readings.push(self);
            return;
        };
        same.fewest = same.fewest.min(self.fewest);
        same.most = same.most.max(self.most);
    }
}

/// Whether each watcher, by itself, has room. `windows` has the places that each label may take.
pub fn suffices(prefix: &Prefix, windows: &[Range<usize>], steps: &mut Steps) -> Result<bool> {
    for (which, watch) in prefix.problem.rules.watches.iter().enumerate() {
        let Some(memory) = prefix.memory_if_breakable(which) else { continue };
        let listed = prefix.watching[which].listed;
        // The row needs a listed element for each place that the unlisted ones cannot fill.
        let needed = (prefix.open_places() + listed).saturating_sub(prefix.usable);
        let ends = final_readings(watch, memory, prefix, windows, steps)?;
        if !ends.iter().any(|end| end.fewest <= listed && end.most >= needed) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The readings that a watcher with this `memory` can come to at the end of the row.
fn final_readings(
    watch: &Watch,
    memory: Memory,
    prefix: &Prefix,
    windows: &[Range<usize>],
    steps: &mut Steps,
) -> Result<Vec<Reading>> {
    let problem = &prefix.problem;
    let mut readings = vec![Reading { memory: Some(memory), fewest: 0, most: 0 }];
    let mut next: Vec<Reading> = Vec::new();
    for place in prefix.row.len()..problem.length {
        let suits = |&label: &Label| {
            prefix.left[label].usable() > 0
                && windows[label].contains(&place)
                && problem.admits(place, label)
        };
        let may_be_listed = watch.labels.iter().any(suits);
        let may_be_unlisted = !may_be_listed || problem.fixed[place].is_none();
        steps.spend(STEPS_PER_PAIR * readings.len().pow(2))?;
        for reading in readings.drain(..) {
            if may_be_unlisted && let Some(after) = reading.after(watch.watcher, false) {
                after.merge_into(&mut next);
            }
            if may_be_listed && let Some(after) = reading.after(watch.watcher, true) {
                after.merge_into(&mut next);
            }
        }
        std::mem::swap(&mut readings, &mut next);
    }
    Ok(readings)
}
