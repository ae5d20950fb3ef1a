//! The fast path: rendering a whole block from its first row.
//!
//! The block is laid out on the [`Stage`], and the first kernel that applies writes its rows:
//!
//! | kernel | needs | work per row |
//! |---|---|---|
//! | guests | one place that sweeps many elements | two copies |
//! | stream | the whole stage in one vector | part of a shuffle |
//! | window | the movers in one vector | a shuffle and a copy |
//! | runs | nothing | a few copies |

use std::collections::hash_map::Entry;

use fearless_simd::{Simd, dispatch, u8x32, u8x64};
use rustc_hash::FxHashMap;

use super::cells::Cells;
use super::format::Frame;
use super::number::Number;
use super::pen::{Pen, Piece};
use super::runs::Runs;
use super::shuffle::{Table, Vectors};
use super::stage::{BLOCK_BYTES, Joint, Stage};
use crate::algo::block::{Block, Shape, Slot};

/// The most bytes in all tables. Once they are used up, new widths go to the runs kernel.
const TABLE_BYTES: usize = 5 << 20;
/// How many patterns' runs are kept.
const MOST_RUNS: usize = 256;

/// What a table depends on.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    pattern: usize,
    /// The movers' widths, a byte each.
    widths: u64,
    /// For a stream, the length of the fixed text after and before the moving places.
    fixed: Option<(u8, u8)>,
}

pub struct Replay {
    vectors: Vectors,
    /// How many different widths the cells have, of those that fit a vector.
    widths: usize,
    equal_widths: bool,
    mean_width: usize,
    stage: Stage,
    tables: FxHashMap<Key, Table>,
    table_bytes: usize,
    runs: FxHashMap<usize, Runs>,
}

impl Replay {
    pub fn new(cells: &Cells, vectors: Vectors) -> Self {
        let widths = cells
            .widths()
            .filter(|&width| width <= 64)
            .fold(0, |set: u128, width| set | 1 << width);
        Self {
            vectors,
            widths: widths.count_ones() as usize,
            equal_widths: cells.widths().min() == cells.widths().max(),
            mean_width: cells.widths().sum::<usize>().div_ceil(cells.widths().len().max(1)).max(1),
            stage: Stage::new(),
            tables: FxHashMap::default(),
            table_bytes: 0,
            runs: FxHashMap::default(),
        }
    }

    /// The largest blocks whose movers tend to fit a vector and whose tables all fit their budget.
    pub fn shape(&self, row_bytes: usize) -> Shape {
        let rows = BLOCK_BYTES / row_bytes.max(16);
        if rows < 6 {
            return Shape::default();
        }
        let fitting = self.vectors.lanes / self.mean_width;
        let tables_fit = |&places: &usize| {
            let tables = self.widths.saturating_pow(places as u32);
            tables.saturating_mul((1..=places).product::<usize>() * places * self.mean_width)
                <= TABLE_BYTES
        };
        let places = (3..=fitting.min(6)).rfind(tables_fit).unwrap_or(4);
        Shape { places, movers: if self.equal_widths { fitting.max(places) } else { places }, rows }
    }

    pub fn block(
        &mut self,
        block: &Block<'_>,
        cells: &Cells,
        frame: &Frame,
        number: Option<&mut Number>,
        pen: &mut Pen<'_>,
    ) {
        dispatch!(self.vectors.level, simd => {
            let mut local = pen.lend();
            if block.guests.is_empty() {
                self.stage.set_movers(block, cells, frame);
                self.movers(simd, block, number, &mut local);
            } else {
                self.stage.set_guests(block, cells, frame);
                self.guests(block, cells, number, &mut local);
            }
            let end = local.at();
            pen.go_to(end);
        });
    }

    #[inline(always)]
    fn guests(
        &self,
        block: &Block<'_>,
        cells: &Cells,
        number: Option<&mut Number>,
        pen: &mut Pen<'_>,
    ) {
        let gaps = self.stage.gaps();
        let last = gaps.clone().next_back().expect("a pattern has a line");
        let mut joint = Joint::begin(number, block.rows(), last, pen);
        for &id in &*block.guests {
            let cell = cells.piece(id);
            let cell = Piece { len: cell.len - cells.separator_len(), ..cell };
            for gap in gaps.clone() {
                pen.put::<32>(cell);
                joint.put(gap, pen);
            }
        }
        joint.end(last, pen);
    }

    #[inline(always)]
    fn movers<S: Simd>(
        &mut self,
        simd: S,
        block: &Block<'_>,
        number: Option<&mut Number>,
        pen: &mut Pen<'_>,
    ) {
        let (stage, lanes) = (&self.stage, self.vectors.lanes);
        let (after, before) = stage.fixed_spans();
        let moving = stage.span(0, block.movers.len() as Slot).end;
        let streams = before.end <= lanes && number.is_none();
        let fits = moving <= lanes && (self.equal_widths || block.movers.len() <= 8);
        let table = if fits {
            let width = |slot: Slot| stage.span(slot, slot + 1).len() as u64;
            let key = Key {
                pattern: block.pattern.id(),
                widths: (0..block.movers.len().min(8) as Slot)
                    .fold(0, |widths, slot| widths << 8 | width(slot)),
                fixed: streams.then_some((after.len() as u8, before.len() as u8)),
            };
            match self.tables.entry(key) {
                Entry::Occupied(entry) => Some(&*entry.into_mut()),
                Entry::Vacant(_) if self.table_bytes > TABLE_BYTES => None,
                Entry::Vacant(entry) => {
                    let table = entry.insert(Table::new(block.pattern, stage, streams));
                    self.table_bytes += table.bytes();
                    Some(&*table)
                }
            }
        } else {
            None
        };

        if let Some(table) = table.filter(|_| streams) {
            return match lanes {
                64 => table.stream::<S, u8x64<S>>(simd, stage.bytes(), pen),
                _ => table.stream::<S, u8x32<S>>(simd, stage.bytes(), pen),
            };
        }
        let gap = stage.gaps().next().expect("a stage has a gap");
        let mut joint = Joint::begin(number, block.rows(), gap, pen);
        // A mover that repeats can make the moving places longer than the movers.
        match table.map(|table| (table, table.longest_row().max(moving))) {
            Some((table, ..=32)) => {
                table.rows::<S, u8x32<S>>(simd, stage.bytes(), &mut joint, gap, pen)
            }
            Some((table, needed)) if needed <= lanes => {
                table.rows::<S, u8x64<S>>(simd, stage.bytes(), &mut joint, gap, pen)
            }
            _ => {
                if self.runs.len() == MOST_RUNS {
                    self.runs.clear();
                }
                let runs =
                    self.runs.entry(block.pattern.id()).or_insert_with(|| Runs::new(block.pattern));
                runs.write(stage, &mut joint, gap, pen);
            }
        }
        joint.end(gap, pen);
    }
}
