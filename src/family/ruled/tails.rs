//! The endings of rows, searched once and kept as a graph.
//!
//! When few elements are left, the ways to finish depend only on what the rules still say among
//! those *movers*: which may take which place, which must precede which, and what the watchers
//! remember. That is the key of a node. Its edges are the movers that can come next, so its paths
//! are the endings in order, and endings with equal edges are one node, as in Bryant's decision
//! diagrams ("Graph-Based Algorithms for Boolean Function Manipulation", 1986). Whole rows then
//! need a search only above their last ten places or so.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::prefix::Prefix;
use crate::algo::block::{Pattern, Slot};
use crate::algo::row::Id;

/// Movers and places are sets in the bits of a word.
pub const MOST_MOVERS: usize = 10;
pub const MOST_PLACES: usize = 32;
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
}

impl Tails {
    #[inline]
    pub fn get(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    /// The endings of `prefix`, whose usable ids are `movers`. Nodes given earlier may be gone.
    pub fn of(&mut self, prefix: &mut Prefix, movers: &[Id]) -> NodeId {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.search(prefix, movers)
    }

    fn search(&mut self, prefix: &mut Prefix, movers: &[Id]) -> NodeId {
        let (key, places) = (key(prefix, movers), prefix.open_places());
        prefix.effort += 10 + key.len() as u64;
        if let Some(&node) = self.by_key.get(&key) {
            return node;
        }
        let mut edges: Vec<Edge> = Vec::new();
        for (&id, slot) in movers.iter().zip(0..) {
            if !prefix.allows(id) {
                continue;
            }
            prefix.push(id);
            if prefix.is_sound() {
                let is_kept = |&id: &Id| places > 1 && prefix.copies(id) > 0;
                let kept: Vec<Id> = movers.iter().copied().filter(is_kept).collect();
                let gone = set(movers, |id| !is_kept(&id)) as u16;
                edges.push(Edge { slot, gone, to: self.search(prefix, &kept) });
            }
            prefix.pop();
        }
        edges.retain(|edge| self.get(edge.to).rows > 0);
        let rows =
            edges.iter().map(|edge| self.get(edge.to).rows).sum::<u64>() + u64::from(places == 0);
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
        node
    }

    /// All the endings of a node, written out.
    #[inline]
    pub fn pattern(&mut self, node: NodeId) -> &Pattern {
        let Node { places, movers, rows, pattern, .. } = &self.nodes[node as usize];
        let len = places * *rows as usize;
        self.bytes += if pattern.get().is_none() { len } else { 0 };
        pattern.get_or_init(|| {
            let mut slots: Vec<Slot> = Vec::with_capacity(len + MOST_PLACES);
            self.write(node, Slots::ALL, &mut [0; MOST_PLACES], 0, &mut slots);
            Pattern::new(*places, *movers, slots)
        })
    }

    /// Appends each ending of `node` to `lines`, after the first `filled` slots of `line`.
    fn write(
        &self,
        node: NodeId,
        movers: Slots,
        line: &mut [Slot; MOST_PLACES],
        filled: usize,
        lines: &mut Vec<Slot>,
    ) {
        let Node { places, edges, .. } = self.get(node);
        for &edge in edges {
            line[filled] = movers.get(edge.slot);
            if *places > 1 {
                self.write(edge.to, movers.along(edge), line, filled + 1, lines);
            } else {
                // A copy of fixed size is quicker.
                lines.extend_from_slice(line);
                lines.truncate(lines.len() - MOST_PLACES + filled + 1);
            }
        }
    }
}

/// All that the rules say among `movers`, without naming any of them.
fn key(prefix: &Prefix, movers: &[Id]) -> Vec<u32> {
    let (board, places) = (&prefix.board, prefix.open_places());
    let mut key: Vec<u32> = Vec::with_capacity(2 + 4 * movers.len());
    let mut watches: Vec<[u32; 3]> = Vec::new();
    key.extend([places as u32, movers.len() as u32]);
    for &id in movers {
        let label = prefix.label(id);
        let asked = &board.rules.labels[label];
        let admitted = prefix.admitted(label);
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
