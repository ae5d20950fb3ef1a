//! The fields of the elements: the columns of a table, the names of a product's lists, or the keys
//! of JSON objects.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use anyhow::{Result, anyhow, bail};
use indexmap::IndexMap;
use itertools::Itertools;
use serde_json::value::RawValue;

use super::twins::{self, canonical};
use crate::cli::ending::quoted;
use crate::cli::input::trim;
use crate::render::{Element, Style, Table};
use crate::rule::Label;

/// The most fields that a message lists.
const MOST_SHOWN: usize = 20;

/// The labels that have each value of one field, apart from blank ones. The values are canonical.
pub type Column = IndexMap<Vec<u8>, Vec<Label>>;

/// The fields of some elements. No field is read until a rule asks for it.
pub struct Fields<'a> {
    table: Option<&'a Table>,
    /// The names of the lists. An element is the value of its own list's name, and of no other.
    list_names: &'a [Vec<u8>],
    /// An element for each label.
    elements: Vec<&'a Element>,
    /// The column of each field, by its name. A table's fields or the lists come first, in order.
    columns: OnceCell<IndexMap<Vec<u8>, OnceCell<Column>>>,
}

impl<'a> Fields<'a> {
    pub fn new(style: &'a Style, elements: Vec<&'a Element>) -> Self {
        let list_names = style.list_names.as_ref().map_or(&[][..], |names| &names.fields);
        Self { table: style.table.as_ref(), list_names, elements, columns: OnceCell::new() }
    }

    fn columns(&self) -> &IndexMap<Vec<u8>, OnceCell<Column>> {
        self.columns.get_or_init(|| {
            let fields = self.table.iter().flat_map(|table| &table.fields);
            let names = fields.chain(self.list_names).cloned();
            let keys = self.elements.iter().flat_map(|element| members(element).into_keys());
            names.chain(keys.map(String::into_bytes)).map(|name| (name, OnceCell::new())).collect()
        })
    }

    /// The column of the field with this name, in any case if no field has it exactly.
    pub fn column(&self, name: &[u8]) -> Result<Option<&Column>> {
        let Some(position) = self.position_of(trim(name))? else { return Ok(None) };
        let (exact_name, column) = self.columns().get_index(position).expect("it was found there");
        Ok(Some(column.get_or_init(|| self.read_column(position, exact_name))))
    }

    /// The position among the fields of the one that [`Fields::column`] takes `name` for.
    fn position_of(&self, name: &[u8]) -> Result<Option<usize>> {
        let columns = self.columns();
        if let Some(position) = columns.get_index_of(name) {
            return Ok(Some(position));
        }
        let folded = |name: &[u8]| String::from_utf8_lossy(&canonical(name)).to_lowercase();
        let alike = columns.keys().positions(|other| folded(other) == folded(name)).collect_vec();
        match alike[..] {
            [] => Ok(None),
            [position] => Ok(Some(position)),
            _ => bail!("several fields are named {} but for their case. Match one", quoted(name)),
        }
    }

    /// Groups the labels by their value of the field that has this `position` and `name`.
    fn read_column(&self, position: usize, name: &[u8]) -> Column {
        if position < self.list_names.len() {
            return self.read_list(position);
        }
        let mut column = Column::new();
        for (label, element) in self.elements.iter().enumerate() {
            let value = match self.table {
                Some(_) => element.cells().nth(position).map(<[u8]>::to_vec),
                None => member(element, name),
            };
            let Some(value) = value else { continue };
            let value = trim(&value);
            if !value.is_empty() {
                column.entry(canonical(value).into_owned()).or_default().push(label);
            }
        }
        column
    }

    /// The column of the list at this `index`. A blank element is a value like any other.
    fn read_list(&self, index: usize) -> Column {
        let start = self.elements.partition_point(|element| (element.list as usize) < index);
        let end = self.elements.partition_point(|element| element.list as usize <= index);
        let mut column = Column::new();
        for label in start..end {
            let value = canonical(trim(&self.elements[label].text));
            column.entry(value.into_owned()).or_default().push(label);
        }
        column
    }

    /// A note for each field that was read and has near twins. Given a value and its labels,
    /// `is_used` tells whether some rule goes by that value.
    pub fn notes_on_twins(&self, is_used: impl Fn(&[u8], &[Label]) -> bool) -> Vec<String> {
        let mut notes: Vec<String> = Vec::new();
        // The values of a list are there to differ, even those as alike as `c` and `c++`.
        for (name, column) in self.columns.get().into_iter().flatten().skip(self.list_names.len()) {
            let Some(column) = column.get() else { continue };
            let values = column.keys().map(Vec::as_slice);
            notes.extend(twins::note_on_values(name, values, |value| {
                is_used(value, &column[value])
            }));
        }
        notes
    }

    /// How to name elements by `word`, if it is the value of a field, or a field itself.
    pub fn advice(&self, word: &[u8]) -> Option<String> {
        let advise = |name: &[u8]| format!("To go by a field, write {}", quoted(name));
        for field in self.columns().keys().take(MOST_SHOWN) {
            if let Ok(Some(column)) = self.column(field)
                && column.contains_key(&*canonical(word))
            {
                return Some(advise(&[field, &b"="[..], word].concat()));
            }
        }
        if let Ok(Some(_)) = self.column(word) {
            return Some(advise(&[word, b"=VALUE"].concat()));
        }
        None
    }

    /// The refusal of a `name` that is no field, unless there are no fields at all.
    pub fn unknown(&self, flag: &str, name: &[u8]) -> Option<anyhow::Error> {
        let columns = self.columns();
        if columns.is_empty() {
            return None;
        }
        let mut fields = columns.keys().take(MOST_SHOWN).map(|field| quoted(field)).join(", ");
        if columns.len() > MOST_SHOWN {
            fields += ", ...";
        }
        Some(anyhow!(
            "--{flag} names {}, which is no field or element. The fields are {fields}",
            quoted(name)
        ))
    }
}

/// The members of a JSON object. Any other element has none.
fn members(element: &Element) -> BTreeMap<String, &RawValue> {
    if !element.is_json {
        return BTreeMap::new();
    }
    serde_json::from_slice(&element.text).unwrap_or_default()
}

/// The member with this `name`: the text of a string, or the JSON of anything else but `null`.
fn member(element: &Element, name: &[u8]) -> Option<Vec<u8>> {
    let name = str::from_utf8(name).ok()?;
    let json = members(element).get(name)?.get();
    if json == "null" {
        return None;
    }
    match serde_json::from_str::<String>(json) {
        Ok(text) => Some(text.into_bytes()),
        Err(_) => Some(json.into()),
    }
}
