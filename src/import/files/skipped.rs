//! Tells a text that may be an ideal from a title, a label or a number, so that a reader can say what it passes over.

use ssq_core::Ring;

use crate::syntax::lexer::canonical;

/// Whether a text is made of variables, powers, products, commas and brackets, as `{x^2, y}` is.
///
/// A variable is one of `ring`, with any number after it. Without a ring, it is any single letter.
pub(super) fn lists_monomials(text: &str, ring: Option<&Ring>) -> bool {
    let is_sign = |c: char| c.is_whitespace() || "^*,()[]{}<>⟨⟩·$\"".contains(c);
    let without_number = |text: &str| text.trim_start_matches(|c: char| c.is_numeric() || c == '_').len();
    let is_product = |word: &str| {
        let word = canonical(word);
        let mut rest = &word[word.len() - without_number(&word)..];
        while let Some(first) = rest.chars().next() {
            let stems = ring.iter().flat_map(|ring| ring.variables());
            let stems = stems.map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()));
            let length = match stems.filter(|stem| rest.starts_with(stem)).map(str::len).max() {
                Some(length) => length,
                None if ring.is_none() && first.is_alphabetic() && without_number(&rest[first.len_utf8()..]) == 0 => {
                    first.len_utf8()
                }
                None => return false,
            };
            rest = &rest[rest.len() - without_number(&rest[length..])..];
        }
        true
    };
    let words = text.split(is_sign).filter(|word| !word.eq_ignore_ascii_case("ideal"));
    words.clone().any(|word| word.contains(char::is_alphabetic)) && words.into_iter().all(is_product)
}
