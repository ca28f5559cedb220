//! Ways to take a text apart. Every result is a slice of the text, so it knows its place in the source.

/// The text without the blanks at its start. A line end is no blank.
pub(crate) fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_whitespace() && c != '\n')
}

/// The first line without its line end, and the text after that.
pub(crate) fn split_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or(text.split_at(text.len()))
}

/// The name that the text starts with, and the text after it. Blanks around the name are dropped.
pub(crate) fn split_word(text: &str) -> Option<(&str, &str)> {
    let text = skip_blanks(text);
    let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    let (word, rest) = text.split_at(length);
    word.starts_with(|c: char| !c.is_numeric()).then(|| (word, skip_blanks(rest)))
}

/// The text after a phrase and the blanks that follow it. Any blank stands for a space, as in text from a web page.
pub(crate) fn after_phrase<'a>(text: &'a str, phrase: &str) -> Option<&'a str> {
    phrase.split(' ').try_fold(skip_blanks(text), |text, word| {
        let rest = text.strip_prefix(word)?;
        (rest.is_empty() || rest.starts_with(char::is_whitespace)).then(|| skip_blanks(rest))
    })
}

/// The name and the value in `name = value`.
pub(crate) fn split_assignment(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_word(text)?;
    rest.strip_prefix('=').filter(|value| !value.starts_with('=')).map(|value| (name, value))
}

pub(crate) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// How many more brackets the text opens than it closes.
pub(crate) fn open_brackets(text: &str) -> isize {
    text.matches(['(', '[', '{']).count().cast_signed() - text.matches([')', ']', '}']).count().cast_signed()
}

/// The parts between the commas that stand outside all brackets and quotes, trimmed.
pub(crate) fn items(text: &str) -> impl Iterator<Item = &str> {
    split_outside(text, ',')
}

/// The same for any separator.
pub(crate) fn split_outside(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote, mut previous) = (0usize, None, ' ');
    let is_separator = move |c: char| {
        match (quote, c) {
            // An escaped character ends no string and escapes nothing.
            (Some(_), _) if previous == '\\' => {
                previous = ' ';
                return false;
            }
            (Some(closer), _) if c == closer => quote = None,
            (Some(_), _) => {}
            (None, '"') => quote = Some(c),
            (None, '\'') if !previous.is_alphanumeric() && previous != '\'' => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => {}
        }
        previous = c;
        c == separator && depth == 0 && quote.is_none()
    };
    text.split(is_separator).map(str::trim)
}

/// What stands between `open` and `close`, if the text starts with the one and ends with the other.
pub(crate) fn between(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// What stands between single or double quotes.
pub(crate) fn unquoted(text: &str) -> Option<&str> {
    between(text, '\'', '\'').or_else(|| between(text, '"', '"')).filter(|inside| !inside.contains(['\'', '"']))
}

/// Whether a list of weights, in any system's brackets, holds nothing but ones.
pub(crate) fn are_all_ones(weights: &str) -> bool {
    let mut entries = weights.split(|c: char| "()[]{},".contains(c)).map(str::trim).filter(|entry| !entry.is_empty());
    // Macaulay2's `3:1` is three ones.
    entries.all(|entry| entry.rsplit(':').next().map(str::trim) == Some("1"))
}
