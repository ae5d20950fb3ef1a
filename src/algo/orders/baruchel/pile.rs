//! A pile of cards that is quick to cut however tall it is.
//!
//! It is kept as *packets* of a fixed list of cards, so a cut splits one packet and moves the
//! others whole. Cuts multiply the packets, and [`gather`] makes each pile a single packet again.
//! Doing that at about √n packets makes a cut take O(√n) on average.

use crate::algo::row::Id;

/// The cards from `start` up to, not including, `end` of the list. The last is on top.
#[derive(Clone, Copy)]
pub struct Packet {
    start: u32,
    end: u32,
}

impl Packet {
    fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn top(self, cards: &[Id]) -> Id {
        cards[self.end as usize - 1]
    }

    /// Splits off the top `count` cards.
    #[inline]
    fn split_off(&mut self, count: usize) -> Self {
        debug_assert!(count <= self.len());
        let end = self.end;
        self.end -= count as u32;
        Self { start: self.end, end }
    }
}

/// The packets of a pile, from the bottom up. No packet is empty.
#[derive(Default)]
pub struct Pile(Vec<Packet>);

impl Pile {
    /// Lists `pile`, from the bottom up, after the other `cards`.
    pub fn new(pile: impl Iterator<Item = Id>, cards: &mut Vec<Id>) -> Self {
        let start = cards.len() as u32;
        cards.extend(pile);
        Self(vec![Packet { start, end: cards.len() as u32 }])
    }

    pub fn packets(&self) -> usize {
        self.0.len()
    }

    /// Takes off the top card.
    #[inline]
    pub fn pop(&mut self) -> Packet {
        let top = self.0.last_mut().expect("the pile has a card");
        let card = top.split_off(1);
        if top.len() == 0 {
            self.0.pop();
        }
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
        // Whole packets go first. The rest of the count comes off the packet below them.
        let mut kept = self.0.len();
        while kept > 0 && self.0[kept - 1].len() <= count {
            kept -= 1;
            count -= self.0[kept].len();
        }
        if count > 0 {
            let part = self.0[kept - 1].split_off(count);
            other.push(part);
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
        for packet in pile.0.drain(..) {
            spare.extend_from_slice(&cards[packet.start as usize..packet.end as usize]);
        }
        pile.push(Packet { start, end: spare.len() as u32 });
    }
    std::mem::swap(cards, spare);
}
