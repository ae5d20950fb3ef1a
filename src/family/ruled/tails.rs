//! The endings of rows, searched once and kept as a graph.
//!
//! When few elements are left, the ways to finish depend only on what the rules still say among
//! those *movers*: which may take which place, which must precede which, and what the watchers
//! remember. That is the key of a node. Its edges are the movers that can come next, so its paths
//! are the endings in order, and endings with equal edges are one node, as in Bryant's decision
//! diagrams ("Graph-Based Algorithms for Boolean Function Manipulation", 1986). Whole rows then
//! need a search only above their last ten places or so.
//!
//! Tight rules on a few repeated values leave few rows in a short tail. Tails then double in length
//! for as long as the graph stays small.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::prefix::Prefix;
use super::search::Search;
use crate::algo::block::{Pattern, Slot};
use crate::algo::row::Id;

/// Movers are sets in the bits of a word, and so are the places of a short tail.
pub const MOST_MOVERS: usize = 10;
const SHORT: usize = 32;
/// The most sets of leftover elements in a short tail, which bounds the work of searching it.
const MOST_LEFTOVERS: u64 = 1 << MOST_MOVERS;
/// How often the length of tails may double, which bounds the depth of recursion.
const MOST_DOUBLINGS: u32 = 5;
/// A tail is worth its search with this many rows for each place.
const ENOUGH_ROWS: u64 = 256;
/// When the graph has grown to this size, it is begun again.
const MOST_BYTES: usize = 6 << 20;

pub type NodeId = u32;

/// Which movers of an outer node an inner one has: their slots, four bits each.
#[derive(Clone, Copy)]
pub struct Slots(u64);

impl Slots {
    pub const ALL: Self = Self(0xfedc_ba98_7654_3210);

    #[inline]
    pub fn get(self, slot: Slot) -> Slot {
        (self.0 >> (4 * slot)) as Slot & 0xf
    }

