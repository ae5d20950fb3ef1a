//! The *layers* into which chains cut every full row, such as blocks of trials in a fixed order.
//!
//! Under `before a c`, `before b c`, `before c d` and `before c e`, every row of `a b c d e` has
//! `a b` in some order, then `c`, and then `d e` in some order.
//!
//! Take the labels in an order that keeps the chains. Those taken so far are the *front*, and the
//! others the *back*. A layer ends where all of the front must precede all of the back. That is so
//! just if each label that can end the front is chained directly to each that can open the back.

use std::ops::Range;

use super::rules::Rules;
use crate::rule::Label;

/// The layers of the rows of one length. Where chains cut nothing, the whole row is one layer.
pub struct Layers {
    /// From the first layer to the last.
    pub layers: Vec<Layer>,
    /// By label.
    layer_of: Vec<usize>,
    /// By label. A row keeps the chains if it keeps these, and has each element in its layer. Large
    /// layers have far fewer links inside than between them.
    pub links: Vec<Links>,
}

pub struct Layer {
    /// Ascending.
    pub labels: Vec<Label>,
    pub places: Range<usize>,
}

/// The labels of its own layer that chains put before a label, and after it.
pub struct Links {
    pub earlier: Vec<Label>,
    pub later: Vec<Label>,
}

pub static NO_LINKS: Links = Links { earlier: Vec::new(), later: Vec::new() };

impl Links {
    pub fn is_empty(&self) -> bool {
        self.earlier.is_empty() && self.later.is_empty()
    }
}

impl Layers {
    pub fn new(rules: &Rules, length: usize, is_full: bool) -> Self {
        let chained = rules.size_of(&rules.ordered);
        // An element that is in no chain may stand anywhere, and so joins all layers into one.
        let layers = if is_full && chained == length && length > 0 {
            cut(rules)
        } else {
            vec![Layer { labels: (0..rules.labels.len()).collect(), places: 0..length }]
        };
        let mut layer_of: Vec<usize> = vec![0; rules.labels.len()];
        for (which, layer) in layers.iter().enumerate() {
            for &label in &layer.labels {
                layer_of[label] = which;
            }
        }
        let mut links: Vec<Links> = Vec::new();
        for (asked, &own) in rules.labels.iter().zip(&layer_of) {
            let within = |labels: &[Label]| {
                labels.iter().copied().filter(|&other| layer_of[other] == own).collect()
            };
            links.push(Links { earlier: within(&asked.earlier), later: within(&asked.later) });
        }
        Self { layers, layer_of, links }
    }

    /// The layers, or none if the whole row is one layer.
    pub fn several(&self) -> &[Layer] {
        if self.layers.len() > 1 { &self.layers } else { &[] }
    }

    /// How far `place` lies outside the layer of `label`.
    #[inline]
    pub fn miss(&self, label: Label, place: usize) -> usize {
        let places = &self.layers[self.layer_of[label]].places;
        places.start.saturating_sub(place) + (place + 1).saturating_sub(places.end)
    }
}

/// What a label can do where the front meets the back.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    EndsFront,
    OpensBack,
    Neither,
}

/// The place where the front meets the back.
struct Border<'a> {
    rules: &'a Rules,
    roles: Vec<Role>,
    /// How many labels can end the front, and how many can open the back.
    enders: usize,
    openers: usize,
    /// The pairs of one of each that are chained directly.
    links: usize,
}

/// The layers of full rows in which every element is chained.
fn cut(rules: &Rules) -> Vec<Layer> {
    let roles = vec![Role::Neither; rules.labels.len()];
    let mut border = Border { rules, roles, enders: 0, openers: 0, links: 0 };
    // By label: how many of its earlier labels are still in the back.
    let mut waits: Vec<usize> = rules.labels.iter().map(|label| label.earlier.len()).collect();
    for &label in rules.ordered.iter().filter(|&&label| waits[label] == 0) {
        border.cast(label, Role::OpensBack);
    }

    let mut layers: Vec<Layer> = Vec::new();
    let mut layer = Layer { labels: Vec::new(), places: 0..0 };
    for &label in &rules.ordered {
        border.cast(label, Role::EndsFront);
        for &earlier in &rules.labels[label].earlier {
            border.cast(earlier, Role::Neither);
        }
        for &later in &rules.labels[label].later {
            waits[later] -= 1;
            if waits[later] == 0 {
                border.cast(later, Role::OpensBack);
            }
        }
        layer.labels.push(label);
        layer.places.end += rules.labels[label].elements;
        if border.links == border.enders * border.openers {
            let end = layer.places.end;
            layer.labels.sort_unstable();
            layers.push(layer);
            layer = Layer { labels: Vec::new(), places: end..end };
        }
    }
    layers
}

impl Border<'_> {
    /// Gives `label` a new role, and keeps the three counts right.
    fn cast(&mut self, label: Label, role: Role) {
        let old_role = self.roles[label];
        self.links -= self.links_of(label, old_role);
        self.enders -= usize::from(old_role == Role::EndsFront);
        self.openers -= usize::from(old_role == Role::OpensBack);
        self.roles[label] = role;
        self.links += self.links_of(label, role);
        self.enders += usize::from(role == Role::EndsFront);
        self.openers += usize::from(role == Role::OpensBack);
    }

    /// The links that `label` has across the border in this `role`.
    fn links_of(&self, label: Label, role: Role) -> usize {
        let asked = &self.rules.labels[label];
        let (neighbours, their_role) = match role {
            Role::EndsFront => (&asked.later, Role::OpensBack),
            Role::OpensBack => (&asked.earlier, Role::EndsFront),
            Role::Neither => return 0,
        };
        neighbours.iter().filter(|&&neighbour| self.roles[neighbour] == their_role).count()
    }
}
