//! Cells of CSV (RFC 4180), and keeping a spreadsheet from running them as formulas.

/// Whether `text` needs quotes in a line that may be split at any of `separators`.
pub fn holds(text: &[u8], separators: &[u8]) -> bool {
    text.iter().any(|byte| b"\"\r\n".contains(byte) || separators.contains(byte))
}

pub fn quote_if(is_needed: bool, text: &[u8]) -> Vec<u8> {
    if !is_needed {
        return text.to_vec();
    }
    let mut quoted: Vec<u8> = vec![0; 2 * text.len()];
    let (_, _, len) = csv_core::quote(text, &mut quoted, b'"', b'"', true);
    [b"\"", &quoted[..len], b"\""].concat()
}

/// A cell that stays text in a spreadsheet: a formula gets a leading `'`.
pub fn guarded(text: &[u8], separators: &[u8]) -> Vec<u8> {
    let guarded = [if is_formula(text) { &b"'"[..] } else { b"" }, text].concat();
    quote_if(holds(&guarded, separators) || hides_formula(text), &guarded)
}

/// The signs are those of OWASP's advice on CSV injection.
pub fn is_formula(text: &[u8]) -> bool {
    const SIGNS: [&str; 12] = ["=", "+", "-", "@", "\t", "\r", "\n", "\0", "＝", "＋", "－", "＠"];
    SIGNS.iter().any(|sign| text.starts_with(sign.as_bytes())) && !is_plain_number(text)
}

/// Whether a spreadsheet that expects another separator would cut a formula out of `text`.
fn hides_formula(text: &[u8]) -> bool {
    text.split(|byte| b",;\t".contains(byte)).skip(1).any(is_formula)
}

fn is_plain_number(text: &[u8]) -> bool {
    // Rust also reads "inf" and "nan" as numbers, which a spreadsheet does not.
    text.iter().all(|byte| b"0123456789+-.eE".contains(byte))
        && std::str::from_utf8(text).is_ok_and(|text| text.parse::<f64>().is_ok())
}
