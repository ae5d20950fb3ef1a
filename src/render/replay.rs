//! The fast path: a block is laid out on the [`Stage`], and the best kernel for it writes its rows.

use std::cell::OnceCell;
use std::iter::{repeat, repeat_n};
use std::ops::Range;

use fearless_simd::{dispatch, u8x32, u8x64};

use super::cells::Cells;
use super::format::Frame;
use super::kernels::{guests, phrases, squeezed_stream, stream, window};
use super::memo::Memo;
use super::number::Number;
use super::pen::{Area, Bytes, SLACK, Snippet, sized};
use super::stage::Stage;
use super::stencil::{Lists, Stencil};
use super::strategy::Strategy;
use super::tables::Tables;
use super::vectors::Vectors;
use crate::algo::block::{Block, Slot};
use crate::algo::row::Id;

/// What rows are made of.
pub struct Text {
    pub cells: Cells,
    pub frame: Frame,
    /// The cells padded to one width.
    pub padded: OnceCell<Cells>,
}

/// Each method writes a block at the start of `out`, and returns its length.
pub struct Replay {
    vectors: Vectors,
    stage: Stage,
    tables: Tables,
    lists: Lists,
}

impl Replay {
    pub fn new(cells: &Cells, vectors: Vectors) -> Self {
        Self { vectors, stage: Stage::new(cells), tables: Tables::new(), lists: Lists::default() }
    }

    /// Forgets what depends on the text of the cells, and all else if it has grown large.
    #[inline]
    pub fn recast(&mut self) {
        if !self.lists.is_empty() {
            self.lists = Lists::default();
        }
        self.tables.make_room();
        self.stage.memo.forget();
    }

    /// Rows outside blocks share it with the fronts of blocks.
    pub fn memo(&mut self) -> &mut Memo {
        &mut self.stage.memo
    }

    /// Each row starts with `open`.
    #[inline]
    pub fn block(
        &mut self,
        block: &Block<'_>,
        Text { cells, frame, .. }: &Text,
        open: &Snippet,
        strategy: &Strategy,
        out: &mut [u8],
    ) -> usize {
        if block.has_movers_only() {
            self.stage.set_movers(block, cells, [open, &frame.close]);
        } else {
            self.stage.set_guests(block, cells, [open, &frame.close]);
        }
        let streamed = self.as_stream(block, cells, strategy, out);
        streamed.unwrap_or_else(|| self.by_rows(block, cells, strategy, out.lanes_mut(0)))
    }

    /// The same with indices, for which it works out how long each row is.
    pub fn numbered(
        &mut self,
        block: &Block<'_>,
        text: &Text,
        number: &mut Number,
        strategy: &Strategy,
        out: &mut [u8],
    ) -> usize {
        let (rows, cells) = (block.rows(), &text.cells);
        let len = self.block(block, text, number.blank(rows, &text.frame.open), strategy, out);
        if cells.have_equal_widths() || block.has_movers_only() && block.pattern.only_reorders() {
            return number.stamp(out, rows, repeat(len / rows));
        }
        let (stage, lines) = (&self.stage, block.pattern.lines());
        let (unmoved, separator_len) = (stage.unmoved_len(), stage.separator_len);
        let row = move |moving: usize| unmoved + moving - separator_len;
        if let Some((endings, lines)) = &block.endings {
            let joined = self.lists.joined(endings, cells).pieces(ids(lines));
            number.stamp(out, rows, joined.map(|ending| row(ending.len)))
        } else if block.has_movers_only() {
            let width = |&slot: &Slot| stage.span(slot, slot + 1).len();
            number.stamp(out, rows, lines.map(|line| row(line.iter().map(width).sum())))
        } else if lines.len() == 1 {
            number.stamp(out, rows, cells.pieces(&*block.guests).map(|guest| row(guest.len)))
        } else {
            let guests = cells.pieces(&*block.guests);
            number.stamp(out, rows, guests.flat_map(|guest| repeat_n(row(guest.len), lines.len())))
        }
    }

    /// Only for a strategy that squeezes. It declines a block whose movers are too many.
    #[inline]
    pub fn squeezed(&mut self, block: &Block<'_>, text: &Text, out: &mut [u8]) -> Option<usize> {
        if !block.has_movers_only() {
            return None;
        }
        let padded = text.padded.get_or_init(|| text.cells.padded());
        self.stage.set_movers(block, padded, [&text.frame.open, &text.frame.close]);
        let stage = &self.stage;
        if stage.gap.end > self.vectors.stream_source() {
            return None;
        }
        let table = self.tables.shuffles(block, stage, true, true)?;
        Some(dispatch!(self.vectors.level, simd => squeezed_stream(simd, stage, table, out)))
    }

