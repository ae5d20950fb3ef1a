//! The generating function of the ids that rules name. Its coefficient of x^k is the number of ways
//! to choose k of their copies and keep the rules.
//!
//! Groups link those ids into *clusters*. Clusters do not affect each other, so their series are
//! multiplied. The series of a cluster sums two cases: its first id is out of the row, or in it.
//!
//! The exclusive lists `a b` and `b c` make one cluster:
//!
//! | `a` is | that leaves | series |
//! |---|---|---|
//! | out | `b` or `c` or neither | 1 + 2x |
//! | in | `c` or not, as `b` is shut out | x (1 + x) |
//!
//! The sum is 1 + 3x + x²: the empty row, `a`, `b`, `c` and `ac`.
//!
//! A required group of many ids would link them all, so it is taken out first: the rows that have
//! one of its ids are all the rows, less those that have none.

use itertools::Itertools;
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pool::Pool;
use crate::algo::Id;
use crate::error::{Result, Work};
use crate::math::budget::{self, refuse_if};
use crate::math::series::multiply;

/// Coefficients, from the constant one up.
pub type Series = Vec<BigInt>;

/// The steps of multiplying two series, besides one for each pair of coefficients.
const PRODUCT_STEPS: usize = 4;
/// The steps of remembering a cluster, for each of its ids and coefficients.
const MEMO_STEPS: usize = 10;
/// Each required group that is taken out of a cluster doubles the work, so a cluster with more of
/// them than this is tried id by id.
const MOST_TAKEN_OUT: usize = 8;

pub struct GroupedIds<'a> {
    pool: &'a Pool,
    /// No coefficient beyond this degree is needed.
    open_places: usize,
    /// By group: the copies of its ids that the row has. A group with none is *unused*.
    used: Vec<u32>,
    memo: FxHashMap<Cluster, Series>,
    /// The work done so far, in the steps of [`budget::SERIES`].
    steps: usize,
}

/// Ids that unused groups link, with all that decides their series.
#[derive(PartialEq, Eq, Hash)]
struct Cluster {
    /// Ascending.
    members: Vec<Member>,
    /// The unused groups of the members, ascending.
    groups: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Member {
    id: Id,
    usable_copies: u32,
}

impl<'a> GroupedIds<'a> {
    /// For a row of `length` that has no id yet.
    pub fn new(pool: &'a Pool, length: usize) -> Self {
        let used = vec![0; pool.groups.len()];
        Self { pool, open_places: length, used, memo: FxHashMap::default(), steps: 0 }
    }

    /// How many copies of `id` the row may take, given the ids that it has.
    pub fn usable_copies(&self, id: Id) -> usize {
        if self.pool.is_shut_out(id, &self.used) {
            return 0;
        }
        self.pool.copies[id as usize] as usize
    }

    /// Gives the row so many `copies` of `id`. An id that is in no group only uses up places.
    pub fn take(&mut self, id: Id, copies: usize) {
        for &group in self.pool.groups_of(id) {
            self.used[group] += copies as u32;
        }
        self.open_places -= copies;
    }

    /// The series of the grouped ids from `first` on.
    pub fn series_from(&mut self, first: Id) -> Result<Series> {
        let mut ids: Vec<Id> = Vec::new();
        for (group, &used) in self.pool.groups.iter().zip(&self.used) {
            let later = group.ids_from(first);
            if group.is_required && used == 0 && later.is_empty() {
                return Ok(vec![BigInt::ZERO]);
            }
            ids.extend_from_slice(later);
        }
        ids.sort_unstable();
        ids.dedup();
        self.series_of(&ids, 0)
    }

    /// The series of the grouped ids after `id`, supposing that the row has `id`.
    pub fn series_after_taking(&mut self, id: Id) -> Result<Series> {
        self.pool.enter(id, &mut self.used);
        let series = self.series_from(id + 1);
        self.pool.leave(id, &mut self.used);
        series
    }

    /// The product of the series of the clusters of `ids`. The ids are ascending, and include all
    /// that are left of each group that they touch. `depth` is the depth of the recursion.
    fn series_of(&mut self, ids: &[Id], depth: usize) -> Result<Series> {
        let mut product = vec![BigInt::ONE];
        let mut unseen: FxHashSet<Id> = ids.iter().copied().collect();
        for &id in ids {
            if !unseen.contains(&id) {
                continue;
            }
            let cluster = self.gather_cluster(id, &mut unseen);
            let factor = self.cluster_series(cluster, depth)?;
            self.steps += PRODUCT_STEPS + product.len() * factor.len();
            product = multiply(&product, &factor);
            product.truncate(self.open_places + 1);
        }
        Ok(product)
    }

