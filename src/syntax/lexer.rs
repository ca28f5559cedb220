//! Tokens. Each has its spellings from ssq, Macaulay2, LaTeX and typeset text.

use logos::{Lexer, Logos};

use crate::error::Error;
use crate::source::Span;

#[derive(Logos, Clone, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\x0b\x0c\x1a\u{a0}\u{ad}\u{2000}-\u{200f}\u{202f}\u{205f}\u{2060}\u{3000}\u{feff}$]+")]
#[logos(skip r"\\(left|right|[bB]igg?[lr]?|q?quad|displaystyle|allowbreak|[,;:! ()\[\]])")]
#[logos(subpattern letter = r"[A-Za-z_À-ÖØ-öø-žΑ-Ωα-ω]")]
pub(crate) enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?|\.[0-9]+", |lexer| lexer.slice().to_owned())]
    Number(String),
    #[regex("[\"“”„‘]", text)]
    Text(String),
    #[regex(r"(?&letter)((?&letter)|[0-9₀-₉'])*(_\{[0-9]+\})?", |lexer| canonical(lexer.slice()))]
    #[regex(r"\\(operatorname|mathrm|text|texttt)\{[A-Za-z]+\}(\{\})?", in_braces)]
    Name(String),
    /// The field of a ring literal.
    Field(String),
    /// A letter that stands for a field, such as `\mathbb{F}`, with any typeset subscript after it.
    #[regex(
        r"\\(mathbbm?|mathbf|Bbb)(\{[QCRZFKk]\}| [QCRZFKk])|\\Bbbk|\\(QQ|CC|RR|ZZ|FF|KK|kk)|[ℚℂℝℤ𝔽𝕂𝕜][₀-₉]*",
        blackboard
    )]
    Blackboard(String),
    /// `\cap` or `\cup`, with the name of its function.
    #[regex(r"∩|\\cap", |_| "intersect".to_owned())]
    #[regex(r"∪|\\cup", |_| "union".to_owned())]
    SetOperator(String),
    #[regex(r"(#|--)[^\n]*", allow_greedy = true)]
    #[token("-*", block_comment)]
    Comment,
    #[regex("[\n\u{85}\u{2028}\u{2029}]")]
    Newline,
    #[token(";")]
    End,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("for")]
    For,
    #[regex(r"in|∈|\\in", priority = 10)]
    In,
    #[token("not")]
    Not,
    #[regex(r"∉|\\notin")]
    NotIn,
    #[token("and")]
    And,
    #[token("or")]
    Or,
    #[token("use")]
    Use,
    #[token("import")]
    Import,
    #[token("(")]
    Open,
    OpenCall,
    /// A parenthesis that LaTeX implies, which never begins a call.
    OpenGroup,
    #[regex(r"[⟨\u{2329}\u{3008}]|\\langle")]
    OpenIdeal,
    #[regex(r"[)⟩\u{232a}\u{3009}]|\\rangle")]
    Close,
    #[token("[")]
    OpenList,
    OpenIndex,
    #[token("]")]
    CloseList,
    #[regex(r"\\?\{")]
    OpenSet,
    #[regex(r"\\?\}")]
    CloseSet,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    Range,
    #[regex(r"\.\.\.|…|\\[lc]?dots|\\dotsc")]
    Dots,
    #[regex(":?=")]
    Assign,
    #[token("|>")]
    Pipe,
    #[regex(r"->|↦|\\mapsto")]
    Arrow,
    #[token("==")]
    Equal,
    #[regex(r"!=|≠|\\neq?")]
    Unequal,
    #[token("<")]
    Less,
    #[regex(r"<=|≤|⩽|⊆|\\leq?|\\subseteq")]
    AtMost,
    #[token(">")]
    Greater,
    #[regex(r">=|≥|⩾|⊇|\\geq?|\\supseteq")]
    AtLeast,
    #[token("+")]
    Plus,
    #[regex("[-−–‐‑]")]
    Minus,
    #[regex(r"[*·⋅×∗]|\\cdot|\\times")]
    Star,
    #[regex("[/⁄∕÷]")]
    Slash,
    #[token("%")]
    Percent,
    #[regex(r"[\^ˆ]|\*\*")]
    Caret,
    #[regex("⁻?[⁰¹²³⁴-⁹]+", |lexer| lexer.slice().chars().map(plain_digit).collect::<String>())]
    Superscript(String),
    #[regex(r"\\[dt]?frac")]
    Fraction,
    #[regex(r"\\[dt]?binom")]
    Binomial,
    #[regex(r"ℙ|\\(mathbb|Bbb)(\{P\}| P)")]
    Projective,
    /// So that `\infty` is not read as `\in fty`.
    #[regex(r"\\[A-Za-z]+", priority = 1)]
    UnknownCommand,
    /// Text that is no token. It is an error unless a translator drops it.
    Unreadable,
}

pub(crate) type Spanned = (usize, Token, usize);

fn plain_digit(c: char) -> char {
    let find = |digits: &str| digits.chars().position(|digit| digit == c).and_then(|i| char::from_digit(i as u32, 10));
    find("⁰¹²³⁴⁵⁶⁷⁸⁹").or_else(|| find("₀₁₂₃₄₅₆₇₈₉")).unwrap_or(if c == '⁻' { '-' } else { c })
}

