//! The elements of a `.jsonl` file: `Stored` writes one and `Reading` reads one. See docs/reference/files.md.
//!
//! What JSON has a type for is written as it is. Anything else is an object with one key, its *tag*, such as
//! `{"number": "3/2"}`. Reading trusts nothing: every limit is checked, and an ideal is minimised again.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeMap, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use ssq_core::equations::Parametric;
use ssq_core::runtime::{poll, reserve_in};
use ssq_core::{Ideal, Limit, Monomial, Polynomial, Ring, Series, rational};

use super::header::StoredRing;
use crate::error::{Error, Result, fail};
use crate::syntax::MOST_BRACKETS;
use crate::value::{Kind, Record, Value};

/// A ring of the header by its place, or one that turned up later.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum RingReference {
    Place(usize),
    Whole(StoredRing),
}

/// Exponents with their coefficients.
type StoredTerms = Vec<(u64, String)>;

fn terms(p: &Polynomial) -> StoredTerms {
    p.terms().map(|(exponent, c)| (exponent, c.to_string())).collect()
}

/// A value that holds nothing lazy, with the rings of the header.
pub(super) struct Stored<'a>(pub(super) &'a Value, pub(super) &'a [Ring]);

struct Items<'a>(&'a [Value], &'a [Ring]);

struct Fields<'a>(&'a Record, &'a [Ring]);

/// Each term as its coefficient, its factors, and its exponents or none if they are all zero.
struct ParametricTerms<'a>(&'a Parametric);

impl Serialize for ParametricTerms<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        let mut list = out.serialize_seq(None)?;
        for term in self.0.terms() {
            poll().map_err(ser::Error::custom)?;
            let exponents = Some(term.exponents()).filter(|all| all.iter().any(|&exponent| exponent > 0));
            list.serialize_element(&(term.coefficient().to_string(), term.factors(), exponents.unwrap_or_default()))?;
        }
        list.end()
    }
}

/// A term that has been read. Reading one checks the budget, since a polynomial may have millions.
#[derive(Deserialize)]
#[serde(try_from = "(String, Vec<u32>, Vec<u32>)")]
struct ReadTerm(BigInt, Vec<u32>, Vec<u32>);

impl TryFrom<(String, Vec<u32>, Vec<u32>)> for ReadTerm {
    type Error = Error;

    fn try_from((coefficient, factors, exponents): (String, Vec<u32>, Vec<u32>)) -> Result<Self> {
        poll()?;
        Ok(Self(Value::from(number(&coefficient)?).to_integer()?, factors, exponents))
    }
}

fn parametric(ring: &Ring, parameters: u32, terms: Vec<ReadTerm>) -> Result<Value> {
    let mut whole = Vec::new();
    reserve_in(&mut whole, terms.len())?;
    for ReadTerm(coefficient, factors, exponents) in terms {
        poll()?;
        whole.push((
            coefficient,
            factors,
            if exponents.is_empty() { vec![0; ring.variables().len()] } else { exponents },
        ));
    }
    Ok(Parametric::new(ring, parameters as usize, whole)?.into())
}

impl Serialize for Items<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        out.collect_seq(self.0.iter().map(|item| Stored(item, self.1)))
    }
}

impl Serialize for Fields<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        out.collect_map(self.0.names.iter().zip(&self.0.values).map(|(name, value)| (&**name, Stored(value, self.1))))
    }
}

