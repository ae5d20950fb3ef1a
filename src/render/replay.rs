//! The fast path: a block is laid out on the [`Stage`], and the best kernel for it writes its rows.

use fearless_simd::{dispatch, u8x32, u8x64};

use super::cells::Cells;
use super::format::Frame;
use super::kernels::{Lead, Numbered, Unnumbered, guests, runs, stream, window};
use super::number::Number;
use super::pen::{AREA, Area, Bytes, SLACK};
use super::stage::Stage;
use super::tables::{SHUFFLE_BYTES, Tables};
use super::vectors::Vectors;
use crate::algo::block::{Block, Shape, Slot};
use crate::algo::registry::Algorithm;
use crate::sequence::Sequence;

/// The most bytes in one round of a block. Its table stays in the first-level cache, and it fits
/// an [`Area`] with the start of one more row.
const BLOCK_BYTES: usize = 32 << 10;

/// The most places that move in one round.
const MOST_PLACES: usize = 6;

pub struct Replay {
    vectors: Vectors,
    /// How many cells there are of each width that fits a vector and that some have.
    cells_by_width: Vec<u32>,
    equal_widths: bool,
    mean_width: usize,
    stage: Stage,
    tables: Tables,
}

impl Replay {
    pub fn new(cells: &Cells, vectors: Vectors) -> Self {
        let mut cells_by_width: Vec<u32> = vec![0; vectors.lanes + 1];
        cells
            .widths()
            .filter(|&width| width <= vectors.lanes)
            .for_each(|width| cells_by_width[width] += 1);
        cells_by_width.retain(|&cells| cells > 0);
        let equal_widths = cells.widths().min() == cells.widths().max();
        Self {
            vectors,
            cells_by_width,
            equal_widths,
            mean_width: cells.widths().sum::<usize>().div_ceil(cells.widths().len().max(1)).max(1),
            stage: Stage::new(cells),
            tables: Tables::new(equal_widths),
        }
    }

    /// The largest blocks whose movers tend to fit a vector and whose tables all fit their budget.
    pub fn shape(&self, row_bytes: usize, numbered: bool) -> Shape {
        let rows = BLOCK_BYTES / row_bytes.max(16);
        if rows < 6 {
            return Shape::default();
        }
        let fitting = self.vectors.lanes / self.mean_width;
        let streams = row_bytes <= self.vectors.stream_source() && !numbered;
        let tables_fit = |&places: &usize| {
            // There is a table for each row of widths that the movers can make.
            let tables =
                Sequence::unique(Algorithm::Lex, self.cells_by_width.clone(), places..=places)
                    .and_then(|rows| rows.count());
            let line_bytes = if streams { row_bytes } else { places * self.mean_width };
            tables.is_ok_and(|tables| {
                tables * (1..=places).product::<usize>() * line_bytes <= SHUFFLE_BYTES.into()
            })
        };
        // Smaller blocks cost more to stage than shuffles save.
        let places = (4..=fitting.min(MOST_PLACES)).rfind(tables_fit).unwrap_or(5);
        // Only the stream kernel plays rounds, so it must be certain to apply.
        let rounds = self.equal_widths && row_bytes <= self.vectors.lanes && !numbered;
        Shape {
            places,
            movers: if self.equal_widths { fitting.max(places) } else { places },
            rows,
            rounds,
        }
    }

    /// How far past its start a block may write, for rows of up to `row_bytes`.
    pub fn reach(&self, row_bytes: usize) -> usize {
        let round = BLOCK_BYTES.min(row_bytes.saturating_mul((1..=MOST_PLACES).product()));
        AREA.max(if self.equal_widths { (MOST_PLACES + 1) * round + SLACK } else { 0 })
    }

    /// Writes `block` at the start of `out`, and returns its length.
    #[inline]
    pub fn block(
        &mut self,
        block: &Block<'_>,
        cells: &Cells,
        frame: &Frame,
        number: Option<&mut Number>,
        out: &mut [u8],
    ) -> usize {
        if block.guests.is_empty() {
            self.stage.set_movers(block, cells, frame);
        } else {
            self.stage.set_guests(block, cells, frame);
        }
        match number {
            Some(number) => self.by_rows(
                block,
                cells,
                Numbered { number, rows_left: block.rows() },
                out.lanes_mut(0),
            ),
            None => self
                .as_stream(block, out)
                .unwrap_or_else(|| self.by_rows(block, cells, Unnumbered, out.lanes_mut(0))),
        }
    }

    #[inline]
    fn as_stream(&mut self, block: &Block<'_>, out: &mut [u8]) -> Option<usize> {
        let (stage, Vectors { level, lanes }) = (&self.stage, self.vectors);
        if !block.guests.is_empty() || stage.gap.end > self.vectors.stream_source() {
            return None;
        }
        let table = self.tables.shuffles(block, stage, true)?;
        Some(match (lanes, stage.gap.end > lanes) {
            (64, true) => {
                dispatch!(level, simd => stream::<_, u8x64<_>, true>(simd, stage, table, out))
            }
            (64, false) => {
                dispatch!(level, simd => stream::<_, u8x64<_>, false>(simd, stage, table, out))
            }
            _ => {
                dispatch!(level, simd => stream::<_, u8x32<_>, false>(simd, stage, table, out))
            }
        })
    }

    /// Each kernel is dispatched by itself, so that it has all the registers.
    fn by_rows(
        &mut self,
        block: &Block<'_>,
        cells: &Cells,
        lead: impl Lead,
        out: &mut Area,
    ) -> usize {
        let (stage, Vectors { level, lanes }) = (&self.stage, self.vectors);
        if !block.guests.is_empty() {
            return dispatch!(level, _ => guests(stage, block.guests, cells, lead, out));
        }
        let fits = lanes > 0 && stage.span(0, block.movers.len() as Slot).end <= lanes;
        match fits.then(|| self.tables.shuffles(block, stage, false)).flatten() {
            Some(table) if table.lanes_needed <= 32 => {
                dispatch!(level, simd => window::<_, u8x32<_>>(simd, stage, table, lead, out))
            }
            Some(table) if table.lanes_needed <= lanes => {
                dispatch!(level, simd => window::<_, u8x64<_>>(simd, stage, table, lead, out))
            }
            _ => {
                let table = self.tables.runs(block.pattern);
                dispatch!(level, _ => runs(stage, table, lead, out))
            }
        }
    }
}