    /// Takes the cluster of `start` out of `unseen`, by following the unused groups.
    fn gather_cluster(&mut self, start: Id, unseen: &mut FxHashSet<Id>) -> Cluster {
        let pool = self.pool;
        let mut members: Vec<Member> = Vec::new();
        let mut groups: FxHashSet<usize> = FxHashSet::default();
        let mut waiting = vec![start];
        unseen.remove(&start);
        while let Some(id) = waiting.pop() {
            members.push(Member { id, usable_copies: self.usable_copies(id) as u32 });
            for &group in pool.groups_of(id) {
                if self.used[group] > 0 || groups.contains(&group) {
                    continue;
                }
                groups.insert(group);
                self.steps += pool.groups[group].ids.len();
                for &other in &pool.groups[group].ids {
                    let was_unseen = unseen.remove(&other);
                    if was_unseen {
                        waiting.push(other);
                    }
                }
            }
        }
        members.sort_unstable_by_key(|member| member.id);
        Cluster { members, groups: groups.into_iter().sorted_unstable().collect() }
    }

    /// The series of one cluster: by a formula, from the memo, or by trying its first id.
    fn cluster_series(&mut self, cluster: Cluster, depth: usize) -> Result<Series> {
        let is_over = self.steps > budget::SERIES || depth > budget::SERIES_DEPTH;
        refuse_if(is_over, Work::RuledCount)?;
        // Of a single exclusive list, a row has no element or any one.
        if let [group] = cluster.groups[..]
            && !self.pool.groups[group].is_required
        {
            let elements: u32 = cluster.members.iter().map(|member| member.usable_copies).sum();
            return Ok(vec![BigInt::ONE, elements.into()]);
        }
        if let Some(series) = self.memo.get(&cluster) {
            return Ok(series.clone());
        }
        let series = match self.group_to_take_out(&cluster) {
            Some(group) => self.all_less_those_without(group, &cluster, depth)?,
            None => self.try_out_and_in(&cluster, depth)?,
        };
        self.steps += MEMO_STEPS * (cluster.members.len() + series.len());
        self.memo.insert(cluster, series.clone());
        Ok(series)
    }

    /// A required group of `cluster` that has several ids, unless there are too many such groups.
    fn group_to_take_out(&self, cluster: &Cluster) -> Option<usize> {
        let is_wide = |&group: &usize| {
            self.pool.groups[group].is_required && self.pool.groups[group].ids.len() > 1
        };
        let wide: Vec<usize> = cluster.groups.iter().copied().filter(is_wide).collect();
        if wide.len() > MOST_TAKEN_OUT { None } else { wide.first().copied() }
    }

    /// The series of `cluster` as if `group` were not required, less that of the rows that have no
    /// id of the group.
    fn all_less_those_without(
        &mut self,
        group: usize,
        cluster: &Cluster,
        depth: usize,
    ) -> Result<Series> {
        let pool = self.pool;
        let all: Vec<Id> = cluster.members.iter().map(|member| member.id).collect();
        let outside: Vec<Id> =
            all.iter().copied().filter(|&id| !pool.groups_of(id).contains(&group)).collect();
        let in_reach: FxHashSet<usize> =
            outside.iter().flat_map(|&id| pool.groups_of(id)).copied().collect();
        // A required group that lies wholly inside this one cannot be met without it.
        let is_lost = |other: &usize| {
            *other != group && pool.groups[*other].is_required && !in_reach.contains(other)
        };
        let without = if cluster.groups.iter().any(is_lost) {
            vec![BigInt::ZERO]
        } else {
            self.series_of(&outside, depth + 1)?
        };

        self.used[group] += 1;
        let with_or_without = self.series_of(&all, depth + 1);
        self.used[group] -= 1;
        let negated = without.into_iter().map(|term| -term);
        let terms = with_or_without?.into_iter().zip_longest(negated);
        Ok(terms.map(|terms| terms.reduce(|all, less| all + less)).collect())
    }

    /// The sum of the series of a cluster without its first id, and with it.
    fn try_out_and_in(&mut self, cluster: &Cluster, depth: usize) -> Result<Series> {
        let first = cluster.members[0];
        let rest: Vec<Id> = cluster.members[1..].iter().map(|member| member.id).collect();

        let without = if self.is_last_chance(first.id, &rest) {
            vec![BigInt::ZERO]
        } else {
            self.series_of(&rest, depth + 1)?
        };
        let most_copies = self.open_places.min(first.usable_copies as usize);
        if most_copies == 0 {
            return Ok(without);
        }

        self.pool.enter(first.id, &mut self.used);
        let rest_series = self.series_of(&rest, depth + 1);
        self.pool.leave(first.id, &mut self.used);
        // One copy or more: x + x² + ...
        let mut some_copies = vec![BigInt::ONE; most_copies + 1];
        some_copies[0] = BigInt::ZERO;
        let with = multiply(&some_copies, &rest_series?);

        let terms = without.into_iter().zip_longest(with).take(self.open_places + 1);
        Ok(terms.map(|terms| terms.reduce(|without, with| without + with)).collect())
    }

    /// Whether the row must take `id`, because the row lacks a required group of that id and none of
    /// the `later` ids is in that group.
    fn is_last_chance(&self, id: Id, later: &[Id]) -> bool {
        let pool = self.pool;
        pool.groups_of(id).iter().any(|group| {
            let is_missing = pool.groups[*group].is_required && self.used[*group] == 0;
            is_missing && !later.iter().any(|&other| pool.groups_of(other).contains(group))
        })
    }
}