    /// Those of the node that `edge` leads to.
    #[inline]
    pub fn along(self, edge: Edge) -> Self {
        let (mut slots, mut gone) = (self.0, edge.gone);
        while let Some(slot) = gone.checked_ilog2() {
            let below: u64 = (1 << (4 * slot)) - 1;
            slots = slots & below | slots >> 4 & !below;
            gone ^= 1 << slot;
        }
        Self(slots)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The mover that comes next, and the set of those that cannot be used after it.
    pub slot: Slot,
    gone: u16,
    pub to: NodeId,
}

pub struct Node {
    pub places: usize,
    pub movers: usize,
    /// The largest value stands for any larger one.
    pub rows: u64,
    /// Only those that lead to a row.
    pub edges: Vec<Edge>,
    pattern: OnceCell<Pattern>,
}

#[derive(Default)]
pub struct Tails {
    nodes: Vec<Node>,
    by_key: FxHashMap<Vec<u32>, NodeId>,
    by_edges: FxHashMap<(usize, usize, Vec<Edge>), NodeId>,
    bytes: usize,
    doublings: u32,
    /// Each time that a long tail has outgrown the memory, tails lose a doubling for good.
    overflows: u32,
}

impl Tails {
    #[inline]
    pub fn get(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    /// Takes off the row the longest tail that it is the first of, and that is worth searching
    /// for `most` rows. Returns its node and its movers. Nodes given earlier may be gone.
    pub fn open(&mut self, search: &mut Search, most: u64) -> Option<(NodeId, Vec<Id>)> {
        if self.bytes > MOST_BYTES {
            *self = Self { overflows: self.overflows, ..Self::default() };
        }
        let (tail, movers) = self.take(search, most);
        if tail.is_empty() {
            return None;
        }
        let Some(node) = self.search(search, &movers) else {
            self.overflows += 1;
            tail.into_iter().rev().for_each(|id| search.prefix.push(id));
            return self.open(search, most);
        };
        let is_poor = search.prefix.board.is_full
            && search.prefix.row.len() > search.smallest_from
            && self.get(node).rows < ENOUGH_ROWS * tail.len() as u64
            && tail.len() > MOST_MOVERS;
        let may_grow =
            self.bytes < MOST_BYTES / 4 && self.doublings + self.overflows < MOST_DOUBLINGS;
        self.doublings += u32::from(is_poor && may_grow);
        Some((node, movers))
    }

    /// The ids of that tail from last to first, and its movers.
    fn take(&self, search: &mut Search, most: u64) -> (Vec<Id>, Vec<Id>) {
        let Search { prefix, smallest_from, .. } = search;
        let (mut tail, mut movers, mut more): (Vec<Id>, Vec<Id>, Vec<Id>) = Default::default();
        while prefix.row.len() > *smallest_from && tail.len() < SHORT << self.doublings {
            let id = prefix.pop().expect("the row is not empty");
            // In a full row some movers wait for others, but all are in the tail.
            more.clone_from(&movers);
            for id in prefix.ready.from(0).take(MOST_MOVERS + 1).chain([id]) {
                _ = more.binary_search(&id).map_err(|at| more.insert(at, id));
            }
            // An element with enough copies for every place never runs out.
            let (places, copies) = (tail.len() + 1, more.iter().map(|&id| prefix.copies(id)));
            let leftovers =
                copies.filter(|&copies| copies < places).map(|copies| copies as u64 + 1);
            let rows_fit = (more.len() as i64).checked_pow(places as u32).is_some();
            if more.len() > MOST_MOVERS
                || !rows_fit && self.doublings == 0
                || leftovers.fold(1, u64::saturating_mul)
                    > most.min(MOST_LEFTOVERS) << (2 * self.doublings)
            {
                prefix.push(id);
                break;
            }
            tail.push(id);
            std::mem::swap(&mut movers, &mut more);
        }
        (tail, movers)
    }

    /// The endings of the prefix, whose usable ids are `movers`, unless they outgrow the memory.
    fn search(&mut self, search: &mut Search, movers: &[Id]) -> Option<NodeId> {
        let (key, places) = (key(&search.prefix, movers), search.prefix.open_places());
        search.prefix.effort += 10 + key.len() as u64;
        if let Some(&node) = self.by_key.get(&key) {
            return Some(node);
        }
        let is_long = self.doublings > 0;
        if is_long && self.bytes > MOST_BYTES {
            return None;
        }
        let mut edges: Vec<Edge> = Vec::new();
        for (&id, slot) in movers.iter().zip(0..) {
            if !search.prefix.allows(id) {
                continue;
            }
            search.prefix.push(id);
            let is_hopeful = if is_long { search.may_finish() } else { search.prefix.is_sound() };
            let edge = is_hopeful.then(|| {
                let is_kept = |&id: &Id| places > 1 && search.prefix.copies(id) > 0;
                let kept: Vec<Id> = movers.iter().copied().filter(is_kept).collect();
                let gone = set(movers, |id| !is_kept(&id)) as u16;
                Some(Edge { slot, gone, to: self.search(search, &kept)? })
            });
            search.prefix.pop();
            if let Some(edge) = edge {
                edges.push(edge?);
            }
        }
        edges.retain(|edge| self.get(edge.to).rows > 0);
        let rows = edges.iter().map(|edge| self.get(edge.to).rows);
        let rows = rows.fold(u64::from(places == 0), u64::saturating_add);
        self.bytes += 80 + size_of_val(&key[..]);
        let node =
            *self.by_edges.entry((places, movers.len(), edges.clone())).or_insert_with(|| {
                self.bytes += 2 * (size_of::<Node>() + size_of_val(&edges[..]));
                self.nodes.push(Node {
                    places,
                    movers: movers.len(),
                    rows,
                    edges,
                    pattern: OnceCell::new(),
                });
                self.nodes.len() as NodeId - 1
            });
        self.by_key.insert(key, node);
        Some(node)
    }

    /// All the endings of a node, written out.
    #[inline]
    pub fn pattern(&mut self, node: NodeId) -> &Pattern {
        let Node { places, movers, rows, pattern, .. } = &self.nodes[node as usize];
        let len = places * *rows as usize;
        self.bytes += if pattern.get().is_none() { len } else { 0 };
        pattern.get_or_init(|| {
            let mut slots: Vec<Slot> = Vec::with_capacity(len + SHORT);
            self.write(node, Slots::ALL, &mut [0; SHORT << MOST_DOUBLINGS], 0, &mut slots);
            Pattern::new(*places, *movers, slots)
        })
    }

    /// Appends each ending of `node` to `lines`, after the first `filled` slots of `line`.
    fn write(
        &self,
        node: NodeId,
        movers: Slots,
        line: &mut [Slot; SHORT << MOST_DOUBLINGS],
        filled: usize,
        lines: &mut Vec<Slot>,
    ) {
        let Node { places, edges, .. } = self.get(node);
        for &edge in edges {
            line[filled] = movers.get(edge.slot);
            if *places > 1 {
                self.write(edge.to, movers.along(edge), line, filled + 1, lines);
            } else if filled < SHORT {
                // A copy of fixed size is quicker.
                lines.extend_from_slice(&line[..SHORT]);
                lines.truncate(lines.len() - SHORT + filled + 1);
            } else {
                lines.extend_from_slice(&line[..=filled]);
            }
        }
    }
}

/// All that the rules say among `movers`. Only in a long tail does it name them, which stands for
/// the places that they may take.
fn key(prefix: &Prefix, movers: &[Id]) -> Vec<u32> {
    let (board, places) = (&prefix.board, prefix.open_places());
    let mut key: Vec<u32> = Vec::with_capacity(2 + 4 * movers.len());
    let mut watches: Vec<[u32; 3]> = Vec::new();
    key.extend([places as u32, movers.len() as u32]);
    for &id in movers {
        let label = prefix.label(id);
        let asked = &board.rules.labels[label];
        let admitted = if places > SHORT { label as u32 } else { prefix.admitted(label) };
        let earlier =
            set(movers, |other| asked.earlier.binary_search(&prefix.label(other)).is_ok());
        let missing =
            set(movers, |other| prefix.left[label].is_missing && prefix.label(other) == label);
        key.extend([prefix.copies(id).min(places) as u32, admitted, earlier << 16 | missing]);
        for (watch, memory) in prefix.binding(label) {
            let watch = &board.rules.watches[watch];
            let listed =
                set(movers, |other| watch.labels.binary_search(&prefix.label(other)).is_ok());
            watches.push([watch.sort, memory, listed]);
        }
    }
    watches.sort_unstable();
    watches.dedup();
    key.extend(watches.as_flattened());
    key
}

fn set(movers: &[Id], is_in: impl Fn(Id) -> bool) -> u32 {
    movers.iter().rfold(0, |set, &id| set << 1 | u32::from(is_in(id)))
}
