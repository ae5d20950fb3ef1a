//! Joining neighbouring movers once for a block, so that each row takes fewer copies.
//!
//! A *phrase* is the text of one or more neighbouring movers, each with its separator. Six movers
//! make 720 lines, but only 120 different phrases of three. So 120 phrases are joined for the
//! block, and each of the 720 rows copies two phrases where it would copy six cells.
//!
//! There are two steps. Here they are for three lines, in phrases of two movers:
//!
//! ```text
//!            once for a pattern,        once for a block,
//!            `CutPattern::new`          `CutPattern::join`
//!
//! pattern    lines    recipes           movers     phrases
//! 0 1 2      0 1      0: 0 1            0: red     0: "red tan "
//! 0 2 1      2 3      1: 2 -            1: tan     1: "blue "
//! 2 0 1      4 3      2: 0 2            2: blue    2: "red blue "
//!                     3: 1 -                       3: "tan "
//!                     4: 2 0                       4: "blue red "
//! ```
//!
//! The line `0 1 2` is cut into `0 1` and `2`, and such parts are numbered as they first occur. A
//! *recipe* lists the movers of one phrase, with `-` for none. A pattern as small as this one would
//! not be cut, as the joining would cost more than it saves.

use rustc_hash::FxHashMap;

use crate::algo::{Pattern, Slot};
use crate::cache_line::{CACHE_LINE, aligned};
use crate::render::writer::{Piece, SLACK};

/// Text of under `N` bytes, then bytes that mean nothing, and in the last byte the text's length.
/// `N` is called the phrase's *size*.
pub type Phrase<const N: usize> = [u8; N];

/// Movers are joined only if each by itself fits a phrase of this size.
pub const NARROW: usize = 16;

/// The position of the empty phrase in what [`one_each`] returns. Mover `k` is at `k + 1`.
const NO_MOVER: Slot = 0;

/// The length of the text in `phrase`.
#[inline(always)]
pub fn text_len<const N: usize>(phrase: &Phrase<N>) -> u8 {
    debug_assert!(usize::from(phrase[N - 1]) < N);
    phrase[N - 1]
}

/// A pattern whose lines are cut into phrases of several movers.
pub struct CutPattern {
    /// The movers in each phrase. The last phrase of a line may have fewer.
    movers_per_phrase: usize,
    /// The lines end to end, as numbers of phrases.
    pub lines: Vec<u16>,
    /// The recipes end to end, as positions in what [`one_each`] returns. A short recipe is filled
    /// up with [`NO_MOVER`], so that joining needs no branch. So `2 -` above is stored as `3 0`.
    recipes: Vec<Slot>,
    /// For each line, how many phrases are used up to and including that line. A block that has
    /// only the first lines of its pattern joins only so many.
    phrases_used: Vec<u16>,
}

impl CutPattern {
    /// Cuts `pattern` into the longest phrases that are worth joining, of 2 to `most_movers`
    /// movers.
    #[cold]
    pub fn longest(pattern: &Pattern, most_movers: usize) -> Option<Self> {
        (2..=most_movers).rev().find_map(|movers| Self::new(pattern, movers))
    }

    /// Cuts `pattern` into phrases of one length. `None` if there are so many phrases that joining
    /// them takes more than a copy for each row.
    fn new(pattern: &Pattern, movers_per_phrase: usize) -> Option<Self> {
        let mut numbers: FxHashMap<&[Slot], u16> = FxHashMap::default();
        let mut lines: Vec<u16> = Vec::new();
        let mut recipes: Vec<Slot> = Vec::new();
        let mut phrases_used: Vec<u16> = Vec::new();
        for line in pattern.lines() {
            for movers in line.chunks(movers_per_phrase) {
                // Each entry of a recipe is one copy.
                if recipes.len() > pattern.rows {
                    return None;
                }
                let new_number = u16::try_from(numbers.len()).ok()?;
                let number = *numbers.entry(movers).or_insert(new_number);
                if number == new_number {
                    recipes.extend(movers.iter().map(|mover| mover + 1));
                    recipes.resize(numbers.len() * movers_per_phrase, NO_MOVER);
                }
                lines.push(number);
            }
            phrases_used.push(numbers.len() as u16);
        }
        Some(Self { movers_per_phrase, lines, recipes, phrases_used })
    }

    /// How many phrases make up a line of so many `places`.
    #[inline]
    pub fn phrases_per_line(&self, places: usize) -> usize {
        places.div_ceil(self.movers_per_phrase)
    }

    /// Joins the phrases of the first so many `rows` in `buffer`. `movers` is from [`one_each`].
    ///
    /// `None` if some text does not fit a phrase of size `N`.
    #[inline(never)]
    pub fn join<'a, const N: usize>(
        &self,
        rows: usize,
        movers: &[Phrase<NARROW>],
        buffer: &'a mut Vec<u8>,
    ) -> Option<&'a [Phrase<N>]> {
        let size = N * usize::from(self.phrases_used[rows - 1]);
        let phrases = room(buffer, size);
        let recipes = self.recipes.chunks_exact(self.movers_per_phrase);
        for (recipe, start) in recipes.zip((0..size).step_by(N)) {
            // The copy of a mover may run over into the next phrase, which is written later.
            let phrase = &mut phrases[start..start + N + NARROW];
            let mut len: usize = 0;
            for &position in recipe {
                let mover = &movers[usize::from(position)];
                // The `%` saves a bounds check. It wraps only in a phrase that is too long,
                // and such a phrase is refused below.
                phrase[len % N..][..NARROW].copy_from_slice(mover);
                len += usize::from(text_len(mover));
            }
            if len >= N {
                return None;
            }
            phrase[N - 1] = len as u8;
        }
        Some(phrases[..size].as_chunks().0)
    }
}

/// Puts in `buffer` an empty phrase, and then a phrase for each of `cells`.
///
/// `None` if some cell does not fit a phrase of size `N`.
#[inline(never)]
pub fn one_each<'a, 'b, const N: usize>(
    cells: impl ExactSizeIterator<Item = Piece<'b>>,
    buffer: &'a mut Vec<u8>,
) -> Option<&'a [Phrase<N>]> {
    let size = N * (1 + cells.len());
    let phrases: &mut [Phrase<N>] = room(buffer, size)[..size].as_chunks_mut().0;
    phrases[usize::from(NO_MOVER)][N - 1] = 0;
    for (phrase, cell) in phrases[1..].iter_mut().zip(cells) {
        phrase.copy_from_slice(&cell.bytes[..N]);
        if cell.len >= N {
            return None;
        }
        phrase[N - 1] = cell.len as u8;
    }
    Some(phrases)
}

/// Room for `size` bytes and slack, from the start of a cache line, which makes loads quicker.
fn room(buffer: &mut Vec<u8>, size: usize) -> &mut [u8] {
    let needed = CACHE_LINE + size + SLACK;
    if buffer.len() < needed {
        buffer.resize(needed, 0);
    }
    aligned(buffer)
}
