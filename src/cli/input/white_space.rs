//! White space in text that may not be UTF-8.

/// `text` without the white space at its ends. White space beyond ASCII is known only in valid
/// UTF-8.
pub fn trim(text: &[u8]) -> &[u8] {
    if let Ok(text) = str::from_utf8(text) {
        return text.trim().as_bytes();
    }
    // Text that is not UTF-8 has a byte beyond ASCII, so the two ends do not meet.
    let leading = text.iter().take_while(|byte| is_space(byte)).count();
    let trailing = text.iter().rev().take_while(|byte| is_space(byte)).count();
    &text[leading..text.len() - trailing]
}

/// Unlike `u8::is_ascii_whitespace`, this counts the vertical tab, as `str::trim` does.
pub fn is_space(byte: &u8) -> bool {
    byte.is_ascii() && char::from(*byte).is_whitespace()
}