impl Serialize for Stored<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        let Self(value, rings) = *self;
        let mut map = match value {
            Value::Boolean(value) => return out.serialize_bool(*value),
            Value::Integer(value) => return out.serialize_i64(*value),
            Value::Text(text) => return out.serialize_str(text),
            Value::Collection(list) if list.kind == Kind::List => return Items(&list.items, rings).serialize(out),
            _ => out.serialize_map(None)?,
        };
        let reference = |ring: &Ring| {
            rings
                .iter()
                .position(|known| known.is_identical(ring))
                .map_or_else(|| RingReference::Whole(StoredRing::of(ring)), RingReference::Place)
        };
        match value {
            Value::Rational(number) => map.serialize_entry("number", &number.to_string())?,
            Value::Ring(ring) => map.serialize_entry("ring", &StoredRing::of(ring))?,
            Value::Monomial(u) => map.serialize_entry("monomial", &(reference(u.ring()), u.to_string()))?,
            Value::Ideal(ideal) => {
                let mut text = String::with_capacity(256);
                ideal.write_to(&mut text);
                map.serialize_entry("ideal", &(reference(ideal.ring()), &text["ideal(".len()..text.len() - 1]))?;
            }
            Value::Polynomial(p) => map.serialize_entry("polynomial", &terms(p))?,
            Value::Series(series) => map.serialize_entry("series", &(terms(series.parts().0), series.parts().1))?,
            Value::Parametric(p) => {
                map.serialize_entry(
                    "parametric",
                    &(reference(p.ring()), p.stem(), p.parameter_count(), ParametricTerms(p)),
                )?;
            }
            Value::Betti(numbers) => map.serialize_entry("betti", &Items(numbers, rings))?,
            Value::Collection(set) => map.serialize_entry("set", &Items(&set.items, rings))?,
            Value::Record(record) => map.serialize_entry("record", &Fields(record, rings))?,
            Value::Boolean(_)
            | Value::Integer(_)
            | Value::Text(_)
            | Value::Lazy(_)
            | Value::Nothing
            | Value::Function(_) => {
                return Err(ser::Error::custom(format!("cannot save {}", value.type_name())));
            }
        }
        map.end()
    }
}

fn number(text: &str) -> Result<BigRational> {
    let integer = |digits: &str| {
        Limit::Digits.check(digits.len().saturating_sub(1))?;
        digits.parse::<BigInt>().map_err(|_| Error::new(format!("`{digits}` is not a number")))
    };
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Ok(rational::fraction(integer(numerator)?, integer(denominator)?)?)
}

fn polynomial(terms: StoredTerms) -> Result<Polynomial> {
    terms.into_iter().try_fold(Polynomial::default(), |sum, (exponent, c)| {
        Ok(sum.plus(&Polynomial::term(number(&c)?, Limit::Degree.check(exponent)?))?)
    })
}

/// The exponent vectors of monomials as they print, with commas between them.
fn exponents(text: &str, ring: &Ring) -> Result<Vec<u32>> {
    let (names, mut flat) = (ring.variables(), Vec::with_capacity(text.len()));
    for monomial in text.as_bytes().split(|&byte| byte == b',').map(<[u8]>::trim_ascii) {
        if monomial == b"0" {
            continue;
        }
        reserve_in(&mut flat, names.len())?;
        // The variables come in their order, so one pass over the names and the text is enough.
        let mut rest = if monomial == b"1" { b"" } else { monomial };
        for name in names {
            let (exponent, after) = leading_power(rest, name.as_bytes()).unwrap_or((0, rest));
            flat.push(exponent);
            rest = after;
        }
        if !rest.is_empty() || monomial.is_empty() {
            return fail(format!("`{}` is not a monomial of {ring}", String::from_utf8_lossy(monomial)));
        }
    }
    Ok(flat)
}

/// If a product begins with a positive power of this variable: the exponent, and the factors that follow.
fn leading_power<'t>(mut product: &'t [u8], variable: &[u8]) -> Option<(u32, &'t [u8])> {
    // Names are so short that this loop is faster than a call that compares slices.
    for letter in variable {
        product.split_off_first().filter(|&first| first == letter)?;
    }
    let mut exponent = 1_u32;
    if let [b'^', digits @ ..] = product {
        (exponent, product) = (0, digits);
        while let [digit @ b'0'..=b'9', rest @ ..] = product {
            (exponent, product) = (exponent.checked_mul(10)?.checked_add(u32::from(digit - b'0'))?, rest);
        }
    }
    match product {
        [b'*', rest @ ..] | rest @ [] if exponent > 0 => Some((exponent, rest)),
        _ => None,
    }
}

/// Reads one value, given the rings of the header.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    rings: &'a [Ring],
    depth: usize,
    /// Whether the object to read is a record's fields, and not a tagged value.
    fields: bool,
}

