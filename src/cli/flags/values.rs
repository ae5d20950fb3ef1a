//! Parsers for option values. Each error says what is allowed.

use std::time::Duration;

use clap::Arg;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use regex::Regex;

use crate::algo::Algorithm;
use crate::family::cover::Cover;
use crate::sequence::description::Lengths;

/// Lets a flag's values start with a dash.
pub fn of_any_spelling(arg: Arg) -> Arg {
    let takes_values = arg.get_long().is_some() && arg.get_action().takes_values();
    arg.allow_hyphen_values(takes_values)
}

/// The name or an alias of an order.
pub fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    let values = Algorithm::ALL.iter().map(|algorithm| {
        let name = algorithm.name();
        let aliases = &algorithm.names()[1..];
        let also: String = aliases.iter().map(|alias| format!(" (alias {alias})")).collect();
        PossibleValue::new(name).aliases(aliases).help(format!("{}{also}", algorithm.summary()))
    });
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Algorithm>())
}

/// A whole number of any size. Underscores may group its digits.
pub fn number(text: &str) -> Result<BigUint, String> {
    let is_digits =
        |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    if text.split('_').all(is_digits)
        && let Ok(number) = text.parse()
    {
        return Ok(number);
    }
    Err("expected a whole number, 0 or more, in digits: 1000000 or 1_000_000".into())
}

/// A number too large for a `usize` is as good as the largest one: both are past any row.
fn saturated(number: &BigUint) -> usize {
    number.to_usize().unwrap_or(usize::MAX)
}

/// A number that may be negative. If it is too large, it is cut down as in [`saturated`].
pub fn signed(text: &[u8]) -> Option<isize> {
    let text = str::from_utf8(text).ok()?;
    let digits = text.strip_prefix('-').unwrap_or(text);
    let size = number(digits).ok()?.to_isize().unwrap_or(isize::MAX);
    Some(if text.starts_with('-') { -size } else { size })
}

pub fn seed(text: &str) -> Result<u64, String> {
    let seed = number(text).ok().and_then(|seed| seed.to_u64());
    seed.ok_or_else(|| format!("expected a whole number from 0 to {}", u64::MAX))
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    if let Ok(seconds) = text.parse()
        && let Ok(time) = Duration::try_from_secs_f64(seconds)
        && !time.is_zero()
    {
        return Ok(time);
    }
    Err("expected a number of seconds above 0, such as 30 or 0.5".into())
}

/// The regular expression of `--failures`.
pub fn pattern(text: &str) -> Result<Regex, String> {
    let example = "Write a pattern for one line of output, such as '^FAILED (\\S+)'";
    if text.is_empty() || text.contains('\n') {
        return Err(format!("this can name no failure. {example}"));
    }
    Regex::new(text).map_err(|error| format!("{error}\n{example}"))
}

/// `R`, `MIN-MAX` or `MIN-`.
pub fn lengths(text: &str) -> Result<Lengths, String> {
    let (min, max) = text.split_once('-').unwrap_or((text, text));
    match (number(min), number(max)) {
        (Ok(low), Ok(high)) if low > high => {
            Err(format!("the shorter length comes first: {max}-{min}"))
        }
        (Ok(low), Ok(high)) => Ok((saturated(&low)..=saturated(&high)).into()),
        (Ok(low), _) if max.is_empty() => Ok(Lengths { shortest: saturated(&low), longest: None }),
        _ => Err("expected a length of 0 or more, such as 3, or a range, such as 2-4 or 2-".into()),
    }
}

/// `I/N`, as the number of a slice and the number of slices.
pub fn shard(text: &str) -> Result<(BigUint, BigUint), String> {
    if let Some((slice, slices)) = text.split_once('/')
        && let (Ok(slice), Ok(slices)) = (number(slice), number(slices))
        && !slice.is_zero()
        && slice <= slices
    {
        return Ok((slice, slices));
    }
    Err("expected I/N with I from 1 to N: the three shards of a run are 1/3, 2/3 and 3/3".into())
}

pub fn cover() -> impl TypedValueParser<Value = Cover> {
    const COVERS: [(&str, Cover, &str); 5] = [
        ("2", Cover::Pairs, "Every two elements in both orders"),
        ("3", Cover::Triples, "Every three elements in all six orders"),
        ("4", Cover::Quadruples, "Every four elements in all 24 orders"),
        ("adjacent", Cover::Adjacent, "Every element directly after every other"),
        ("balanced", Cover::Balanced, "The same, equally often, and equally often at each place"),
    ];
    let values = COVERS.map(|(name, _, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).map(|given| {
        let found = COVERS.into_iter().find(|&(name, ..)| name == given);
        let (_, cover, _) = found.expect("clap admits only the listed names");
        cover
    })
}

pub fn encoding(label: &str) -> Result<&'static Encoding, String> {
    let examples = "utf-8, utf-16le, windows-1252, shift_jis or gbk";
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| format!("unknown encoding; use a WHATWG label, such as {examples}"))
}
