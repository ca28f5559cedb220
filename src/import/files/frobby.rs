//! The files of 4ti2 and Frobby: matrices of exponents, and Frobby's own lists of monomials.
//!
//! A matrix is a line with the number of generators and of variables, and then a row for each generator. Frobby may
//! add a line with the names of the variables. A file may hold several matrices.

use std::sync::Arc;

use ssq_core::runtime::{poll, reserve_in};
use ssq_core::{Ideal, Limit, Monomial, Ring};

use super::reader::IdealReader;
use crate::error::{Error, NOT_MONOMIAL, Result};
use crate::source::Source;
use crate::syntax::lexer::{canonical, is_name};
use crate::syntax::text::{items, split_word};

/// The two numbers in the first line of a matrix.
fn size(line: &str) -> Option<(usize, usize)> {
    let mut words = line.split_whitespace();
    let size = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
    words.next().is_none().then_some(size)
}

/// The ring with these names: the current one if it has them, since that knows its field.
fn named_ring<'a>(names: impl Iterator<Item = &'a str>, current: Option<&Ring>) -> Result<Ring> {
    let names: Vec<String> = names.map(canonical).collect();
    if let Some(name) = names.iter().find(|name| !is_name(name)) {
        return Err(Error::new(format!("`{name}` is not the name of a variable")));
    }
    match current {
        Some(ring) if ring.variables() == names => Ok(ring.clone()),
        _ => Ok(Ring::new(current.map_or("QQ", Ring::field), names)?),
    }
}

/// The ring of a matrix without names: the current one, or else that of x1, x2 and so on, as in Frobby.
fn unnamed_ring(width: usize, current: Option<&Ring>) -> Result<Ring> {
    match current {
        Some(ring) if ring.variables().len() == width => Ok(ring.clone()),
        Some(ring) => Err(Error::new(format!("this ideal has {width} variables, and the current ring is {ring}"))),
        None => Ok(Ring::new("QQ", (1..=width).map(|i| format!("x{i}")).collect())?),
    }
}

fn exponents(row: &str, width: usize) -> Result<Vec<u32>> {
    let exponent = |word: &str| match word.parse::<i64>() {
        Ok(..0) => Err(Error::new("a row with a negative entry is a binomial").with_help(NOT_MONOMIAL)),
        Ok(exponent) => Ok(u32::try_from(exponent).unwrap_or(u32::MAX)),
        Err(_) => Err(Error::new(format!("`{word}` is not an exponent"))),
    };
    let exponents = row.split_whitespace().map(exponent).collect::<Result<Vec<u32>>>()?;
    if exponents.len() != width {
        return Err(Error::new(format!("expected a row of {width} exponents, found {}", exponents.len())));
    }
    Ok(exponents)
}

/// Reads the file if it starts with a matrix, and tells whether it does.
pub(super) fn read_matrices(source: &Arc<Source>, reader: &mut IdealReader) -> Result<bool> {
    let mut lines = source.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    // Macaulay2's output may start with two exponents too.
    if lines.clone().next().and_then(size).is_none() || lines.clone().nth(1).is_some_and(|line| line.contains("deal")) {
        return Ok(false);
    }
    while let Some(head) = lines.next() {
        let at_head = |error: Error| error.at(&source.span_of(head));
        let (height, width) = size(head)
            .ok_or_else(|| at_head(Error::new("expected the end of the file, or the size of another matrix")))?;
        Limit::Variables.check(width).map_err(|error| at_head(error.into()))?;
        let mut rows = Vec::new();
        for row in lines.by_ref().take(height) {
            poll()?;
            reserve_in(&mut rows, 1)?;
            rows.push(exponents(row, width).map_err(|error| error.at(&source.span_of(row)))?);
        }
        if rows.len() < height {
            return Err(at_head(Error::new(format!("the file ends after {} of these {height} rows", rows.len()))));
        }
        let ring = match lines.clone().next().filter(|line| split_word(line).is_some()) {
            Some(names) if names.split_whitespace().count() == width => {
                lines.next();
                named_ring(names.split_whitespace(), reader.ring()).map_err(|error| error.at(&source.span_of(names)))?
            }
            Some(names) => return Err(Error::syntax(format!("expected {width} names"), &source.span_of(names))),
            None => unnamed_ring(width, reader.ring()).map_err(at_head)?,
        };
        let generators: ssq_core::Result<Vec<_>> = rows.iter().map(|row| Monomial::new(&ring, row)).collect();
        let ideal = generators.and_then(|generators| Ideal::new(&ring, &generators));
        reader.add(&ideal.map_err(|error| at_head(error.into()))?.into())?;
    }
    Ok(true)
}

/// Reads the file if it is like `vars x, y; [x^2, y];`, and tells whether it is.
pub(super) fn read_lists(source: &Arc<Source>, reader: &mut IdealReader) -> Result<bool> {
    if !source.text.trim_start().starts_with("vars ") {
        return Ok(false);
    }
    for statement in source.text.split(';').map(str::trim).filter(|statement| !statement.is_empty()) {
        let place = source.span_of(statement);
        if let Some(names) = statement.strip_prefix("vars ") {
            reader.set_ring(named_ring(items(names), reader.ring()).map_err(|error| error.at(&place))?);
        } else if statement.starts_with('[') {
            reader.read_decoded(&format!("ideal({statement})"), &place)?;
        } else {
            return Err(Error::syntax("expected a list of monomials in square brackets", &place));
        }
    }
    Ok(true)
}
