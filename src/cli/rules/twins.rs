//! Texts that differ in their bytes, but that a reader takes for the same.
//!
//! *Equivalent* texts are the same by Unicode's canonical equivalence (UAX #15): `ö`, and `o` with
//! a combining accent. *Near twins* differ in more, as `Abba` and `ABBA.` do. Such a difference may
//! be meant, so it only gets a note.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::cli::ending::quoted;
use crate::rule::{Label, Set};

/// The one spelling that `text` shares with all its equivalents.
pub fn canonical(text: &[u8]) -> Cow<'_, [u8]> {
    match str::from_utf8(text) {
        Ok(valid) if !valid.is_ascii() && !is_nfc(valid) => {
            valid.nfc().collect::<String>().into_bytes().into()
        }
        _ => text.into(),
    }
}

/// By canonical text: the labels of all its equivalents. A text is listed only if some element has
/// it in a spelling that is not the canonical one.
pub struct Respelt(BTreeMap<Vec<u8>, Set>);

impl Respelt {
    /// `by_text` has the label of each element's own text.
    pub fn among(by_text: &FxHashMap<&[u8], Label>) -> Self {
        let mut respelt: BTreeMap<Vec<u8>, Set> = BTreeMap::new();
        for (text, &label) in by_text {
            if let Cow::Owned(canonical) = canonical(text) {
                respelt.entry(canonical).or_default().push(label);
            }
        }
        for (canonical, labels) in &mut respelt {
            if let Some(&label) = by_text.get(&canonical[..]) {
                labels.push(label);
            }
            labels.sort_unstable();
        }
        Self(respelt)
    }

    pub fn labels(&self, canonical: &[u8]) -> Option<&Set> {
        self.0.get(canonical)
    }

    /// A note if two different elements are equivalent.
    pub fn note(&self) -> Option<String> {
        let (text, _) = self.0.iter().find(|(_, labels)| labels.len() > 1)?;
        Some(format!(
            "{} is there in two encodings of its accents, which are different elements. If they \
             are one, spell them alike",
            quoted(text)
        ))
    }
}

/// A note if some of the `values` of `field` are near twins, of which a rule uses at least one.
pub fn note_on_values<'a>(
    field: &[u8],
    values: impl Iterator<Item = &'a [u8]>,
    is_used: impl Fn(&[u8]) -> bool,
) -> Option<String> {
    let mut first_with_outline: FxHashMap<String, &[u8]> = FxHashMap::default();
    let mut pairs: Vec<(&[u8], &[u8])> = Vec::new();
    for value in values {
        let Ok(text) = str::from_utf8(value) else { continue };
        let first = *first_with_outline.entry(outline(text)).or_insert(value);
        if first != value && (is_used(first) || is_used(value)) {
            pairs.push((first, value));
        }
    }
    let (&(one, other), more) = pairs.split_first()?;
    let others = match more.len() {
        0 => String::new(),
        1 => ", as is 1 more such pair".to_owned(),
        count => format!(", as are {count} more such pairs"),
    };
    Some(format!(
        "{} and {} are different values of {}{others}. If they are one, spell them alike",
        quoted(one),
        quoted(other),
        quoted(field)
    ))
}

/// What near twins have in common: `Ｂjörk .` becomes `bjork`. Other punctuation stays, since `C`,
/// `C++` and `C#` are no twins.
fn outline(text: &str) -> String {
    let mut outline = String::new();
    for character in text.nfkd().flat_map(char::to_lowercase) {
        match character {
            '‘' | '’' => outline.push('\''),
            '“' | '”' => outline.push('"'),
            '‐'..='—' => outline.push('-'),
            // Combining accents.
            '\u{300}'..='\u{36f}' => {}
            // Characters of no width.
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}' => {}
            _ if character.is_whitespace() => {}
            _ => outline.push(character),
        }
    }
    outline.trim_end_matches(['.', ',']).to_owned()
}
