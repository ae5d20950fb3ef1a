//! The lists laid end to end, after `--sort` and a product's `--unique`.

use itertools::Itertools;

use crate::cli::flags::args::Args;
use crate::render::Element;

#[derive(Default)]
pub struct Joined {
    pub elements: Vec<Element>,
    /// Where each element was in its list as that was given, from 0.
    pub positions: Vec<usize>,
    /// How many elements each list has.
    pub sizes: Vec<usize>,
}

impl Joined {
    pub fn new(lists: Vec<Vec<Element>>, args: &Args) -> Self {
        let mut joined = Self::default();
        for (index, list) in (0..).zip(lists) {
            let mut numbered: Vec<(usize, Element)> = list.into_iter().enumerate().collect();
            if args.sort {
                numbered.sort_by(|(_, a), (_, b)| a.text.cmp(&b.text));
            }
            if args.product && args.unique {
                numbered = numbered.into_iter().unique_by(|(_, element)| element.clone()).collect();
            }
            joined.sizes.push(numbered.len());
            for (position, element) in numbered {
                joined.positions.push(position);
                // Only in a product do equal elements of two lists play different parts.
                let list = if args.product { index } else { 0 };
                joined.elements.push(Element { list, ..element });
            }
        }
        joined
    }
}
