//! A pattern written two places at a time, for dealing out movers in pairs.
//!
//! A *code* is a byte whose two hexadecimal digits are the slots of two neighbouring places. The
//! line `2 0 3 1` has the codes `0x20 0x31`. Of an odd number of places, the last two codes share
//! one: `2 0 3` has `0x20 0x03`.

/// The most movers that a code can name.
pub const PAIRED_MOVERS: usize = 16;

/// The rows that four places make.
pub const GROUP: usize = 24;

pub struct Paired {
    /// The codes of all the lines, end to end. Those of a slot that is too large mean nothing.
    pub codes: Vec<u8>,
    pub nesting: Nesting,
}

/// Whether six places move as in the recursive orders, where two of them move fastest. Every second
/// row then only swaps those two, and the two at the other end stay for a [`GROUP`] of rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nesting {
    FirstFastest,
    LastFastest,
    Other,
}

impl Paired {
    /// `slots` are lines of so many `places`, which are at least two.
    pub fn new(places: usize, slots: &[u16]) -> Self {
        let mut codes: Vec<u8> = Vec::with_capacity(slots.len() / places * places.div_ceil(2));
        for line in slots.chunks_exact(places) {
            for place in (0..places).step_by(2) {
                let first = place.min(places - 2);
                codes.push((line[first] as u8) << 4 | line[first + 1] as u8);
            }
        }
        let nesting = match places {
            6 if is_nested(&codes, 0) => Nesting::FirstFastest,
            6 if is_nested(&codes, 2) => Nesting::LastFastest,
            _ => Nesting::Other,
        };
        Self { codes, nesting }
    }
}

/// Whether lines of three codes are nested, with the code of this number as the `fast` one.
fn is_nested(codes: &[u8], fast: usize) -> bool {
    let slow = 2 - fast;
    let (lines, _) = codes.as_chunks::<3>();
    let (groups, rest) = lines.as_chunks::<GROUP>();
    let keeps_slow_pair =
        |group: &[[u8; 3]; GROUP]| group.iter().all(|line| line[slow] == group[0][slow]);
    let swaps_fast_pair =
        |[one, next]: &[[u8; 3]; 2]| next[1] == one[1] && next[fast] == one[fast].rotate_left(4);
    rest.is_empty()
        && groups.iter().all(keeps_slow_pair)
        && lines.as_chunks::<2>().0.iter().all(swaps_fast_pair)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn lines_become_codes() {
        assert_eq!(Paired::new(4, &[2, 0, 3, 1]).codes, [0x20, 0x31]);
        assert_eq!(Paired::new(3, &[2, 0, 3, 15, 1, 0]).codes, [0x20, 0x03, 0xf1, 0x10]);
    }

    #[test]
    fn lex_and_its_mirror_are_nested_and_lex_less_a_row_is_not() {
        let lex = (0..6).permutations(6).concat();
        let mirror = lex.chunks(6).flat_map(|line| line.iter().rev().copied()).collect_vec();
        assert_eq!(Paired::new(6, &lex).nesting, Nesting::LastFastest);
        assert_eq!(Paired::new(6, &mirror).nesting, Nesting::FirstFastest);
        assert_eq!(Paired::new(6, &lex[6..][..6 * 48]).nesting, Nesting::Other);
    }
}
