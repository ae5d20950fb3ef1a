//! As much of the shell's syntax as it takes to tell how a command can be given a row.

/// The ways to write the arguments of a script.
const ARGUMENTS: [&[u8]; 4] = [b"$@", b"$*", b"${@", b"${*"];
/// Words that start something other than a simple command, or read their arguments as code.
const KEYWORDS: [&str; 8] = ["!", "{", "case", "for", "if", "until", "while", "eval"];
/// The bytes that end a word unless they are quoted.
const WORD_ENDS: &[u8] = b" \t\n|&;()<>";
/// Quotes and substitutions that nest more deeply count as left open, which bounds the stack.
const DEEPEST: usize = 100;

/// What a command mentions outside its comments.
pub struct Mentions {
    pub arguments: bool,
    pub variable: bool,
}

/// Whether `command` mentions its arguments, and whether the `variable` of this name.
///
/// Arguments in single quotes do not count: in `sh -c 'check "$@"' sh` they are those of the inner
/// shell, which would get no elements, and every row would pass. A variable does reach inner programs.
pub fn mentions(command: &[u8], variable: &str) -> Mentions {
    let has_eval = command.split(u8::is_ascii_whitespace).any(|word| word == b"eval");
    let mut arguments = false;
    let mut uncommented: Vec<u8> = Vec::new();
    let mut in_double_quotes = false;
    let mut at: usize = 0;
    while at < command.len() {
        let rest = &command[at..];
        arguments |= ARGUMENTS.iter().any(|spelling| rest.starts_with(spelling));
        let starts_word = at == 0 || command[at - 1].is_ascii_whitespace();
        let len = match rest[0] {
            // `eval` reads its quoted text as code, so nothing is passed over.
            _ if has_eval => 1,
            b'\\' => 2,
            b'\'' if !in_double_quotes => length_through(rest, b'\''),
            b'#' if !in_double_quotes && starts_word => {
                at += length_through(rest, b'\n');
                continue;
            }
            b'"' => {
                in_double_quotes = !in_double_quotes;
                1
            }
            _ => 1,
        };
        uncommented.extend(rest.iter().take(len));
        at += len;
    }
    let mut names = uncommented.split(|&byte| !is_in_name(byte));
    Mentions { arguments, variable: names.any(|name| name == variable.as_bytes()) }
}

/// The length of `text` up to and with the next `end` after its first byte, or else of all of it.
fn length_through(text: &[u8], end: u8) -> usize {
    memchr::memchr(end, &text[1..]).map_or(text.len(), |between| between + 2)
}

/// Says why `command` is not one simple command, which is assignments, redirections and words, of
/// which the first names a program.
pub fn check_simple(command: &[u8]) -> Result<(), &'static str> {
    let mut has_program = false;
    // The last token was `<` or `>`, so the next word names a file.
    let mut awaits_file = false;
    let mut rest = command;
    while !rest.is_empty() {
        let len = match rest {
            [b' ' | b'\t', ..] => 1,
            [b'\\', b'\n', ..] => 2,
            [b'#', ..] => return Err("has a comment"),
            [b'<', b'<', ..] => return Err("has a here-document"),
            [b'|' | b'&' | b';' | b'\n' | b'(' | b')', ..] => {
                return Err("is more than one simple command");
            }
            [b'<' | b'>', after @ ..] => {
                awaits_file = true;
                if matches!(after, [b'&' | b'|' | b'>', ..]) { 2 } else { 1 }
            }
            _ => {
                let len = span(rest, WORD_ENDS, 0).ok_or("leaves a quote or bracket open")?;
                let (word, after) = rest.split_at(len);
                let is_descriptor =
                    word.iter().all(u8::is_ascii_digit) && matches!(after, [b'<' | b'>', ..]);
                let is_program =
                    !(has_program || awaits_file || is_descriptor || is_assignment(word));
                if is_program && KEYWORDS.iter().any(|keyword| keyword.as_bytes() == word) {
                    return Err("starts with a word that is special to the shell");
                }
                has_program |= is_program;
                awaits_file = false;
                len
            }
        };
        rest = &rest[len..];
    }
    if awaits_file {
        return Err("ends in a redirection");
    }
    if !has_program {
        return Err("names no program");
    }
    Ok(())
}

/// The length of `text` up to the first of `ends` that is not quoted or inside a substitution, or
/// else of all of it. It is `None` if a quote or a substitution is left open.
fn span(text: &[u8], ends: &[u8], depth: usize) -> Option<usize> {
    let in_double_quotes = ends == b"\"";
    let mut at: usize = 0;
    while at < text.len() && !ends.contains(&text[at]) {
        let rest = &text[at..];
        at += match rest {
            [b'\\', ..] => 2,
            [b'\'', inside @ ..] if !in_double_quotes => memchr::memchr(b'\'', inside)? + 2,
            [b'"', ..] => enclosed(rest, 1, b"\"", depth)?,
            [b'`', ..] => enclosed(rest, 1, b"`", depth)?,
            [b'$', b'{', ..] => enclosed(rest, 2, b"}", depth)?,
            [b'$', b'(', ..] => enclosed(rest, 2, b")", depth)?,
            [b'(', ..] if ends == b")" => enclosed(rest, 1, b")", depth)?,
            _ => 1,
        };
    }
    // The steps pass the end only if a closer or an escaped byte is missing.
    (at <= text.len()).then_some(at)
}

/// The length of what starts `text`: an opener of `opener_len` bytes, its inside and its `closer`.
fn enclosed(text: &[u8], opener_len: usize, closer: &[u8], depth: usize) -> Option<usize> {
    if depth == DEEPEST {
        return None;
    }
    let inside = span(&text[opener_len..], closer, depth + 1)?;
    Some(opener_len + inside + closer.len())
}

fn is_assignment(word: &[u8]) -> bool {
    word.iter().find(|&&byte| !is_in_name(byte)) == Some(&b'=')
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
