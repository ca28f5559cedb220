//! What a translator makes: tokens of ssq, each with its place in the user's text.

use std::ops::Range;
use std::sync::Arc;

use logos::Logos;
use ssq_core::runtime::reserve_in;

use crate::error::{Error, Result};
use crate::source::{Source, Span};
use crate::syntax::lexer::{Spanned, Token};
use crate::syntax::scanner::{self, Scanned};
use crate::syntax::text::is_number;

/// What name resolution has to know about where a passage comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::import) enum Notation {
    #[default]
    Plain,
    /// A declaration of Singular, in which `x2y` is a monomial.
    Singular,
    /// The lines `i[1]=x2y` that Singular prints. They may replace an ideal, but no other value.
    SingularOutput,
    /// A printed ring, which is only to be checked: Macaulay2's `o2 : Ideal of R` with its label, or Oscar's with none.
    RingOf(String),
}

pub(in crate::import) struct Translation {
    pub(super) source: Arc<Source>,
    pub(in crate::import) tokens: Vec<Spanned>,
    /// The text of the passage.
    pub(in crate::import) range: Range<usize>,
    /// Where the next passage starts.
    pub(in crate::import) next: usize,
    /// Whether the text ran out where the passage might have gone on.
    pub(in crate::import) is_open: bool,
    pub(in crate::import) notation: Notation,
    pub(in crate::import) warnings: Vec<Error>,
}

impl Translation {
    /// A statement of ssq, as it is.
    pub(super) fn plain(source: &Arc<Source>, scanned: Scanned) -> Self {
        let Scanned { tokens, warnings, end, is_open } = scanned;
        let last = tokens.iter().rfind(|token| token.1 != Token::Newline);
        let range = tokens.first().zip(last).map_or(end..end, |(first, last)| first.0..last.2);
        Self { source: source.clone(), tokens, range, next: end, is_open, notation: Notation::Plain, warnings }
    }

    /// Claims the text from the start of `first` to the start of `rest`, with no tokens yet.
    pub(super) fn claim(source: &Arc<Source>, first: &str, rest: &str) -> Self {
        let next = source.range_of(rest).start;
        let range = source.range_of(first).start..next;
        Self { range, ..Self::plain(source, Scanned { end: next, ..Scanned::default() }) }
    }

    /// Claims a whole statement, with no tokens yet.
    pub(super) fn of_statement(source: &Arc<Source>, statement: &str) -> Self {
        Self::claim(source, statement, &statement[statement.len()..])
    }

    /// Appends the tokens of a part of the source.
    pub(super) fn copy(&mut self, part: &str) -> Result<()> {
        let Scanned { tokens, warnings, .. } = scanner::whole(&self.source, self.source.range_of(part))?;
        reserve_in(&mut self.tokens, tokens.len())?;
        self.tokens.extend(tokens);
        self.warnings.extend(warnings);
        Ok(())
    }

    /// Appends the tokens of a part of the source, and a comma.
    pub(super) fn copy_item(&mut self, part: &str) -> Result<()> {
        self.copy(part)?;
        self.insert(",", &part[part.len()..])
    }

    /// Appends the tokens of `text`, which stands for the part `origin` of the source.
    pub(super) fn insert(&mut self, text: &str, origin: &str) -> Result<()> {
        let range = self.source.range_of(origin);
        self.insert_placed(text, &|_| range.clone())
    }

    /// Appends the tokens of a text that was put together from characters of the source.
    pub(super) fn insert_traced(&mut self, traced: &Traced) -> Result<()> {
        let source = self.source.clone();
        self.insert_placed(&traced.text, &|range| {
            traced.origins[range.start]..source.text.ceil_char_boundary(traced.origins[range.end - 1] + 1)
        })
    }

    fn insert_placed(&mut self, text: &str, place: &dyn Fn(Range<usize>) -> Range<usize>) -> Result<()> {
        for (token, range) in Token::lexer(text).spanned() {
            let token = match token {
                Ok(Token::Comment) => continue,
                Ok(Token::UnknownCommand) | Err(()) => Token::Unreadable,
                Ok(token) => token,
            };
            let range = place(range);
            reserve_in(&mut self.tokens, 1)?;
            self.tokens.push((range.start, token, range.end));
        }
        Ok(())
    }
}

/// A text that knows where in the source each of its bytes comes from.
#[derive(Default)]
pub(super) struct Traced {
    pub(super) text: String,
    origins: Vec<usize>,
}

impl Traced {
    pub(super) fn push(&mut self, c: char, origin: usize) -> Result<()> {
        self.text.push(c);
        reserve_in(&mut self.origins, c.len_utf8())?;
        self.origins.resize(self.text.len(), origin);
        Ok(())
    }

    /// Appends a text, all of which stands for the character at `origin`.
    pub(super) fn push_text(&mut self, text: &str, origin: usize) -> Result<()> {
        text.chars().try_for_each(|c| self.push(c, origin))
    }
}

pub(super) fn weighted(span: &Span) -> Error {
    Error::syntax("ssq has no weighted gradings", span).with_help("every variable has degree 1")
}

/// How ssq writes the field that Sage, Oscar or Magma describes in these words.
pub(super) fn described_field(words: &str) -> Option<String> {
    let lower = words.trim().to_lowercase();
    let is_approximate = |kind: &str| {
        let rest = lower.strip_prefix(kind).unwrap_or("?");
        rest.split(' ').all(|word| ["", "with", "bits", "of", "precision"].contains(&word) || is_number(word))
    };
    let label = match lower.as_str() {
        "qq" | "rational field" => "QQ",
        "zz" | "integer ring" => "ZZ",
        "algebraic field" => "QQbar",
        _ if is_approximate("real field") => "RR",
        _ if is_approximate("complex field") => "CC",
        _ if lower.starts_with("gf(") && lower.ends_with(')') => words.trim(),
        _ if let Some(prime) = lower.strip_prefix("prime field of characteristic ") => {
            return Some(format!("GF({prime})"));
        }
        _ => return Some(format!("GF({})", lower.strip_prefix("finite field")?.split_once("of size ")?.1)),
    };
    Some(label.to_owned())
}
