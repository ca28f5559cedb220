//! A value as lines of text and formulas that fit a given width.
//!
//! A label is never longer than a few lines, whatever the value. That keeps pictures to the size of a page, and the
//! lines of a TikZ file within TeX's buffer.
//!
//! The viewer of an SVG file chooses the font. So widths are reckoned for DejaVu Serif, the widest that it is likely to
//! fall back on, and a narrower font only leaves more room.

use num_bigint::BigInt;
use ssq_core::{Ideal, Monomial};

use super::super::symbols::stem_and_index;
use crate::value::Value;

/// The size of text.
pub(super) const FONT: f64 = 9.0;
/// The size of an index or an exponent.
pub(super) const SMALL_FONT: f64 = 6.4;

const MOST_LINES: usize = 6;
/// A count with more digits than this is rounded.
const MOST_DIGITS: usize = 24;

#[derive(Clone)]
pub(super) enum Piece {
    Text(String),
    Formula(Value),
    /// A decimal number, times this power of ten.
    Scientific(String, usize),
}

impl Piece {
    fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }

    fn width(&self) -> f64 {
        match self {
            Self::Text(text) => text_width(text),
            Self::Formula(Value::Monomial(u)) => monomial_width(u),
            Self::Formula(value) => text_width(&value.shown().unwrap_or_default()),
            Self::Scientific(digits, power) => text_width(&format!("{digits} × 10{power}")),
        }
    }
}

pub(super) fn text_width(text: &str) -> f64 {
    let ems = |c: char| match c {
        ' ' | ',' | '.' | ':' | ';' | '/' | 'i' | 'j' | 'l' => 0.34,
        '(' | ')' | '[' | ']' | 'f' | 't' => 0.41,
        '*' | 'c' | 'r' | 's' | 'v' | 'x' | 'y' | 'z' => 0.57,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '&' => 1.03,
        '0'..='9' | 'a'..='z' => 0.645,
        _ if c.is_ascii() => 0.88,
        _ => 1.2,
    };
    FONT * text.chars().map(ems).sum::<f64>()
}

fn monomial_width(u: &Monomial) -> f64 {
    let factor = |(&power, name): (&u32, &String)| {
        let (stem, index) = stem_and_index(name);
        let digits = if power > 1 { power.ilog10() as usize + 1 } else { 0 };
        // To set an exponent over an index, SVG steps back by the width that the index has in a narrow font.
        let shortfall = if digits > 0 { 0.145 * index.len() as f64 } else { 0.0 };
        let scripts = 0.645 * index.len().max(digits) as f64 + shortfall;
        text_width(stem) + SMALL_FONT * scripts + 1.1
    };
    let factors = u.exponents().iter().zip(u.ring().variables()).filter(|(power, _)| **power > 0);
    factors.map(factor).sum::<f64>().max(text_width("1"))
}

/// One line of a label.
#[derive(Clone, Default)]
pub(super) struct Line(pub(super) Vec<Piece>);

impl Line {
    pub(super) fn width(&self) -> f64 {
        self.0.iter().map(Piece::width).sum()
    }

    /// A natural number as a multiple of a power of ten, to two decimals.
    pub(super) fn scientific(number: &BigInt, power: usize) -> Self {
        let unit = BigInt::from(10).pow(power as u32);
        let hundredths = format!("{:03}", (number * 200u8 + &unit) / (unit * 2u8));
        let (whole, fraction) = hundredths.split_at(hundredths.len() - 2);
        let digits = format!("{whole}.{}", fraction.trim_end_matches('0'));
        Self(vec![Piece::Scientific(digits.trim_end_matches('.').to_owned(), power)])
    }

    /// A natural number in full, or rounded if it is very long.
    pub(super) fn count(number: &BigInt) -> Self {
        let digits = number.to_string();
        if digits.len() <= MOST_DIGITS {
            return Self(vec![Piece::Text(digits)]);
        }
        Self([vec![Piece::text("about ")], Self::scientific(number, digits.len() - 1).0].concat())
    }
}

/// The lines of a label that is at most `room` wide. A string is set as text, and any other value as a formula if it
/// can be. What does not fit gives way to dots.
pub(super) fn lines(value: &Value, room: f64) -> Vec<Line> {
    if let Value::Ideal(ideal) = value
        && let Some(lines) = ideal_lines(ideal, room)
    {
        return lines;
    }
    let formula = Piece::Formula(value.clone());
    if !matches!(value, Value::Text(_)) && formula.width() <= room {
        return vec![Line(vec![formula])];
    }
    let text = value.shown().unwrap_or_default();
    let mut words = Vec::new();
    for word in text.split_whitespace().take(MOST_LINES * 100) {
        let space = if words.is_empty() { "" } else { " " };
        let letters: Vec<char> = space.chars().chain(word.chars().take(MOST_LINES * 200)).collect();
        let most = if text_width(word) <= room { letters.len() } else { 4 };
        words.extend(letters.chunks(most).map(|part| vec![Piece::Text(part.iter().collect())]));
    }
    wrapped(words, room, " ...")
}

/// `None` if some generator is too wide for a line.
fn ideal_lines(ideal: &Ideal, room: f64) -> Option<Vec<Line>> {
    if ideal.is_zero() {
        return Some(vec![Line(vec![Piece::text("(0)")])]);
    }
    let last = ideal.generators().len() - 1;
    let mut words = Vec::new();
    for (i, u) in ideal.generators().enumerate().take(MOST_LINES * 100) {
        if monomial_width(&u) > room {
            return None;
        }
        let (before, after) = (if i == 0 { "(" } else { " " }, if i == last { ")" } else { "," });
        words.push(vec![Piece::text(before), Piece::Formula(u.into()), Piece::text(after)]);
    }
    Some(wrapped(words, room, " ...)"))
}

/// Fills lines with words, which are not split. If there are too many, the last line ends in `dots`.
fn wrapped(words: Vec<Vec<Piece>>, room: f64, dots: &str) -> Vec<Line> {
    let (mut lines, mut line, mut used) = (Vec::new(), Line::default(), 0.0);
    for word in words {
        let width: f64 = word.iter().map(Piece::width).sum();
        if used > 0.0 && used + width > room {
            if lines.len() + 1 == MOST_LINES {
                line.0.push(Piece::text(dots));
                break;
            }
            lines.push(std::mem::take(&mut line));
            used = 0.0;
        }
        for piece in word {
            match (line.0.last_mut(), piece) {
                (Some(Piece::Text(text)), Piece::Text(more)) => *text += &more,
                (_, piece) => line.0.push(piece),
            }
        }
        used += width;
    }
    lines.push(line);
    lines
}