/// The one spelling of a name: `x_0`, `x_{0}` and `x₀` are `x0`.
///
/// Two subscripts never run together: `x_1_2` and `x₁2` are `x1_2`, which is not `x12`.
pub(crate) fn canonical(name: &str) -> String {
    let mut plain = String::with_capacity(name.len());
    let mut previous = ' ';
    for written in name.chars().filter(|c| !matches!(c, '{' | '}')) {
        let c = if written.is_ascii() { written } else { plain_digit(written) };
        let starts_subscript = c.is_ascii_digit() && (previous == '_' || previous.is_ascii() != written.is_ascii());
        if starts_subscript && !plain.trim_end_matches('_').is_empty() {
            plain.truncate(plain.trim_end_matches('_').len());
            if plain.ends_with(|last: char| last.is_ascii_digit()) {
                plain.push('_');
            }
        }
        plain.push(c);
        previous = written;
    }
    plain
}

/// The stem and the number of a name that is written with a subscript: `I_1`, `I_{1}` or `I₁`.
pub(crate) fn split_subscript(written: &str) -> Option<(&str, String)> {
    let is_lowered = |c: char| ('₀'..='₉').contains(&c);
    let stem = match written.trim_end_matches(is_lowered) {
        stem if stem.len() < written.len() => stem,
        _ => written.rsplit_once('_')?.0,
    };
    let number: String = written[stem.len()..].chars().filter(|c| !"_{}".contains(*c)).map(plain_digit).collect();
    (!stem.is_empty() && number.parse::<u64>().is_ok()).then_some((stem, number))
}

/// Whether `text` reads back as the name `text`.
pub(crate) fn is_name(text: &str) -> bool {
    let mut lexer = Token::lexer(text);
    matches!(lexer.next(), Some(Ok(Token::Name(name))) if name == text)
}

fn text(lexer: &mut Lexer<Token>) -> Option<String> {
    let closers: &[char] = match lexer.slice() {
        "\"" => &['"'],
        "‘" => &['’'],
        _ => &['”', '“', '"'],
    };
    let mut value = String::new();
    let mut next = || {
        let c = lexer.remainder().chars().next().filter(|&c| c != '\n')?;
        lexer.bump(c.len_utf8());
        Some(c)
    };
    loop {
        value.push(match next()? {
            c if closers.contains(&c) => return Some(value),
            '\u{fffd}' => return None,
            '\\' => match next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                c @ ('"' | '\\') => c,
                _ => return None,
            },
            c => c,
        });
    }
}

/// The plain letter, and the digits of a subscript.
fn blackboard(lexer: &Lexer<Token>) -> Option<String> {
    let text = lexer.slice();
    if text.starts_with('\\') {
        return text.trim_end_matches('}').chars().next_back().map(String::from);
    }
    let plain = |c: char| "ℚℂℝℤ𝔽𝕂𝕜".chars().zip("QCRZFKk".chars()).find(|pair| pair.0 == c).map(|pair| pair.1);
    Some(text.chars().map(|c| plain(c).unwrap_or_else(|| plain_digit(c))).collect())
}

fn in_braces(lexer: &Lexer<Token>) -> Option<String> {
    lexer.slice().split(['{', '}']).nth(1).map(str::to_owned)
}

fn block_comment(lexer: &mut Lexer<Token>) -> bool {
    lexer.remainder().find("*-").map(|length| lexer.bump(length + 2)).is_some()
}

/// Says what is wrong with the text of a [`Token::Unreadable`].
pub(super) fn unreadable(span: &Span) -> Error {
    let error = |message: &str| Error::syntax(message, span);
    let text = span.text();
    match text.chars().next().unwrap_or(' ') {
        _ if text.ends_with('\u{fffd}') => {
            error("this is not UTF-8, and there is no telling which encoding it is").with_help("save the file as UTF-8")
        }
        '"' | '“' | '”' | '„' | '‘'
            if text.chars().rev().nth(1) == Some('\\') && !text.ends_with(['"', '\\', 'n', 'r', 't']) =>
        {
            error("unknown escape in a string").with_help(r#"the escapes are \n, \r, \t, \" and \\; paths may use /"#)
        }
        '"' | '“' | '”' | '„' | '‘' => error("this string has no closing quote on its line"),
        '\'' | '’' | '`' => error("unexpected quote").with_help("strings take double quotes"),
        '\\' if text.starts_with("\\mathb") => error("ssq does not know this letter")
            .with_help(r"it reads the fields \mathbb{Q}, R, C, K and F_q, and the space \mathbb{P}^n"),
        '\\' if text == "\\subset" => error("`\\subset` may or may not allow equality")
            .with_help("between ideals or sets, write `<=` or `<`; an ideal knows its ring"),
        '\\' => error(&format!("the LaTeX command {text} means nothing in ssq")),
        '-' => error("this comment has no closing *-"),
        '&' => error("unexpected `&`").with_help("write `and`"),
        '|' => error("unexpected `|`").with_help("write `|>` for a pipe, or `or`"),
        '!' => error("unexpected `!`").with_help("write `not`, or `!=`"),
        ':' if span.source.text[span.range.start..].starts_with("::=") => {
            error("unexpected `::=`").with_help("CoCoA's `::=` declares a ring, as in Use R ::= QQ[x,y,z]")
        }
        ':' => error("unexpected `:`")
            .with_help("the colon ideal is quotient(I, J); commands such as :help are for the prompt"),
        '\0' => error("unexpected zero byte: this is not a text in UTF-8 or UTF-16"),
        c => error(&format!("unexpected character `{}` (U+{:04X})", c.escape_debug(), u32::from(c))),
    }
}
