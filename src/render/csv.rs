//! Cells of CSV (RFC 4180), and keeping a spreadsheet from running them as formulas.

/// The separators that a spreadsheet may expect without being told.
pub const USUAL_SEPARATORS: &[u8] = b",;\t";

/// The cell for `text` in a line that may be split at any of `separators`.
pub fn raw(text: &[u8], separators: &[u8]) -> Vec<u8> {
    if needs_quotes(text, separators) { in_quotes(text) } else { text.to_vec() }
}

/// Like [`raw`], but the cell stays text in a spreadsheet: a formula gets a leading `'`.
pub fn guarded(text: &[u8], separators: &[u8]) -> Vec<u8> {
    let mut cell = text.to_vec();
    if is_formula(text) {
        cell.insert(0, b'\'');
    }
    if needs_quotes(&cell, separators) || hides_formula(text) { in_quotes(&cell) } else { cell }
}

fn needs_quotes(text: &[u8], separators: &[u8]) -> bool {
    text.iter().any(|byte| b"\"\r\n".contains(byte) || separators.contains(byte))
}

/// `text` between quotes, with each quote of its own doubled.
fn in_quotes(text: &[u8]) -> Vec<u8> {
    let mut doubled: Vec<u8> = vec![0; 2 * text.len()];
    let (_, _, len) = csv_core::quote(text, &mut doubled, b'"', b'"', true);
    [b"\"", &doubled[..len], b"\""].concat()
}

/// Whether a spreadsheet would run `text`. The signs are from OWASP's advice on CSV injection.
pub fn is_formula(text: &[u8]) -> bool {
    const SIGNS: [&str; 12] = ["=", "+", "-", "@", "\t", "\r", "\n", "\0", "＝", "＋", "－", "＠"];
    SIGNS.iter().any(|sign| text.starts_with(sign.as_bytes())) && !is_plain_number(text)
}

/// Whether a spreadsheet that expects another separator would cut a formula out of `text`.
fn hides_formula(text: &[u8]) -> bool {
    text.split(|byte| USUAL_SEPARATORS.contains(byte)).skip(1).any(is_formula)
}

fn is_plain_number(text: &[u8]) -> bool {
    // Rust also reads "inf" and "nan" as numbers, which a spreadsheet does not.
    text.iter().all(|byte| b"0123456789+-.eE".contains(byte))
        && std::str::from_utf8(text).is_ok_and(|text| text.parse::<f64>().is_ok())
}