#[derive(Deserialize)]
struct JsonString<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Reading<'a> {
    pub(super) fn read(line: &[u8], rings: &'a [Ring]) -> serde_json::Result<Value> {
        let mut input = serde_json::Deserializer::from_slice(line);
        input.disable_recursion_limit();
        Self { rings, depth: 0, fields: false }.deserialize(&mut input).and_then(|value| input.end().map(|()| value))
    }

    fn inside(self) -> Self {
        Self { depth: self.depth + 1, fields: false, ..self }
    }

    fn ring(self, reference: RingReference) -> Result<Cow<'a, Ring>> {
        match reference {
            RingReference::Place(place) => self
                .rings
                .get(place)
                .map(Cow::Borrowed)
                .ok_or_else(|| Error::new(format!("the header has no ring {place}"))),
            RingReference::Whole(ring) => ring.into_ring().map(Cow::Owned),
        }
    }

    fn tagged<'de, A: MapAccess<'de>>(self, tag: &str, map: &mut A) -> std::result::Result<Result<Value>, A::Error> {
        let items = |list: Value| list.items().map(<[Value]>::to_vec).ok_or_else(|| list.mismatch("a list"));
        Ok(match tag {
            "number" => number(&map.next_value::<JsonString>()?.0).map(Value::from),
            "ring" => map.next_value::<StoredRing>()?.into_ring().map(Value::Ring),
            "monomial" | "ideal" => {
                let (reference, JsonString(text)) = map.next_value()?;
                self.ring(reference).and_then(|ring| {
                    let flat = exponents(&text, &ring)?;
                    Ok(if tag == "ideal" {
                        Ideal::from_exponents(&ring, &flat)?.into()
                    } else {
                        Monomial::new(&ring, &flat)?.into()
                    })
                })
            }
            "polynomial" => polynomial(map.next_value()?).map(Value::from),
            "series" => map.next_value().map(|(terms, power)| Ok(Series::new(polynomial(terms)?, power)?.into()))?,
            "parametric" => {
                // The stem of the names follows from the ring, and is there for other readers.
                let (reference, de::IgnoredAny, parameters, terms) = map.next_value()?;
                self.ring(reference).and_then(|ring| parametric(&ring, parameters, terms))
            }
            "betti" => items(map.next_value_seed(self.inside())?)
                .and_then(|numbers| numbers.iter().map(Value::to_number).collect::<Result<Vec<_>>>())
                .map(Value::betti),
            "set" => items(map.next_value_seed(self.inside())?).and_then(Value::distinct),
            "record" => Ok(map.next_value_seed(Self { fields: true, ..self.inside() })?),
            other => fail(format!("unknown type `{other}`")),
        })
    }
}

impl<'de> DeserializeSeed<'de> for Reading<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> std::result::Result<Value, D::Error> {
        // A set or a record takes two levels of JSON.
        if self.depth > 2 * MOST_BRACKETS + 2 {
            return Err(de::Error::custom(Error::limit(MOST_BRACKETS, "nested lists, sets and records")));
        }
        if self.fields { input.deserialize_map(self) } else { input.deserialize_any(self) }
    }
}

impl<'de> Visitor<'de> for Reading<'_> {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value of ssq")
    }

    fn visit_bool<E>(self, value: bool) -> std::result::Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> std::result::Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> std::result::Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, text: &str) -> std::result::Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(self.inside())? {
            reserve_in(&mut items, 1).map_err(de::Error::custom)?;
            items.push(item);
        }
        Value::list(items).map_err(de::Error::custom)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> std::result::Result<Value, A::Error> {
        if !self.fields {
            let JsonString(tag) = map.next_key()?.ok_or_else(|| de::Error::custom("an object without a type"))?;
            return self.tagged(&tag, &mut map)?.map_err(de::Error::custom);
        }
        let (mut names, mut values) = (Vec::<Arc<str>>::new(), Vec::new());
        while let Some(JsonString(name)) = map.next_key()? {
            if names.iter().any(|other| **other == *name) {
                return Err(de::Error::custom(format!("the field `{name}` comes twice")));
            }
            names.push(name.into());
            values.push(map.next_value_seed(self.inside())?);
        }
        Value::record(names.into(), values).map_err(de::Error::custom)
    }
}
