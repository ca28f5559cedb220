//! The printed form of a value, which reads back as that value.

use std::fmt::Write;

use ssq_core::runtime::{deeper, poll, reserve};

use super::parametric::write_parametric;
use super::part::Digest;
use super::types::{Kind, Value};
use crate::error::Result;
use crate::syntax::lexer::is_name;

pub(crate) fn quoted(text: &str) -> String {
    let escaped =
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t");
    format!("\"{escaped}\"")
}

/// Writes `items` between two brackets, with a separator between them.
pub(crate) fn write_separated<T>(
    out: &mut String,
    [open, separator, close]: [&str; 3],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(T, &mut String) -> Result<()>,
) -> Result<()> {
    out.push_str(open);
    for (i, item) in items.into_iter().enumerate() {
        if i > 0 {
            out.push_str(separator);
        }
        // Lists that share their parts can print far larger than they are.
        if out.len() > 1 << 16 {
            reserve(if out.capacity() - out.len() < 1 << 12 { out.len() } else { 0 })?;
        }
        write(item, out)?;
    }
    out.push_str(close);
    Ok(())
}

impl Value {
    /// Appends the printed form, all on one line.
    #[inline]
    pub(crate) fn write(&self, out: &mut String) -> Result<()> {
        match self {
            Self::Integer(small @ 0..10) => out.push(char::from(b'0' + *small as u8)),
            Self::Integer(small) => out.push_str(itoa::Buffer::new().format(*small)),
            Self::Ideal(ideal) => ideal.write_to(out),
            other => other.write_rarer(out)?,
        }
        Ok(())
    }

    fn write_rarer(&self, out: &mut String) -> Result<()> {
        // Writing to a string cannot fail.
        let _ = match self {
            Self::Nothing => Ok(()),
            Self::Boolean(value) => write!(out, "{value}"),
            Self::Integer(_) | Self::Ideal(_) => return self.write(out),
            Self::Rational(number) => write!(out, "{number}"),
            Self::Text(text) => out.write_str(&quoted(text)),
            Self::Ring(ring) => write!(out, "{ring}"),
            Self::Monomial(u) => write!(out, "{u}"),
            Self::Polynomial(p) => write!(out, "{p}"),
            Self::Series(series) => write!(out, "{series}"),
            Self::Parametric(p) => return write_parametric(p, usize::MAX, out),
            Self::Function(_) => return self.require_data(),
            Self::Record(record) => {
                return write_separated(
                    out,
                    ["record(", ", ", ")"],
                    record.names.iter().zip(&record.values),
                    |(name, value), out| {
                        out.push_str(&if is_name(name) { name.to_string() } else { quoted(name) });
                        out.push_str(" = ");
                        value.write(out)
                    },
                );
            }
            Self::Betti(numbers) => return write_separated(out, ["[", ", ", "]"], numbers.iter(), Self::write),
            Self::Collection(_) | Self::Lazy(_) => {
                let brackets = if self.kind() == Some(Kind::Set) { ["{", ", ", "}"] } else { ["[", ", ", "]"] };
                return write_separated(out, brackets, self.to_items()?.iter(), Self::write);
            }
        };
        Ok(())
    }

    pub(crate) fn printed(&self) -> Result<String> {
        let mut text = String::new();
        self.write(&mut text)?;
        Ok(text)
    }

    /// The printed form, but a string without its quotes.
    pub(crate) fn shown(&self) -> Result<String> {
        if let Self::Text(text) = self { Ok(text.to_string()) } else { self.printed() }
    }

    /// A few words for a message: the type, and the value if that is short.
    pub(crate) fn described(&self) -> String {
        let small = match self {
            Self::Boolean(_) | Self::Integer(_) | Self::Text(_) | Self::Monomial(_) => true,
            Self::Rational(number) => number.numer().bits() + number.denom().bits() < 200,
            Self::Polynomial(p) => {
                p.terms().len() < 6 && p.terms().all(|(_, c)| c.numer().bits() + c.denom().bits() < 200)
            }
            _ => false,
        };
        match small.then(|| self.printed()) {
            Some(Ok(text)) if text.len() <= 60 => {
                format!("the {} {text}", self.type_name().split_once(' ').unwrap_or_default().1)
            }
            _ => self.type_name().to_owned(),
        }
    }

    /// Adds this value to a query's digest. Nothing lazy is run.
    pub(crate) fn digest(&self, digest: &mut Digest) -> Result<()> {
        poll()?;
        digest.add(self.type_name());
        match self {
            Self::Lazy(stream) => return stream.digest(digest),
            Self::Function(function) => return deeper(|| function.digest(digest)),
            Self::Collection(collection) => {
                let items = collection.typed.as_deref().unwrap_or(&collection.items);
                items.iter().try_for_each(|item| item.digest(digest))?
            }
            Self::Record(record) => {
                record.names.iter().for_each(|name| digest.add(name));
                record.values.iter().try_for_each(|value| value.digest(digest))?;
            }
            Self::Ideal(ideal) => digest.add_written(&|out| self.write(out), Some(ideal.ring()))?,
            Self::Monomial(u) => digest.add_written(&|out| self.write(out), Some(u.ring()))?,
            Self::Parametric(p) => digest.add_written(&|out| self.write(out), Some(p.ring()))?,
            Self::Nothing
            | Self::Boolean(_)
            | Self::Integer(_)
            | Self::Rational(_)
            | Self::Text(_)
            | Self::Ring(_)
            | Self::Polynomial(_)
            | Self::Series(_)
            | Self::Betti(_) => digest.add_written(&|out| self.write(out), None)?,
        }
        digest.add("end");
        Ok(())
    }
}
