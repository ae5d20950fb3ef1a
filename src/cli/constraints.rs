//! The constraint flags, with their elements looked up by text.

use std::collections::HashMap;
use std::ffi::OsString;

use anyhow::{Result, anyhow, bail, ensure};

use super::args::Args;
use super::ending::quoted;
use super::values;
use crate::render::Element;
use crate::sequence::Stock;
use crate::sequence::constraint::{Constraints, Cycle, Label, Rules};

/// The first constraint flag given, if any.
pub fn first_flag(args: &Args) -> Option<&'static str> {
    let flags = [
        ("--before", !args.before.is_empty()),
        ("--fix", !args.fix.is_empty()),
        ("--derange", args.derange),
    ];
    flags.into_iter().find_map(|(flag, given)| given.then_some(flag))
}

/// The rules for rows of up to `longest` of `elements`.
pub fn resolve(args: &Args, elements: &[Element], stock: &Stock, longest: usize) -> Result<Rules> {
    let labels = Stock::of(elements.iter().map(|element| &element.text));
    let text = |label: Label| &elements[labels.firsts[label]].text[..];
    let by_text: HashMap<&[u8], Label> =
        (0..labels.firsts.len()).map(|label| (text(label), label)).collect();
    let label = |flag: &str, name: &OsString| {
        let name = name.as_encoded_bytes();
        by_text.get(name).copied().ok_or_else(|| {
            let name = quoted(name);
            anyhow!("{flag} names {name}, which is not an element. List it among the elements too")
        })
    };

    let mut constraints = Constraints { derange: args.derange, ..Constraints::default() };
    for [a, b] in args.before.as_chunks().0 {
        constraints.before.push((label("--before", a)?, label("--before", b)?));
    }
    for [place, name] in args.fix.as_chunks().0 {
        let number = place.to_str().and_then(|place| values::number(place).ok());
        let number = number.as_ref().map(values::saturated);
        let Some(number) = number.filter(|number| (1..=longest).contains(number)) else {
            let place = quoted(place.as_encoded_bytes());
            bail!(
                "--fix PLACE A needs a place from 1 to {longest}, the length of the longest row, \
                 but was given {place}"
            );
        };
        let label = label("--fix", name)?;
        let first = *constraints.fixed.entry(number - 1).or_insert(label);
        ensure!(
            first == label,
            "--fix gives place {number} both {} and {}. Drop one of them",
            quoted(text(first)),
            quoted(text(label))
        );
    }
    Rules::new(stock, &labels, &constraints).map_err(|Cycle(cycle)| {
        let names: Vec<String> =
            cycle.iter().chain(cycle.first()).map(|&label| quoted(text(label))).collect();
        anyhow!("--before makes a cycle: {}. Drop one of these constraints", names.join(" before "))
    })
}
