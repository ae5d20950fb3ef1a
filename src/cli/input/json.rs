//! The items of a JSON array, and the members of an object.
//!
//! Items are kept as raw text, because `serde_json::Value` would respell numbers and reorder keys.
//! Raw text has no depth limit of its own, so this file checks the depth and the number of items.

use std::fmt;

use anyhow::{Context, Result, anyhow, bail, ensure};
use itertools::Itertools;
use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::csv::line_at;
use super::list::{MOST_ELEMENTS, TOO_MANY};
use crate::cli::ending::quoted;
use crate::render::Element;

const DEEPEST: usize = 128;
const FIX: &str = r#"Give one array, such as ["a", "b"]"#;

/// An element for each item of the array in `text`.
pub fn parse(text: &[u8]) -> Result<Vec<Element>> {
    let text = utf8(text)?;
    match text.trim_start().chars().next() {
        Some('{') => {
            bail!(
                "the JSON is an object, not an array. Pick the array out first, as with jq .KEY. \
                 Only --product takes an object of arrays, as its one file"
            )
        }
        None => bail!("there is no JSON. {FIX}"),
        _ => check_size(text)?,
    }
    let items: Vec<&RawValue> = serde_json::from_str(text).map_err(|error| {
        anyhow!("invalid JSON: {}. {FIX}", error.to_string().replace("a sequence", "an array"))
    })?;
    let mut elements: Vec<Element> = Vec::with_capacity(items.len());
    for (position, item) in (1..).zip(items) {
        let element = element(item.get()).with_context(|| format!("item {position}"))?;
        elements.push(element);
    }
    Ok(elements)
}

/// A member of an object.
pub struct Member<'a> {
    pub key: String,
    /// The value as it is written, which is a part of the object's text.
    pub value: &'a str,
}

impl Member<'_> {
    /// The line of the `object` on which the value starts.
    pub fn line(&self, object: &[u8]) -> usize {
        line_at(object, self.value.as_ptr().addr() - object.as_ptr().addr())
    }
}

/// The members of the object in `text`, in their order. No two may have the same key.
pub fn members(text: &[u8]) -> Result<Vec<Member<'_>>> {
    let object = utf8(text)?;
    check_size(object)?;
    let invalid = |error: serde_json::Error| {
        anyhow!(r#"invalid JSON: {error}. Give one object, such as {{"os": ["linux", "mac"]}}"#)
    };
    let mut parser = serde_json::Deserializer::from_str(object);
    let members = parser.deserialize_map(EveryMember).map_err(invalid)?;
    parser.end().map_err(invalid)?;
    if let Some(second) = members.iter().duplicates_by(|member| &member.key).next() {
        let key = quoted(second.key.as_bytes());
        bail!("line {}: the key {key} is there twice. Rename one", second.line(text));
    }
    Ok(members)
}

/// Reads an object into a list. A map would drop all but one of the members that share a key.
struct EveryMember;

impl<'a> Visitor<'a> for EveryMember {
    type Value = Vec<Member<'a>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut members: Vec<Member<'a>> = Vec::new();
        while let Some((key, value)) = object.next_entry::<String, &RawValue>()? {
            members.push(Member { key, value: value.get() });
        }
        Ok(members)
    }
}

fn utf8(text: &[u8]) -> Result<&str> {
    str::from_utf8(text).map_err(|error| {
        anyhow!(
            "byte {} of the JSON is not valid UTF-8. Name the encoding with --encoding",
            error.valid_up_to() + 1
        )
    })
}

/// The text of a string, or any other `item` without the white space between its tokens.
pub fn element(item: &str) -> Result<Element> {
    if item.starts_with('"') {
        // The syntax has been checked, so only an escape that is no character can fail here.
        let Ok(text) = serde_json::from_str::<String>(item) else {
            bail!("the string holds half of a surrogate pair. Complete or remove it")
        };
        return Ok(Element::new(text));
    }
    let mut compact: Vec<u8> = Vec::new();
    let mut strings = StringTracker::default();
    for byte in item.bytes() {
        strings.read(byte);
        if strings.is_inside || !byte.is_ascii_whitespace() {
            compact.push(byte);
        }
    }
    Ok(Element { is_json: true, ..Element::new(compact) })
}

/// Refuses too many items or too deep a nesting, before any memory is spent on them.
fn check_size(text: &str) -> Result<()> {
    let mut depth: usize = 0;
    let mut items: usize = 1;
    let mut strings = StringTracker::default();
    for byte in text.bytes() {
        strings.read(byte);
        if strings.is_inside {
            continue;
        }
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' if depth == 1 => items += 1,
            _ => {}
        }
        ensure!(items <= MOST_ELEMENTS, TOO_MANY);
        ensure!(
            depth <= DEEPEST,
            "the JSON is nested more than {DEEPEST} deep, which is the limit. Flatten it"
        );
    }
    Ok(())
}

/// Follows JSON a byte at a time, to tell which bytes are inside a string.
#[derive(Default)]
struct StringTracker {
    /// A string has been opened and not yet closed.
    is_inside: bool,
    /// The last byte was a backslash that escapes the next.
    is_escaping: bool,
}

impl StringTracker {
    fn read(&mut self, byte: u8) {
        if self.is_escaping {
            self.is_escaping = false;
        } else if byte == b'"' {
            self.is_inside = !self.is_inside;
        } else if byte == b'\\' {
            self.is_escaping = self.is_inside;
        }
    }
}
