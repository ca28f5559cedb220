//! The types of values.

use std::any::Any;
use std::ops::{ControlFlow, Deref};
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use ssq_core::equations::Parametric;
use ssq_core::{Ideal, Monomial, Polynomial, Ring, SaturatedIdeal, Series, StableIdeal};

use super::part::{Digest, Part};
use super::univariate::Univariate;
use crate::error::{Error, Result, fail};
use crate::syntax::MOST_BRACKETS;

#[derive(Clone, Default)]
pub(crate) enum Value {
    /// What `print`, `assert`, `save` and `draw` return.
    #[default]
    Nothing,
    Boolean(bool),
    Integer(i64),
    /// A number that `Integer` cannot hold.
    Rational(Arc<BigRational>),
    Text(Text),
    Ring(Ring),
    Monomial(Monomial),
    Polynomial(Arc<Univariate<Polynomial>>),
    Series(Arc<Univariate<Series>>),
    /// An equation of a stratum or a chart, or a generator of its family.
    Parametric(Parametric),
    Ideal(Ideal),
    /// Numbers, with no zero at the end.
    Betti(Arc<[Value]>),
    Collection(Arc<Collection>),
    Record(Arc<Record>),
    /// A set or list whose elements are worked out when they are read.
    Lazy(Arc<dyn Stream>),
    Function(Arc<dyn Callable>),
}

#[derive(Clone)]
pub(crate) struct Text {
    words: Arc<str>,
    /// A Betti table or a plan is laid out for reading, so even plain output leaves it unquoted.
    pub(crate) is_report: bool,
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.words
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    List,
    Set,
}

pub(crate) struct Collection {
    pub(crate) kind: Kind,
    /// Those of a set are distinct and hold nothing lazy, but may come in any order.
    pub(crate) items: Vec<Value>,
    /// What stood in a set's braces, in that order and with any repeats.
    pub(super) typed: Option<Box<[Value]>>,
    /// Whether those were listed one by one, as in `{4, 2, 2}`, which is how Macaulay2 writes a list.
    is_literal: bool,
    /// A set's indices in sorted order, once they are needed.
    pub(super) sorted: OnceLock<Vec<usize>>,
    nesting: Nesting,
}

pub(crate) type Names = Arc<[Arc<str>]>;

pub(crate) struct Record {
    pub(crate) names: Names,
    pub(crate) values: Vec<Value>,
    nesting: Nesting,
}

/// What lies inside a value. The limit on depth lets everything else recurse over values freely.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: usize,
    lazy: bool,
    function: bool,
    parametric: bool,
}

pub(crate) type Flow = ControlFlow<()>;

/// Takes in a stretch of a stream's elements, on whichever thread works them out.
pub(crate) trait Gather: Any + Send {
    fn add(&mut self, value: Value) -> Result<()>;
}

/// The workings of a lazy value.
pub(crate) trait Stream: Any + Send + Sync {
    fn kind(&self) -> Kind;

    /// Gives each stretch of elements to a new gatherer, and the gatherers to `consume` in order.
    fn fold(
        &self,
        start: &(dyn Fn() -> Box<dyn Gather> + Sync),
        consume: &mut dyn FnMut(Box<dyn Gather>) -> Result<Flow>,
    ) -> Result<()>;

    fn count(&self) -> Result<BigInt>;

    /// Whether `contains` lists nothing.
    fn knows_members(&self) -> bool {
        false
    }

    /// Whether `value` is an element, or `None` if the caller is to go through them.
    fn contains(&self, _value: &Value) -> Result<Option<bool>> {
        Ok(None)
    }

    /// An element that is at hand without going through those before it.
    fn remembered(&self, _position: u64) -> Option<Value> {
        None
    }

    /// The rings that its elements are likely to be in.
    fn rings(&self) -> Vec<Ring>;

    /// Whether its elements are known to be all ideals, or all records with the same fields.
    fn holds_rows(&self) -> bool {
        false
    }

    /// Whether its elements are known to be polynomials in parameters.
    fn holds_parametric(&self) -> bool {
        false
    }

    /// How it was written, more or less.
    fn describe(&self) -> String;

    /// Adds everything that its elements depend on.
    fn digest(&self, digest: &mut Digest) -> Result<()>;

    /// Which shard it is made from, if any.
    fn part(&self) -> Result<Option<Part>> {
        Ok(None)
    }
}

/// What evaluating some code may do, besides giving a value.
#[derive(Clone, Copy, Default)]
pub(crate) struct Conduct {
    pub(crate) has_effects: bool,
    pub(crate) reads_shards: bool,
}

