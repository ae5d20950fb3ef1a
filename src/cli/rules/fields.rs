//! The fields of the elements: the columns of a table, or the keys of JSON objects.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use anyhow::{Result, anyhow, bail};
use indexmap::IndexMap;
use itertools::Itertools;
use serde_json::value::RawValue;

use crate::cli::ending::quoted;
use crate::cli::input::trim;
use crate::render::{Element, Table};
use crate::rule::Label;

/// The most fields that a message lists.
const MOST_SHOWN: usize = 20;

/// The labels that have each value of one field, apart from blank ones.
pub type Column = IndexMap<Vec<u8>, Vec<Label>>;

/// Nothing is read until a rule asks for it.
pub struct Fields<'a> {
    table: Option<&'a Table>,
    /// By label.
    elements: Vec<&'a Element>,
    columns: OnceCell<IndexMap<Vec<u8>, OnceCell<Column>>>,
}

impl<'a> Fields<'a> {
    pub fn new(table: Option<&'a Table>, elements: Vec<&'a Element>) -> Self {
        Self { table, elements, columns: OnceCell::new() }
    }

    fn columns(&self) -> &IndexMap<Vec<u8>, OnceCell<Column>> {
        self.columns.get_or_init(|| {
            let names = self.table.iter().flat_map(|table| table.fields.clone());
            let keys = self.elements.iter().flat_map(|element| members(element).into_keys());
            names.chain(keys.map(String::into_bytes)).map(|name| (name, OnceCell::new())).collect()
        })
    }

    /// The column of the field with this name, in any case if no field has it exactly.
    pub fn column(&self, name: &[u8]) -> Result<Option<&Column>> {
        let (columns, name) = (self.columns(), trim(name));
        let folded = |name: &[u8]| String::from_utf8_lossy(name).to_lowercase();
        let alike =
            || columns.keys().positions(|other| folded(other) == folded(name)).collect_vec();
        let at = match columns.get_index_of(name).map_or_else(alike, |at| vec![at])[..] {
            [] => return Ok(None),
            [at] => at,
            _ => bail!("several fields are named {} but for their case. Match one", quoted(name)),
        };
        let (name, column) = columns.get_index(at).expect("it was found there");
        Ok(Some(column.get_or_init(|| {
            let mut column = Column::new();
            for (label, element) in self.elements.iter().enumerate() {
                let cell = element.cells().nth(at).filter(|_| self.table.is_some());
                let value = cell.map(<[u8]>::to_vec).or_else(|| member(element, name));
                if let Some(value) = value.as_deref().map(trim).filter(|value| !value.is_empty()) {
                    column.entry(value.to_vec()).or_default().push(label);
                }
            }
            column
        })))
    }

    /// How to name elements by `word`, if it is a field or a value of one.
    pub fn advice(&self, word: &[u8]) -> Option<String> {
        let column = |name: &[u8]| self.column(name).ok().flatten();
        let holder = self
            .columns()
            .keys()
            .take(MOST_SHOWN)
            .find(|name| column(name).is_some_and(|column| column.contains_key(word)));
        let name = holder.map(|field| [field, &b"="[..], word].concat());
        let name = name.or_else(|| column(word).map(|_| [word, b"=VALUE"].concat()))?;
        Some(format!("To go by a field, write {}", quoted(&name)))
    }

    /// The refusal of a `name` that is no field, unless there are no fields at all.
    pub fn unknown(&self, flag: &str, name: &[u8]) -> Option<anyhow::Error> {
        let cut = (self.columns().len() > MOST_SHOWN).then(|| "...".to_owned());
        let names =
            self.columns().keys().take(MOST_SHOWN).map(|name| quoted(name)).chain(cut).join(", ");
        (!names.is_empty()).then(|| {
            anyhow!(
                "--{flag} names {}, which is no field or element. The fields are {names}",
                quoted(name)
            )
        })
    }
}

/// The members of a JSON object. Any other element has none.
fn members(element: &Element) -> BTreeMap<String, &RawValue> {
    let members = element.is_json.then(|| serde_json::from_slice(&element.text).ok());
    members.flatten().unwrap_or_default()
}

/// The text of a string, or the JSON of any other member but `null`.
fn member(element: &Element, name: &[u8]) -> Option<Vec<u8>> {
    let json = members(element).get(str::from_utf8(name).ok()?)?.get();
    let text =
        serde_json::from_str::<Option<String>>(json).unwrap_or_else(|_| Some(json.to_owned()));
    text.map(String::into_bytes)
}
