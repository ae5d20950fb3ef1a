//! Guessing which name a misspelt one was meant to be.

/// Longer names are not compared with others, as that takes the square of their length.
const LONGEST_COMPARED: usize = 200;
/// Nor are names whose lengths differ by more bytes than this.
const MOST_LENGTH_DIFFERENCE: usize = 8;
/// A name may have one typing error for so many characters, up to [`MOST_ERRORS`].
const CHARACTERS_PER_ERROR: usize = 3;
const MOST_ERRORS: usize = 3;

/// The candidate that `name` is likeliest a slip for, if one is close. Case and white space at the
/// ends do not count as errors.
pub fn nearest<'a>(name: &[u8], candidates: impl Iterator<Item = &'a [u8]>) -> Option<&'a [u8]> {
    let folded = |text: &[u8]| String::from_utf8_lossy(text).trim().to_lowercase();
    let wanted = folded(name);
    let most_errors = (wanted.chars().count() / CHARACTERS_PER_ERROR).min(MOST_ERRORS);

    let mut close: Vec<(usize, &[u8])> = Vec::new();
    for candidate in candidates {
        let difference = candidate.len().abs_diff(name.len());
        if candidate.len() > LONGEST_COMPARED || difference > MOST_LENGTH_DIFFERENCE {
            continue;
        }
        let errors = strsim::osa_distance(&wanted, &folded(candidate));
        if errors <= most_errors {
            close.push((errors, candidate));
        }
    }
    // A tie goes to the first in byte order, so the order of the candidates does not matter.
    let (_, nearest) = close.into_iter().min()?;
    Some(nearest)
}
