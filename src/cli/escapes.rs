//! Showing text from outside, without letting its control characters drive a terminal.

use itertools::Itertools;

use crate::render::shell_word;

/// The control characters that only lay text out.
const LAYOUT: [char; 2] = ['\n', '\t'];

/// A character as it may be shown on a terminal: a control character becomes its escape.
pub fn escaped(character: char) -> String {
    if character.is_control() { character.escape_default().to_string() } else { character.into() }
}

/// `text` with escapes for all its control characters, and for bytes that are not UTF-8.
pub fn visible(text: &[u8]) -> String {
    escaped_except(text, &[])
}

/// `text` made *inert*, or unable to drive a terminal: like [`visible`], but newlines and tabs stay.
pub fn inert(text: &[u8]) -> String {
    escaped_except(text, &LAYOUT)
}

fn escaped_except(text: &[u8], kept: &[char]) -> String {
    let mut shown = String::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            if kept.contains(&character) {
                shown.push(character);
            } else {
                shown += &escaped(character);
            }
        }
        shown += &chunk.invalid().escape_ascii().to_string();
    }
    shown
}

/// Whether [`inert`] leaves `text` as it is.
pub fn is_inert(text: &[u8]) -> bool {
    inert(text).as_bytes() == text
}

/// `text` as one word of a shell, in a form that [`inert`] leaves alone, so that it can be copied
/// from a message: `a ESC b` becomes `a$(printf '\033')b`.
///
/// Dash and fish lack the shorter `$'..'`. The substitution is not quoted, as fish 3.6 would then
/// misread the rest of the word. That is safe, since no shell splits words at these bytes.
pub fn inert_word(text: &[u8]) -> String {
    if is_inert(text) {
        return String::from_utf8_lossy(&shell_word(text)).into_owned();
    }
    // A piece is one character, or one byte that is not UTF-8.
    let mut pieces: Vec<&[u8]> = Vec::new();
    for chunk in text.utf8_chunks() {
        pieces.extend(chunk.valid().split_inclusive(|_: char| true).map(str::as_bytes));
        pieces.extend(chunk.invalid().chunks(1));
    }
    let mut word = String::new();
    for (are_inert, run) in &pieces.into_iter().chunk_by(|piece| is_inert(piece)) {
        let bytes: Vec<u8> = run.flatten().copied().collect();
        if are_inert {
            word += &String::from_utf8_lossy(&shell_word(&bytes));
        } else {
            let octal = bytes.iter().map(|byte| format!("\\{byte:03o}")).join("");
            word += &format!("$(printf '{octal}')");
        }
    }
    word
}
