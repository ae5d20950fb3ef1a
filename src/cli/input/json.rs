//! The items of a JSON array.
//!
//! Items are kept as raw text, because `serde_json::Value` would respell numbers and reorder keys.
//! Raw text has no depth limit of its own, so depth is checked here, with the number of items.

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::value::RawValue;

use super::list::{MOST_ELEMENTS, TOO_MANY};
use crate::render::Element;

const DEEPEST: usize = 128;
const FIX: &str = r#"Give one array, such as ["a", "b"]"#;

pub fn parse(text: &[u8]) -> Result<Vec<Element>> {
    let text = std::str::from_utf8(text).map_err(|error| {
        anyhow!(
            "byte {} of the JSON is not valid UTF-8. Name the encoding with --encoding",
            error.valid_up_to() + 1
        )
    })?;
    match text.trim_start().chars().next() {
        Some('{') => {
            bail!("the JSON is an object, not an array. Pick the array out first, as with jq .KEY")
        }
        None => bail!("there is no JSON. {FIX}"),
        _ => check_size(text)?,
    }
    let items: Vec<&RawValue> = serde_json::from_str(text).map_err(|error| {
        anyhow!("invalid JSON: {}. {FIX}", error.to_string().replace("a sequence", "an array"))
    })?;
    items
        .into_iter()
        .zip(1..)
        .map(|(item, position)| element(item.get()).with_context(|| format!("item {position}")))
        .collect()
}

fn element(item: &str) -> Result<Element> {
    if item.starts_with('"') {
        let text: Result<String, _> = serde_json::from_str(item);
        return text.map(Element::new).map_err(|_| {
            anyhow!("the string holds half of a surrogate pair. Complete or remove it")
        });
    }
    let compact =
        with_quoting(item).filter(|&(byte, quoted)| quoted || !byte.is_ascii_whitespace());
    Ok(Element {
        is_json: true,
        ..Element::new(compact.map(|(byte, _)| byte).collect::<Vec<u8>>())
    })
}

fn check_size(text: &str) -> Result<()> {
    let (mut depth, mut items): (usize, usize) = (0, 1);
    for (byte, quoted) in with_quoting(text) {
        match byte {
            b'[' | b'{' if !quoted => depth += 1,
            b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            b',' if !quoted && depth == 1 => items += 1,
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

/// Each byte, and whether it is inside a string.
fn with_quoting(text: &str) -> impl Iterator<Item = (u8, bool)> {
    let (mut quoted, mut escaped) = (false, false);
    text.bytes().map(move |byte| {
        quoted ^= byte == b'"' && !escaped;
        escaped = quoted && byte == b'\\' && !escaped;
        (byte, quoted)
    })
}