impl Conduct {
    pub(crate) const ANY: Self = Self { has_effects: true, reads_shards: true };

    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            has_effects: self.has_effects || other.has_effects,
            reads_shards: self.reads_shards || other.reads_shards,
        }
    }
}

/// The workings of a function value.
pub(crate) trait Callable: Any + Send + Sync {
    /// Its name, or its source.
    fn describe(&self) -> String;

    fn conduct(&self) -> Conduct;

    /// Adds everything that its values depend on.
    fn digest(&self, digest: &mut Digest) -> Result<()>;
}

impl Nesting {
    fn around(values: &[Value]) -> Result<Self> {
        let inner = values.iter().map(Value::nesting);
        let nesting = inner.fold(Self::default(), |a, b| Self {
            depth: a.depth.max(b.depth),
            lazy: a.lazy || b.lazy,
            function: a.function || b.function,
            parametric: a.parametric || b.parametric,
        });
        if nesting.depth >= MOST_BRACKETS {
            return Err(Error::limit(MOST_BRACKETS, "nested lists, sets and records"));
        }
        Ok(Self { depth: nesting.depth + 1, ..nesting })
    }
}

impl Record {
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.names.iter().position(|other| **other == *name).map(|i| &self.values[i])
    }
}

impl Value {
    /// The elements of a set must be distinct, and hold nothing lazy.
    pub(crate) fn collection(kind: Kind, items: Vec<Self>) -> Result<Self> {
        let (nesting, sorted) = (Nesting::around(&items)?, OnceLock::new());
        Ok(Self::Collection(Arc::new(Collection { kind, items, typed: None, is_literal: false, sorted, nesting })))
    }

    pub(super) fn typed_set(items: Vec<Self>, typed: Vec<Self>, is_literal: bool) -> Result<Self> {
        let (nesting, typed, sorted) = (Nesting::around(&items)?, Some(typed.into()), OnceLock::new());
        Ok(Self::Collection(Arc::new(Collection { kind: Kind::Set, items, typed, is_literal, sorted, nesting })))
    }

    pub(crate) fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Result<Self> {
        Self::collection(Kind::List, items.into_iter().map(Into::into).collect())
    }

    pub(crate) fn record(names: Names, values: Vec<Self>) -> Result<Self> {
        let nesting = Nesting::around(&values)?;
        Ok(Self::Record(Arc::new(Record { names, values, nesting })))
    }

    pub(crate) fn report(words: &str) -> Self {
        Self::Text(Text { words: words.into(), is_report: true })
    }

    pub(crate) fn betti<T: Into<Self>>(numbers: impl IntoIterator<Item = T>) -> Self {
        let mut numbers: Vec<Self> = numbers.into_iter().map(Into::into).collect();
        while numbers.pop_if(|last| matches!(last, Self::Integer(0))).is_some() {}
        Self::Betti(numbers.into())
    }

    /// The last number must not be zero.
    pub(crate) fn small_betti(numbers: &[u64]) -> Self {
        if numbers.iter().any(|&number| i64::try_from(number).is_err()) {
            return Self::betti(numbers.iter().copied());
        }
        // With no branch for each number, the values are written straight into their places.
        Self::Betti(numbers.iter().map(|&number| Self::Integer(number.cast_signed())).collect())
    }

    pub(crate) fn betti_of(ideal: &StableIdeal) -> Self {
        match ideal.small_betti() {
            Some(numbers) => Self::small_betti(&numbers),
            None => Self::betti(ideal.betti()),
        }
    }

    #[inline]
    fn nesting(&self) -> Nesting {
        match self {
            Self::Collection(collection) => collection.nesting,
            Self::Record(record) => record.nesting,
            Self::Lazy(stream) => Nesting { lazy: true, parametric: stream.holds_parametric(), ..Nesting::default() },
            Self::Function(_) => Nesting { function: true, ..Nesting::default() },
            Self::Parametric(_) => Nesting { parametric: true, ..Nesting::default() },
            _ => Nesting::default(),
        }
    }

    #[inline]
    pub(crate) fn holds_lazy(&self) -> bool {
        self.nesting().lazy
    }

    /// Whether it is known to hold a polynomial in parameters. A lazy value may hold one without knowing.
    #[inline]
    pub(crate) fn holds_parametric(&self) -> bool {
        self.nesting().parametric
    }

