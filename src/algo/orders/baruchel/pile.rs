//! A pile of cards that is quick to cut however tall it is.
//!
//! It is kept as *packets* of a fixed list of cards, so a cut splits one packet and moves the
//! others whole. Cuts multiply the packets, and [`gather`] makes each pile a single packet again.
//! Doing that at about √n packets makes a cut take O(√n) on average.

use crate::algo::row::Id;

/// The cards from `.0` up to, not including, `.1` of the list. The last is on top.
#[derive(Clone, Copy)]
pub struct Packet(u32, u32);

impl Packet {
    fn len(self) -> usize {
        (self.1 - self.0) as usize
    }

    pub fn top(self, cards: &[Id]) -> Id {
        cards[self.1 as usize - 1]
    }
}

/// Its packets from the bottom up. None is empty.
#[derive(Default)]
pub struct Pile(Vec<Packet>);

impl Pile {
    /// Lists `pile`, from the bottom up, after the other `cards`.
    pub fn new(pile: impl Iterator<Item = Id>, cards: &mut Vec<Id>) -> Self {
        let start = cards.len() as u32;
        cards.extend(pile);
        Self(vec![Packet(start, cards.len() as u32)])
    }

    pub fn packets(&self) -> usize {
        self.0.len()
    }

    /// Takes off the top card.
    #[inline]
    pub fn pop(&mut self) -> Packet {
        let top = self.0.last_mut().expect("the pile has a card");
        top.1 -= 1;
        let card = Packet(top.1, top.1 + 1);
        self.0.pop_if(|top| top.len() == 0);
        card
    }

    #[inline]
    pub fn push(&mut self, card: Packet) {
        self.0.push(card);
    }

    /// Puts all of `other` on top.
    pub fn stack(&mut self, other: &mut Self) {
        self.0.append(&mut other.0);
    }

    /// Lifts the top `count` cards onto `other`.
    pub fn lift(&mut self, mut count: usize, other: &mut Self) {
        let mut kept = self.0.len();
        while kept > 0 && self.0[kept - 1].len() <= count {
            kept -= 1;
            count -= self.0[kept].len();
        }
        if count > 0 {
            let split = &mut self.0[kept - 1];
            split.1 -= count as u32;
            other.push(Packet(split.1, split.1 + count as u32));
        }
        other.0.extend_from_slice(&self.0[kept..]);
        self.0.truncate(kept);
    }
}

/// Lists the cards of `piles` anew, so that each is one packet. `spare` is scratch space.
pub fn gather(piles: [&mut Pile; 2], cards: &mut Vec<Id>, spare: &mut Vec<Id>) {
    spare.clear();
    for pile in piles {
        let start = spare.len() as u32;
        for Packet(start, end) in pile.0.drain(..) {
            spare.extend_from_slice(&cards[start as usize..end as usize]);
        }
        pile.push(Packet(start, spare.len() as u32));
    }
    std::mem::swap(cards, spare);
}