    #[inline]
    fn as_stream(
        &mut self,
        block: &Block<'_>,
        cells: &Cells,
        strategy: &Strategy,
        out: &mut [u8],
    ) -> Option<usize> {
        let (stage, Vectors { level, lanes }) = (&self.stage, self.vectors);
        macro_rules! run {
            ($vector:ty, $paired:literal, $rounds:expr) => {
                dispatch!(level, simd => stream::<_, $vector, $paired>(simd, stage, $rounds, out))
            };
        }
        if let Some((endings, lines)) = block.endings.clone() {
            if lanes == 0 || !Stencil::suits(endings, cells, stage.gap) {
                return None;
            }
            let stencil = self.lists.stencil(endings, cells, stage.gap);
            return Some(run!(u8x32<_>, false, [stencil.round(lines)]));
        }
        // Where movers far outnumber places, rows are short, and even four vectors beat copies.
        let is_crowded = block.movers.len() > 4 * block.pattern.last_line().len() && lanes > 0;
        let has_table = cells.have_equal_widths() || block.movers.len() <= strategy.shuffled_movers;
        let longest = match (has_table, is_crowded) {
            (false, _) => lanes,
            (true, false) => self.vectors.stream_source(),
            (true, true) => SLACK,
        };
        if !block.has_movers_only() || stage.gap.end > longest {
            return None;
        }
        let table = self.tables.shuffles(block, stage, cells.have_equal_widths(), true)?;
        Some(match (lanes, stage.gap.end) {
            (32, ..=32) => run!(u8x32<_>, false, table.rounds()),
            (32, ..=64) => run!(u8x32<_>, true, table.rounds()),
            _ => run!(u8x64<_>, true, table.rounds()),
        })
    }

    /// Each kernel is dispatched by itself, so that it has all the registers.
    fn by_rows(
        &mut self,
        block: &Block<'_>,
        cells: &Cells,
        strategy: &Strategy,
        out: &mut Area,
    ) -> usize {
        let (stage, Vectors { level, lanes }) = (&mut self.stage, self.vectors);
        macro_rules! run {
            ($longest:expr, $gap:expr, $simd:pat => $kernel:expr) => {
                sized!(N >= $longest, sized!(gap GAP >= $gap, dispatch!(level, $simd => $kernel)))
            };
        }
        let gap = stage.gap.len();
        if let Some((endings, lines)) = &block.endings {
            let (joined, ids) = (self.lists.joined(endings, cells), ids(lines));
            return run!(joined.usual_width(), gap, simd => {
                guests::<_, N, GAP, true>(simd, stage, ids, joined, out)
            });
        }
        if !block.guests.is_empty() {
            let (ids, width) = (&*block.guests, cells.usual_width());
            if stage.gaps.len() == 1 {
                return run!(width, gap, simd => {
                    guests::<_, N, GAP, true>(simd, stage, ids, cells, out)
                });
            }
            let gap = stage.gaps.iter().fold(0, |widest, gap| gap.len().max(widest));
            return sized!(
                N >= width,
                sized!(
                    GAP >= gap,
                    dispatch!(level, simd => {
                        guests::<_, N, GAP, false>(simd, stage, ids, cells, out)
                    })
                )
            );
        }
        let source = stage.span(0, block.movers.len() as Slot).end;
        let fits = lanes > 0 && block.movers.len() <= strategy.shuffled_movers && source <= lanes;
        match fits
            .then(|| self.tables.shuffles(block, stage, cells.have_equal_widths(), false))
            .flatten()
        {
            Some(table) if table.longest.max(source) <= 32 => {
                run!(table.longest, gap, simd => {
                    window::<_, u8x32<_>, N, GAP>(simd, stage, table, out)
                })
            }
            Some(table) if table.longest <= lanes => {
                sized!(gap GAP >= gap, dispatch!(level, simd => {
                    window::<_, u8x64<_>, 64, GAP>(simd, stage, table, out)
                }))
            }
            _ => {
                let table = self.tables.phrases(block.pattern, cells.widest());
                let run = table.longest_run * cells.usual_width();
                let longest =
                    sized!(N >= run, dispatch!(level, _ => stage.set_phrases::<N>(table)));
                run!(longest, gap, simd => phrases::<_, N, GAP>(simd, stage, table, out))
            }
        }
    }
}

fn ids(lines: &Range<usize>) -> Range<Id> {
    lines.start as Id..lines.end as Id
}
