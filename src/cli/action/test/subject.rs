//! The elements under test, as the shrinker knows them: by labels, and by what each needs.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use itertools::Itertools;

use super::script::{ROW_FILE, Script};
use crate::algo::Id;
use crate::cli::ending::quoted;
use crate::cli::plan::Plan;
use crate::family::stock::Stock;
use crate::render::{Element, Format};
use crate::rule::{Demands, Label};
use crate::shrink::Needs;

pub struct Subject<'a> {
    plan: &'a Plan<'a>,
    labels: Arc<Stock>,
    pub needs: Needs,
    /// The result is to be written as JSON.
    pub is_json: bool,
}

impl<'a> Subject<'a> {
    /// Refuses, before any run, what could not be run, shrunk or reported.
    pub fn new(plan: &'a Plan, script: &Script) -> Result<Self> {
        let (elements, description) = (&plan.elements, &plan.description);
        ensure!(
            elements.len() >= 2,
            "there is no order to test, as that takes two elements and the input has {}. Check \
             whatever lists them",
            elements.len()
        );
        let is_json = plan.style.format == Format::Json;
        let mut demands = Demands::default();
        for rule in &description.rules {
            let name = rule.definition.name;
            // A swap or a drop could break any other rule.
            ensure!(
                rule.is_chain(),
                "--test cannot be used with --{name}: shrinking keeps only --before and --chain. \
                 Drop one of them"
            );
            rule.add_to(&mut demands);
        }
        for Element { text, .. } in elements {
            let fault = match text {
                _ if text.contains(&0) => "a NUL byte, which no argument can. Remove it",
                _ if script.takes_file && text.contains(&b'\n') => {
                    &format!("a newline, which the lines of ${ROW_FILE} cannot carry. Use \"$@\"")
                }
                _ if !is_json && text.contains(&b'\n') => {
                    "a newline, which the result's lines cannot carry. Use -f json"
                }
                _ if is_json && str::from_utf8(text).is_err() => {
                    "bytes that are not UTF-8, which -f json cannot carry. Use --encoding to \
                     decode the input, or drop -f json"
                }
                _ => continue,
            };
            bail!("the element {} holds {fault}", quoted(text));
        }
        let by_text = || Arc::new(Stock::of(elements.iter().map(|element| &element.text)));
        let labels = description.labels.clone().unwrap_or_else(by_text);
        Ok(Self { plan, needs: Needs::new(labels.firsts.len(), &demands.chains), labels, is_json })
    }

    pub fn labelled(&self, row: &[Id]) -> Vec<Label> {
        row.iter().map(|&id| self.labels.ids[id as usize] as Label).collect()
    }

    pub fn elements(&self, row: &[Label]) -> impl Iterator<Item = &'a Element> {
        row.iter().map(|&label| &self.plan.elements[self.labels.firsts[label]])
    }

    /// The items of a row's array, if the result is JSON.
    pub fn json(&self, row: &[Label]) -> String {
        let cell = |element| self.plan.style.cell(element).expect("the elements are UTF-8");
        String::from_utf8_lossy(&self.elements(row).map(cell).collect_vec().join(&b',')).into()
    }
}