    /// What calling the functions in it may do.
    pub(crate) fn conduct(&self) -> Conduct {
        match self {
            Self::Function(function) => function.conduct(),
            _ if self.nesting().function => Conduct::ANY,
            _ => Conduct::default(),
        }
    }

    /// Whether it is a set that remembers what stood in its braces.
    pub(crate) fn is_typed_set(&self) -> bool {
        matches!(self, Self::Collection(set) if set.typed.is_some())
    }

    /// The entries of a set that was written as `{4, 2, 2}`, as they stood.
    #[inline]
    pub(crate) fn literal_entries(&self) -> Option<&[Self]> {
        match self {
            Self::Collection(set) if set.is_literal => set.typed.as_deref(),
            _ => None,
        }
    }

    /// Fails for a function, and for what holds one.
    pub(crate) fn require_data(&self) -> Result<()> {
        if self.nesting().function {
            return fail(
                "a function is not data: it can be called and passed on, but not saved, exported or put in a set",
            );
        }
        Ok(())
    }

    /// Whether it is a list or a set, if it is either.
    pub(crate) fn kind(&self) -> Option<Kind> {
        match self {
            Self::Betti(_) => Some(Kind::List),
            Self::Collection(collection) => Some(collection.kind),
            Self::Lazy(stream) => Some(stream.kind()),
            _ => None,
        }
    }

    /// The elements of a list or set that is not lazy.
    pub(crate) fn items(&self) -> Option<&[Self]> {
        match self {
            Self::Betti(numbers) => Some(numbers),
            Self::Collection(collection) => Some(&collection.items),
            _ => None,
        }
    }

    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Self::Nothing => "no value",
            Self::Boolean(_) => "a boolean",
            Self::Integer(_) | Self::Rational(_) => "a number",
            Self::Text(_) => "a string",
            Self::Ring(_) => "a ring",
            Self::Monomial(_) => "a monomial",
            Self::Polynomial(_) => "a polynomial",
            Self::Series(_) => "a series",
            Self::Parametric(_) => "a polynomial in parameters",
            Self::Ideal(_) => "an ideal",
            Self::Betti(_) => "a Betti vector",
            Self::Record(_) => "a record",
            Self::Function(_) => "a function",
            Self::Collection(_) | Self::Lazy(_) if self.kind() == Some(Kind::Set) => "a set",
            Self::Collection(_) | Self::Lazy(_) => "a list",
        }
    }

    /// Adds the rings in this value that `rings` lacks. Rings over different fields count as different.
    pub(crate) fn find_rings(&self, rings: &mut Vec<Ring>) {
        let mut add = |ring: &Ring| {
            if !rings.iter().any(|known| known.is_identical(ring)) {
                rings.push(ring.clone());
            }
        };
        match self {
            Self::Ring(ring) => add(ring),
            Self::Monomial(monomial) => add(monomial.ring()),
            Self::Parametric(p) => add(p.ring()),
            Self::Ideal(ideal) => add(ideal.ring()),
            Self::Lazy(stream) => stream.rings().iter().for_each(add),
            Self::Collection(collection) => collection.items.iter().for_each(|item| item.find_rings(rings)),
            Self::Record(record) => record.values.iter().for_each(|value| value.find_rings(rings)),
            _ => {}
        }
    }
}

macro_rules! value_from {
    ($($type:ty => |$it:ident| $value:expr;)*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from($it: $type) -> Self {
                $value
            }
        }
    )*};
}

value_from! {
    bool => |it| Self::Boolean(it);
    i64 => |it| Self::Integer(it);
    u32 => |it| Self::Integer(it.into());
    u64 => |it| it.to_i64().map_or_else(|| BigInt::from(it).into(), Self::Integer);
    usize => |it| (it as u64).into();
    BigInt => |it| it.to_i64().map_or_else(|| Self::Rational(Arc::new(it.into())), Self::Integer);
    BigRational => |it| if it.is_integer() { it.into_raw().0.into() } else { Self::Rational(Arc::new(it)) };
    &str => |it| Self::Text(Text { words: it.into(), is_report: false });
    String => |it| it.as_str().into();
    Ring => |it| Self::Ring(it);
    Monomial => |it| Self::Monomial(it);
    Polynomial => |it| Self::Polynomial(Arc::new(it.into()));
    Series => |it| Self::Series(Arc::new(it.into()));
    Parametric => |it| Self::Parametric(it);
    Ideal => |it| Self::Ideal(it);
    SaturatedIdeal => |it| Self::Ideal(it.into());
}
