//! Choosing, for rows of one length, the blocks that the kernels are fastest on.

use super::cells::Cells;
use super::pen::{AREA, SLACK};
use super::tables::SHUFFLE_BYTES;
use super::vectors::Vectors;
use crate::algo::block::Shape;
use crate::family::Family;
use crate::family::dictionary::Dictionary;

/// The most bytes in one round of a block. Its table stays in the first-level cache.
const ROUND_BYTES: usize = 32 << 10;
/// The most places that move in one round.
const MOST_PLACES: usize = 6;
/// The rows of such a round, and how many of them make a block.
const ROUND_ROWS: usize = 720;
const ROUNDS: usize = MOST_PLACES + 1;
/// The most movers in a pattern of which there may be many.
const MOST_MOVERS: usize = 8;
/// Where a mover starts on the stage is noted in 16 bits, and a block may have a dozen wide ones.
const WIDEST_STAGED: usize = 5 << 10;

#[derive(Clone, Copy, Default)]
pub struct Strategy {
    pub shape: Shape,
    /// Cells are padded to one width, and the padding is squeezed out of the output. One table
    /// then serves all blocks, as it does for cells of equal width.
    pub squeezes: bool,
    /// Blocks with more movers than this get no table for single rows.
    pub shuffled_movers: usize,
}

/// What a strategy depends on, besides the length.
pub struct Conditions {
    pub vectors: Vectors,
    /// The most bytes in a row besides its cells.
    pub overhead: usize,
    pub numbered: bool,
    /// The padding byte is in nothing between the cells of two rows.
    pub can_pad: bool,
}

impl Conditions {
    pub fn strategy(&self, cells: &Cells, length: usize) -> Strategy {
        let row_bytes = self.overhead + cells.most_bytes(length);
        let padded_bytes = self.overhead + cells.widest().saturating_mul(length);
        let streams = padded_bytes <= self.vectors.stream_source() && !self.numbered;
        let squeezes = streams
            && !cells.have_equal_widths()
            && self.can_pad
            && self.vectors.squeeze()
            && !cells.hold_padding();
        // An area also has room for the start of one more row.
        let most_rows = ((AREA - 2 * SLACK) / row_bytes.max(4)).saturating_sub(1);
        let fitting = self.vectors.lanes / cells.mean_width();

        if squeezes || (streams && cells.have_equal_widths()) {
            // Only the stream kernel plays rounds, and here it is certain to apply.
            let (rows, movers) = (ROUND_BYTES / padded_bytes.max(16), fitting.max(MOST_PLACES));
            let rows_in_rounds = ROUNDS * rows.min(ROUND_ROWS);
            let most_movers = movers.max(MOST_MOVERS);
            let shape =
                Shape { places: MOST_PLACES, movers, most_movers, rows, most_rows, rows_in_rounds };
            return Strategy { shape, squeezes, shuffled_movers: movers };
        }
        if most_rows < 6 || cells.widest() > WIDEST_STAGED {
            return Strategy::default();
        }
        let (places, movers, shuffled_movers) =
            match self.places_with_tables(cells, fitting.min(MOST_PLACES), row_bytes) {
                Some(places) if cells.have_equal_widths() => (places, fitting, fitting),
                Some(places) => (places, places, places),
                None => (MOST_PLACES, MOST_MOVERS, 0),
            };
        let rows = (ROUND_BYTES / row_bytes.max(16)).max(most_rows.min(ROUND_ROWS));
        let most_movers = movers.max(MOST_MOVERS);
        let shape = Shape { places, movers, most_movers, rows, most_rows, rows_in_rounds: 0 };
        Strategy { shape, squeezes, shuffled_movers }
    }

    /// The most moving places, up to `most`, whose shuffle tables all fit their budget.
    fn places_with_tables(&self, cells: &Cells, most: usize, row_bytes: usize) -> Option<usize> {
        if most < 5 || cells.have_equal_widths() {
            return (most >= 5).then_some(most);
        }
        let mut by_width: Vec<u32> = vec![0; self.vectors.lanes + 1];
        let narrow = cells.widths().filter(|&width| width <= self.vectors.lanes);
        narrow.for_each(|width| by_width[width] += 1);
        by_width.retain(|&cells| cells > 0);
        let narrow_cells = by_width.iter().sum::<u32>() as usize;
        let streams = row_bytes <= self.vectors.stream_source() || self.numbered;
        let fits = |&places: &usize| {
            // There is a table for each row of widths that the movers can make.
            let tables = Dictionary::new(by_width.clone()).counts(places..=places);
            let line_bytes = if streams { row_bytes } else { places * cells.mean_width() };
            let table_bytes = line_bytes * (1..=places).product::<usize>();
            tables.is_ok_and(|tables| &tables[0] * table_bytes <= SHUFFLE_BYTES.into())
        };
        // Smaller blocks cost more to stage than shuffles save.
        (5..=most).rfind(|places| *places > narrow_cells || fits(places))
    }

    /// How far past its start a row or block may write, for rows of up to `longest` cells.
    pub fn reach(&self, cells: &Cells, longest: usize) -> usize {
        let row_bytes = self.overhead + cells.most_bytes(longest);
        let round = ROUND_BYTES.min(row_bytes.saturating_mul(ROUND_ROWS));
        row_bytes.max(AREA).max(ROUNDS * round) + SLACK
    }
}
